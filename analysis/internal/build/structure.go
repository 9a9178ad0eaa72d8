package build

import (
	"slices"

	"riglint/internal/model"
	"riglint/parser"
)

// A decider gives each constraint its Kind, once the whole file has run and the
// tolerance and the parallels are known.
type decider struct {
	*builder
	tolerance precision
	parallels parallels
	// unlinked holds the names on failed lines that may have said "parallel".
	unlinked map[string]bool
}

func (b *builder) decideStructure() {
	m := b.model
	b.proposeDim(defaultDim, parser.Span{})
	d := decider{builder: b, tolerance: b.precision()}
	m.Extent, m.Tolerance = b.extent(), d.tolerance.length
	d.unlinked = b.mentionedNames(func(line *parser.Line) bool {
		return slices.Contains([]string{"", "parallel", "angle", "for"}, keywordOf(line))
	})
	// A distance may depend on a parallel that is written after it.
	d.decideEach(func(c *model.Constraint) bool { return c.Keyword == "distance" || d.decideOther(c) })
	d.decideEach(func(c *model.Constraint) bool { return c.Keyword != "distance" || d.decideDistance(c) })
	if b.hasGeneral {
		d.checkGeneralParts()
	}
	b.turn = nil
	b.compact()
	for _, p := range b.pairs {
		e := &m.Extrusions[p.direction]
		e.Pairs = append(e.Pairs, [2]int{p.original, p.copy})
	}
}

func (d *decider) decideEach(decide func(*model.Constraint) bool) {
	for i := range d.model.Constraints {
		c, made := &d.model.Constraints[i], &d.makings[i]
		if d.turn = made.turn; !made.removed && !decide(c) {
			made.removed, d.failed[c.Span.Line] = true, true
		}
	}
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

// A pairing is the shapes of two operands: a point before a line, and a line before a plane.
type pairing [2]model.Shape

var (
	pointPoint = pairing{model.Point, model.Point}
	pointLine  = pairing{model.Point, model.SpaceLine}
	pointPlane = pairing{model.Point, model.Hyperplane}
	lineLine   = pairing{model.SpaceLine, model.SpaceLine}
	linePlane  = pairing{model.SpaceLine, model.Hyperplane}
)

// order puts two operands in the order that their kinds want.
func (d *decider) order(c *model.Constraint) pairing {
	x, y := d.operand(c, 0).Shape, d.operand(c, 1).Shape
	if x != y && (y == model.Point || x == model.Hyperplane) {
		c.Operands[0], c.Operands[1], c.Swapped = c.Operands[1], c.Operands[0], true
		return pairing{y, x}
	}
	return pairing{x, y}
}

func (d *decider) operand(c *model.Constraint, i int) *model.Geometry {
	return &d.model.Geometries[c.Operands[i]]
}

func (d *decider) areDistinct(c *model.Constraint) bool {
	for i, g := range c.Operands {
		if slices.Contains(c.Operands[:i], g) {
			p := d.report(namedTwice, c.Span, c.Keyword, d.model.Geometries[g].Name)
			if !d.model.Geometries[g].IsPoint() && slices.Contains(d.file.Roles(c.Span.Line), parser.Extrusion) {
				p.hint(sharedByCopy)
			}
			return false
		}
	}
	return true
}

func (d *decider) arePoints(c *model.Constraint) bool {
	return !slices.ContainsFunc(c.Operands, func(g int) bool { return !d.model.Geometries[g].IsPoint() })
}

// reject fails a constraint whose operands have the wrong shapes.
func (d *decider) reject(c *model.Constraint) bool {
	nouns := make([]string, len(c.Operands))
	for i, g := range c.Operands {
		nouns[i] = d.noun(g)
	}
	if c.Swapped {
		slices.Reverse(nouns)
	}
	return d.fail(wrongOperands, c.Span, c.Keyword, describeOperands(c.Keyword, d.model.Dim), describeNouns(nouns))
}

// coincide judges two points. One without coordinates is apart from any other.
func (d *decider) coincide(p, q int) bool {
	x, y := &d.model.Geometries[p], &d.model.Geometries[q]
	return !x.General && !y.General && distance(x.At, y.At) <= d.tolerance.length
}

// areApart fails a constraint that needs the direction from one point to another, where there is none.
func (d *decider) areApart(c *model.Constraint, p, q int) bool {
	if !d.coincide(p, q) {
		return true
	}
	x, y := &d.model.Geometries[p], &d.model.Geometries[q]
	problem := d.report(samePlace, c.Span, x.Name, y.Name, d.model.Source(c)).relate(x.Span, drawnHere).relate(y.Span, drawnHere)
	if gap := distance(x.At, y.At); gap > 0 {
		problem.hint(gapWithinTolerance, gap, d.tolerance.length)
	}
	return false
}
