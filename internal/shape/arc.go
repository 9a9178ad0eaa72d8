package shape

import (
	"math"

	"riglint/internal/vector"
)

// Arc is a circle that is built on two more points, and runs anticlockwise from the
// first to the second. Constraints hold those on it.
//
// Its pose also keeps its sweep, which follows the ends without ever jumping by a
// whole turn. So an arc whose ends have passed each other shows a sweep below
// zero or above a whole turn, and counts as collapsed.
const Arc ID = 5

func init() { register(Arc, arc{}) }

type arc struct{ circle }

const (
	// sweepAt is where an arc's pose has its sweep.
	sweepAt   = radiusAt + 1
	wholeTurn = 2 * math.Pi
)

// Sweep is the angle in radians, from zero to a whole turn, by which an arc runs
// anticlockwise around a centre from one place to another.
func Sweep(centre, from, to []float64) float64 {
	u, w := vector.Difference(from, centre), vector.Difference(to, centre)
	sweep := math.Atan2(u[0]*w[1]-u[1]*w[0], u[0]*w[0]+u[1]*w[1])
	if sweep < 0 {
		sweep += wholeTurn
	}
	return sweep
}

// Sweep is that of geometry g, which offers an arc.
func (s *Space) Sweep(x Position, g int) float64 { return x[s.Geometries[g].offset+sweepAt] }

// BySweep adds a derivative by the sweep of geometry g, which offers an arc. Each
// end turns about the centre at its speed across the radius, over its distance.
func (r *Row) BySweep(g int, derivative float64) {
	s, on := r.Space, r.Space.Geometries[g].BuiltOn
	for i, sign := range []float64{-1, 1} {
		end := int(on[1+i])
		out := vector.Difference(s.At(r.X, end), s.At(r.X, g))
		factor := sign * derivative / max(vector.Normalise(out), leastLength)
		onwards := LineAxis(out)
		r.ByPlace(end, factor, onwards)
		r.ByPlace(g, -factor, onwards)
	}
}

func (arc) Noun(int) string  { return "arc" }
func (arc) poseSize(int) int { return sweepAt + 1 }

func (a arc) Offers(dim int) Offer {
	if a.circle.Offers(dim) == 0 {
		return 0
	}
	return AsCircle | AsArc
}

// baseRole exchanges the ends under a reflection, after which the arc would run clockwise.
func (arc) baseRole(base int, reflects bool) int {
	if reflects {
		return [...]int{0, 2, 1}[base]
	}
	return base
}

// Size is the least of the radius, the arc's length and the length that it leaves open.
func (arc) Size(s *Space, x Position, g int) float64 {
	sweep := s.Sweep(x, g)
	return s.Radius(x, g) * min(1, sweep, wholeTurn-sweep)
}

func (arc) sweepOfEnds(s *Space, x Position, g int) float64 {
	on := s.Geometries[g].BuiltOn
	return Sweep(s.At(x, g), s.At(x, int(on[1])), s.At(x, int(on[2])))
}

func (a arc) draw(s *Space, x Position, g int, drawn *Geometry, scale float64) {
	a.circle.draw(s, x, g, drawn, scale)
	s.Share(x, g)[sweepAt] = a.sweepOfEnds(s, x, g)
}

func (a arc) move(s *Space, x, y Position, g int, factor float64, step []float64) {
	a.circle.move(s, x, y, g, factor, step)
	// Of the sweeps that the ends allow, which differ by whole turns, this is the nearest to the last.
	sweep := a.sweepOfEnds(s, y, g)
	s.Share(y, g)[sweepAt] = sweep + wholeTurn*math.Round((s.Sweep(x, g)-sweep)/wholeTurn)
}
