package constraint

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/formula"
	"riglint/internal/shape"
	"riglint/parser"
)

// Formula is a constraint's value that has measures. It never changes.
type Formula struct {
	written Expression
	// relation is nil until the constraint is decided.
	relation *relation
}

// Expression is a formula as it is written.
type Expression struct {
	// Steps has one variable for each of the Readings.
	Steps    formula.Formula
	Readings []Reading
}

// Reading is one call of a measure.
type Reading struct {
	Measure  *Measure
	Operands []int
	Span     parser.Span
	// Joint is that of a travel, or else nil.
	Joint *Joint
}

// statement is the constraint that would hold what a reading reads.
func (r *Reading) statement() Constraint {
	return Constraint{Keyword: r.Measure.Name, Operands: slices.Clone(r.Operands), Axes: r.Measure.axes, Span: r.Span, ValueSpan: r.Span, Joint: r.Joint}
}

// SetFormula makes an expression the stated value of a constraint that is not yet decided.
func SetFormula(c *Constraint, written Expression) { c.Formula = &Formula{written: written} }

// HasFormula reports whether a constraint's value has a measure.
func HasFormula(c *Constraint) bool { return c.Formula != nil }

// MoveFormula makes the measures of a constraint that is not yet decided name
// move(g) for each geometry g. It reports whether that changed any.
func MoveFormula(c *Constraint, move func(g int) int) (changed bool) {
	if c.Formula == nil {
		return false
	}
	readings := slices.Clone(c.Formula.written.Readings)
	for i := range readings {
		operands := slices.Clone(readings[i].Operands)
		for k, g := range operands {
			operands[k] = move(g)
		}
		changed = changed || !slices.Equal(operands, readings[i].Operands)
		readings[i].Operands = operands
	}
	SetFormula(c, Expression{c.Formula.written.Steps, readings})
	return changed
}

// FormulaSteps is the size of a constraint's formula, or 0 if it has none.
func FormulaSteps(c *Constraint) int {
	if c.Formula == nil {
		return 0
	}
	return len(c.Formula.written.Steps)
}

// FormulaSource gives a constraint's formula with its names expanded, and with a
// number for each stretch that has no measure: "6 * radius(Tail)".
func FormulaSource(c *Constraint, geometries []shape.Geometry, number func(float64) string) string {
	return c.Formula.written.Steps.Text(func(i int) string {
		reading := &c.Formula.written.Readings[i]
		if reading.Joint != nil {
			return reading.Measure.Name + "(" + reading.Joint.Label + ")"
		}
		names := make([]string, len(reading.Operands))
		for k, g := range reading.Operands {
			names[k] = geometries[g].Name
		}
		return reading.Measure.Name + "(" + strings.Join(names, ", ") + ")"
	}, number)
}

// SameFormula reports whether two constraints both have formulas, and those are written
// alike: but for the order of a measure's operands, and a relative slack in each number.
func SameFormula(a, b *Constraint, geometries []shape.Geometry, slack float64) bool {
	if a.Formula == nil || b.Formula == nil || !formula.Equal(a.Formula.written.Steps, b.Formula.written.Steps, slack) {
		return false
	}
	return slices.EqualFunc(a.Formula.written.Readings, b.Formula.written.Readings, func(r, s Reading) bool {
		first, second := r.statement(), s.statement()
		return r.Measure == s.Measure && r.Joint == s.Joint && SameOperands(&first, &second, geometries)
	})
}

// Own gives a decided constraint without its formula: what it holds, at the value
// that the formula has in the drawing. Any other constraint is its own.
func Own(c *Constraint) *Constraint {
	if c.Formula == nil {
		return c
	}
	held := &c.Formula.relation.terms[0]
	own := held.statement
	own.Operands = c.Operands[:held.end]
	own.Stated, own.Value = true, c.Value
	return &own
}

// Gaps lists the pairs of geometries that must be held parallel for a decided constraint to have a meaning.
func Gaps(c *Constraint) [][2]int {
	switch {
	case c.Formula != nil:
		return c.Formula.relation.gaps
	case Of(c).NeedsParallel:
		return [][2]int{{c.Operands[0], c.Operands[1]}}
	}
	return nil
}

// Borrows reports whether a decided constraint, or any of its measures, is of a kind that Borrows.
func Borrows(c *Constraint) bool {
	if c.Formula != nil {
		return slices.ContainsFunc(c.Formula.relation.terms, func(t term) bool { return t.kind.Borrows })
	}
	return Of(c).Borrows
}

// CoordinatesRead has a bit for each of x, y and z that a decided constraint's formula reads.
func CoordinatesRead(c *Constraint) (axes uint16) {
	if c.Formula == nil {
		return 0
	}
	for _, t := range c.Formula.relation.terms {
		if t.kind == coordinate {
			axes |= 1 << t.statement.Axes[0]
		}
	}
	return axes
}

// AxesRead lists the geometries whose drawn sense a decided constraint's measures depend on.
func AxesRead(c *Constraint) (geometries []int) {
	for _, t := range c.Formula.relation.terms[1:] {
		if t.kind.Supplements {
			geometries = append(geometries, c.Operands[t.first:t.end]...)
		}
	}
	return geometries
}

// Coordinate is Sign times a coordinate, plus a Shift in the file's units.
type Coordinate struct {
	Axis        int
	Sign, Shift float64
}

// Travel is Sign times the travel of the joint with a Label, plus a Shift in degrees or in the file's units.
type Travel struct {
	Label       string
	Sign, Shift float64
}

// Substitution stands for what a formula reads that an isometry changes. Whatever it lacks stands for itself.
type Substitution struct {
	// Coordinates stands for x, y and z, and Travels for the travels of joints, by their labels.
	Coordinates []Coordinate
	Travels     map[string]Travel
}

// Signature is a text for what a decided constraint with a formula says of some operands,
// which stand in the places of its own. Two with the same text say the same, and it is empty
// for a constraint without a formula.
func Signature(c *Constraint, operands []int32, by Substitution) string {
	if c.Formula == nil {
		return ""
	}
	r := c.Formula.relation
	sumOf := func(t *term) formula.Sum {
		named := slices.Clone(operands[t.first:t.end])
		if j := t.statement.Joint; j != nil {
			read, changed := by.Travels[j.Label]
			if !changed {
				read = Travel{Label: j.Label, Sign: 1}
			}
			// The label tells which body is the first.
			slices.Sort(named)
			return formula.Sum{fmt.Sprint(t.kind.Name, named, read.Label): read.Sign}.Plus(read.Shift, formula.Sum{"": 1})
		}
		if t.kind != coordinate {
			t.kind.Standardise(named)
			return formula.Sum{fmt.Sprint(t.kind.Name, named): 1}
		}
		read := Coordinate{Axis: t.statement.Axes[0], Sign: 1}
		if by.Coordinates != nil {
			read = by.Coordinates[read.Axis]
		}
		return formula.Sum{fmt.Sprint(AxisName(read.Axis), named): read.Sign}.Plus(read.Shift, formula.Sum{"": 1})
	}
	return r.value.NormalEquation(sumOf(&r.terms[0]), func(i int) formula.Sum { return sumOf(&r.terms[i+1]) })
}

// signatureOf is the Signature of a constraint on its own operands.
func signatureOf(c *Constraint) string {
	operands := make([]int32, len(c.Operands))
	for i, g := range c.Operands {
		operands[i] = int32(g)
	}
	return Signature(c, operands, Substitution{})
}
