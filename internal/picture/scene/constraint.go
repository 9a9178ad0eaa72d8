package scene

import (
	"math"
	"slices"
	"strconv"

	"riglint/analysis"
	"riglint/internal/constraint"
)

// mostWorded is the most constraints to write "redundant" or "conflict" beside. For more, the legend says it.
const mostWorded = 2

// figure draws one constraint. It is the constraint.Pen.
type figure struct {
	*builder
	*analysis.Constraint
	index int
	// anchor is where its label goes, and value is what that says.
	anchor []int
	value  string
	// sign starts the value of a radius or a diameter.
	sign string
	// tally is shared by all figures.
	tally *tally
}

// tally keeps the figures out of each other's way.
type tally struct {
	// arcs counts the angles at each point, and pairs the pairs of badges of each style.
	arcs  map[int]int
	pairs map[string]int
	// numbers are the labels that pair badges off. They are needed where a style has two pairs.
	numbers []Label
	// lists has the number on the first member of each list.
	lists map[string]Label
}

func (b *builder) elementOf(c int) int { return len(b.model.Geometries) + c }

func (b *builder) addConstraints() {
	glows := b.glows()
	shared := &tally{arcs: map[int]int{}, pairs: map[string]int{}, lists: map[string]Label{}}
	uses := map[*emphasis]int{}
	for _, glow := range glows {
		uses[glow]++
	}
	var findings, values []Label
	for i := range b.model.Constraints {
		c := &b.model.Constraints[i]
		text := b.model.Describe(i)
		if c.Label != "" && c.IsWritten() {
			text = c.Label + ": " + text
		}
		b.Elements = append(b.Elements, Element{text, c.Span.Line})

		f := figure{builder: b, Constraint: b.held(i), index: i, tally: shared}
		constraint.Of(c).Draw(&f, c)
		f.showFormula(c)
		label := Label{Text: f.caption(), Nodes: f.anchor, Colour: Muted, Still: true}
		glow := glows[i]
		if glow != nil {
			b.emphasise(&b.canvas, i, glow)
			label.Colour = glow.text
		}
		switch {
		case glow != nil && glow.word != "" && uses[glow] <= mostWorded:
			label.Text = joined(label.Text, ": ", glow.word)
			label.Urgent = true
			findings = append(findings, label)
		case label.Text != "":
			values = append(values, label)
		}
	}
	numbers := slices.DeleteFunc(shared.numbers, func(l Label) bool { return shared.pairs[l.Legend] == 1 })
	if len(b.curves) > 0 {
		// A dimension is nothing without its value, and a name has more places to go.
		b.Labels = slices.Concat(findings, values, numbers, b.Labels)
		return
	}
	b.Labels = append(b.Labels, slices.Concat(findings, numbers, values)...)
}

// held gives constraint c as it is pictured. One with a formula is pictured as if it stated the value that it has there.
func (b *builder) held(c int) *analysis.Constraint {
	stated := &b.model.Constraints[c]
	own := constraint.Own(stated)
	if constraint.HasFormula(stated) && b.solved() {
		own.Value = b.facts.Value(c).Solved[0]
	}
	return own
}

func joined(a, between, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + between + b
}

// longestFormula is the most bytes of a formula that a caption shows: about a third of the picture's width.
const longestFormula = 40

// showFormula puts a constraint's formula in the place of its number, unless that would find no room.
func (f *figure) showFormula(c *analysis.Constraint) {
	if !constraint.HasFormula(c) {
		return
	}
	if source := constraint.FormulaSource(c, f.model.Geometries, shortNumber); len(source) <= longestFormula {
		f.value = joined(f.sign, " = ", source)
	}
}

// caption is the constraint's label and value as the file states them. A copy repeats neither.
func (f *figure) caption() string {
	if !f.IsWritten() {
		return ""
	}
	if !f.Stated {
		return f.Label
	}
	return joined(f.Label, " = ", f.value)
}

