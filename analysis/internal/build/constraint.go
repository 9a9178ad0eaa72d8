package build

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"riglint/grammar"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
	"riglint/parser"
)

func (b *builder) constraint(s *grammar.Constraint, label string) bool {
	return b.readConstraints(s, func(c model.Constraint) bool {
		c.Label = label
		b.noteJoint(&c)
		return b.addConstraint(&c)
	})
}

// readConstraints passes on each constraint of a statement: one, unless it ends in a list.
func (b *builder) readConstraints(s *grammar.Constraint, take func(model.Constraint) bool) bool {
	c := model.Constraint{Span: b.statementSpan()}
	if !b.outsideBodies() || (s.Distance == nil || s.Distance.Axis != nil) && !b.allowedInPeriodic() {
		return false
	}
	var ok bool
	switch {
	case s.Distance != nil:
		c.Keyword = "distance"
		ok = b.readDistance(&c, s.Distance)
	case s.Angle != nil:
		c.Keyword = "angle"
		ok = b.readOperands(&c, s.Angle.Operands)
		ok = b.readAngle(&c, s.Angle.Value) && ok
	case s.Direction != nil:
		c.Keyword = "direction"
		ok = b.readOperands(&c, s.Direction.Operands) && b.readDirection(&c, s.Direction.Value)
	case s.Relation != nil:
		ok = b.readRelation(&c, s.Relation.Keyword, s.Relation.Operands)
	case s.Level != nil:
		ok = b.readRelation(&c, s.Level.Keyword, s.Level.Operands)
	case s.Size != nil:
		c.Keyword = s.Size.Keyword
		ok = b.readOperands(&c, s.Size.Operands)
		ok = b.readLength(&c, s.Size.Value, "a "+c.Keyword) && ok
	case s.Member != nil:
		c.Keyword = s.Member.Keyword
		ok = b.readOperands(&c, s.Member.Operands)
		ok = b.readLength(&c, s.Member.Value, "a length") && ok
	case s.Midpoint != nil:
		ok = b.readRelation(&c, "midpoint", s.Midpoint.Operands)
	case s.Symmetric != nil:
		ok = b.readRelation(&c, "symmetric", s.Symmetric.Operands)
	case s.Tangent != nil:
		ok = b.readRelation(&c, "tangent", s.Tangent.Operands)
	case s.Joint != nil:
		ok = b.readJoint(&c, s.Joint)
	case s.Travel != nil:
		ok = b.readTravel(&c, s.Travel)
	case s.Equal != nil:
		c.Keyword, c.Stated = "equal", true
		return b.readList(c, []grammar.Ref{s.Equal.First}, s.Equal.Others, take)
	default:
		return b.readFix(c, s.Fix, take)
	}
	return ok && take(c)
}

func (b *builder) addConstraint(c *model.Constraint) bool {
	if !b.hasRoom(0, 1) {
		return false
	}
	c.InLoop = b.round != nil
	b.model.Constraints = append(roomy(b.model.Constraints), *c)
	b.makings = append(b.makings, making{round: b.round, droppable: b.depth > 0 || !c.IsWritten()})
	return true
}

// newOperands gives an empty slice with room for n, cut from a slab.
func (b *builder) newOperands(n int) []int {
	if len(b.operandSlab) < n {
		// Slabs grow with the model, so that a small one wastes little and a large one seldom allocates.
		const leastSlab, mostSlab = 64, 8192
		b.operandSlab = make([]int, min(leastSlab+len(b.makings), mostSlab))
	}
	operands := b.operandSlab[:0:n]
	b.operandSlab = b.operandSlab[n:]
	return operands
}

func (b *builder) readOperands(c *model.Constraint, refs []grammar.Ref) bool {
	c.Operands = b.newOperands(len(refs))
	ok := true
	for i := range refs {
		ok = b.readOperand(c, &refs[i]) && ok
	}
	return ok
}

func (b *builder) readOperand(c *model.Constraint, ref *grammar.Ref) bool {
	g, ok := b.geometry(ref)
	c.Operands = append(c.Operands, g)
	return ok && (b.open == nil || b.inBlock(g, b.span(&ref.Node)))
}

