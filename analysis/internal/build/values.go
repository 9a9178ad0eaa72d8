package build

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"riglint/grammar"
	"riglint/parser"
)

// number evaluates what must be a number that is known before solving. The message calls it what.
func (b *builder) number(e *grammar.Expr, what string) (float64, bool) {
	v, ok := b.scalar(e, what)
	if ok && v.isMeasured() {
		return 0, b.fail(measureInFixed, b.span(&e.Node), what)
	}
	return v.number, ok
}

// scalar evaluates what must be a number, and may have a measure.
func (b *builder) scalar(e *grammar.Expr, what string) (value, bool) {
	v, ok := b.eval(e)
	if ok && v.vector != nil {
		b.hintAtDecimalComma(b.report(notANumber, b.span(&e.Node), what))
		return value{}, false
	}
	return v, ok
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
	// This is above the rounding of indices up to a million, and below any fraction that is meant.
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
	if !ok || !b.isLength(x, e, what) {
		return 0, false
	}
	return x, true
}

// isLength fails the value x of an expression if it is negative or too large.
func (b *builder) isLength(x float64, e *grammar.Expr, what string) bool {
	switch {
	case x < 0:
		return b.fail(negative, b.span(&e.Node), what, x)
	case x > maxSize:
		return b.fail(tooLarge, b.span(&e.Node), what, maxSize)
	}
	return true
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
	if !b.suitsBodies(len(v.vector), at) {
		return nil, false
	}
	b.proposeDim(len(v.vector), at)
	if len(v.vector) != b.model.Dim {
		b.reportLength(at, what, len(v.vector))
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
	atom := loneAtom(e)
	return atom != nil && atom.List != nil
}

// loneAtom gives the atom of an expression that has nothing else, but perhaps an exponent. It is nil for any other.
func loneAtom(e *grammar.Expr) *grammar.Atom {
	if len(e.Rest) > 0 || len(e.First.Rest) > 0 {
		return nil
	}
	return e.First.First.Atom
}

func (b *builder) nonzeroVector(e *grammar.Expr, what string) ([]float64, bool) {
	v, ok := b.vector(e, what)
	if ok && floats.Norm(v, 2) == 0 {
		return nil, b.fail(zeroVector, b.span(&e.Node), what)
	}
	return v, ok
}

// hasTightComma finds a comma between digits, which may be meant as a decimal point.
func hasTightComma(text string) bool {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	for i := 1; i+1 < len(text); i++ {
		if text[i] == ',' && isDigit(text[i-1]) && isDigit(text[i+1]) {
			return true
		}
	}
	return false
}

// hintAtDecimalComma is for a list where one number was expected.
func (b *builder) hintAtDecimalComma(p *problem) {
	if p != nil && hasTightComma(b.file.Text(p.Span)) {
		p.hint(decimalComma)
	}
}

// reportLength looks for the likes of (1,5, 2,5), here and where the dimension was set.
func (b *builder) reportLength(at parser.Span, what string, length int) {
	p := b.wrongDim(wrongLength, at, what, length, b.model.Dim)
	if length < b.model.Dim {
		at = b.dimSpan
	}
	if text := b.file.Text(at); p != nil && strings.Contains(text, ", ") && hasTightComma(text) {
		p.hint(decimalComma)
	}
}
