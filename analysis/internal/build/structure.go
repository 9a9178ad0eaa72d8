package build

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/parser"
)

// A decider gives each constraint its Kind, once the whole file has run and the
// tolerance and the parallels are known. The kinds decide, and it reports their faults.
type decider struct {
	*builder
	drawing   constraint.Drawing
	parallels parallels
	// unlinked holds the names on failed lines that may have said "parallel".
	unlinked map[string]bool
}

func (b *builder) decideStructure() {
	m := b.model
	b.proposeDim(defaultDim, parser.Span{})
	b.placeBodies()
	tolerance := b.precision()
	m.Extent, m.Tolerance = b.extent(), tolerance.length
	d := &decider{builder: b, parallels: parallels{model: m}}
	d.drawing = constraint.Drawing{
		Dim: m.Dim, Geometries: m.Geometries, Period: model.PeriodOf(m),
		Tolerance: tolerance.length, AngleTolerance: tolerance.angle, HeldParallel: d.parallels.held,
	}
	d.unlinked = b.mentionedNames(func(line *parser.Line) bool {
		return slices.Contains([]string{"", "parallel", "angle", "for"}, keywordOf(line))
	})
	d.decideAll()
	if b.hasGeneral {
		d.checkGeneralParts()
	}
	b.round = nil
	b.compact()
	for _, p := range b.pairs {
		e := &m.Extrusions[p.direction]
		e.Pairs = append(e.Pairs, [2]int{p.original, p.copy})
	}
}

// decideAll takes the late forms last: a distance may depend on a parallel that is written after it.
func (d *decider) decideAll() {
	late := map[*model.Constraint]bool{}
	d.drawing.Holds = &holds{model: d.model, carriedOn: d.carriedOn, decided: d.standing(late)}
	d.decideEach(func(c *model.Constraint) bool {
		if c.Shift != nil && !d.reduceShift(c) {
			return false
		}
		form, swapped := constraint.FormOf(c, d.model.Geometries)
		if form != nil && form.Late || constraint.HasFormula(c) {
			late[c] = true
			return true
		}
		if !d.decide(c, form, swapped) {
			return false
		}
		d.parallels.note(c)
		return true
	})
	d.decideEach(func(c *model.Constraint) bool {
		if !late[c] {
			return true
		}
		form, swapped := constraint.FormOf(c, d.model.Geometries)
		return d.decide(c, form, swapped)
	})
	d.drawing.PassSizes(d.standing(nil))
}

// standing yields the constraints that were neither dropped nor failed, but for some.
func (d *decider) standing(except map[*model.Constraint]bool) iter.Seq[*model.Constraint] {
	return func(yield func(*model.Constraint) bool) {
		for i := range d.model.Constraints {
			if c := &d.model.Constraints[i]; !d.makings[i].removed && !except[c] && !yield(c) {
				return
			}
		}
	}
}

// decideEach removes the constraints for which decide fails.
func (d *decider) decideEach(decide func(*model.Constraint) bool) {
	for i := range d.model.Constraints {
		c, made := &d.model.Constraints[i], &d.makings[i]
		d.round = made.round
		if !made.removed && !decide(c) {
			made.removed = true
			d.failed[c.Span.Line] = true
		}
	}
}

func (d *decider) decide(c *model.Constraint, form *constraint.Form, swapped bool) bool {
	fault := d.drawing.Decide(c, form, swapped)
	if fault != nil {
		d.reportFault(c, fault)
	}
	return fault == nil
}

func (d *decider) reportFault(c *model.Constraint, fault *constraint.Fault) {
	at, operands := c.Span, c.Operands
	if fault.Span != (parser.Span{}) {
		at = fault.Span
	}
	if fault.Operands != nil {
		operands = fault.Operands
	}
	// A line that failed may be the very one that is lacking.
	if fault.Lacks != "" && d.excused(d.unlinked, operands) {
		return
	}
	m, report := invalidConstraint(fault.Message), d.report
	if fault.OfValue {
		m = invalidValue(fault.Message)
	}
	if fault.OfDimension {
		report = d.wrongDim
	}
	p := report(m, at, fault.Args...)
	if p == nil {
		return
	}
	for _, g := range fault.Drawn {
		p.relate(d.model.Geometries[g].Span, drawnHere)
	}
	switch {
	case fault.Hint != "":
		p.hint(fault.Hint, fault.HintArgs...)
	case fault.Lacks != "" && fault.Operands != nil:
		p.hint(addMissing, d.model.Source(&model.Constraint{Keyword: fault.Lacks, Operands: operands}))
	case fault.Instead != "" && fault.Operands == nil && c.IsWritten():
		d.offerInstead(p, c, fault)
	case fault.Lacks != "":
		d.offerLacking(p, c, fault.Lacks)
	case fault.Twice != nil && !fault.Twice.IsPoint() && slices.Contains(d.file.Roles(c.Span.Line), parser.Extrusion):
		p.hint(sharedByCopy)
	}
}

// offerLacking offers to add a constraint with this keyword, on the operands of c.
func (d *decider) offerLacking(p *problem, c *model.Constraint, keyword string) {
	var source string
	var edit parser.Edit
	if c.IsWritten() {
		// The operands as they are written serve every round of a loop.
		source = keyword + " " + writtenOperands(d.file, c.Span.Line)
		edit = insertBefore(d.file, c.Span.Line, source)
	} else {
		source = keyword + strings.TrimPrefix(d.model.Source(c), c.Keyword)
		edit = insertAfterStatement(d.file, c.Span.Line, source)
	}
	p.hint(addMissing, source)
	p.Fix = &parser.Fix{Title: fmt.Sprintf(addTitle, source), Edit: edit}
}

// offerInstead offers another keyword for the operands of c, with no value.
func (d *decider) offerInstead(p *problem, c *model.Constraint, fault *constraint.Fault) {
	line := &d.file.Lines[c.Span.Line]
	source := fault.Instead + " " + writtenOperands(d.file, c.Span.Line)
	p.hint(writeInstead, source)
	// The other rounds of a loop may have other values, which the fix would lose.
	if !c.InLoop || !constraint.TakesValue(c) {
		p.Fix = &parser.Fix{Title: fmt.Sprintf(changeTo, source), Edit: d.file.Span(c.Span.Line, line.Head(), len(line.Tokens)).Replace(source)}
	}
}

// writtenOperands gives the text of a constraint's line from its keyword to any "=".
func writtenOperands(file *parser.File, number int) string {
	line := &file.Lines[number]
	first := line.Head() + 1
	end := first
	for end < len(line.Tokens) && line.Tokens[end].Kind.Spelling() != "=" {
		end++
	}
	return file.Text(file.Span(number, first, end))
}

// compact leaves out the constraints that were dropped or failed.
func (b *builder) compact() {
	kept := 0
	for i := range b.model.Constraints {
		if b.makings[i].removed {
			continue
		}
		if kept < i {
			b.model.Constraints[kept] = b.model.Constraints[i]
		}
		kept++
	}
	b.model.Constraints = b.model.Constraints[:kept]
}
