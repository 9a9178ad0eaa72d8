package build

import (
	"slices"

	"riglint/grammar"
	"riglint/internal/model"
	"riglint/internal/syntax"
	"riglint/parser"
)

// readShift adds sign times what follows an "@" to the constraint's Shift.
func (b *builder) readShift(c *model.Constraint, e *grammar.Expr, sign int) bool {
	v, ok := b.eval(e)
	if !ok {
		return false
	}
	count := max(1, len(v.vector))
	if c.Shift == nil {
		c.Shift = make([]int, count)
	} else if len(c.Shift) != count {
		return b.fail(unlikeShifts, b.span(&e.Node))
	}
	for i := range c.Shift {
		steps, ok := b.rounded(v.component(i), e, "a shift after `@`")
		if !ok {
			return false
		}
		c.Shift[i] += sign * steps
	}
	return true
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

// shiftSpan is the text of the constraint's last shift.
func (d *decider) shiftSpan(c *model.Constraint) parser.Span {
	d.enter(c.Span.Line)
	ends := syntax.ConstraintOf(d.text.Tree).Distance.Ends
	if ends[1].Shift != nil {
		return d.span(&ends[1].Shift.Node)
	}
	return d.span(&ends[0].Shift.Node)
}

// sameShift reports whether one shift is sign times another. Nil stands for zero,
// and in a cone whole turns do not count.
func sameShift(x, y []int, sign, cone int) bool {
	if x != nil && y != nil && len(x) != len(y) {
		return false
	}
	for i := range max(len(x), len(y)) {
		gap := 0
		if x != nil {
			gap += x[i]
		}
		if y != nil {
			gap -= sign * y[i]
		}
		if gap != 0 && (cone == 0 || gap%cone != 0) {
			return false
		}
	}
	return true
}
