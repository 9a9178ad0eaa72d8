package checktest

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis"
)

// These suit the models of SpecialModel, whose lengths are of order one.
const (
	// shove is how far each coordinate is moved: too little to reach another assembly,
	// and enough for a misfit of second order to be far above brokenMisfit.
	shove = 0.04
	// metMisfit is rounding error. A shaky model can stray by its square root, which
	// brokenMisfit must be well above.
	metMisfit, brokenMisfit = 1e-13, 1e-5
	// rounds is enough for the linear convergence at a singular solution.
	rounds = 60
	shoves = 3
)

// Implies reports whether the wanted constraints hold at some random solutions of the
// given ones near the drawing. It shares no code with the analysis, and knows only
// the distances, directions and supports of points, all as drawn.
func Implies(m *analysis.Model, given, wanted []analysis.Constraint) bool {
	var drawn []float64
	for _, g := range m.Geometries {
		drawn = append(drawn, g.At...)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range shoves {
		x := slices.Clone(drawn)
		for j := range x {
			x[j] += shove * random.NormFloat64()
		}
		met := solve(x, func(x []float64) []float64 { return misfits(m.Dim, given, drawn, x) })
		if met && floats.Norm(misfits(m.Dim, wanted, drawn, x), math.Inf(1)) > brokenMisfit {
			return false
		}
	}
	return true
}

// misfits are polynomials of degree two at most, which vanish where the constraints are met.
func misfits(dim int, constraints []analysis.Constraint, drawn, x []float64) (all []float64) {
	between := func(x []float64, ends []int) []float64 {
		return floats.SubTo(make([]float64, dim), x[dim*ends[0]:][:dim], x[dim*ends[1]:][:dim])
	}
	for _, c := range constraints {
		switch c.Keyword {
		case "distance":
			is, was := between(x, c.Operands), between(drawn, c.Operands)
			all = append(all, floats.Dot(is, is)-floats.Dot(was, was))
		case "direction":
			is, was := between(x, c.Operands), between(drawn, c.Operands)
			all = append(all, floats.AddScaledTo(is, is, -floats.Dot(is, was)/floats.Dot(was, was), was)...)
		case "fix":
			for axis := range dim {
				if j := dim*c.Operands[0] + axis; c.Axes == nil || slices.Contains(c.Axes, axis) {
					all = append(all, x[j]-drawn[j])
				}
			}
		default:
			panic("no misfit for " + c.Keyword)
		}
	}
	return all
}

// solve moves x to a zero of f by the Gauss-Newton method with steps of least length.
func solve(x []float64, f func([]float64) []float64) (met bool) {
	// Singular values below this share of the largest are rounding error.
	const rankShare = 1e-11
	for range rounds {
		misfit := f(x)
		if floats.Norm(misfit, math.Inf(1)) <= metMisfit {
			return true
		}
		jacobian := mat.NewDense(len(misfit), len(x), nil)
		for j, at := range x {
			// A central difference of any length is exact for a quadratic.
			x[j] = at + 1
			above := f(x)
			x[j] = at - 1
			floats.Sub(above, f(x))
			x[j] = at
			floats.Scale(0.5, above)
			jacobian.SetCol(j, above)
		}
		var svd mat.SVD
		if !svd.Factorize(jacobian, mat.SVDThin) {
			return false
		}
		var step mat.VecDense
		svd.SolveVecTo(&step, mat.NewVecDense(len(misfit), misfit), svd.Rank(rankShare))
		// A long step would leave for another assembly.
		length := floats.Norm(step.RawVector().Data, math.Inf(1))
		floats.AddScaled(x, -min(1, shove/length), step.RawVector().Data)
	}
	return false
}
