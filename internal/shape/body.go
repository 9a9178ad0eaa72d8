package shape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/vector"
)

// Body is a rigid body, in the plane or in space. Its place is an origin among its
// joints and geometry, and its frame is where it has taken the coordinate axes.
//
// Its first freedoms shift the origin along the coordinate axes. The others turn it
// about them, by an angle of one over the Reach. In the plane it turns only about z.
const Body ID = 6

func init() { register(Body, body{}) }

type body struct{}

// After its origin and its frame, a body's pose has where the origin is drawn, and then its winding.
func homeAt(dim int) int    { return dim + dim*dim }
func windingAt(dim int) int { return homeAt(dim) + dim }

const spaceDim = 3

func (body) Noun(int) string        { return "body" }
func (body) Join() string           { return "" }
func (b body) Freedoms(dim int) int { return dim + b.Tilts(dim) }
func (body) Tilts(dim int) int      { return dim * (dim - 1) / 2 }
func (body) poseSize(dim int) int   { return windingAt(dim) + spaceDim }

func (body) Offers(dim int) Offer {
	if !HasBodies(dim) {
		return 0
	}
	return AsBody
}

// IsBody reports whether a shape is that of a rigid body. Unlike Offers, it needs no dimension.
func IsBody(id ID) bool { return id == Body }

// HasBodies reports whether bodies exist in a dimension.
func HasBodies(dim int) bool { return dim == 2 || dim == spaceDim }

func (body) Describe(pose Pose, numbers Numbers) string {
	// A turn of fewer degrees moves nothing by a digit that is shown.
	const leastDegrees = 1e-5
	text := "with its middle at " + numbers.Place(pose.At)
	turn := RotationOf(pose.Frame).Turn()
	degrees := r3.Norm(turn) / vector.Degree
	switch {
	case degrees < leastDegrees:
		return text
	case len(pose.At) == 2:
		return text + ", turned by " + numbers.Length(turn.Z/vector.Degree) + "°"
	}
	return text + ", turned by " + numbers.Length(degrees) + "° about " + numbers.Direction(Coordinates(r3.Unit(turn), spaceDim))
}

// Placement is where a body is. The plane is taken as that of x and y in space.
type Placement struct {
	// Home is where the Origin is drawn, and Rotation how the body has turned from the drawing.
	Origin, Home r3.Vec
	Rotation     Rotation
	// Winding adds up the turns of all the steps from the drawing, each as the body
	// itself saw it. Two bodies that share an axis see that as the same vector, so the
	// difference of their windings along it tells how often the one has gone round the other.
	Winding r3.Vec
}

// Place returns where the body has taken a place of the drawing.
func (p *Placement) Place(drawn r3.Vec) r3.Vec {
	return r3.Add(p.Origin, p.Rotation.Of(r3.Sub(drawn, p.Home)))
}

// PlacementOf is that of a body at a pose, in the file's units. It has no Winding.
func PlacementOf(drawn *Geometry, pose Pose) Placement {
	return Placement{Origin: InSpace(pose.At), Home: InSpace(drawn.At), Rotation: RotationOf(pose.Frame)}
}

// Placement is that of geometry g, which is a body.
func (s *Space) Placement(x Position, g int) Placement {
	pose := s.Share(x, g)
	return Placement{
		Origin: InSpace(s.At(x, g)), Home: InSpace(pose[homeAt(s.Dim):windingAt(s.Dim)]),
		Rotation: RotationOf(s.frames(x, g)), Winding: InSpace(pose[windingAt(s.Dim):]),
	}
}

// ByWrench adds the derivatives of a number that grows as the work of a force at a place,
// and of a torque, when geometry g moves. That is a body.
func (r *Row) ByWrench(g int, force, at, torque r3.Vec) {
	s := r.Space
	moment := r3.Add(torque, r3.Cross(r3.Sub(at, InSpace(s.At(r.X, g))), force))
	var derivatives [2 * spaceDim]float64
	entries := r.Of(g)
	putMotion(derivatives[:len(entries)], force, r3.Scale(1/s.Geometries[g].Reach, moment))
	floats.Add(entries, derivatives[:len(entries)])
}

// BodyStep returns the step that shifts body g and turns it about its origin, and moves nothing else.
func (s *Space) BodyStep(g int, shift, turn r3.Vec) []float64 {
	step := make([]float64, s.Columns)
	s.SetMotion(step, g, shift, turn)
	return step
}

// MotionOf gives the velocity of the origin of body g, and its angular velocity, under v, a vector of all the freedoms.
func (s *Space) MotionOf(g int, v []float64) (velocity, turn r3.Vec) {
	return motionOf(s, g, s.Of(v, g))
}

// WrenchOf gives the force on body g, and its moment about the origin, from the work that they do along each of its freedoms.
func (s *Space) WrenchOf(g int, work []float64) (force, moment r3.Vec) {
	force, moment = motionOf(s, g, work)
	reach := s.Geometries[g].Reach
	return force, r3.Scale(reach*reach, moment)
}

// SetMotion is the inverse of MotionOf.
func (s *Space) SetMotion(v []float64, g int, velocity, turn r3.Vec) {
	putMotion(s.Of(v, g), velocity, r3.Scale(s.Geometries[g].Reach, turn))
}

// putMotion writes a vector for the shifts and one for the turns in the order of a body's freedoms.
func putMotion(freedoms []float64, shift, turn r3.Vec) {
	if len(freedoms) == 2*spaceDim {
		putCoordinates(freedoms[:spaceDim], shift)
		putCoordinates(freedoms[spaceDim:], turn)
		return
	}
	putCoordinates(freedoms[:2], shift)
	freedoms[2] = turn.Z
}