// readRelation reads a constraint whose keyword states its value.
func (b *builder) readRelation(c *model.Constraint, keyword string, refs []grammar.Ref) bool {
	c.Keyword, c.Stated = keyword, true
	return b.readOperands(c, refs)
}

func (b *builder) readDistance(c *model.Constraint, s *grammar.Distance) bool {
	c.Operands = b.newOperands(2)
	ok := true
	for i := range s.Ends {
		ok = b.readOperand(c, &s.Ends[i].Ref) && ok
		// A shift of the first end is the opposite shift of the second.
		ok = (s.Ends[i].Shift == nil || b.readShift(c, s.Ends[i].Shift, 2*i-1)) && ok
	}
	if s.Axis != nil {
		ok = b.readAxes(c, []grammar.Name{*s.Axis}) && ok
	}
	return b.readLength(c, s.Value, "a length") && ok
}

// readLength reads what follows "=", which may be nil.
func (b *builder) readLength(c *model.Constraint, e *grammar.Expr, what string) bool {
	if e == nil {
		return true
	}
	length, ok := b.readSize(c, e, what)
	if !ok || !b.isLength(length, e, what) {
		return false
	}
	c.Value = length
	b.longest = max(b.longest, length)
	return true
}

func (b *builder) readAngle(c *model.Constraint, e *grammar.Expr) bool {
	// An angle computed to be 0 or 180 may miss by a rounding error.
	const slack = 1e-9
	if e == nil {
		return true
	}
	angle, ok := b.readSize(c, e, "an angle")
	c.Value = min(max(angle, 0), 180)
	return ok && (-slack <= angle && angle <= 180+slack || b.fail(angleOutOfRange, c.ValueSpan, angle))
}

func (b *builder) readDirection(c *model.Constraint, e *grammar.Expr) bool {
	if e == nil {
		return true
	}
	v, ok := b.nonzeroVector(e, "a direction")
	if ok {
		c.Vector, c.Stated = vector.Unit(v), true
		c.ValueSpan = b.span(&e.Node)
		c.Rounding = b.roundingOf(e) / floats.Norm(v, 2)
	}
	return ok
}

func (b *builder) readFix(c model.Constraint, s *grammar.Fix, take func(model.Constraint) bool) bool {
	c.Keyword = "fix"
	axesOK := b.readAxes(&c, s.Axes)
	return b.readList(c, nil, s.Operands, func(c model.Constraint) bool { return axesOK && take(c) })
}

// readList passes on one constraint for each member of a list, after the operands that they all share.
func (b *builder) readList(c model.Constraint, shared, list []grammar.Ref, take func(model.Constraint) bool) bool {
	ok := true
	for i := range list {
		if len(list) > 1 {
			c.Span = b.span(&list[i].Node)
		}
		refs := list[i : i+1]
		if shared != nil {
			refs = slices.Concat(shared, refs)
		}
		ok = b.readOperands(&c, refs) && take(c) && ok
	}
	return ok
}

func (b *builder) readAxes(c *model.Constraint, names []grammar.Name) bool {
	// Without a dimension there is no geometry yet, and the operands will say so.
	if b.model.Dim == 0 {
		return len(names) == 0
	}
	for _, n := range names {
		axis := axisNamed(b.name(n))
		switch at := b.nameSpan(n); {
		case axis < 0 || axis >= b.model.Dim:
			b.reportAxis(at, axis)
			return false
		case slices.Contains(c.Axes, axis):
			return b.fail(axisTwice, at, b.name(n))
		}
		c.Axes = append(c.Axes, axis)
	}
	slices.Sort(c.Axes)
	return true
}

func (b *builder) reportAxis(at parser.Span, axis int) {
	if axis < 0 {
		b.report(unknownAxis, at, b.file.Text(at), describeAxes(b.model.Dim))
	} else {
		b.wrongDim(unknownAxis, at, b.file.Text(at), describeAxes(b.model.Dim))
	}
}

// axisNamed gives -1 for a word that is none of x, y, z, w and x1 to x16.
func axisNamed(word string) int {
	word = strings.ToLower(word)
	if len(word) == 1 {
		return strings.Index("xyzw", word)
	}
	if n, err := strconv.Atoi(word[1:]); err == nil && word[0] == 'x' && word[1] != '0' && n <= shape.MaxDim {
		return n - 1
	}
	return -1
}
