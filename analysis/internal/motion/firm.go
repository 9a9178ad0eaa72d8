package motion

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
)

const (
	// defaultDoubt, against the shortest length, bounds the error that is assumed
	// of a file that states no tolerance. The default grows with the model.
	defaultDoubt = mostExplainedByDefault / formPerTolerance
	// independentErrors is how many times their root sum of squares the errors of
	// many values may add up to. Rounding errors never all help.
	independentErrors = 2
	// slideMargin multiplies the effect of a slide along the flexes. Where the true
	// form is zero, the first-order estimate of that effect is half the form or more.
	slideMargin = 3
	// thirdStep is the turn, in radians, over which the curvature is differenced.
	// Curvature is good to eight digits, so this leaves five.
	thirdStep = 1e-3
	// resistanceSolves is what one resistance costs, in solves and Jacobians.
	resistanceSolves = 20
)

// doubt is how far any value may be from the one that was meant.
func (j *judge) doubt() float64 {
	s := j.part.System
	doubt := s.Tolerance
	if !s.Model.ToleranceStated {
		doubt = min(doubt, defaultDoubt*s.Shortest())
	}
	return max(doubt, s.Rounding, sparse.MaxAbs(s.Residual(j.part.Position)))
}

// errorOf bounds a sum of errors of at most one each, times the given weights.
func errorOf(weights []float64) float64 {
	return min(floats.Norm(weights, 1), independentErrors*sparse.Norm(weights))
}

// resistance is the value q = ωᵀ·Curvature(v)·v of a stress form on a flex, with
// what the uncertainty of the position may do to it.
type resistance struct {
	flex  []float64
	value float64
	// gradient is that of the value by position, as stress and flex follow the position.
	gradient []float64
	// byValues bounds what the errors of the values do to it, through the position that they fix.
	byValues float64
	// slide bounds the multiple of the flex by which the singular position may lie off this one.
	slide float64
}

// resistanceOf measures a self-stress ω against a flex v.
//
// Write C(a) for Curvature along a. A move d changes the flex by -J⁺·C(d)·v and the
// stress by -J⁺ᵀ·C(d)ᵀ·ω. With y = J⁺·C(v)·v and z = J⁺ᵀ·C(v)ᵀ·ω, the gradient of q
// is therefore C'(v)ᵀ·ω - C(y)ᵀ·ω - 2·C(v)ᵀ·z, where C' is the rate of C along v. Errors e
// in the values move the position by J⁺·e, which is far along a weak mode. They also
// leave the stress with a force z·e along the flex, on top of what it has here. The
// position at which it is in equilibrium is that force over q along the flex.
func (at *site) resistanceOf(stress, flex []float64, doubt float64) resistance {
	s := at.system
	x := at.position
	curvature := s.Curvature(x, flex)
	strain := curvature.Mul(flex)
	y := at.inverse.movement(strain)
	z := at.inverse.stress(curvature.MulTransposed(stress))

	step := thirdStep / paceOf(s, x, flex)
	gradient := s.Curvature(s.Move(x, step, flex), flex).MulTransposed(stress)
	floats.Sub(gradient, s.Curvature(s.Move(x, -step, flex), flex).MulTransposed(stress))
	floats.Scale(1/(2*step), gradient)
	sparse.AddScaled(gradient, -1, s.Curvature(x, y).MulTransposed(stress))
	sparse.AddScaled(gradient, -2, curvature.MulTransposed(z))

	r := resistance{flex: flex, value: sparse.Dot(stress, strain), gradient: gradient}
	r.byValues = doubt * errorOf(at.inverse.stress(gradient))
	force := math.Abs(sparse.Dot(stress, at.inverse.Matrix.Mul(flex))) + doubt*errorOf(z)
	r.slide = force / math.Abs(r.value)
	return r
}

// areFirm reports whether each resistance stays positive at every position that is
// as good a solution as this one. A form that is truly zero, as at a cusp or
// along a rounded mechanism, comes out small and of either sign, and fails here.
func areFirm(resistances []resistance) bool {
	for _, r := range resistances {
		bySlide := 0.0
		for _, other := range resistances {
			bySlide = max(bySlide, other.slide*math.Abs(sparse.Dot(r.gradient, other.flex)))
		}
		if !(r.value > r.byValues+slideMargin*bySlide) {
			return false
		}
	}
	return true
}
