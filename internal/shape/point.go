package shape

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Point is a place. Its freedoms are its coordinates.
const Point ID = 0

func init() { register(Point, point{}) }

type point struct{}

func (point) Noun(int) string      { return "point" }
func (point) Offers(int) Offer     { return AsPoint }
func (point) Join() string         { return "distance" }
func (point) Freedoms(dim int) int { return dim }
func (point) Tilts(int) int        { return 0 }
func (point) poseSize(dim int) int { return dim }

func (point) Describe(pose Pose, numbers Numbers) string { return "at " + numbers.Place(pose.At) }

func (point) draw(*Space, Position, int, *Geometry, float64) {}

func (point) pose(s *Space, x Position, g int) Pose { return Pose{At: slices.Clone(s.At(x, g))} }

func (point) move(s *Space, _, y Position, g int, factor float64, step []float64) {
	floats.AddScaled(s.At(y, g), factor, s.Of(step, g))
}

func (point) rate(s *Space, _ Position, g int, v []float64) Pose {
	return Pose{At: slices.Clone(s.Of(v, g))}
}

func (point) setFreedoms(freedoms []float64, _ *Space, _ Position, _ int, rate Pose) {
	copy(freedoms, rate.At)
}

func (point) towards(freedoms []float64, s *Space, x, y Position, g int) {
	floats.SubTo(freedoms, s.At(y, g), s.At(x, g))
}

func (point) rigidRows(rows []float64, s *Space, x Position, g int, about Pivot) {
	twists := s.Twists()
	for k := range s.Dim {
		var axis [MaxDim]float64
		axis[k] = 1
		placeRow(rows[k*twists:][:twists], s.At(x, g), axis[:s.Dim], about)
	}
}

func (point) carry(carried, freedoms []float64, _ *Space, _ Position, _, _ int, by Isometry) {
	by.turn(carried, freedoms)
}

func (point) byPlace(row *Row, g int, factor float64, gradient []float64) {
	entries := row.Of(g)
	for k := range entries {
		entries[k] += factor * gradient[k]
	}
}

func (point) byFrame(*Row, int, int, float64, []float64) { panic("a point has no frame") }
