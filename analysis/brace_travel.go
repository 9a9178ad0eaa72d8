package analysis

import (
	"math"

	"riglint/analysis/internal/numeric/lists"
	"riglint/internal/constraint"
	"riglint/internal/vector"
)

// A joint that has a label, or one body that stands still, is likelier to be the
// mechanism's input. Each counts as if the joint moved so many times faster. They are empirical.
const labelledMerit, groundedMerit = 8, 4

// travel picks the joint that is best held to stop the motion. One in a loop cannot be
// named. The result has the Span of the joint, which may still need a label.
func (b *bracer) travel() (best Constraint, found bool) {
	s := b.part.system
	bestScore := 0.0
	for e := range s.Equations {
		joint := s.Constraint(e)
		travel, travels := constraint.TravelOf(joint)
		if !travels || joint.InLoop {
			continue
		}
		travel.Value = s.Travel(b.part.position, e)
		// unit is the length that one unit of travel counts as. A turn counts as its arc at the shortest length.
		unit := 1 / s.Scale
		if constraint.Of(&travel).Quantity == constraint.Angle {
			unit = vector.Degree * b.reach
		}
		rate := math.Abs(s.Travel(b.nudged, e)-travel.Value) * unit / (nudge * b.reach)
		if rate <= max(leastRate*b.reach/s.Size(b.part.position), braceNoiseMargin*b.part.Noise) {
			continue
		}
		score := rate
		if joint.Label != "" {
			score *= labelledMerit
		}
		if !lists.Has(b.mechanism.Moving, joint.Operands[0]) || !lists.Has(b.mechanism.Moving, joint.Operands[1]) {
			score *= groundedMerit
		}
		if score > clearlyBetter*bestScore {
			travel.Stated = math.Abs(travel.Value)*unit > s.Tolerance*b.reach
			best, bestScore = travel, score
		}
	}
	return best, bestScore > 0
}
