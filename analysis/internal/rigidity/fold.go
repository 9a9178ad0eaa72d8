package rigidity

import (
	"math"

	"riglint/analysis/internal/sparse"
)

// StepToFold returns the step to a singular position nearby at which the values
// are still met within slack, or nil.
//
// Near a fold, such as a taut string, the position depends on the square root of
// the values. An error in their last digit puts a solved position far outside
// the tolerance, although the values describe a singular one.
func (p *Part) StepToFold(slack float64) []float64 {
	var step []float64
	for _, mode := range p.Weak {
		stress := p.Matrix.Mul(mode.Vector)
		bend := sparse.Dot(stress, p.System.Curvature(p.Position, mode.Vector).Mul(mode.Vector)) / mode.Sigma
		way := -mode.Sigma / bend
		misfit := math.Abs(way) * sparse.MaxAbs(stress) / 2
		if misfit <= slack && math.Abs(way)*sparse.MaxAbs(mode.Vector) < 0.05*p.System.Shortest() {
			if step == nil {
				step = make([]float64, p.System.Columns)
			}
			sparse.AddScaled(step, way, mode.Vector)
		}
	}
	return step
}
