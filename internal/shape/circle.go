package shape

import (
	"math"
	"slices"
)

// Circle lies in the plane, around the point that it is built on. Its place is that
// centre, and its one freedom is its radius.
const Circle ID = 4

func init() { register(Circle, circle{}) }

type circle struct{}

// radiusAt is where a circle's pose has its radius, after the two coordinates of its centre.
const radiusAt = 2

// Radius is that of geometry g, which offers a circle.
func (s *Space) Radius(x Position, g int) float64 { return x[s.Geometries[g].offset+radiusAt] }

// ByRadius adds a derivative by the radius of geometry g, which offers a circle.
func (r *Row) ByRadius(g int, derivative float64) {
	if !r.Space.Geometries[g].Carried {
		r.Of(g)[0] += derivative
	}
}

func (circle) Noun(int) string  { return "circle" }
func (circle) Join() string     { return "equal" }
func (circle) Freedoms(int) int { return 1 }
func (circle) Tilts(int) int    { return 0 }
func (circle) poseSize(int) int { return radiusAt + 1 }

func (circle) Offers(dim int) Offer {
	if dim != 2 {
		return 0
	}
	return AsCircle
}

func (circle) Describe(pose Pose, numbers Numbers) string {
	return "around " + numbers.Place(pose.At) + " with radius " + numbers.Length(pose.Radius)
}

func (circle) centre(s *Space, g int) int { return int(s.Geometries[g].BuiltOn[0]) }

func (circle) Size(s *Space, x Position, g int) float64 { return s.Radius(x, g) }

func (c circle) draw(s *Space, x Position, g int, drawn *Geometry, scale float64) {
	copy(s.At(x, g), s.At(x, c.centre(s, g)))
	s.Share(x, g)[radiusAt] = drawn.Radius * scale
}

func (circle) pose(s *Space, x Position, g int) Pose {
	return Pose{At: slices.Clone(s.At(x, g)), Radius: s.Radius(x, g)}
}

// move takes a radius r by a step δ to δ + √(δ² + r²). That is smooth, is r + δ for
// a small step, and is above zero for any, so no solver can take a radius through zero.
func (c circle) move(s *Space, x, y Position, g int, factor float64, step []float64) {
	copy(s.At(y, g), s.At(y, c.centre(s, g)))
	radius, change := s.Radius(x, g), factor*s.Of(step, g)[0]
	moved := math.Hypot(change, radius) + math.Abs(change)
	if change < 0 {
		// The same value, written so that nothing cancels.
		moved = radius * radius / moved
	}
	s.Share(y, g)[radiusAt] = moved
}

func (c circle) rate(s *Space, x Position, g int, v []float64) Pose {
	return Pose{At: s.Rate(x, c.centre(s, g), v).At, Radius: s.Of(v, g)[0]}
}

func (circle) setFreedoms(freedoms []float64, _ *Space, _ Position, _ int, rate Pose) {
	freedoms[0] = rate.Radius
}

func (circle) towards(freedoms []float64, s *Space, x, y Position, g int) {
	freedoms[0] = s.Radius(y, g) - s.Radius(x, g)
}

// rigidRows is zero, since no rigid motion changes a radius.
func (circle) rigidRows(rows []float64, s *Space, _ Position, _ int, _ Pivot) {
	clear(rows[:s.Twists()])
}

func (circle) carry(carried, freedoms []float64, _ *Space, _ Position, _, _ int, _ Isometry) {
	carried[0] = freedoms[0]
}

func (c circle) byPlace(row *Row, g int, factor float64, gradient []float64) {
	row.ByPlace(c.centre(row.Space, g), factor, gradient)
}

func (circle) byFrame(*Row, int, int, float64, []float64) { panic("a circle has no frame") }
