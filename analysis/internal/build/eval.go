package build

import (
	"math"
	"strconv"
	"strings"

	"riglint/grammar"
	"riglint/parser"
)

// A value is a vector, or else a number. Its vector is never changed.
type value struct {
	number float64
	vector []float64
	// general marks a parameter computed from a point without coordinates.
	general bool
}

func (v value) isFinite() bool {
	for _, x := range v.vector {
		if x-x != 0 {
			return false
		}
	}
	return v.number-v.number == 0
}

// A failure below the level of an expression marks the innermost one, e.
func (b *builder) eval(e *grammar.Expr) (value, bool) {
	sum, ok := b.term(e, &e.First)
	for i := 0; ok && i < len(e.Rest); i++ {
		var term value
		if term, ok = b.term(e, &e.Rest[i].Term); ok {
			sum, ok = b.apply(e, e.Rest[i].Operator, sum, term)
		}
	}
	return sum, ok
}

func (b *builder) term(e *grammar.Expr, t *grammar.Term) (value, bool) {
	product, ok := b.factor(e, &t.First)
	for i := 0; ok && i < len(t.Rest); i++ {
		var factor value
		if factor, ok = b.factor(e, &t.Rest[i].Factor); ok {
			product, ok = b.apply(e, t.Rest[i].Operator, product, factor)
		}
	}
	return product, ok
}

func (b *builder) factor(e *grammar.Expr, f *grammar.Factor) (value, bool) {
	if f.Signed != nil {
		v, ok := b.factor(e, f.Signed)
		if ok && f.Sign == "-" {
			return b.apply(e, "*", value{number: -1}, v)
		}
		return v, ok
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
		text := b.text.Token(int(*a.Number))
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			x, err = strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
		}
		return value{number: x}, err == nil || b.fail(numberTooLarge, b.nameSpan(grammar.Name(*a.Number)))
	case a.Ref != nil:
		return b.valueOf(a.Ref)
	case a.Call != nil:
		return b.call(e, a.Call)
	case len(a.List) == 1:
		return b.eval(&a.List[0])
	case len(a.List) > maxDim:
		return value{}, b.fail(vectorTooLong, b.span(&e.Node), len(a.List), maxDim)
	}
	vector := make([]float64, len(a.List))
	for i := range vector {
		var ok bool
		if vector[i], ok = b.number(&a.List[i], "a coordinate"); !ok {
			return value{}, false
		}
	}
	return value{vector: vector}, true
}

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
	b.origins[g].used = true
	b.usedGeneral = b.usedGeneral || b.origins[g].general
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

func (b *builder) apply(e *grammar.Expr, operator string, x, y value) (value, bool) {
	var result value
	switch {
	case (operator == "/" || operator == "%") && y.vector == nil && y.number == 0:
		return value{}, b.fail(divisionByZero, b.span(&e.Node))
	case x.vector == nil && y.vector == nil:
		result.number = arithmetic(operator, x.number, y.number)
	case (operator == "+" || operator == "-") && len(x.vector) == len(y.vector),
		operator == "*" && x.vector == nil, (operator == "*" || operator == "/") && y.vector == nil:
		result.vector = make([]float64, max(len(x.vector), len(y.vector)))
		for i := range result.vector {
			result.vector[i] = arithmetic(operator, x.component(i), y.component(i))
		}
		b.work += len(result.vector) / 4
	default:
		return value{}, b.fail(badOperands, b.span(&e.Node), operator, describeValue(x), describeValue(y))
	}
	return result, result.isFinite() || b.fail(notFinite, b.span(&e.Node))
}

func (v value) component(i int) float64 {
	if v.vector == nil {
		return v.number
	}
	return v.vector[i]
}

func arithmetic(operator string, x, y float64) float64 {
	switch operator {
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/":
		return x / y
	case "^":
		return math.Pow(x, y)
	}
	// The remainder has the divisor's sign.
	rest := math.Mod(x, y)
	if rest != 0 && (rest < 0) != (y < 0) {
		rest += y
	}
	return rest
}

