package shape

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// Geometry that a body carries keeps its shape and all that it offers, but has
// no freedoms. A point or a flat is built on the body, and a curve on the body's points.

// BodyOf returns the body that carries geometry g, or else g itself.
func BodyOf(geometries []Geometry, g int) int {
	for geometries[g].Carried {
		g = geometries[g].BuiltOn[0]
	}
	return g
}

// BodyOf is the same for an entry.
func (s *Space) BodyOf(g int) int {
	for s.Geometries[g].Carried {
		g = int(s.Geometries[g].BuiltOn[0])
	}
	return g
}

// Freedoms is the number of ways that a geometry can move by itself.
func Freedoms(g *Geometry) int { return chartOf(g.Shape, g.Carried).Freedoms(len(g.At)) }

// carriedChart gives the chart that a shape has on a body.
func carriedChart(free Shape) chart {
	switch offers := free.Offers(2); {
	case offers&AsSegment != 0:
		return free
	case offers&AsCircle != 0:
		return carriedRim{held{free}}
	}
	return rider{held{free}}
}

// held is a chart without its freedoms.
type held struct{ chart }

func (held) Freedoms(int) int { return 0 }
func (held) Tilts(int) int    { return 0 }

func (held) setFreedoms([]float64, *Space, Position, int, Pose)               {}
func (held) towards([]float64, *Space, Position, Position, int)               {}
func (held) rigidRows([]float64, *Space, Position, int, Pivot)                {}
func (held) carry([]float64, []float64, *Space, Position, int, int, Isometry) {}

// carriedRim is a circle or an arc, which follows its centre and keeps its radius and sweep.
type carriedRim struct{ held }

func (carriedRim) move(s *Space, _, y Position, g int, _ float64, _ []float64) {
	copy(s.At(y, g), s.At(y, circle{}.centre(s, g)))
}

func (carriedRim) rate(s *Space, x Position, g int, v []float64) Pose {
	return Pose{At: s.Rate(x, circle{}.centre(s, g), v).At}
}

// rider is a point or a flat. Its pose is followed by the pose in which it is
// drawn, and each move puts that where the body has gone.
type rider struct{ held }

func (r rider) poseSize(dim int) int { return 2 * r.chart.poseSize(dim) }

func (r rider) halves(s *Space, x Position, g int) (present, drawn []float64) {
	pose := s.Share(x, g)
	return pose[:len(pose)/2], pose[len(pose)/2:]
}

func (r rider) draw(s *Space, x Position, g int, geometry *Geometry, scale float64) {
	r.chart.draw(s, x, g, geometry, scale)
	present, drawn := r.halves(s, x, g)
	copy(drawn, present)
}

func (r rider) move(s *Space, _, y Position, g int, _ float64, step []float64) {
	carrier := s.BodyOf(g)
	// What stands still must keep its last digits.
	if floats.Norm(s.Of(step, carrier), 1) == 0 {
		return
	}
	placement := s.Placement(y, carrier)
	present, drawn := r.halves(s, y, g)
	putCoordinates(present[:s.Dim], placement.Place(InSpace(drawn[:s.Dim])))
	for k := s.Dim; k < len(drawn); k += s.Dim {
		putCoordinates(present[k:][:s.Dim], placement.Rotation.Of(InSpace(drawn[k:][:s.Dim])))
	}
}

func (rider) rate(s *Space, x Position, g int, v []float64) Pose {
	carrier := s.BodyOf(g)
	velocity, turn := motionOf(s, carrier, s.Of(v, carrier))
	arm := r3.Sub(InSpace(s.At(x, g)), InSpace(s.At(x, carrier)))
	rate := Pose{At: Coordinates(r3.Add(velocity, r3.Cross(turn, arm)), s.Dim)}
	if s.Offers(g, AsAxis) {
		rate.Axis = Coordinates(r3.Cross(turn, InSpace(s.Frame(x, g, 0))), s.Dim)
	}
	return rate
}

func (rider) byPlace(row *Row, g int, factor float64, gradient []float64) {
	s := row.Space
	row.ByWrench(s.BodyOf(g), r3.Scale(factor, InSpace(gradient)), InSpace(s.At(row.X, g)), r3.Vec{})
}

func (rider) byFrame(row *Row, g, k int, factor float64, gradient []float64) {
	s := row.Space
	torque := r3.Cross(InSpace(s.Frame(row.X, g, k)), InSpace(gradient))
	row.ByWrench(s.BodyOf(g), r3.Vec{}, r3.Vec{}, r3.Scale(factor, torque))
}
