package build

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
	"riglint/internal/syntax"
	"riglint/parser"
)

func (d *decider) decideDistance(c *model.Constraint) bool {
	if c.Shift != nil && !d.reduceShift(c) {
		return false
	}
	if c.Shift != nil {
		c.Kind = model.CopyDistance
		return d.hasLength(c) && (c.Stated || d.isApartFromCopy(c))
	}
	if !d.areDistinct(c) {
		return false
	}
	shapes := d.order(c)
	x, y := d.operand(c, 0), d.operand(c, 1)
	switch shapes {
	case pointPoint:
		c.Kind = model.PointDistance
		return d.hasLength(c) && (c.Stated || d.areApart(c, c.Operands[0], c.Operands[1]))
	case pointPlane:
		c.Kind = model.HyperplaneOffset
		c.Relation = d.isZero(c, math.Abs(floats.Dot(difference(x.At, y.At), y.Axis)))
	case pointLine:
		c.Kind = model.LineOffset
		if c.Relation = d.isZero(c, across(difference(x.At, y.At), y.Axis)); c.Relation {
			c.Kind = model.PointOnLine
		}
	case lineLine:
		return d.decideLineDistance(c, x, y)
	default:
		c.Kind = model.HyperplaneGap
		return d.parallels.held(c.Operands[0], c.Operands[1]) || d.needsParallel(c, notHeldParallel)
	}
	return true
}

func (d *decider) decideLineDistance(c *model.Constraint, x, y *model.Geometry) bool {
	if d.parallels.held(c.Operands[0], c.Operands[1]) {
		c.Kind = model.LineGap
		return !d.isZero(c, across(difference(x.At, y.At), y.Axis)) || d.fail(zeroLineGap, c.Span, x.Name, y.Name)
	}
	c.Kind = model.SkewDistance
	return acuteAngle(x.Axis, y.Axis) > d.tolerance.angle || d.needsParallel(c, onlyDrawnParallel)
}

// isZero judges the stated length, which it rounds to zero, or else the drawn one.
func (d *decider) isZero(c *model.Constraint, drawn float64) bool {
	if !c.Stated {
		return drawn <= d.tolerance.length
	}
	if c.Value <= d.tolerance.length {
		c.Value = 0
	}
	return c.Value == 0
}

// hasLength fails a distance between points that is stated to be zero.
func (d *decider) hasLength(c *model.Constraint) bool {
	switch {
	case !c.Stated || c.Value > d.tolerance.length:
		return true
	case c.ValueSpan == parser.Span{}:
		return d.fail(extrusionTooShort, c.Span, c.Value, d.tolerance.length)
	case c.Value > 0:
		d.report(zeroDistance, c.Span).hint(withinTolerance, c.Value, d.tolerance.length)
		return false
	}
	return d.fail(zeroDistance, c.Span)
}

// needsParallel fails a distance, and offers the constraint that it lacks.
func (d *decider) needsParallel(c *model.Constraint, m message) bool {
	if d.excused(d.unlinked, c.Operands) {
		return false
	}
	missing := model.Constraint{Keyword: "parallel", Operands: c.Operands, Swapped: c.Swapped}
	source := d.model.Source(&missing)
	p := d.report(m, c.Span, d.operand(c, 0).Name, d.operand(c, 1).Name)
	if p == nil {
		return false
	}
	var edit parser.Edit
	if c.IsWritten() {
		// The operands as they are written serve every turn of a loop.
		source = "parallel " + writtenOperands(d.file, c.Span.Line)
		edit = insertBefore(d.file, c.Span.Line, source)
	} else {
		edit = insertAfterStatement(d.file, c.Span.Line, source)
	}
	p.hint(addMissing, source)
	p.Fix = &parser.Fix{Title: fmt.Sprintf(addTitle, source), Edit: edit}
	return false
}

func writtenOperands(file *parser.File, line int) string {
	statement := syntax.ConstraintOf(file.Lines[line].Tree)
	first, _ := statement.Distance.Ends[0].Ref.Tokens()
	_, end := statement.Distance.Ends[1].Ref.Tokens()
	return file.Text(file.Span(line, first, end))
}

// reduceShift checks a shift against the lattice or cone, and removes one that is no shift.
func (d *decider) reduceShift(c *model.Constraint) bool {
	switch m := d.model; {
	case !m.Periodic():
		return !d.periodInDoubt && d.fail(shiftWithoutPeriod, c.Span)
	case m.Cone > 0 && len(c.Shift) != 1:
		return d.fail(coneShift, d.shiftSpan(c))
	case m.Cone > 0:
		c.Shift = []int{(c.Shift[0]%m.Cone + m.Cone) % m.Cone}
	case len(c.Shift) != m.Dim:
		return d.fail(latticeShift, d.shiftSpan(c), m.Dim, len(c.Shift))
	}
	if !slices.ContainsFunc(c.Shift, func(steps int) bool { return steps != 0 }) {
		c.Shift = nil
	}
	return true
}

func (d *decider) shiftSpan(c *model.Constraint) parser.Span {
	d.enter(c.Span.Line)
	ends := syntax.ConstraintOf(d.text.Tree).Distance.Ends
	if ends[1].Shift != nil {
		return d.span(&ends[1].Shift.Node)
	}
	return d.span(&ends[0].Shift.Node)
}

func (d *decider) isApartFromCopy(c *model.Constraint) bool {
	p, q := d.operand(c, 0), d.operand(c, 1)
	moved := slices.Clone(q.At)
	if order := d.model.Cone; order > 0 {
		sin, cos := math.Sincos(2 * math.Pi * float64(c.Shift[0]) / float64(order))
		moved[0], moved[1] = cos*q.At[0]-sin*q.At[1], sin*q.At[0]+cos*q.At[1]
	}
	for i, v := range d.model.Lattice {
		floats.AddScaled(moved, float64(c.Shift[i]), v)
	}
	return p.General || q.General || distance(p.At, moved) > d.tolerance.length || d.fail(samePlaceAsCopy, c.Span, p.Name, q.Name)
}
