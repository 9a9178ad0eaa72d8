package constraint

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
	"riglint/parser"
)

// Drawing is what the structure of a constraint is decided from: the whole file as it is drawn.
type Drawing struct {
	Dim        int
	Geometries []shape.Geometry
	Period     Period
	// Tolerance is a length, and AngleTolerance is in radians.
	Tolerance, AngleTolerance float64
	// HeldParallel reports whether a chain of parallels links two geometries. It is
	// for late forms, and takes a line before a plane.
	HeldParallel func(g, h int) bool
	// Holds is nil where a constraint is only being proposed.
	Holds Holds
}

// Holds tells a late form what the constraints that are not late hold.
type Holds interface {
	// SamePlace reports whether two points are one, or a chain of coincidences links them.
	SamePlace(p, q int) bool
	// Shared lists the places that are held on both of two curves, each as a point of the first and one of the second.
	Shared(first, second int) [][2]int
	// Distance gives the length at which two points of the plane are held: by a distance, by
	// their gaps along both axes, by being fixed, or as equal to a length that is held so.
	Distance(p, q int) (length float64, held bool)
}

// Period is how a model repeats. At most one field is set.
type Period struct {
	// Lattice has one vector a dimension, and Cone is the order of a rotation about the origin.
	Lattice [][]float64
	Cone    int
}

// Fault is why a constraint cannot stand.
type Fault struct {
	// Message and Hint are formats for their arguments. The hint follows the message, and may be empty.
	Message, Hint  string
	Args, HintArgs []any
	// OfValue blames a value and not the constraint. OfDimension blames the model's dimension.
	OfValue, OfDimension bool
	// Drawn lists the geometries whose drawn places are the cause.
	Drawn []int
	// Lacks is the keyword of a constraint on the same operands that would mend it, or empty.
	Lacks string
	// Instead is the keyword that says what was likely meant of the same operands, or empty.
	Instead string
	// Twice is set where a geometry is named twice, and is that geometry.
	Twice *shape.Geometry
	// Span is set where the cause is a stretch of the value. If that is a measure, Operands are its own.
	Span     parser.Span
	Operands []int
}

func fault(message string, args ...any) *Fault { return &Fault{Message: message, Args: args} }

func (f *Fault) hinting(hint string, args ...any) *Fault {
	f.Hint, f.HintArgs = hint, args
	return f
}

// Decide gives a constraint its Kind, and puts its operands in that kind's order. The
// form and swapped are what FormOf gave. Late forms and formulas must come after all the others.
func (d *Drawing) Decide(c *Constraint, form *Form, swapped bool) *Fault {
	if HasFormula(c) {
		return d.decideFormula(c)
	}
	// A point may be tied to a copy of itself.
	if twice := d.namedTwice(c); twice != nil && c.Shift == nil {
		return twice
	}
	if form == nil {
		return d.noForm(c)
	}
	c.Kind = form.kind.ID
	if swapped {
		swap(c)
	}
	if form.Decide == nil {
		return nil
	}
	return form.Decide(d, c)
}

func swap(c *Constraint) {
	c.Operands[0], c.Operands[1] = c.Operands[1], c.Operands[0]
	c.Swapped = !c.Swapped
}

// replace gives a constraint other operands than those that its statement names.
func replace(c *Constraint, operands ...int) {
	c.Named = AsWritten(c)
	c.Operands, c.Swapped = operands, false
}

// takeEnds replaces each operand that is a segment by its two ends.
func (d *Drawing) takeEnds(c *Constraint) {
	var operands []int
	for _, g := range c.Operands {
		if geometry := &d.Geometries[g]; shape.Offers(geometry, shape.AsSegment) {
			operands = append(operands, geometry.BuiltOn...)
		} else {
			operands = append(operands, g)
		}
	}
	replace(c, operands...)
}

func (d *Drawing) namedTwice(c *Constraint) *Fault {
	for i, g := range c.Operands {
		if slices.Contains(c.Operands[:i], g) {
			twice := fault("`%s` names `%s` twice", c.Keyword, d.Geometries[g].Name)
			twice.Twice = &d.Geometries[g]
			return twice
		}
	}
	return nil
}

// noForm explains operands that fit no form of their keyword.
func (d *Drawing) noForm(c *Constraint) *Fault {
	plain := *c
	plain.Axes = nil
	if form, _ := FormOf(&plain, d.Geometries); form != nil {
		return fault("`%s` with `in` takes only points, not %s", c.Keyword, describeGeometries(c.Operands, d.Geometries))
	}
	given, forms := describeGeometries(c.Operands, d.Geometries), describeForms(c.Keyword, d.Dim)
	if forms == "" {
		// The plane has every shape that some keyword cannot do without.
		const plane = 2
		absent := fault("`%s` takes %s, which a model of dimension %d cannot have", c.Keyword, describeForms(c.Keyword, plane), d.Dim)
		absent.OfDimension = true
		return absent
	}
	unfit := fault("`%s` takes %s, not %s", c.Keyword, forms, given)
	unfit.Instead = d.meantKeyword(plain)
	return unfit
}

// meantKeyword is that of a form which fits the operands, and for which the written keyword is often mistaken.
func (d *Drawing) meantKeyword(c Constraint) string {
	written := c.Keyword
	for _, keyword := range Keywords() {
		c.Keyword = keyword
		if form, _ := FormOf(&c, d.Geometries); form != nil && slices.Contains(form.Miswritten, written) {
			return keyword
		}
	}
	return ""
}

func (d *Drawing) operand(c *Constraint, i int) *shape.Geometry { return &d.Geometries[c.Operands[i]] }

// isZero judges a stated length, which it rounds to zero, or else the drawn one.
func (d *Drawing) isZero(c *Constraint, drawn float64) bool {
	if !c.Stated {
		return drawn <= d.Tolerance
	}
	if c.Value <= d.Tolerance {
		c.Value = 0
	}
	return c.Value == 0
}

// needApart faults a constraint that needs the direction between two of its
// operands, where they are drawn in one place. A point without coordinates is apart from any other.
func (d *Drawing) needApart(c *Constraint, first, second int) *Fault {
	p, q := d.operand(c, first), d.operand(c, second)
	gap := floats.Distance(p.At, q.At, 2)
	if p.General || q.General || gap > d.Tolerance {
		return nil
	}
	together := fault("`%s` and `%s` are drawn in the same place, so `%s` is degenerate", p.Name, q.Name, Source(c, d.Geometries))
	together.Drawn = []int{c.Operands[first], c.Operands[second]}
	if gap > 0 {
		together.hinting("their gap of %.3g is within the tolerance of %.3g", gap, d.Tolerance)
	}
	return together
}

// lacksParallel faults a distance between two geometries that nothing holds parallel.
func (d *Drawing) lacksParallel(c *Constraint, message string) *Fault {
	lacking := fault(message, d.operand(c, 0).Name, d.operand(c, 1).Name)
	lacking.Lacks = "parallel"
	return lacking
}

// isRelation is the Decide of a form that always holds in general position.
func isRelation(_ *Drawing, c *Constraint) *Fault {
	c.Relation = true
	return nil
}