// motionOf gives the velocity of the origin of body g, and its angular velocity, from its own freedoms.
func motionOf(s *Space, g int, freedoms []float64) (velocity, turn r3.Vec) {
	turn = r3.Vec{Z: freedoms[s.Dim]}
	if s.Dim == spaceDim {
		turn = InSpace(freedoms[s.Dim:])
	}
	return InSpace(freedoms[:s.Dim]), r3.Scale(1/s.Geometries[g].Reach, turn)
}

// Motion gives the velocity of the origin of body g, and its angular velocity, from its own freedoms.
func (s *Space) Motion(g int, freedoms []float64) (velocity, turn r3.Vec) {
	return motionOf(s, g, freedoms)
}

// FreedomsFor is the inverse of Motion.
func (s *Space) FreedomsFor(g int, velocity, turn r3.Vec) []float64 {
	freedoms := make([]float64, s.Geometries[g].Freedoms)
	putMotion(freedoms, velocity, r3.Scale(s.Geometries[g].Reach, turn))
	return freedoms
}

// BodyMotion is the same as coordinates. The angular velocity has three in the plane too.
func (s *Space) BodyMotion(g int, freedoms []float64) (velocity, turn []float64) {
	v, w := motionOf(s, g, freedoms)
	return Coordinates(v, s.Dim), Coordinates(w, spaceDim)
}

func (body) draw(s *Space, x Position, g int, _ *Geometry, _ float64) {
	unturned.put(s.frames(x, g))
	copy(s.Share(x, g)[homeAt(s.Dim):], s.At(x, g))
}

func (body) pose(s *Space, x Position, g int) Pose {
	return Pose{At: slices.Clone(s.At(x, g)), Frame: slices.Clone(s.frames(x, g))}
}

// move turns the frame by the exponential of the step's turn, which is a rotation however long the step is.
func (body) move(s *Space, x, y Position, g int, factor float64, step []float64) {
	floats.AddScaled(s.At(y, g), factor, s.Of(step, g)[:s.Dim])
	_, turn := motionOf(s, g, s.Of(step, g))
	turn = r3.Scale(factor, turn)
	if turn == (r3.Vec{}) {
		return
	}
	before := s.Placement(x, g)
	before.Rotation.turned(turn).put(s.frames(y, g))
	putCoordinates(s.Share(y, g)[windingAt(s.Dim):], r3.Add(before.Winding, before.Rotation.Undo(turn)))
}

func (body) rate(s *Space, x Position, g int, v []float64) Pose {
	velocity, turn := motionOf(s, g, s.Of(v, g))
	rate := Pose{At: Coordinates(velocity, s.Dim)}
	for k := range s.Dim {
		rate.Frame = append(rate.Frame, Coordinates(r3.Cross(turn, InSpace(s.Frame(x, g, k))), s.Dim)...)
	}
	return rate
}

// setFreedoms uses that, over the vectors e of a frame, e × (ω × e) adds up to twice the angular velocity ω.
func (body) setFreedoms(freedoms []float64, s *Space, x Position, g int, rate Pose) {
	var twice r3.Vec
	for k := range len(rate.Frame) / s.Dim {
		twice = r3.Add(twice, r3.Cross(InSpace(s.Frame(x, g, k)), InSpace(rate.Frame[k*s.Dim:][:s.Dim])))
	}
	putMotion(freedoms, InSpace(rate.At), r3.Scale(s.Geometries[g].Reach/2, twice))
}

func (body) towards(freedoms []float64, s *Space, x, y Position, g int) {
	from, to := s.Placement(x, g), s.Placement(y, g)
	turn := from.Rotation.TurnTo(to.Rotation)
	putMotion(freedoms, r3.Sub(to.Origin, from.Origin), r3.Scale(s.Geometries[g].Reach, turn))
}

func (b body) rigidRows(rows []float64, s *Space, x Position, g int, about Pivot) {
	point{}.rigidRows(rows, s, x, g, about)
	twists := s.Twists()
	turns := rows[s.Dim*twists : b.Freedoms(s.Dim)*twists]
	clear(turns)
	// The twists turn in the planes xy, xz and yz, which is about z, -y and x: the freedoms in reverse.
	rate := s.Geometries[g].Reach / about.Radius
	for k := range b.Tilts(s.Dim) {
		turns[k*twists+twists-1-k] = rate
		rate = -rate
	}
}

func (body) carry(carried, freedoms []float64, s *Space, x Position, g, image int, by Isometry) {
	velocity, turn := motionOf(s, g, freedoms)
	linear := unturned
	if by.Linear != nil {
		linear = RotationOf(by.Linear).inverse()
	}
	// A mirror reverses the sense of a turn.
	handedness := math.Copysign(1, r3.Dot(r3.Cross(linear[0], linear[1]), linear[2]))
	turn = r3.Scale(handedness, linear.Of(turn))
	landed := r3.Add(linear.Of(InSpace(s.At(x, g))), InSpace(by.Shift(g)))
	velocity = r3.Add(linear.Of(velocity), r3.Cross(turn, r3.Sub(InSpace(s.At(x, image)), landed)))
	putMotion(carried, velocity, r3.Scale(s.Geometries[image].Reach, turn))
}

func (body) byPlace(row *Row, g int, factor float64, gradient []float64) {
	floats.AddScaled(row.Of(g)[:len(gradient)], factor, gradient)
}

func (body) byFrame(row *Row, g, k int, factor float64, gradient []float64) {
	torque := r3.Cross(InSpace(row.Space.Frame(row.X, g, k)), InSpace(gradient))
	row.ByWrench(g, r3.Vec{}, r3.Vec{}, r3.Scale(factor, torque))
}
