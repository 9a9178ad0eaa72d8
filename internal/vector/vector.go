// Package vector holds the few operations on short vectors that gonum's floats lacks.
package vector

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Degree is one degree in radians.
const Degree = math.Pi / 180

// Difference returns p - q.
func Difference(p, q []float64) []float64 { return floats.SubTo(make([]float64, len(p)), p, q) }

// Unit returns v scaled to length one. V may have any size but zero: dividing by
// its largest entry first keeps the squares from overflowing or vanishing.
func Unit(v []float64) []float64 {
	unit := make([]float64, len(v))
	largest := floats.Norm(v, math.Inf(1))
	for i, x := range v {
		unit[i] = x / largest
	}
	length := floats.Norm(unit, 2)
	for i := range unit {
		unit[i] /= length
	}
	return unit
}

// Length is the length of a vector of moderate size. It is on the solver's hottest
// path, where floats.Norm would spend most of its time guarding against overflow.
func Length(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += x * x
	}
	return math.Sqrt(sum)
}

// Normalise scales such a vector to length one, unless it is zero, and returns the length that it had.
func Normalise(v []float64) float64 {
	length := Length(v)
	if length > 0 {
		for i := range v {
			v[i] /= length
		}
	}
	return length
}

// Across returns the part of v that is square to a unit axis.
func Across(v, axis []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(v)), v, -floats.Dot(v, axis), axis)
}

// AcuteAngle returns the angle in radians, up to a right angle, between v and a
// unit axis. The arctangent keeps its digits near zero, where an arccosine loses half.
func AcuteAngle(v, axis []float64) float64 {
	return math.Atan2(floats.Norm(Across(v, axis), 2), math.Abs(floats.Dot(v, axis)))
}

// CompleteFrame writes an orthonormal frame that starts with a unit axis, one
// vector after another. The vectors are the columns of the Householder reflection
// between the axis and the first coordinate axis.
func CompleteFrame(frame, axis []float64) {
	dim := len(axis)
	// Of the two such reflections, this sign picks the one that cannot divide by zero.
	sign := math.Copysign(1, axis[0])
	copy(frame, axis)
	for k := 1; k < dim; k++ {
		column := frame[k*dim:][:dim]
		factor := -axis[k] / (1 + sign*axis[0])
		floats.ScaleTo(column, factor, axis)
		column[0] += factor * sign
		column[k]++
	}
}
