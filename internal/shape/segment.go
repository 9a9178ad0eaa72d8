package shape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// Segment is the stretch between the two points that it is built on. It has no
// freedoms of its own. Its place is its middle, and in the plane and in space it
// has the frame of its line.
const Segment ID = 3

func init() { register(Segment, segment{}) }

type segment struct{}

// SegmentPose is the pose of the segment between two places, which must differ.
func SegmentPose(from, to []float64) Pose {
	along := vector.Difference(to, from)
	pose := Pose{At: floats.AddScaledTo(make([]float64, len(from)), from, 0.5, along)}
	if hasLines(len(from)) {
		pose.Axis = LineAxis(vector.Unit(along))
	}
	return pose
}

func hasLines(dim int) bool { return dim == 2 || dim == 3 }

func (segment) Noun(int) string  { return "segment" }
func (segment) Join() string     { return "" }
func (segment) Freedoms(int) int { return 0 }
func (segment) Tilts(int) int    { return 0 }

func (segment) Offers(dim int) Offer {
	switch dim {
	case 2:
		return AsSegment | AsLine | AsHyperplane
	case 3:
		return AsSegment | AsLine | AsSpaceLine
	}
	return AsSegment
}

func (segment) Describe(pose Pose, numbers Numbers) string {
	text := "with its middle at " + numbers.Place(pose.At)
	if pose.Axis != nil {
		text += ", along " + numbers.Direction(LineDirection(pose.Axis))
	}
	return text
}

func (segment) poseSize(dim int) int {
	if hasLines(dim) {
		return dim + dim*dim
	}
	return dim
}

// baseRole is the same for both ends, since a segment has no sense.
func (segment) baseRole(int, bool) int { return 0 }

func (segment) ends(s *Space, g int) (from, to int) {
	return int(s.Geometries[g].BuiltOn[0]), int(s.Geometries[g].BuiltOn[1])
}

// along is the vector from the first end to the second.
func (c segment) along(s *Space, x Position, g int) []float64 {
	from, to := c.ends(s, g)
	return vector.Difference(s.At(x, to), s.At(x, from))
}

func (c segment) Size(s *Space, x Position, g int) float64 { return vector.Length(c.along(s, x, g)) }

func (c segment) draw(s *Space, x Position, g int, drawn *Geometry, _ float64) {
	if hasLines(s.Dim) {
		vector.CompleteFrame(s.frames(x, g), drawn.Axis)
	}
	c.follow(s, x, g)
}

func (segment) pose(s *Space, x Position, g int) Pose {
	pose := Pose{At: slices.Clone(s.At(x, g))}
	if hasLines(s.Dim) {
		pose.Axis = slices.Clone(s.Frame(x, g, 0))
	}
	return pose
}

func (c segment) move(s *Space, _, y Position, g int, _ float64, _ []float64) { c.follow(s, y, g) }

// follow brings the pose in y to the ends, which have moved already.
func (c segment) follow(s *Space, y Position, g int) {
	from, _ := c.ends(s, g)
	along := c.along(s, y, g)
	floats.AddScaledTo(s.At(y, g), s.At(y, from), 0.5, along)
	// Ends in one place give no direction, so the frame stays as it was.
	if !hasLines(s.Dim) || vector.Normalise(along) == 0 {
		return
	}
	if s.Dim == 2 {
		copy(s.Frame(y, g, 0), LineAxis(along))
		copy(s.Frame(y, g, 1), along)
		return
	}
	axis := slices.Clone(s.Frame(y, g, 0))
	towards := vector.Across(along, axis)
	sin := vector.Normalise(towards)
	turnFrame(s.frames(y, g), axis, towards, math.Atan2(sin, floats.Dot(along, axis)))
	// This keeps rounding errors from adding up over many steps.
	copy(s.Frame(y, g, 0), along)
	for k := 1; k < s.Dim; k++ {
		for earlier := range k {
			copy(s.Frame(y, g, k), vector.Across(s.Frame(y, g, k), s.Frame(y, g, earlier)))
		}
		vector.Normalise(s.Frame(y, g, k))
	}
}

func (c segment) rate(s *Space, x Position, g int, v []float64) Pose {
	from, to := c.ends(s, g)
	first, second := s.Rate(x, from, v).At, s.Rate(x, to, v).At
	parting := vector.Difference(second, first)
	rate := Pose{At: floats.AddScaledTo(first, first, 0.5, parting)}
	if hasLines(s.Dim) {
		along := c.along(s, x, g)
		length := max(vector.Normalise(along), leastLength)
		rate.Axis = LineAxis(vector.Across(parting, along))
		floats.Scale(1/length, rate.Axis)
	}
	return rate
}

// leastLength stands for a length of zero in a division. It is rounding error on the scale of the model.
const leastLength = 1e-16

func (segment) setFreedoms([]float64, *Space, Position, int, Pose)               {}
func (segment) towards([]float64, *Space, Position, Position, int)               {}
func (segment) rigidRows([]float64, *Space, Position, int, Pivot)                {}
func (segment) carry([]float64, []float64, *Space, Position, int, int, Isometry) {}

func (c segment) byPlace(row *Row, g int, factor float64, gradient []float64) {
	from, to := c.ends(row.Space, g)
	row.ByPlace(from, factor/2, gradient)
	row.ByPlace(to, factor/2, gradient)
}

// byFrame uses that the direction turns at the ends' relative velocity across it, over
// the length. By the least rotation, each other vector of the frame then tips against the direction.
func (c segment) byFrame(row *Row, g, k int, factor float64, gradient []float64) {
	s := row.Space
	along := c.along(s, row.X, g)
	factor /= max(vector.Normalise(along), leastLength)
	byParting := vector.Across(gradient, along)
	if k != AlongLine(s.Dim) {
		byParting = s.Frame(row.X, g, k)
		factor *= -floats.Dot(gradient, along)
	}
	from, to := c.ends(s, g)
	row.ByPlace(from, -factor, byParting)
	row.ByPlace(to, factor, byParting)
}
