package shape

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Space lays out the freedoms and the poses of some geometries. Its methods name
// a geometry by its place in Geometries. Its exported fields are read-only, but for each Reach.
type Space struct {
	Dim        int
	Geometries []Entry
	// Columns counts the freedoms.
	Columns int
	// size is the length of a Position.
	size       int
	onlyPoints bool
}

// Entry is one geometry of a Space.
type Entry struct {
	// Index is its place in the model.
	Index int
	Shape ID
	// Carried is as for a Geometry.
	Carried bool
	// Column is the first of its Freedoms.
	Column, Freedoms int
	// Reach is the length over which it is in use: for a flat, how far from its
	// anchor, and for a point, the shortest length of its constraints. A turn
	// counts as its angle times the Reach, so that all freedoms are lengths.
	Reach float64
	// BuiltOn lists the earlier entries that it moves with.
	BuiltOn []int32
	// offset is where its pose starts in a Position.
	offset int
}

// IsPoint reports whether the entry is a point whose freedoms are its coordinates.
func (e *Entry) IsPoint() bool { return e.Shape == Point && !e.Carried }

// Position holds the pose of every geometry of a Space. Each pose starts with a
// place. One that offers an axis goes on with an orthonormal frame that starts with it.
type Position []float64

// NewSpace numbers the freedoms of the entries, and keeps them.
func NewSpace(dim int, entries []Entry) Space {
	s := Space{Dim: dim, Geometries: entries, onlyPoints: true}
	for g := range entries {
		entry := &entries[g]
		entry.Column = s.Columns
		entry.Freedoms = s.chart(g).Freedoms(dim)
		entry.offset = s.size
		s.Columns += entry.Freedoms
		s.size += s.chart(g).poseSize(dim)
		s.onlyPoints = s.onlyPoints && entry.IsPoint()
	}
	return s
}

func (s *Space) chart(g int) chart { return chartOf(s.Geometries[g].Shape, s.Geometries[g].Carried) }

// OnlyPoints reports whether the space holds nothing but points. A Position is
// then a vector of freedoms too.
func (s *Space) OnlyPoints() bool { return s.onlyPoints }

// Offers reports whether geometry g can be taken for any of the wanted things.
func (s *Space) Offers(g int, wanted Offer) bool {
	return Of(s.Geometries[g].Shape).Offers(s.Dim)&wanted != 0
}

// IsTilt reports whether freedom k of geometry g turns its axis.
func (s *Space) IsTilt(g, k int) bool { return k >= s.Geometries[g].Freedoms-s.chart(g).Tilts(s.Dim) }

// MostFreedoms is the most that any one of the geometries has.
func (s *Space) MostFreedoms() int {
	if s.onlyPoints {
		return s.Dim
	}
	most := 0
	for g := range s.Geometries {
		most = max(most, s.Geometries[g].Freedoms)
	}
	return most
}

// At returns the place of geometry g within x: where a point is, or the anchor of a flat.
func (s *Space) At(x Position, g int) []float64 { return x[s.Geometries[g].offset:][:s.Dim] }

// Frame returns, within x, vector k of the frame of a geometry that offers an axis. Vector 0 is that axis.
func (s *Space) Frame(x Position, g, k int) []float64 {
	return x[s.Geometries[g].offset+(k+1)*s.Dim:][:s.Dim]
}

// frames returns the whole frame of geometry g within x.
func (s *Space) frames(x Position, g int) []float64 {
	return x[s.Geometries[g].offset+s.Dim:][:s.Dim*s.Dim]
}

// Share returns all that x holds of geometry g.
func (s *Space) Share(x Position, g int) []float64 {
	return x[s.Geometries[g].offset:][:s.chart(g).poseSize(s.Dim)]
}

// Of returns the entries of geometry g within a vector of freedoms.
func (s *Space) Of(v []float64, g int) []float64 {
	return v[s.Geometries[g].Column:][:s.Geometries[g].Freedoms]
}

// NewPosition returns a position to be filled in.
func (s *Space) NewPosition() Position { return make(Position, s.size) }

// Draw completes the pose of geometry g in x, which already holds its place and
// the poses of what it is built on. Scale turns a drawn length into one of the space.
func (s *Space) Draw(x Position, g int, drawn *Geometry, scale float64) {
	s.chart(g).draw(s, x, g, drawn, scale)
}

// SizeOf gives the size of geometry g, if its shape is Sized.
func (s *Space) SizeOf(x Position, g int) (float64, bool) {
	if sized, ok := Of(s.Geometries[g].Shape).(Sized); ok {
		return sized.Size(s, x, g), true
	}
	return 0, false
}

// PoseIn returns the pose of geometry g in the space's own units. It shares nothing with x.
func (s *Space) PoseIn(x Position, g int) Pose { return s.chart(g).pose(s, x, g) }

// Move returns x displaced by factor times step, a vector of freedoms. The result varies smoothly with step.
func (s *Space) Move(x Position, factor float64, step []float64) Position {
	y := slices.Clone(x)
	// Going in order moves each geometry after those that it is built on.
	for g := range s.Geometries {
		s.chart(g).move(s, x, y, g, factor, step)
	}
	return y
}

// Towards returns the step that takes x to y, to first order in their difference.
func (s *Space) Towards(x, y Position) []float64 {
	step := make([]float64, s.Columns)
	if s.onlyPoints {
		return floats.SubTo(step, y, x)
	}
	for g := range s.Geometries {
		s.chart(g).towards(s.Of(step, g), s, x, y, g)
	}
	return step
}

// Rate returns how the pose of geometry g changes under v, a vector of all the freedoms.
func (s *Space) Rate(x Position, g int, v []float64) Pose { return s.chart(g).rate(s, x, g, v) }

// SetFreedoms is the inverse of Rate: it writes the freedoms of geometry g alone.
// What they cannot give is ignored, such as a flat's sliding within itself.
func (s *Space) SetFreedoms(freedoms []float64, x Position, g int, rate Pose) {
	s.chart(g).setFreedoms(freedoms, s, x, g, rate)
}
