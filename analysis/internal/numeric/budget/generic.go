package budget

// What the questions about general position may cost, in steps. The values are
// empirical: larger ones decide larger models, and make the others wait longer
// to be told that the question is open.
const (
	// GenericSteps is for one question that may need elimination over the prime
	// field, whose steps are the products of a tight loop.
	GenericSteps = 2e9
	// SearchSteps is for one search of a graph or of pairs of points, whose steps
	// jump about in memory and so take several times as long.
	SearchSteps = 3e8
	// SearchStepsPerPoint is added in the search for rigid sets, so that no model
	// is too large for a search that is linear in it.
	SearchStepsPerPoint = 2000

	// GameStepsPerConstraint and GameSteps bound a pebble game. It takes about 20
	// a constraint on most graphs; on one where it is slow, elimination is tried.
	GameStepsPerConstraint = 2000
	GameSteps              = 1000 * GameStepsPerConstraint
	// GainProbes is the most motions against which later constraints are tried.
	// Each row costs their number squared.
	GainProbes = 256
	// RelationRounds bounds the descent to a random position that meets the
	// relations. One that is slower is near a singular position, and of no use.
	RelationRounds = 60
)