// shortNumber gives five figures, with an exponent where the plain form would be mostly zeros.
func shortNumber(x float64) string {
	const figures, leastPlain, mostPlain = 5, 1e-4, 1e9
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', figures-1, 64), 64)
	if size := math.Abs(x); size < leastPlain || size >= mostPlain {
		return strconv.FormatFloat(rounded, 'g', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// add draws a mark of the constraint. The first one anchors its label.
func (f *figure) add(style *Style, nodes ...int) {
	f.mark(style, f.elementOf(f.index), nodes...)
	f.strokes[f.index] = append(f.strokes[f.index], stroke{style, nodes})
	if f.anchor == nil {
		f.anchor = nodes
		if style.Glyph != "" {
			f.anchor = nodes[:1]
		}
	}
}

func (f *figure) point(operand int) int  { return f.nodeOf[f.Operands[operand]] }
func (f *figure) flat(operand int) *flat { return f.flats[f.Operands[operand]] }

func (f *figure) BarToCopy() {
	f.value = shortNumber(f.Value)
	far := f.node(f.copyOf(pointAt(f.Operands[1]), f.Shift))
	f.add(barStyle, f.point(0), far)
	f.mark(farPoint, f.Operands[1], far)
}

func (f *figure) Gap() {
	from := f.flat(0).slot()
	f.dimension(from, func(p poser) vector { return f.flat(1).foot(p, from(p)) }, f.flat(1))
}

// Bar is straight, except in one dimension, where straight bars would hide each other.
// Between the points of curves it is a dimension, since a bar would be taken for more of the outline.
func (f *figure) Bar() {
	if f.isSketched(f.Operands) {
		f.dimensionBeside(lengthStyle, directionOf(pointAt(f.Operands[0]), pointAt(f.Operands[1])))
		return
	}
	f.value = shortNumber(f.Value)
	if f.model.Dim > 1 {
		f.add(barStyle, f.point(0), f.point(1))
		return
	}
	f.hoop(barStyle)
}

// hoop joins two points of a line by an arch, so that the lengths do not hide each other.
func (f *figure) hoop(style *Style) {
	const steps = 16
	nodes := make([]int, steps+1)
	for i := range nodes {
		t := float64(i) / steps
		nodes[i] = f.node(func(p poser) vector {
			a, b := p(f.Operands[0]).at[0], p(f.Operands[1]).at[0]
			return vector{a + t*(b-a), math.Abs(b-a) * t * (1 - t)}
		})
	}
	f.anchor = nodes[steps/2 : steps/2+1]
	f.add(style, nodes...)
}

func (f *figure) Offset() {
	point, target := pointAt(f.Operands[0]), f.flat(1)
	switch {
	case !f.touches(f.Constraint):
		f.dimension(point, func(p poser) vector { return target.foot(p, point(p)) }, nil)
	case !f.IsWritten() && !f.flatIsLine(target.g):
		f.add(unseenStyle, f.point(0))
	default:
		f.add(onStyle, f.point(0))
	}
	if f.isCurve(target.g) {
		f.leader(target, func(p poser) vector { return target.foot(p, point(p)) })
	}
}

// dimension draws a length with an arrowhead at each end that is not a point. A
// leader joins its far end to the drawn piece of a flat that it may miss.
func (f *figure) dimension(from, to spot, missed *flat) {
	f.value = shortNumber(f.Value)
	if from(f.atRest).minus(to(f.atRest)).length() <= f.model.Tolerance {
		f.add(meetingBadge, f.node(from))
		return
	}
	start, end := f.node(from), f.node(to)
	f.add(offsetStyle, start, end)
	f.add(offsetHead, end, start)
	if !f.isPoint(f.Operands[0]) {
		f.add(offsetHead, start, end)
	}
	if missed != nil {
		f.leader(missed, to)
	}
}

// leader extends a flat to a spot on it, if that lies beyond the drawn piece.
func (f *figure) leader(flat *flat, to spot) {
	away := to(f.atRest).minus(flat.origin(f.atRest))
	s, t := away.dot(flat.u), away.dot(flat.v)
	if s < flat.low[0] || s > flat.high[0] || t < flat.low[1] || t > flat.high[1] {
		f.mark(leaderStyle, -1, f.node(flat.origin), f.node(to))
	}
}

func (f *figure) CommonPerpendicular() {
	// This least squared sine keeps the ends finite as the lines become parallel.
	const leastAcross = 1e-6
	nearest := func(l, m *flat) spot {
		return func(p poser) vector {
			origin, along := l.origin(p), p(l.g).axis
			across := along.without(p(m.g).axis)
			return origin.plus(p(m.g).at.minus(origin).dot(across)/max(across.dot(across), leastAcross), along)
		}
	}
	from := nearest(f.flat(0), f.flat(1))
	f.dimension(from, nearest(f.flat(1), f.flat(0)), f.flat(1))
	f.leader(f.flat(0), from)
}

func (f *figure) Direction(glyph *constraint.Glyph) {
	line, sign := aimStyle, aimHead
	if glyph != nil {
		styles := f.stylesOf(glyph)
		line, sign = styles.line, styles.badge
	}
	isSegment := f.isCurve(f.Operands[0]) || len(f.Operands) == 2 && f.segments[[2]int(f.Operands)]
	if isSegment && glyph != nil {
		f.add(sign, f.nodeFor([]int{0, 1}[:len(f.Operands)]))
		return
	}
	var middle, ahead int
	if len(f.Operands) == 1 {
		middle, ahead = f.node(f.flat(0).slot()), f.flat(0).outline[1]
	} else {
		f.add(line, f.point(0), f.point(1))
		// Off the middle, where the value of a distance between the same points stands.
		const station = 0.38
		middle = f.node(func(p poser) vector { return p(f.Operands[0]).at.times(1-station).plus(station, p(f.Operands[1]).at) })
		ahead = f.point(1)
	}
	f.anchor = []int{middle}
	if sign == aimHead {
		f.add(sign, middle, ahead)
	} else {
		f.add(sign, middle)
	}
}

func (f *figure) Support(glyph *constraint.Glyph) {
	g := f.Operands[0]
	if l := f.links[g]; l != nil {
		f.standOnGround(l)
		return
	}
	if !f.isPoint(g) {
		f.Badge(glyph, 0)
		return
	}
	// The second node only turns the glyph, so it stands close enough not to widen the frame.
	const stepsPerSpacing = 100
	towards := func(direction vector) int {
		return f.node(func(p poser) vector { return p(g).at.plus(f.Spacing/stepsPerSpacing, direction) })
	}
	if f.Axes == nil {
		up, right := axisVector(f.dim, min(f.dim, 3)-1), axisVector(f.dim, 0)
		f.add(pinStyle, f.point(0), towards(f.clearSide(g, up.times(-1), up, right.times(-1), right)))
	}
	for _, axis := range f.Axes {
		along := axisVector(f.dim, axis)
		f.add(rollerStyle, f.point(0), towards(f.clearSide(g, along.times(-1), along)))
	}
}

// clearSide is the first of some directions in which no bar or curve leaves a point, or else the first.
func (b *builder) clearSide(g int, sides ...vector) vector {
	// A bar within about 40 degrees of a side would run through the glyph of a support.
	const blockingCosine = 0.75
next:
	for _, side := range sides {
		for _, other := range b.neighbours[g] {
			if b.rest[other].at.minus(b.rest[g].at).unit().dot(side) > blockingCosine {
				continue next
			}
		}
		if !slices.ContainsFunc(b.leaving[g], func(way vector) bool { return way.dot(side) > blockingCosine }) {
			return side
		}
	}
	return sides[0]
}
