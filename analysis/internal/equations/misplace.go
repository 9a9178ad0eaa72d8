package equations

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// Misplacing tells how fast uᵀ·J·v changes, for the Jacobian J at x, as each joint or mate is
// drawn elsewhere on its bodies. It has one rate for the shift of each, and one for its turn
// at the bodies' Reach. No move of the bodies can stand for that: it would never bring two
// hinges of one door into line.
//
// An equation's share is the work of the wrench (F, M) that u puts on each body, along the twist
// (ω, w) that v gives it. To move the equation by a twist is to move that one by the opposite, and so
// adds their Lie bracket. The work then grows by ω × F for a shift, and by ω × M + w × F for a turn.
func (s *System) Misplacing(x Position, jacobian *sparse.Matrix, u, v []float64) (rates []float64) {
	if !s.HasBodies() {
		return nil
	}
	ev := s.evaluatorAt(x)
	var loads []float64
	for e := range s.Equations {
		equation := &s.Equations[e]
		loads = loads[:0]
		for k, factor := range s.RowsOf(u, e) {
			_, values := jacobian.Row(equation.Row + k)
			if k == 0 {
				loads = append(loads, make([]float64, len(values))...)
			}
			floats.AddScaled(loads, factor, values)
		}
		at := ev.placeOf(e)
		var byShift, byTurn r3.Vec
		reach, rest := math.Inf(1), loads
		for _, g := range equation.Operands() {
			entry := &s.Geometries[g]
			own := rest[:entry.Freedoms]
			rest = rest[entry.Freedoms:]
			if !shape.IsBody(entry.Shape) {
				continue
			}
			arm := r3.Sub(at, shape.InSpace(s.At(x, int(g))))
			force, moment := s.WrenchOf(int(g), own)
			velocity, turn := s.MotionOf(int(g), v)
			moment = r3.Sub(moment, r3.Cross(arm, force))
			velocity = r3.Add(velocity, r3.Cross(turn, arm))
			byShift = r3.Add(byShift, r3.Cross(turn, force))
			byTurn = r3.Add(byTurn, r3.Add(r3.Cross(turn, moment), r3.Cross(velocity, force)))
			reach = min(reach, entry.Reach)
		}
		rates = append(rates, r3.Norm(byShift), r3.Norm(byTurn)/reach)
	}
	return rates
}

// placeOf is where equation e acts: at its joint, or else at its first operand.
func (ev *evaluator) placeOf(e int) r3.Vec {
	if ev.start(e).Pairing != nil {
		return constraint.JointPlace(&ev.Evaluation)
	}
	return shape.InSpace(ev.Space.At(ev.X, int(ev.Operands[0])))
}
