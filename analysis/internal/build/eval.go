package build

import (
	"math"
	"strconv"
	"strings"

	"riglint/grammar"
	"riglint/internal/formula"
	"riglint/internal/shape"
)

// A value is a vector, or else a number. Its vector is never changed.
type value struct {
	number float64
	vector []float64
	// general marks a parameter computed from a point without coordinates.
	general bool
	// rounding is that of a parameter that is a plain number or vector.
	rounding float64
	// steps is 0 unless the value has a measure. It is then the last of so many steps of the builder's formula.
	steps int
}

func (v value) isMeasured() bool { return v.steps > 0 }

func (v value) isFinite() bool {
	for _, x := range v.vector {
		if !formula.IsFinite(x) {
			return false
		}
	}
	return formula.IsFinite(v.number)
}

// eval gives the value of an expression. A failure below the level of an expression marks the innermost one, e.
func (b *builder) eval(e *grammar.Expr) (value, bool) {
	sum, ok := b.term(e, &e.First)
	for i := 0; ok && i < len(e.Rest); i++ {
		var term value
		term, ok = b.term(e, &e.Rest[i].Term)
		if ok {
			sum, ok = b.apply(e, e.Rest[i].Operator, sum, term)
		}
	}
	return sum, ok
}

func (b *builder) term(e *grammar.Expr, t *grammar.Term) (value, bool) {
	product, ok := b.factor(e, &t.First)
	for i := 0; ok && i < len(t.Rest); i++ {
		var factor value
		factor, ok = b.factor(e, &t.Rest[i].Factor)
		if ok {
			product, ok = b.apply(e, t.Rest[i].Operator, product, factor)
		}
	}
	return product, ok
}

func (b *builder) factor(e *grammar.Expr, f *grammar.Factor) (value, bool) {
	if f.Signed != nil {
		v, ok := b.factor(e, f.Signed)
		switch {
		case !ok || f.Sign != "-":
			return v, ok
		case v.isMeasured():
			return b.applyToMeasures(e, formula.Negate, v, v)
		}
		return b.apply(e, "*", value{number: -1}, v)
	}
	base, ok := b.atom(e, f.Atom)
	if !ok || f.Exponent == nil {
		return base, ok
	}
	exponent, ok := b.factor(e, f.Exponent)
	if !ok {
		return value{}, false
	}
	return b.apply(e, "^", base, exponent)
}

func (b *builder) atom(e *grammar.Expr, a *grammar.Atom) (value, bool) {
	switch {
	case a.Number != nil:
		return b.literal(int(*a.Number))
	case a.Ref != nil:
		return b.valueOf(a.Ref)
	case a.Call != nil:
		return b.call(e, a.Call)
	case len(a.List) == 1:
		return b.eval(&a.List[0])
	case len(a.List) > shape.MaxDim:
		return value{}, b.fail(vectorTooLong, b.span(&e.Node), len(a.List), shape.MaxDim)
	}
	vector := make([]float64, len(a.List))
	for i := range vector {
		x, ok := b.number(&a.List[i], "a coordinate")
		if !ok {
			return value{}, false
		}
		vector[i] = x
	}
	return value{vector: vector}, true
}

func (b *builder) literal(token int) (value, bool) {
	text := b.text.Token(token)
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		// The exponent may have a typographic minus sign.
		x, err = strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	}
	// strconv is a thousand times slower near the ends of the range.
	const extreme, stepsAnExtreme = 1e200, 1000
	underflows := x == 0 && len(text) > 1 && strings.ContainsAny(text, "123456789")
	if (x > extreme || x != 0 && x < 1/extreme || underflows) && !b.spend(stepsAnExtreme) {
		return value{}, false
	}
	return value{number: x}, err == nil || b.fail(numberTooLarge, b.file.Span(b.line, token, token+1))
}

// valueOf looks a name up: as a parameter or loop variable, then as pi, then as a point.
func (b *builder) valueOf(ref *grammar.Ref) (value, bool) {
	if len(ref.Indices) == 0 && len(ref.Copies) == 0 {
		name := b.name(ref.Name)
		if slot, found := b.bound[name]; found {
			bound := &b.bindings[slot]
			if bound.record != nil {
				bound.record.used = true
			}
			b.usedGeneral = b.usedGeneral || bound.value.general
			return bound.value, !bound.failed
		}
		if name == "pi" && !b.declares(name) {
			return value{number: math.Pi}, true
		}
	}
	g, ok := b.geometry(ref)
	if !ok {
		return value{}, false
	}
	point := &b.model.Geometries[g]
	if !point.IsPoint() {
		return value{}, b.fail(noPosition, b.span(&ref.Node), point.Name, b.noun(g))
	}
	b.usedGeneral = b.usedGeneral || b.fromGeneral[g]
	if len(point.At) == 1 {
		return value{number: point.At[0]}, true
	}
	return value{vector: point.At}, true
}

func (b *builder) declares(name string) bool {
	_, made := b.geometries[name]
	_, unmade := b.unmade[name]
	return made || unmade
}

// isNamed reports whether a parameter, a loop variable or a geometry has a name.
func (b *builder) isNamed(name string) bool {
	_, bound := b.bound[name]
	return bound || b.declares(name)
}

func (b *builder) apply(e *grammar.Expr, operator string, x, y value) (value, bool) {
	var result value
	operation := formula.Operator(operator)
	switch measured := x.isMeasured() || y.isMeasured(); {
	case (operator == "/" || operator == "%") && y.vector == nil && !y.isMeasured() && y.number == 0:
		return value{}, b.fail(divisionByZero, b.span(&e.Node))
	case measured && (x.vector != nil || y.vector != nil):
		return value{}, b.fail(measureInFixed, b.span(&e.Node), "a vector")
	case measured:
		return b.applyToMeasures(e, operation, x, y)
	case x.vector == nil && y.vector == nil:
		if operator == "%" && !b.spendOnRemainder(x.number, y.number) {
			return value{}, false
		}
		result.number = operation.Apply(x.number, y.number)
	case (operator == "+" || operator == "-") && len(x.vector) == len(y.vector),
		operator == "*" && x.vector == nil, (operator == "*" || operator == "/") && y.vector == nil:
		result.vector = make([]float64, max(len(x.vector), len(y.vector)))
		for i := range result.vector {
			result.vector[i] = operation.Apply(x.component(i), y.component(i))
		}
		b.work += len(result.vector) / operationsAStep
	default:
		return value{}, b.fail(badOperands, b.span(&e.Node), operator, describeValue(x), describeValue(y))
	}
	return result, result.isFinite() || b.fail(notFinite, b.span(&e.Node))
}

// spendOnRemainder charges for math.Mod, which takes an operation for each bit of the quotient.
func (b *builder) spendOnRemainder(x, y float64) bool {
	_, dividend := math.Frexp(x)
	_, divisor := math.Frexp(y)
	return b.spend(max(0, dividend-divisor) / operationsAStep)
}

func (v value) component(i int) float64 {
	if v.vector == nil {
		return v.number
	}
	return v.vector[i]
}
