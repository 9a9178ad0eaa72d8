// Package equations gives a model's constraints as residuals and their
// derivatives at any position.
//
// Lengths are centred and divided by the model's extent. A geometry moves in a
// chart of exactly its freedoms, so there are no normalisation equations: a
// point by its coordinates; a hyperplane by one shift along its normal and then
// its tilts; a space line by two shifts and then two tilts. A tilt is its angle
// times the body's Reach, and an angle's equation is multiplied by a length, so
// that every entry of the Jacobian is of order one.
package equations

import (
	"sort"
	"sync"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// System is a model, or some of it, as equations. Its exported fields are read-only.
type System struct {
	*Units
	Geometries []Body
	Equations  []Equation
	// Rows and Columns count the equations and the freedoms.
	Rows, Columns int
	pattern       sparse.Matrix
	size          int
	// Structure plans the factorisation of the Jacobian, once.
	Structure func() (*sparse.Structure, error)
}

// Body is one geometry of a System.
type Body struct {
	// Geometry is its index in the model.
	Geometry int
	Shape    model.Shape
	// Column is the first of its Freedoms.
	Column, Freedoms int
	// Reach is how far a line or hyperplane is in use from its anchor. For a
	// point it is the shortest length of its constraints.
	Reach  float64
	offset int
}

// Equation is one constraint of a System.
type Equation struct {
	// Constraint is its index in the model.
	Constraint int
	// Row is the first of its Rows. Each of them has the same columns: the
	// freedoms of each operand in turn.
	Row, Rows int
	Kind      model.Kind
	arity     uint8
	operands  [3]int32
	// target is the signed value that a one-number constraint is held at, weight
	// the length that multiplies an angle, and aim the other kinds' constants.
	target, weight float64
	aim            []float64
}

// Operands returns the distinct bodies of the equation, in the order of its kind.
func (e *Equation) Operands() []int32 { return e.operands[:e.arity] }

// Position holds the pose of every body: a point's coordinates, or an anchor
// on a line or hyperplane and an orthonormal frame whose first vector is its axis.
type Position []float64

// New returns the equations of a whole model, and its drawn position. Bodies
// and Equations have the indices of the model's Geometries and Constraints.
func New(m *model.Model) (*System, Position) {
	s := &System{Units: newUnits(m), Geometries: make([]Body, len(m.Geometries)), Equations: make([]Equation, len(m.Constraints))}
	for g := range m.Geometries {
		s.Geometries[g] = Body{Geometry: g, Shape: m.Geometries[g].Shape}
	}
	for i := range m.Constraints {
		c := &m.Constraints[i]
		e := Equation{Constraint: i, Rows: m.Equations(c), Kind: c.Kind, arity: uint8(len(c.Operands)), weight: 1}
		for k, g := range c.Operands {
			e.operands[k] = int32(g)
		}
		if c.Kind == model.CopyDistance && c.Operands[0] == c.Operands[1] {
			e.arity = 1
		}
		s.Equations[i] = e
	}
	s.number()
	x := s.drawing()
	s.Typical = s.MedianLength(x)
	s.Settle(x)
	s.Aim(x, func(*model.Constraint) bool { return true })
	return s, x
}

// number assigns the rows, columns and storage, and builds the Jacobian's pattern.
func (s *System) number() {
	for b := range s.Geometries {
		body := &s.Geometries[b]
		body.Column, body.Freedoms, body.offset = s.Columns, body.Shape.Freedoms(s.Dim), s.size
		s.Columns, s.size = s.Columns+body.Freedoms, s.size+s.poseSize(body)
	}
	entries := 0
	for i := range s.Equations {
		e := &s.Equations[i]
		e.Row, s.Rows = s.Rows, s.Rows+e.Rows
		for _, b := range e.Operands() {
			entries += e.Rows * s.Geometries[b].Freedoms
		}
	}
	start, index := make([]int32, 1, s.Rows+1), make([]int32, 0, entries)
	for i := range s.Equations {
		for range s.Equations[i].Rows {
			for _, b := range s.Equations[i].Operands() {
				for k := range s.Geometries[b].Freedoms {
					index = append(index, int32(s.Geometries[b].Column+k))
				}
			}
			start = append(start, int32(len(index)))
		}
	}
	s.pattern = sparse.Matrix{Rows: s.Rows, Cols: s.Columns, Start: start, Index: index}
	s.Structure = sync.OnceValues(func() (*sparse.Structure, error) { return sparse.Analyze(&s.pattern) })
}

func (s *System) poseSize(body *Body) int {
	if body.Shape == model.Point {
		return s.Dim
	}
	return s.Dim * (s.Dim + 1)
}

// Constraint returns the model's constraint behind equation e.
func (s *System) Constraint(e int) *model.Constraint {
	return &s.Model.Constraints[s.Equations[e].Constraint]
}

// Has reports whether any of the system's constraints passes the test.
func (s *System) Has(test func(*model.Constraint) bool) bool {
	for e := range s.Equations {
		if test(s.Constraint(e)) {
			return true
		}
	}
	return false
}

// HasGeneral reports whether the system has a point without coordinates.
func (s *System) HasGeneral() bool {
	for _, body := range s.Geometries {
		if s.Model.Geometries[body.Geometry].General {
			return true
		}
	}
	return false
}

// At returns the position of a point or the anchor of another body, within x.
func (s *System) At(x Position, b int) []float64 { return x[s.Geometries[b].offset:][:s.Dim] }

// Frame returns vector k of the frame of a line or hyperplane, within x. Vector 0 is its axis.
func (s *System) Frame(x Position, b, k int) []float64 {
	return x[s.Geometries[b].offset+(k+1)*s.Dim:][:s.Dim]
}

// Of returns the entries of body b within a vector of freedoms.
func (s *System) Of(v []float64, b int) []float64 {
	return v[s.Geometries[b].Column:][:s.Geometries[b].Freedoms]
}

// RowsOf returns the entries of equation e within a vector of rows.
func (s *System) RowsOf(v []float64, e int) []float64 {
	return v[s.Equations[e].Row:][:s.Equations[e].Rows]
}

// EquationAt returns the equation that a row belongs to.
func (s *System) EquationAt(row int32) int32 {
	if s.Rows == len(s.Equations) && s.Dim > 1 {
		return row
	}
	return int32(sort.Search(len(s.Equations), func(e int) bool { return s.Equations[e].Row > int(row) }) - 1)
}
