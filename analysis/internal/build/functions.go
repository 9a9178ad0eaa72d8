package build

import (
	"slices"
	"strings"

	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/formula"
	"riglint/parser"
)

func (b *builder) call(e *grammar.Expr, c *grammar.Call) (value, bool) {
	name := b.name(c.Function)
	if f := formula.Function(name); f != nil {
		return b.callFunction(e, f, c.Arguments)
	}
	if m := constraint.MeasureNamed(name); m != nil {
		return b.measure(m, c)
	}
	b.reportUnknownFunction(name, b.nameSpan(c.Function))
	return value{}, false
}

func (b *builder) callFunction(e *grammar.Expr, f *formula.Operation, arguments []grammar.Expr) (value, bool) {
	count := len(arguments)
	if f.Unary && count != 1 || !f.Unary && !f.Folds && count != 2 {
		b.hintAtDecimalComma(b.report(wrongArgumentCount, b.span(&e.Node), f.Name, describeArity(f), count))
		return value{}, false
	}
	var result value
	for i := range arguments {
		x, ok := b.scalar(&arguments[i], "an argument")
		// An angle is first reduced to one turn.
		if !ok || !b.spendOnRemainder(x.number, 360) {
			return value{}, false
		}
		if i == 0 {
			result = x
		}
		if i > 0 || f.Unary {
			result, ok = b.applyFunction(e, f, result, x)
		}
		if !ok {
			return value{}, false
		}
	}
	return result, true
}

// applyFunction takes two numbers. For a unary function they are the same.
func (b *builder) applyFunction(e *grammar.Expr, f *formula.Operation, x, y value) (value, bool) {
	if x.isMeasured() || y.isMeasured() {
		return b.applyToMeasures(e, f, x, y)
	}
	result := value{number: f.Apply(x.number, y.number)}
	return result, result.isFinite() || b.fail(outsideDomain, b.span(&e.Node), f.Name, x.number)
}

func (b *builder) reportUnknownFunction(name string, at parser.Span) {
	p := b.report(unknownFunction, at, name)
	if p == nil {
		return
	}
	var names []string
	for _, f := range formula.Functions {
		names = append(names, f.Name)
	}
	if b.formula != nil {
		for _, m := range constraint.Measures {
			names = append(names, m.Name)
		}
	}
	if b.isNamed(name) {
		p.hint(productNeedsTimes)
	} else if meant := parser.Nearest(name, slices.Values(names)); meant != "" {
		p.suggest(at, meant)
	} else {
		p.hint(listOfFunctions, strings.Join(names, ", "))
	}
}
