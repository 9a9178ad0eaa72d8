package shape

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// Hyperplane is a line in the plane, a plane in space, and so on. Its axis is its
// normal, along which it has its one shift.
const Hyperplane ID = 1

func init() { register(Hyperplane, hyperplane{flatChart{firstShift: 0, shifts: 1}}) }

type hyperplane struct{ flatChart }

func (hyperplane) Noun(dim int) string {
	switch dim {
	case 2:
		return "line"
	case 3:
		return "plane"
	}
	return "hyperplane"
}

func (hyperplane) Offers(dim int) Offer {
	if dim == 2 {
		return AsFlat | AsHyperplane | AsLine
	}
	return AsFlat | AsHyperplane
}

func (hyperplane) Describe(pose Pose, numbers Numbers) string {
	if len(pose.At) == 2 {
		return describeLine(pose.At, LineDirection(pose.Axis), numbers)
	}
	return "at " + numbers.Place(pose.At) + " normal " + numbers.Direction(pose.Axis)
}

// LineAxis is the axis of a line with a unit direction. In the plane that is its normal.
func LineAxis(direction []float64) []float64 {
	if len(direction) != 2 {
		return direction
	}
	// Subtracting from 0 never gives a negative zero, which would be printed.
	return []float64{0 - direction[1], direction[0]}
}

// AlongLine is the vector of a line's frame that runs along it. In the plane the first is its normal.
func AlongLine(dim int) int {
	if dim == 2 {
		return 1
	}
	return 0
}

// LineDirection is the inverse of LineAxis.
func LineDirection(axis []float64) []float64 {
	if len(axis) != 2 {
		return axis
	}
	return []float64{axis[1], -axis[0]}
}

func (hyperplane) Span(dim int) int { return dim - 1 }

func (hyperplane) Across(displacement, axis []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(axis)), floats.Dot(displacement, axis), axis)
}

func (hyperplane) Foot(pose Pose, place []float64) []float64 {
	height := floats.Dot(place, pose.Axis) - floats.Dot(pose.At, pose.Axis)
	return floats.AddScaledTo(make([]float64, len(place)), place, -height, pose.Axis)
}

func (hyperplane) AngleTo(v, axis []float64) float64 { return math.Pi/2 - vector.AcuteAngle(v, axis) }

func (h hyperplane) carry(carried, freedoms []float64, s *Space, x Position, g, image int, by Isometry) {
	rate, apart := h.carriedRate(freedoms, s, x, g, image, by)
	// Where the normal tilts towards the image's anchor, the hyperplane sinks there.
	floats.AddScaled(rate.At, -floats.Dot(apart, rate.Axis), s.Frame(x, image, 0))
	h.setFreedoms(carried, s, x, image, rate)
}
