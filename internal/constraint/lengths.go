package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// This file holds the lengths that several kinds measure. Each function gives a
// length, and adds its derivatives to a row.

// separation is the distance between the places of two operands. Its derivatives count factor times.
func (ev *Evaluation) separation(row, from, to int, factor float64) float64 {
	along := ev.between(0, from, to)
	length := vector.Normalise(along)
	ev.byGap(row, from, to, factor, along)
	return length
}

// apart is the distance between the places of two operands, without derivatives.
func (ev *Evaluation) apart(from, to int) float64 { return vector.Length(ev.between(0, from, to)) }

// firstTwoApart is the Lever of a kind that reads the direction between its first two operands.
func firstTwoApart(ev *Evaluation) float64 { return ev.apart(0, 1) }

// offset is the component, along vector k of the second operand's frame, of the
// first operand's place as seen from the second's.
func (ev *Evaluation) offset(row, k int) float64 {
	apart := ev.between(0, 1, 0)
	direction := ev.frame(1, k)
	ev.byGap(row, 1, 0, 1, direction)
	ev.byFrame(row, 1, k, 1, apart)
	return floats.Dot(apart, direction)
}

// across splits the vector from the first operand's place to the second's into a
// length along a unit axis and a length square to it, which runs along the unit
// vector out. It adds the derivatives of the second length by the two places.
//
// Turning the axis towards out shortens that length at the rate along, which the caller adds.
func (ev *Evaluation) across(axis []float64) (along, length float64, out []float64) {
	apart := ev.between(0, 0, 1)
	along = floats.Dot(apart, axis)
	out = ev.combine(0, apart, -along, axis)
	length = vector.Normalise(out)
	ev.byGap(0, 0, 1, 1, out)
	return along, length, out
}

// component is the length along a unit vector from the first operand's place to the
// second's. It adds the derivatives by the two places. The unit vector was made by
// dividing some vector by norm, and byVector is the gradient by that vector.
func (ev *Evaluation) component(unit []float64, norm float64) (length float64, byVector []float64) {
	apart := ev.between(0, 0, 1)
	length = floats.Dot(apart, unit)
	ev.byGap(0, 0, 1, 1, unit)
	// Stretching the vector changes nothing, so only the part across it is left.
	byVector = ev.combine(0, apart, -length, unit)
	for k := range byVector {
		byVector[k] /= norm
	}
	return length, byVector
}

// meanAxis bisects the nearly aligned axes of two operands, so that a gap treats both
// alike. It is the first axis plus sense times the second, divided by norm.
func (ev *Evaluation) meanAxis() (mean []float64, sense, norm float64) {
	sense = math.Copysign(1, floats.Dot(ev.frame(0, 0), ev.frame(1, 0)))
	mean = ev.combine(1, ev.frame(0, 0), sense, ev.frame(1, 0))
	return mean, sense, vector.Normalise(mean)
}
