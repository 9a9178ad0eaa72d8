package budget

// What the searches for symmetry may cost. A step is about one look at a
// geometry or a constraint. The values are empirical: a fixed share of well
// under a second, and for a large model some passes over it besides.
const (
	// GroupSteps and GroupStepsPerItem bound the search for a point group. The
	// second pays for the few generators that any group needs, and for near misses.
	GroupSteps        = 20_000_000
	GroupStepsPerItem = 200

	// PlacingSteps bounds the pricing of ways to lay a group over a model that
	// lacks it. Refining the cheapest may take as much again.
	PlacingSteps = 30_000_000
	// InspectionSteps bounds the passes over the whole model that choose among
	// placements of equal price. The first is always made.
	InspectionSteps = 4_000_000

	// PairingSteps and PairingStepsPerItem bound the search for the two copies
	// in an extrusion, which a crowd of near neighbours could make quadratic.
	PairingSteps        = 1_000_000
	PairingStepsPerItem = 1000
	// ExtrusionCandidates bounds the directions that are tried in full where
	// none is declared. Each costs a pairing and a pass over the constraints.
	ExtrusionCandidates = 48
)
