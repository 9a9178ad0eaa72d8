package shape

import (
	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// SpaceLine is a line in three dimensions. Its axis is its direction, and it shifts
// along the two other vectors of its frame.
const SpaceLine ID = 2

func init() { register(SpaceLine, spaceLine{flatChart{firstShift: 1, shifts: 2}}) }

type spaceLine struct{ flatChart }

func (spaceLine) Noun(int) string { return "line" }

// Freedoms is that of space, the one dimension in which the shape exists.
func (l spaceLine) Freedoms(int) int { return l.flatChart.Freedoms(3) }

func (spaceLine) Offers(dim int) Offer {
	if dim != 3 {
		return 0
	}
	return AsFlat | AsSpaceLine | AsLine
}

func (spaceLine) Describe(pose Pose, numbers Numbers) string {
	return describeLine(pose.At, pose.Axis, numbers)
}

func describeLine(at, direction []float64, numbers Numbers) string {
	return "at " + numbers.Place(at) + " along " + numbers.Direction(direction)
}

func (spaceLine) Span(int) int { return 1 }

func (spaceLine) Across(displacement, axis []float64) []float64 {
	return vector.Across(displacement, axis)
}

func (spaceLine) Foot(pose Pose, place []float64) []float64 {
	along := floats.Dot(place, pose.Axis) - floats.Dot(pose.At, pose.Axis)
	return floats.AddScaledTo(make([]float64, len(place)), pose.At, along, pose.Axis)
}

func (spaceLine) AngleTo(v, axis []float64) float64 { return vector.AcuteAngle(v, axis) }

func (l spaceLine) carry(carried, freedoms []float64, s *Space, x Position, g, image int, by Isometry) {
	rate, apart := l.carriedRate(freedoms, s, x, g, image, by)
	// A tilt swings the image's anchor by as much as that lies along the line.
	floats.AddScaled(rate.At, floats.Dot(apart, s.Frame(x, image, 0)), rate.Axis)
	l.setFreedoms(carried, s, x, image, rate)
}
