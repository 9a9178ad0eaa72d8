// Package equations gives a model's constraints as residuals and their
// derivatives at any position.
//
// Lengths are centred and divided by the model's extent. Each geometry moves by
// exactly its freedoms, as its shape says, so there are no equations that only
// normalise. A turn counts as its angle times the geometry's Reach, and an angle's
// residual is multiplied by a length, so that every entry of the Jacobian is of order one.
package equations

import (
	"slices"
	"sort"
	"sync"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// System is a model, or some of it, as equations. Its exported fields are read-only.
type System struct {
	*Units
	shape.Space
	Equations []Equation
	// Rows counts the rows of all the equations.
	Rows int
	// Structure plans the factorisation of the Jacobian, once.
	Structure func() (*sparse.Structure, error)

	// pattern is the Jacobian without its values.
	pattern sparse.Matrix
	// oneRowEach is true where rows and equations have the same numbers.
	oneRowEach bool
	// senses is that of Senses, and asBars holds the limits both ways.
	senses []float64
	asBars bool
}

// Position holds the pose of every geometry of a System.
type Position = shape.Position

// Equation is one constraint of a System.
type Equation struct {
	// Constraint is its index in the model.
	Constraint int
	// Row is the first of its Rows. Each of them has the same columns: the
	// freedoms of each of its Operands in turn.
	Row, Rows  int
	kind       constraint.ID
	slackClass int32
	// geometries holds the Operands, of which there are distinct, and then the
	// Named ones if those differ. One slice for both keeps a large system small.
	distinct   int32
	geometries []int32
	target     constraint.Target
}

// Kind is the kind of the equation's constraint.
func (e *Equation) Kind() *constraint.Kind { return constraint.KindOf(e.kind) }

// Operands returns every geometry that the equation depends on, once: those that
// it names, in their order, and then all that they are built on.
func (e *Equation) Operands() []int32 { return e.geometries[:e.distinct:e.distinct] }

// Named returns the operands as the equation's kind has them. One may come twice.
func (e *Equation) Named() []int32 {
	if int(e.distinct) == len(e.geometries) {
		return e.geometries
	}
	return e.geometries[e.distinct:]
}

// New returns the equations of a whole model, and its drawn position. Its
// geometries and equations have the indices of the model's geometries and constraints.
func New(m *model.Model) (*System, Position) {
	entries := make([]shape.Entry, len(m.Geometries))
	for g := range entries {
		entries[g] = shape.Entry{Index: g, Shape: m.Geometries[g].Shape, Carried: m.Geometries[g].Carried}
		for _, base := range m.Geometries[g].BuiltOn {
			entries[g].BuiltOn = append(entries[g].BuiltOn, int32(base))
		}
	}
	s := assemble(newUnits(m), entries, equationsOf(m, entries))
	x := s.drawing()
	s.Typical = s.MedianLength(x)
	s.Settle(x)
	s.Aim(x, func(*model.Constraint) bool { return true })
	return s, x
}

func equationsOf(m *model.Model, entries []shape.Entry) []Equation {
	equations := make([]Equation, len(m.Constraints))
	// All the lists are cut from one slab. Most constraints have two operands.
	slab := make([]int32, 0, 2*len(equations))
	for i := range equations {
		c := &m.Constraints[i]
		first := len(slab)
		slab = appendOperands(slab, c.Operands, entries)
		distinct := slab[first:]
		if !slices.EqualFunc(distinct, c.Operands, func(a int32, b int) bool { return int(a) == b }) {
			for _, g := range c.Operands {
				slab = append(slab, int32(g))
			}
		}
		equations[i] = Equation{
			Constraint: i, Rows: m.Equations(c), kind: c.Kind,
			distinct: int32(len(distinct)), geometries: slices.Clip(slab[first:]),
			target: constraint.Target{Weight: 1},
		}
	}
	return equations
}

// appendOperands appends each of the named geometries once, and then all that they are built on.
func appendOperands(list []int32, named []int, entries []shape.Entry) []int32 {
	first := len(list)
	add := func(g int32) {
		if !slices.Contains(list[first:], g) {
			list = append(list, g)
		}
	}
	for _, g := range named {
		add(int32(g))
	}
	// The list grows as it is read, since a base may have bases of its own.
	for k := first; k < len(list); k++ {
		for _, base := range entries[list[k]].BuiltOn {
			add(base)
		}
	}
	return list
}

// assemble numbers the rows and columns, and lays out the Jacobian.
func assemble(units *Units, entries []shape.Entry, equations []Equation) *System {
	s := &System{Units: units, Space: shape.NewSpace(units.Model.Dim, entries), Equations: equations, oneRowEach: true}
	size := 0
	for i := range equations {
		e := &equations[i]
		e.Row = s.Rows
		s.Rows += e.Rows
		s.oneRowEach = s.oneRowEach && e.Rows == 1
		for _, g := range e.Operands() {
			size += e.Rows * entries[g].Freedoms
		}
	}
	start := make([]int32, 1, s.Rows+1)
	index := make([]int32, 0, size)
	for i := range equations {
		for range equations[i].Rows {
			for _, g := range equations[i].Operands() {
				for k := range entries[g].Freedoms {
					index = append(index, int32(entries[g].Column+k))
				}
			}
			start = append(start, int32(len(index)))
		}
	}
	s.findSenses()
	s.pattern = sparse.Matrix{Rows: s.Rows, Cols: s.Columns, Start: start, Index: index}
	s.Structure = sync.OnceValues(func() (*sparse.Structure, error) { return sparse.Analyze(&s.pattern) })
	return s
}

// Move returns x displaced by factor times step, a vector of freedoms.
func (s *System) Move(x Position, factor float64, step []float64) Position {
	if !s.OnlyPoints() {
		return s.Space.Move(x, factor, step)
	}
	// The largest systems are all points, and for those a move is one sum of long vectors.
	y := slices.Clone(x)
	sparse.AddScaled(y, factor, step)
	return y
}

// Constraint returns the model's constraint behind equation e.
func (s *System) Constraint(e int) *model.Constraint {
	return &s.Model.Constraints[s.Equations[e].Constraint]
}

// Tie is what equation e is to the theories of point frameworks. It is NoTie
// unless the equation depends on points alone.
func (s *System) Tie(e int) constraint.Tie {
	if !s.onPoints(e) {
		return constraint.NoTie
	}
	return s.Equations[e].Kind().Tie
}

// IsLinear reports whether the rows of equation e are the same at every position.
func (s *System) IsLinear(e int) bool { return s.Equations[e].Kind().Linear && s.onPoints(e) }

func (s *System) onPoints(e int) bool {
	return s.OnlyPoints() || !slices.ContainsFunc(s.Equations[e].Operands(), func(g int32) bool { return !s.Geometries[g].IsPoint() })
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
	for g := range s.Geometries {
		if s.Model.Geometries[s.Geometries[g].Index].General {
			return true
		}
	}
	return false
}

// Repeats reports whether two equations of a solved system say the same of the same
// geometries. Their values agree, since both are met.
func (s *System) Repeats(e, other int) bool {
	return constraint.Alike(s.Constraint(e), s.Constraint(other))
}

// RowsOf returns the entries of equation e within a vector of rows.
func (s *System) RowsOf(v []float64, e int) []float64 {
	return v[s.Equations[e].Row:][:s.Equations[e].Rows]
}

// EquationAt returns the equation that a row belongs to.
func (s *System) EquationAt(row int32) int32 {
	if s.oneRowEach {
		return row
	}
	return int32(sort.Search(len(s.Equations), func(e int) bool { return s.Equations[e].Row > int(row) }) - 1)
}
