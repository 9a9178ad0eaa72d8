package shape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// Flat is a shape without ends, which can slide within itself: a line or a
// hyperplane. Its place is only an anchor, and any other of its points would serve.
type Flat interface {
	// Across returns the part of a displacement that does not slide within a flat with this axis.
	Across(displacement, axis []float64) []float64
	// Foot returns the point of the flat at a pose that is nearest to a place.
	Foot(pose Pose, place []float64) []float64
	// AngleTo is the angle in radians at which a vector leaves a flat with this axis.
	AngleTo(v, axis []float64) float64
	// Span is the number of directions in which it extends.
	Span(dim int) int
}

// FlatOf returns a shape as a Flat, if it is one.
func FlatOf(id ID) (Flat, bool) {
	flat, ok := Of(id).(Flat)
	return flat, ok
}

// IsFlat reports whether a shape is a Flat.
func IsFlat(id ID) bool {
	_, ok := FlatOf(id)
	return ok
}

// Near returns the same geometry as pose, but anchored as near as can be to where g
// is drawn. So the two have the same place unless the geometry has really moved.
func Near(g *Geometry, pose Pose) Pose {
	if flat, ok := FlatOf(g.Shape); ok {
		pose.At = flat.Foot(pose, g.At)
	}
	return pose
}

// flatChart is the chart of lines and hyperplanes. Its first freedoms shift the
// anchor along some vectors of the frame. The others tilt the axis about the
// anchor, towards each other vector of the frame, by an angle of one over the Reach.
type flatChart struct {
	// shifts counts the vectors that shift it, from vector firstShift on.
	firstShift, shifts int
}

func (flatChart) Join() string           { return "parallel" }
func (c flatChart) Freedoms(dim int) int { return c.shifts + c.Tilts(dim) }
func (flatChart) Tilts(dim int) int      { return dim - 1 }
func (flatChart) poseSize(dim int) int   { return dim + dim*dim }

func (flatChart) draw(s *Space, x Position, g int, drawn *Geometry, _ float64) {
	vector.CompleteFrame(s.frames(x, g), drawn.Axis)
}

func (flatChart) pose(s *Space, x Position, g int) Pose {
	return Pose{At: slices.Clone(s.At(x, g)), Axis: slices.Clone(s.Frame(x, g, 0))}
}

func (c flatChart) move(s *Space, x, y Position, g int, factor float64, step []float64) {
	rate := c.rate(s, x, g, step)
	floats.AddScaled(s.At(y, g), factor, rate.At)
	angle := factor * vector.Normalise(rate.Axis)
	turnFrame(s.frames(y, g), s.Frame(x, g, 0), rate.Axis, angle)
}

// turnFrame rotates a frame by an angle, in the plane from one unit vector towards
// another that is square to it. That is the least rotation that turns the first so,
// and it keeps the frame from spinning about its axis.
func turnFrame(frame, from, towards []float64, angle float64) {
	sin, cos := math.Sincos(angle)
	for v := range slices.Chunk(frame, len(from)) {
		onFrom := floats.Dot(v, from)
		onTowards := floats.Dot(v, towards)
		floats.AddScaled(v, onFrom*(cos-1)-onTowards*sin, from)
		floats.AddScaled(v, onFrom*sin+onTowards*(cos-1), towards)
	}
}

func (c flatChart) rate(s *Space, x Position, g int, v []float64) Pose {
	return c.ownRate(s, x, g, s.Of(v, g))
}

func (c flatChart) ownRate(s *Space, x Position, g int, freedoms []float64) Pose {
	rate := Pose{At: make([]float64, s.Dim), Axis: make([]float64, s.Dim)}
	for k, shift := range freedoms[:c.shifts] {
		floats.AddScaled(rate.At, shift, s.Frame(x, g, c.firstShift+k))
	}
	for k, tilt := range freedoms[c.shifts:] {
		floats.AddScaled(rate.Axis, tilt/s.Geometries[g].Reach, s.Frame(x, g, k+1))
	}
	return rate
}

func (c flatChart) setFreedoms(freedoms []float64, s *Space, x Position, g int, rate Pose) {
	for k := range c.shifts {
		freedoms[k] = floats.Dot(rate.At, s.Frame(x, g, c.firstShift+k))
	}
	for k := range c.Tilts(s.Dim) {
		freedoms[c.shifts+k] = floats.Dot(rate.Axis, s.Frame(x, g, k+1)) * s.Geometries[g].Reach
	}
}

func (c flatChart) towards(freedoms []float64, s *Space, x, y Position, g int) {
	// An axis has no sense, so the nearer of its two signs is the one to reach. Only
	// its part across the present axis counts, so that need not be subtracted.
	axis := slices.Clone(s.Frame(y, g, 0))
	floats.Scale(math.Copysign(1, floats.Dot(s.Frame(x, g, 0), axis)), axis)
	c.setFreedoms(freedoms, s, x, g, Pose{At: vector.Difference(s.At(y, g), s.At(x, g)), Axis: axis})
}

func (c flatChart) rigidRows(rows []float64, s *Space, x Position, g int, about Pivot) {
	twists := s.Twists()
	for k := range c.shifts {
		placeRow(rows[k*twists:][:twists], s.At(x, g), s.Frame(x, g, c.firstShift+k), about)
	}
	// A translation tilts nothing. A rotation tilts the axis as it moves the axis's tip.
	for k := range c.Tilts(s.Dim) {
		row := rows[(c.shifts+k)*twists:][:twists]
		clear(row[:s.Dim])
		rotationRow(row[s.Dim:], s.Frame(x, g, 0), s.Frame(x, g, k+1), s.Geometries[g].Reach/about.Radius)
	}
}

// carriedRate gives the rate of a flat once an isometry has taken it to image,
// and the vector from where its anchor lands to the image's anchor.
//
// Those two places need not agree, and a tilt moves the one against the other.
// For an extrusion that is the τ term of Owen and Schulze.
func (c flatChart) carriedRate(freedoms []float64, s *Space, x Position, g, image int, by Isometry) (rate Pose, apart []float64) {
	own := c.ownRate(s, x, g, freedoms)
	rate = Pose{At: by.turned(own.At), Axis: by.turned(own.Axis)}
	// The axis may land on its image's opposite.
	sense := math.Copysign(1, floats.Dot(s.Frame(x, image, 0), by.turned(s.Frame(x, g, 0))))
	floats.Scale(sense, rate.Axis)

	landed := by.turned(s.At(x, g))
	floats.Add(landed, by.Shift(g))
	return rate, vector.Difference(s.At(x, image), landed)
}

func (c flatChart) byPlace(row *Row, g int, factor float64, gradient []float64) {
	entries := row.Of(g)
	for k := range c.shifts {
		entries[k] += factor * floats.Dot(gradient, row.Space.Frame(row.X, g, c.firstShift+k))
	}
}

// byFrame follows the least rotation: tilt k moves the axis along vector k, and vector k against the axis.
func (c flatChart) byFrame(row *Row, g, k int, factor float64, gradient []float64) {
	s := row.Space
	tilts := row.Of(g)[c.shifts:]
	factor /= s.Geometries[g].Reach
	if k > 0 {
		tilts[k-1] -= factor * floats.Dot(gradient, s.Frame(row.X, g, 0))
		return
	}
	for i := range tilts {
		tilts[i] += factor * floats.Dot(gradient, s.Frame(row.X, g, i+1))
	}
}
