package build

import (
	"maps"
	"math"
	"slices"
	"strings"

	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
	"riglint/internal/words"
	"riglint/parser"
)

// maxTravelTurns bounds a driven turn, since the solver passes through every position on the way.
const maxTravelTurns = 1000

// readJoint reads a joint, and makes sure that it can stand. So a travel need not wait to learn that.
func (b *builder) readJoint(c *model.Constraint, s *grammar.Joint) bool {
	c.Keyword, c.Stated = s.Keyword, true
	c.Joint = &constraint.Joint{Keyword: s.Keyword}
	if b.open != nil {
		b.report(bodyInExtrusion, c.Span, "joint").relate(b.open.span, blockStartsHere)
		return false
	}
	ok := b.readOperands(c, s.Operands) && b.areTwoBodies(c, s.Operands)
	b.usedGeneral = false
	if !b.readClauses(c, s) || !ok || !b.hasItsClauses(c, s) {
		return false
	}
	if c.Joint.At != nil && !b.dropping() {
		b.include(c.Joint.At, b.usedGeneral)
	}
	return true
}

func (b *builder) dropping() bool { return b.text.Tree.Drop != nil }

func (b *builder) areTwoBodies(c *model.Constraint, refs []grammar.Ref) bool {
	geometries := b.model.Geometries
	for i, g := range c.Operands {
		if shape.IsBody(geometries[g].Shape) {
			continue
		}
		p := b.report(needsBodies, b.span(&refs[i].Node), c.Keyword, geometries[g].Name, b.noun(g))
		if geometries[g].Carried {
			p.hint(itsBodyIs, geometries[shape.BodyOf(geometries, g)].Name)
		}
		return false
	}
	if c.Operands[0] == c.Operands[1] {
		b.report(namedTwice, c.Span, c.Keyword, geometries[c.Operands[0]].Name).hint(jointToItself)
		return false
	}
	return true
}

func (b *builder) readClauses(c *model.Constraint, s *grammar.Joint) (ok bool) {
	j := c.Joint
	if s.At != nil {
		j.At, ok = b.vector(s.At, "a position")
		if !ok {
			return false
		}
		c.Rounding = b.roundingOf(s.At)
	}
	axes := []*[]float64{&j.Axis, &j.SecondAxis}
	for i := range s.Axes {
		axis, ok := b.nonzeroVector(&s.Axes[i], "an axis")
		if !ok {
			return false
		}
		*axes[i] = vector.Unit(axis)
	}
	if j.SecondAxis != nil && b.isZeroAngle(vector.AcuteAngle(j.Axis, j.SecondAxis)) && j.Keyword == "universal" {
		return b.fail(parallelAxes, b.span(&s.Axes[1].Node))
	}
	if s.Pitch == nil {
		return true
	}
	j.Pitch, ok = b.number(s.Pitch, "a pitch")
	switch at := b.span(&s.Pitch.Node); {
	case ok && math.Abs(j.Pitch) > maxSize:
		return b.fail(tooLarge, at, "a pitch", maxSize)
	case ok && math.Abs(j.Pitch) < 1/maxSize:
		return b.fail(zeroPitch, at)
	}
	return ok
}

// hasItsClauses holds a joint's statement against its kind. A drop need not repeat them all.
func (b *builder) hasItsClauses(c *model.Constraint, s *grammar.Joint) bool {
	pairing, dim := constraint.PairingOf(c.Keyword), b.model.Dim
	fit := pairing.In(dim)
	if dim == 0 {
		// No vector has given the dimension, so the joint has none. In space it would need all that it can have.
		fit = pairing.Space
	}
	if fit == nil {
		b.wrongDim(jointInWrongDim, c.Span, words.WithArticle(pairing.Noun), dim)
		return false
	}
	given := constraint.Clauses{At: s.At != nil, Word: s.Word, Axes: len(s.Axes), Pitch: s.Pitch != nil}
	if b.dropping() {
		given = completed(given, fit.Clauses)
	}
	if given == fit.Clauses {
		return true
	}
	where := ""
	if pairing.Plane != nil && pairing.Plane.Clauses != pairing.Space.Clauses && dim != 0 {
		where = sprintf(inDimension, []any{dim})
	}
	return b.fail(wrongClauses, c.Span, where, words.WithArticle(pairing.Noun), c.Keyword+" A B"+describeClauses(fit.Clauses))
}

// completed adds the clauses that are wanted and not given.
func completed(given, wanted constraint.Clauses) constraint.Clauses {
	given.At = given.At || wanted.At
	given.Pitch = given.Pitch || wanted.Pitch
	if given.Axes == 0 {
		given.Word, given.Axes = wanted.Word, wanted.Axes
	}
	return given
}

func describeClauses(clauses constraint.Clauses) (text string) {
	if clauses.At {
		text += " at p"
	}
	if clauses.Axes > 0 {
		text += " " + clauses.Word + " " + strings.Join([]string{"v", "w"}[:clauses.Axes], ", ")
	}
	if clauses.Pitch {
		text += " pitch 2"
	}
	return text
}

// noteJoint keeps the constraint that is added next under its label, if it is a joint.
func (b *builder) noteJoint(c *model.Constraint) {
	if c.Label == "" || constraint.PairingOf(c.Keyword) == nil {
		return
	}
	if b.joints == nil {
		b.joints = map[string]int{}
	}
	c.Joint.Label = c.Label
	b.joints[c.Label] = len(b.model.Constraints)
}

// travelling gives the joint that a label names, which must have a travel.
func (b *builder) travelling(n grammar.Name) (*model.Constraint, bool) {
	name, at := b.name(n), b.nameSpan(n)
	label, known := b.labels[name]
	index, isJoint := b.joints[name]
	switch {
	case !known:
		b.reportMissingLabel(name, at)
	case !isJoint && b.failed[label.Line]:
		// The line of the label has the problem.
	case !isJoint:
		b.report(notAJoint, at, name).relate(label, declaredHere)
	case b.makings[index].round != nil:
		b.report(labelInLoop, at, name).relate(label, declaredHere)
	default:
		joint := &b.model.Constraints[index]
		pairing := constraint.PairingOf(joint.Keyword)
		if pairing.Travel != nil {
			return joint, b.inBlock(joint.Operands[0], at)
		}
		b.report(noTravel, at, name, words.WithArticle(pairing.Noun)).relate(label, declaredHere)
	}
	return nil, false
}

func (b *builder) reportMissingLabel(name string, at parser.Span) {
	if b.guessed[labelKey(name)] {
		return
	}
	p := b.report(unknownLabel, at, name)
	if p == nil || len(b.joints) > maxDepth {
		return
	}
	p.suggest(at, parser.Nearest(name, slices.Values(slices.Sorted(maps.Keys(b.joints)))))
}

func (b *builder) readTravel(c *model.Constraint, s *grammar.Travel) bool {
	c.Keyword = "travel"
	joint, ok := b.travelling(s.Joint)
	if !ok {
		return false
	}
	c.Joint = joint.Joint
	c.Operands = append(b.newOperands(2), joint.Operands...)
	if s.Value == nil {
		return true
	}
	c.Value, ok = b.readSize(c, s.Value, "a travel")
	most := maxSize
	if constraint.PairingOf(joint.Keyword).Travel.Quantity == constraint.Angle {
		most = maxTravelTurns * 360
	}
	return ok && (math.Abs(c.Value) <= most || b.fail(travelTooFar, c.ValueSpan, c.Value, most))
}
