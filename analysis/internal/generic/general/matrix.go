package general

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/prime"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// Matrix is the rigidity matrix of a model of points, at a random position
// over a prime field.
type Matrix struct {
	Field *prime.Field
	model *model.Model
	at    []uint64
	// turn is the cone's rotation, as a root of unity.
	turn uint64
}

// exactRows gives the rows of each tie, which are rational in the points.
var exactRows = map[constraint.Tie]func(*Matrix, *model.Constraint) []prime.Row{
	constraint.Bar:    (*Matrix).distance,
	constraint.Slide:  (*Matrix).direction,
	constraint.Corner: (*Matrix).angle,
	constraint.Pin:    (*Matrix).support,
}

// isExact reports whether the model has a Matrix.
func isExact(m *model.Model, geometries, constraints []int) bool {
	return !slices.ContainsFunc(geometries, func(g int) bool { return !model.IsOfPoints(&m.Geometries[g]) }) &&
		!slices.ContainsFunc(constraints, func(c int) bool {
			return m.Constraints[c].Relation || exactRows[model.TieOf(m, &m.Constraints[c])] == nil
		})
}

func countPoints(m *model.Model, geometries []int) (points int) {
	for _, g := range geometries {
		if m.Geometries[g].IsPoint() {
			points++
		}
	}
	return points
}

// NewMatrix places the points of a model that holds nothing else.
func NewMatrix(m *model.Model) *Matrix {
	f := prime.NewField(m.Cone)
	return &Matrix{Field: f, model: m, at: f.Random(m.Dim * len(m.Geometries)), turn: f.Root(max(m.Cone, 1))}
}

// Rows returns the rows of some of the model's constraints.
func (x *Matrix) Rows(constraints []model.Constraint) []prime.Row {
	rows := make([]prime.Row, 0, len(constraints))
	for i := range constraints {
		rows = append(rows, exactRows[constraint.Of(&constraints[i]).Tie](x, &constraints[i])...)
	}
	return rows
}

// Factor factorises the rows of some of the model's constraints.
func (x *Matrix) Factor(constraints []model.Constraint, work *budget.Budget) (*prime.Factor, error) {
	return x.Field.Factor(x.Rows(constraints), len(x.at), work)
}

func (x *Matrix) point(g int) []uint64 { return x.at[g*x.model.Dim:][:x.model.Dim] }

func (x *Matrix) between(g, h int) []uint64 {
	d := slices.Clone(x.point(g))
	for a, coordinate := range x.point(h) {
		d[a] = x.Field.Sub(d[a], coordinate)
	}
	return d
}

// opposed appends value on axis a of point g, and its negative on that of h.
func (x *Matrix) opposed(row prime.Row, g, h, a int, value uint64) prime.Row {
	dim := x.model.Dim
	return append(row, prime.Entry{Index: g*dim + a, Value: value}, prime.Entry{Index: h*dim + a, Value: x.Field.Neg(value)})
}

// distance uses the unit lattice: an affine map changes no rank.
func (x *Matrix) distance(c *model.Constraint) []prime.Row {
	if x.model.Cone > 0 {
		return x.turnedDistance(c)
	}
	p, q := c.Operands[0], c.Operands[1]
	row := make(prime.Row, 0, 2*x.model.Dim)
	for a, d := range x.between(p, q) {
		if c.Shift != nil {
			d = x.Field.Sub(d, x.Field.Int(c.Shift[a]))
		}
		row = x.opposed(row, p, q, a, d)
	}
	return []prime.Row{row}
}

