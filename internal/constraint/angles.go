package constraint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// This file holds what the kinds that hold an angle or a direction share.

const rightAngle = math.Pi / 2

// angleBetween returns the angle from the unit vector u to w, and its gradient by
// each. In the plane it is signed, and so smooth through 0 and 180 degrees.
func (ev *Evaluation) angleBetween(u, w []float64) (angle float64, byU, byW []float64) {
	cos := floats.Dot(u, w)
	if len(u) == 2 {
		sin := u[0]*w[1] - u[1]*w[0]
		return math.Atan2(sin, cos), ev.vector(2, u[1], -u[0]), ev.vector(3, -w[1], w[0])
	}
	// The angle grows fastest as each vector turns straight away from the other.
	byU = ev.combine(2, w, -cos, u)
	byW = ev.combine(3, u, -cos, w)
	floats.Scale(-1, byU)
	floats.Scale(-1, byW)
	vector.Normalise(byW)
	sin := vector.Normalise(byU)
	return math.Atan2(sin, cos), byU, byW
}

// holdAngle writes the residual of a kind that holds one angle. Whole turns do not count.
func (ev *Evaluation) holdAngle(angle float64) {
	ev.Residual[0] = ev.Target.Weight * math.Remainder(angle-ev.Target.Value, 2*math.Pi)
}

// nearer returns whichever of an angle and its supplement is nearer to another.
func nearer(angle, other float64) float64 {
	if (angle > rightAngle) != (other > rightAngle) {
		return math.Pi - angle
	}
	return angle
}

// betweenAxes converts either way between the angle of the two operands and that
// of their axes. Those differ for a line and a plane, whose axis is its normal.
func (ev *Evaluation) betweenAxes(angle float64) float64 {
	if ev.offers(0, shape.AsHyperplane) != ev.offers(1, shape.AsHyperplane) {
		return math.Abs(rightAngle - angle)
	}
	return angle
}

// AxesAlike reports whether a constraint's two operands are both hyperplanes, or both lines in space.
func AxesAlike(c *Constraint, geometries []shape.Geometry) bool {
	return shape.Offers(&geometries[c.Operands[0]], shape.AsHyperplane) == shape.Offers(&geometries[c.Operands[1]], shape.AsHyperplane)
}

// lineFirst puts a line in space before a plane.
func lineFirst(c *Constraint, geometries []shape.Geometry) {
	if shape.Offers(&geometries[c.Operands[0]], shape.AsHyperplane) && shape.Offers(&geometries[c.Operands[1]], shape.AsSpaceLine) {
		swap(c)
	}
}

// lean is the Weight times the component of the first operand's axis along vector k
// of the second operand's frame. It adds its derivatives to a row.
func (ev *Evaluation) lean(row, k int) float64 {
	axis, other := ev.frame(0, 0), ev.frame(1, k)
	weight := ev.Target.Weight
	ev.byFrame(row, 0, 0, weight, other)
	ev.byFrame(row, 1, k, weight, axis)
	return weight * floats.Dot(axis, other)
}

// aimAlong stores a frame that starts with the stated direction, or else with the
// drawn one. A vector runs along the first just when it is square to the others.
func (ev *Evaluation) aimAlong(drawn []float64) {
	direction := drawn
	if c := ev.Constraint; c.Stated {
		direction = slices.Clone(c.Vector)
		largest := floats.Norm(direction, math.Inf(1))
		for k := range direction {
			direction[k] /= largest
		}
		vector.Normalise(direction)
	}
	ev.Target.Vectors = make([]float64, ev.dim()*ev.dim())
	vector.CompleteFrame(ev.Target.Vectors, direction)
}

// aimed is vector k of the Target.
func (ev *Evaluation) aimed(k int) []float64 { return ev.Target.Vectors[k*ev.dim():][:ev.dim()] }

// holdVector fills the rows from first on, which hold vector k of the first operand's
// frame along the Target's first vector.
func (ev *Evaluation) holdVector(first, k int) {
	for i := range ev.dim() - 1 {
		square := ev.aimed(i + 1)
		ev.Residual[first+i] = ev.Target.Weight * floats.Dot(ev.frame(0, k), square)
		ev.byFrame(first+i, 0, k, ev.Target.Weight, square)
	}
}

// noAngles is the fault of an angle in one dimension.
func noAngles() *Fault { return fault("a model of dimension 1 has no angles") }
