package solver

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

const (
	// offScale is the factor from which a drawing is in other units, and not merely rough.
	offScale = 1.5
	// leastLengths is how many stated lengths it takes to outvote one slip.
	leastLengths = 3
)

// toScale returns the drawing as evidence of the intended shape. One that is in other
// units is enlarged to the stated lengths, and moved to where the position x is.
func toScale(s *equations.System, drawn, x equations.Position) equations.Position {
	var ratios []float64
	for e := range s.Equations {
		if c := s.Constraint(e); c.Stated && c.Formula == nil && c.Value > 0 && s.Equations[e].Kind().Quantity == constraint.Length {
			ratios = append(ratios, s.Value(drawn, e)[0]/c.Value)
		}
	}
	if len(ratios) < leastLengths || s.HasGeneral() || s.HasBodies() {
		return drawn
	}
	slices.Sort(ratios)
	ratio := ratios[len(ratios)/2]
	if ratio == 0 || 1/offScale < ratio && ratio < offScale {
		return drawn
	}
	from, to := centroid(s, drawn), centroid(s, x)
	step := make([]float64, s.Columns)
	for g := range s.Geometries {
		at := s.At(drawn, g)
		rate := model.Pose{At: make([]float64, s.Dim), Axis: make([]float64, s.Dim)}
		for k := range rate.At {
			rate.At[k] = to[k] + (at[k]-from[k])/ratio - at[k]
		}
		s.SetFreedoms(s.Of(step, g), drawn, g, rate)
	}
	return s.Move(drawn, 1, step)
}

func centroid(s *equations.System, x equations.Position) []float64 {
	mean := make([]float64, s.Dim)
	for g := range s.Geometries {
		floats.AddScaled(mean, 1/float64(len(s.Geometries)), s.At(x, g))
	}
	return mean
}

// movement is the distance from the drawing to x. Points without coordinates are not drawn, and do not count.
func (q *inquiry) movement(x equations.Position) float64 {
	s := q.system
	step := s.Towards(q.scaled, x)
	for g := range s.Geometries {
		if q.isGeneral(int32(g)) {
			clear(s.Of(step, g))
		}
	}
	return sparse.Norm(step)
}

func (q *inquiry) isGeneral(g int32) bool {
	return q.system.Model.Geometries[q.system.Geometries[g].Index].General
}

// byDrawing sorts equations by how far the drawing is from meeting them, the furthest first.
func (q *inquiry) byDrawing(set []int32) []int32 {
	return descending(set, func(e int32) float64 { return sparse.MaxAbs(q.system.RowsOf(q.scaledResidual, int(e))) })
}