// turnedDistance takes a point's coordinates as z = x + iy and w = x - iy. A
// turn multiplies z by a root of unity and divides w by it, and a squared length is zw.
func (x *Matrix) turnedDistance(c *model.Constraint) []prime.Row {
	f := x.Field
	order := x.model.Cone
	p, q := c.Operands[0], c.Operands[1]
	forth := f.Pow(x.turn, uint64((gainOf(c, 0)%order+order)%order))
	back := f.Inverse(forth)
	z := f.Sub(x.point(p)[0], f.Mul(forth, x.point(q)[0]))
	w := f.Sub(x.point(p)[1], f.Mul(back, x.point(q)[1]))
	return []prime.Row{{
		{Index: 2 * p, Value: w}, {Index: 2*p + 1, Value: z},
		{Index: 2 * q, Value: f.Neg(f.Mul(forth, w))}, {Index: 2*q + 1, Value: f.Neg(f.Mul(back, z))},
	}}
}

// direction keeps the relative velocity parallel to the offset d, by the minors
// with the first axis. They suffice, as d has no zero at a random position.
func (x *Matrix) direction(c *model.Constraint) (rows []prime.Row) {
	p, q := c.Operands[0], c.Operands[1]
	d := x.between(p, q)
	for a := 1; a < len(d); a++ {
		rows = append(rows, x.opposed(x.opposed(nil, p, q, a, d[0]), p, q, 0, x.Field.Neg(d[a])))
	}
	return rows
}

// angle differentiates the cosine: an arm's end counts by the other arm's part across it.
func (x *Matrix) angle(c *model.Constraint) []prime.Row {
	f := x.Field
	corner := c.Operands[1]
	var row prime.Row
	for _, end := range [2]int{0, 2} {
		arm, other := x.between(c.Operands[end], corner), x.between(c.Operands[2-end], corner)
		along := f.Mul(f.Dot(arm, other), f.Inverse(f.Dot(arm, arm)))
		for a := range arm {
			row = x.opposed(row, c.Operands[end], corner, a, f.Sub(other[a], f.Mul(along, arm[a])))
		}
	}
	return []prime.Row{row}
}

func (x *Matrix) support(c *model.Constraint) (rows []prime.Row) {
	for a := range x.model.Dim {
		if c.Axes == nil || slices.Contains(c.Axes, a) {
			rows = append(rows, prime.Row{{Index: c.Operands[0]*x.model.Dim + a, Value: 1}})
		}
	}
	return rows
}

// underTwists returns what a row makes of each translation and rotation of space.
func (x *Matrix) underTwists(row prime.Row) []uint64 {
	f := x.Field
	dim := x.model.Dim
	strains := make([]uint64, twists(dim))
	for _, e := range row {
		p := x.point(e.Index / dim)
		axis := e.Index % dim
		twist := dim
		strains[axis] = f.Add(strains[axis], e.Value)
		for i := range dim {
			for j := range i {
				switch axis {
				case i:
					strains[twist] = f.Add(strains[twist], f.Mul(e.Value, p[j]))
				case j:
					strains[twist] = f.Sub(strains[twist], f.Mul(e.Value, p[i]))
				}
				twist++
			}
		}
	}
	return strains
}

func twists(dim int) int { return dim * (dim + 1) / 2 }

// freeMotions is the dimension of the rigid motions of so many points in
// general position, with nothing to hold them but the model's lattice or cone.
func freeMotions(m *model.Model, points int) int {
	switch {
	case points == 0:
		return 0
	case m.Cone > 0:
		return 1
	case m.Periodic():
		return m.Dim
	default:
		// Fewer points than dimensions are not moved by the turns about their span.
		return twists(m.Dim) - twists(max(m.Dim-points, 0))
	}
}

// exactMotions is the dimension of the rigid motions that the constraints
// allow so many points in general position.
func exactMotions(m *model.Model, points int, constraints []int) int {
	free := freeMotions(m, points)
	anchors := slices.DeleteFunc(slices.Clone(constraints), func(c int) bool { return !constraint.TiesToSpace(&m.Constraints[c]) })
	if len(anchors) == 0 {
		return free
	}
	anchored := restrict(m, anchors)
	x := NewMatrix(anchored)
	held := x.Field.NewSpan()
	for _, row := range x.Rows(anchored.Constraints) {
		if held.Rank() < free {
			held.Add(x.underTwists(row))
		}
	}
	return free - held.Rank()
}