// number evaluates what must be a number. The message calls it what.
func (b *builder) number(e *grammar.Expr, what string) (float64, bool) {
	v, ok := b.eval(e)
	if ok && v.vector != nil {
		b.hintAtDecimalComma(b.report(notANumber, b.span(&e.Node), what), b.span(&e.Node))
		return 0, false
	}
	return v.number, ok
}

func (b *builder) whole(e *grammar.Expr, what string) (int, bool) {
	x, ok := b.number(e, what)
	if !ok {
		return 0, false
	}
	return b.rounded(x, e, what)
}

// rounded forgives the rounding error of an expression such as 0.1 * 30.
func (b *builder) rounded(x float64, e *grammar.Expr, what string) (int, bool) {
	const slack = 1e-9
	switch whole := math.Round(x); {
	case math.Abs(x-whole) > slack:
		return 0, b.fail(notWhole, b.span(&e.Node), what, x)
	case math.Abs(whole) > maxWhole:
		b.report(wholeTooLarge, b.span(&e.Node), what, x, maxWhole)
		return 0, false
	default:
		return int(whole), true
	}
}

// length evaluates what must be a number that is not negative.
func (b *builder) length(e *grammar.Expr, what string) (float64, bool) {
	x, ok := b.number(e, what)
	switch {
	case ok && x < 0:
		return 0, b.fail(negative, b.span(&e.Node), what, x)
	case ok && x > maxSize:
		return 0, b.fail(tooLarge, b.span(&e.Node), what, maxSize)
	}
	return x, ok
}

// vector evaluates what must have the model's dimension, and sets that if it is open.
func (b *builder) vector(e *grammar.Expr, what string) ([]float64, bool) {
	v, ok := b.eval(e)
	if !ok {
		b.dimInDoubt = b.dimInDoubt || b.model.Dim == 0
		return nil, false
	}
	at := b.span(&e.Node)
	if v.vector == nil {
		if b.model.Dim != 1 && (b.model.Dim != 0 || !isParenthesised(e)) {
			b.dimInDoubt = b.dimInDoubt || b.model.Dim == 0
			return nil, b.fail(notAVector, at, what)
		}
		v.vector = []float64{v.number}
	}
	b.proposeDim(len(v.vector), at)
	if len(v.vector) != b.model.Dim {
		b.hintAtDecimalComma(b.wrongDim(wrongLength, at, what, len(v.vector), b.model.Dim), at, b.dimSpan)
		return nil, false
	}
	for _, x := range v.vector {
		if math.Abs(x) > maxSize {
			return nil, b.fail(tooLarge, at, what, maxSize)
		}
	}
	return v.vector, true
}

func isParenthesised(e *grammar.Expr) bool {
	atom := e.First.First.Atom
	return len(e.Rest) == 0 && len(e.First.Rest) == 0 && atom != nil && atom.List != nil
}

func (b *builder) nonzeroVector(e *grammar.Expr, what string) ([]float64, bool) {
	v, ok := b.vector(e, what)
	if ok && norm2(v) == 0 {
		return nil, b.fail(zeroVector, b.span(&e.Node), what)
	}
	return v, ok
}

// hintAtDecimalComma looks for a list such as (1,5, 2,5) or (1,5), whose commas
// between digits may have been meant as decimal points.
func (b *builder) hintAtDecimalComma(p *problem, spans ...parser.Span) {
	if p == nil {
		return
	}
	for _, at := range spans {
		text, tight := b.file.Text(at), 0
		for i := 1; i+1 < len(text); i++ {
			if text[i] == ',' && isDigit(text[i-1]) && isDigit(text[i+1]) {
				tight++
			}
		}
		if tight > 0 && (strings.Contains(text, ", ") || len(spans) == 1 || tight == 3 || tight == 5) {
			p.hint(decimalComma)
			return
		}
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
