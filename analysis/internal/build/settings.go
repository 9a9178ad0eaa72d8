package build

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/symmetry/schoenflies"
	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
	"riglint/parser"
)

const defaultDim = 2

// settings remembers where the model's settings came from.
type settings struct {
	// written is keyed by keyword.
	written map[string]parser.Span
	// dimSpan is what decided the dimension.
	dimSpan parser.Span
	// dimInDoubt says that a line that would have set the dimension failed, and
	// dimGuessed that the default then took its place.
	dimInDoubt, dimGuessed bool
	// periodInDoubt says that a line failed which may have been a lattice or cone.
	periodInDoubt bool
}

// proposeDim sets the dimension unless it is decided.
func (b *builder) proposeDim(dim int, at parser.Span) {
	if b.model.Dim == 0 {
		b.model.Dim, b.dimSpan = dim, at
	}
}

// assumeDim is for a geometry without a position.
func (b *builder) assumeDim(at parser.Span) {
	b.dimGuessed = b.dimGuessed || b.model.Dim == 0 && b.dimInDoubt
	b.proposeDim(defaultDim, at)
}

// wrongDim reports what does not suit the dimension, and shows where that was set.
func (b *builder) wrongDim(m message, at parser.Span, args ...any) *problem {
	if b.dimGuessed {
		return nil
	}
	p := b.report(m, at, args...)
	if b.dimSpan.Line != at.Line {
		p.relate(b.dimSpan, dimSetHere)
	}
	return p
}

func (b *builder) setting(s *grammar.Setting) bool {
	keyword, at := keywordOf(b.text), b.statementSpan()
	if b.round != nil {
		return b.fail(notInLoop, at, keyword)
	}
	if first, repeated := b.written[keyword]; repeated {
		b.report(setTwice, at, keyword, first.Line+1).relate(first, firstSet)
		return false
	}
	if b.written == nil {
		b.written = map[string]parser.Span{}
	}
	b.written[keyword] = at
	switch keyword {
	case "dim":
		ok := b.setDim(s.Value)
		b.dimInDoubt = b.dimInDoubt || !ok
		return ok
	case "tolerance":
		return b.setTolerance(s.Value)
	}
	ok := b.canRepeat(keyword) && (keyword == "cone" && b.setCone(s.Value) || keyword == "lattice" && b.setLattice(s.Lattice))
	b.periodInDoubt = b.periodInDoubt || !ok
	return ok
}

func (b *builder) setDim(e *grammar.Expr) bool {
	dim, ok := b.whole(e, "the dimension")
	switch {
	case !ok:
		return false
	case dim < 1 || dim > shape.MaxDim:
		return b.fail(dimOutOfRange, b.span(&e.Node), shape.MaxDim, dim)
	case len(b.model.Geometries) > 0:
		b.report(dimTooLate, b.statementSpan()).relate(b.model.Geometries[0].Span, firstGeometry)
		// Whatever else went wrong with the dimension has this one cause.
		b.dimGuessed = b.dimGuessed || dim != b.model.Dim
		return false
	}
	b.proposeDim(dim, b.statementSpan())
	if dim != b.model.Dim {
		b.wrongDim(dimDecided, b.span(&e.Node), b.model.Dim)
		return false
	}
	return true
}

func (b *builder) setTolerance(e *grammar.Expr) bool {
	tolerance, ok := b.length(e, "the tolerance")
	if ok && tolerance < 1/maxSize {
		return b.fail(zeroTolerance, b.span(&e.Node))
	}
	b.model.Tolerance, b.model.ToleranceStated = tolerance, ok
	return ok
}

