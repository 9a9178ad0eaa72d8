package build

import (
	"math"
	"slices"
	"strings"

	"riglint/grammar"
	"riglint/internal/vector"
	"riglint/parser"
)

// A function takes one number, or two. One that folds takes any more as well.
type function struct {
	name  string
	unary func(float64) float64
	fold  func(x, y float64) float64
	pair  func(x, y float64) float64
}

var functions = []function{
	{name: "sqrt", unary: math.Sqrt},
	{name: "abs", unary: math.Abs},
	{name: "min", fold: math.Min},
	{name: "max", fold: math.Max},
	{name: "floor", unary: math.Floor},
	{name: "sin", unary: sinDegrees},
	{name: "cos", unary: cosDegrees},
	{name: "tan", unary: func(x float64) float64 { return sinDegrees(x) / cosDegrees(x) }},
	{name: "asin", unary: func(x float64) float64 { return math.Asin(x) / vector.Degree }},
	{name: "acos", unary: func(x float64) float64 { return math.Acos(x) / vector.Degree }},
	{name: "atan", unary: func(x float64) float64 { return math.Atan(x) / vector.Degree }},
	{name: "atan2", pair: func(y, x float64) float64 { return math.Atan2(y, x) / vector.Degree }},
}

func (b *builder) call(e *grammar.Expr, c *grammar.Call) (value, bool) {
	name, at := b.name(c.Function), b.nameSpan(c.Function)
	i := slices.IndexFunc(functions, func(f function) bool { return len(f.name) == len(name) && strings.EqualFold(f.name, name) })
	if i < 0 {
		b.reportUnknownFunction(name, at)
		return value{}, false
	}
	f, count := &functions[i], len(c.Arguments)
	if f.unary != nil && count != 1 || f.pair != nil && count != 2 {
		b.hintAtDecimalComma(b.report(wrongArgumentCount, b.span(&e.Node), f.name, describeArity(f), count))
		return value{}, false
	}
	var result float64
	for i := range c.Arguments {
		x, ok := b.number(&c.Arguments[i], "an argument")
		switch {
		case !ok || !b.spendOnRemainder(x, 360):
			return value{}, false
		case f.unary != nil:
			result = f.unary(x)
			if !isFinite(result) {
				return value{}, b.fail(outsideDomain, b.span(&e.Node), f.name, x)
			}
		case i == 0:
			result = x
		case f.fold != nil:
			result = f.fold(result, x)
		default:
			result = f.pair(result, x)
		}
	}
	return value{number: result}, true
}

func (b *builder) reportUnknownFunction(name string, at parser.Span) {
	p := b.report(unknownFunction, at, name)
	if p == nil {
		return
	}
	names := make([]string, len(functions))
	for i, f := range functions {
		names[i] = f.name
	}
	if _, bound := b.bound[name]; bound || b.declares(name) {
		p.hint(productNeedsTimes)
	} else if meant := parser.Nearest(name, slices.Values(names)); meant != "" {
		p.suggest(at, meant)
	} else {
		p.hint(listOfFunctions, strings.Join(names, ", "))
	}
}

// sinDegrees is exact wherever the result is rational, and has the symmetries
// of the sine exactly, so that a regular polygon is drawn symmetric.
func sinDegrees(x float64) float64 {
	x = math.Remainder(x, 360)
	// The sine of 30° is its only rational value but 0 and 1. Past 45° the cosine
	// of the complement is taken, so that sin x and cos (90° − x) are one computation.
	const sineIsHalf, halfOfRight = 30, 45
	size := math.Abs(x)
	size = min(size, 180-size)
	switch {
	case size == 0:
		return 0
	case size == sineIsHalf:
		return math.Copysign(0.5, x)
	case size > halfOfRight:
		return math.Copysign(math.Cos((90-size)*vector.Degree), x)
	}
	return math.Copysign(math.Sin(size*vector.Degree), x)
}

func cosDegrees(x float64) float64 { return sinDegrees(90 - math.Abs(math.Remainder(x, 360))) }