// canRepeat reports whether the model so far may become one cell or sector.
func (b *builder) canRepeat(keyword string) bool {
	m := b.model
	if m.Periodic() {
		return b.fail(latticeAndCone, b.statementSpan())
	}
	for c := range m.Constraints {
		if constraint.HasFormula(&m.Constraints[c]) && !b.makings[c].removed {
			b.report(measureInPeriodic, b.statementSpan(), keyword).relate(m.Constraints[c].ValueSpan, measuredHere)
			return false
		}
	}
	other := parser.Span{Line: -1}
	if g := slices.IndexFunc(m.Geometries, func(g model.Geometry) bool { return !g.IsPoint() }); g >= 0 {
		other = m.Geometries[g].Span
	}
	for c := range m.Constraints {
		if other.Line < 0 && m.Constraints[c].Keyword != "distance" && !b.makings[c].removed {
			other = m.Constraints[c].Span
		}
	}
	if other.Line >= 0 {
		b.report(onlyPointsAndDistances, b.statementSpan(), keyword).relate(other, neitherOfThose)
	}
	return other.Line < 0
}

// allowedInPeriodic fails a statement that is neither a point nor a distance in such a model.
func (b *builder) allowedInPeriodic() bool {
	return !b.model.Periodic() || b.failInPeriodic(onlyPointsAndDistances, b.statementSpan())
}

// failInPeriodic reports what the model's lattice or cone rules out. The message takes that keyword.
func (b *builder) failInPeriodic(m message, at parser.Span) bool {
	keyword := "lattice"
	if b.model.Cone > 0 {
		keyword = "cone"
	}
	b.report(m, at, keyword).relate(b.written[keyword], setHere)
	return false
}

func (b *builder) setCone(e *grammar.Expr) bool {
	order, ok := b.whole(e, "the order of a cone")
	if ok && (order < 2 || order > math.MaxInt32) {
		return b.fail(coneOutOfRange, b.span(&e.Node), math.MaxInt32, order)
	}
	b.proposeDim(2, b.statementSpan())
	if ok && b.model.Dim != 2 {
		b.wrongDim(coneNotPlane, b.statementSpan(), b.model.Dim)
		return false
	}
	if ok {
		b.model.Cone = order
		// The centre of the cone, at the origin, counts towards the extent.
		b.include(make([]float64, 2), false)
	}
	return ok
}

func (b *builder) setLattice(exprs []grammar.Expr) bool {
	var vectors [][]float64
	var units []float64
	for i := range exprs {
		v, ok := b.nonzeroVector(&exprs[i], "a lattice vector")
		if !ok {
			return false
		}
		vectors = append(vectors, v)
		units = append(units, vector.Unit(v)...)
	}
	dim := b.model.Dim
	at := b.file.Span(b.line, 1, len(b.text.Tokens))
	if len(vectors) != dim {
		b.wrongDim(latticeCount, at, dim, len(vectors))
		return false
	}
	// Unit vectors are independent if their least singular value is not zero.
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(dim, dim, units), mat.SVDNone) || svd.Values(nil)[dim-1] <= model.DefaultTolerance {
		return b.fail(flatLattice, at)
	}
	b.model.Lattice = vectors
	return true
}

func (b *builder) expect(s *grammar.Expect) bool {
	e := model.Expectation{Subject: s.Subject, Span: b.statementSpan()}
	ok := b.round == nil || b.fail(notInLoop, e.Span, "expect")
	switch {
	case !ok:
	case s.Count != nil:
		e.Subject, e.ValueSpan = s.Counted, b.span(&s.Count.Node)
		e.Count, ok = b.whole(s.Count, "a count")
		if ok && e.Count < 0 {
			return b.fail(negative, e.ValueSpan, "a count", float64(e.Count))
		}
	case s.Group != nil:
		e.Subject, e.ValueSpan = "symmetry", b.nameSpan(*s.Group)
		e.Group, ok = groupName(b.name(*s.Group))
		if !ok {
			return b.fail(unknownGroup, e.ValueSpan, b.name(*s.Group))
		}
	}
	if ok {
		b.model.Expectations = append(b.model.Expectations, e)
	}
	return ok
}

// groupName gives a Schoenflies symbol in its usual case.
func groupName(word string) (string, bool) {
	if _, ok := schoenflies.Parse(word); !ok {
		return "", false
	}
	return strings.ToUpper(word[:1]) + strings.ToLower(word[1:]), true
}
