package formula

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Sum is a linear combination of terms, each known by a text. The empty text stands for the number 1.
type Sum map[string]float64

// normalDigits is how many digits of a number tell two formulas apart. The rest may be the rounding of a computed one.
const normalDigits = 10

// cancelled is the share of a term that is past those digits, and so nothing, once another is taken from it.
const cancelled = 1e-10

// NormalEquation gives a text for the equation left = f, with a Sum for each variable.
//
// Two equations with the same text say the same. The converse holds for those that
// differ only in the order of terms or of two factors, in the side on which a term
// stands, or by a constant factor. It does no other algebra.
func (f Formula) NormalEquation(left Sum, variable func(int) Sum) string {
	sums := make([]Sum, len(f))
	for i, step := range f {
		switch {
		case step.Operation != nil:
			sums[i] = combine(step.Operation, sums[step.X], sums[step.Y])
		case step.IsVariable:
			sums[i] = variable(step.Variable)
		default:
			sums[i] = Sum{}.Plus(step.Number, Sum{"": 1})
		}
	}
	_, zero := left.Plus(-1, sums[len(f)-1]).factored()
	return zero
}

func combine(o *Operation, x, y Sum) Sum {
	switch {
	case o == plus:
		return x.Plus(1, y)
	case o == minus:
		return x.Plus(-1, y)
	case o == Negate:
		return Sum{}.Plus(-1, x)
	case o == times && x.isConstant():
		return Sum{}.Plus(x[""], y)
	case o == times && y.isConstant():
		return Sum{}.Plus(y[""], x)
	case o == over && y.isConstant():
		return Sum{}.Plus(1/y[""], x)
	}
	xFactor, xText := x.factored()
	yFactor, yText := y.factored()
	switch {
	case o == times:
		return Sum{"*(" + min(xText, yText) + "," + max(xText, yText) + ")": xFactor * yFactor}
	case o == over:
		return Sum{"/(" + xText + "," + yText + ")": xFactor / yFactor}
	case o == power && y.isConstant() && y[""] == math.Round(y[""]):
		// A whole power lets its base's factor out, so that (a - b)^2 is (b - a)^2.
		return Sum{"^(" + xText + "," + digits(y[""]) + ")": math.Pow(xFactor, y[""])}
	case o.Unary:
		return Sum{o.Name + "(" + x.text(1) + ")": 1}
	}
	return Sum{o.Name + "(" + x.text(1) + "," + y.text(1) + ")": 1}
}

// Plus returns s + factor·other, without the terms that cancel.
func (s Sum) Plus(factor float64, other Sum) Sum {
	sum := maps.Clone(s)
	for term, coefficient := range other {
		sum[term] += factor * coefficient
		if math.Abs(sum[term]) <= cancelled*math.Abs(factor*coefficient) {
			delete(sum, term)
		}
	}
	return sum
}

func (s Sum) isConstant() bool {
	_, hasNumber := s[""]
	return len(s) == 0 || len(s) == 1 && hasNumber
}

// factored takes out the coefficient of the last term in the order of their texts, and gives the text of the rest.
func (s Sum) factored() (factor float64, rest string) {
	if len(s) == 0 {
		return 0, ""
	}
	factor = s[slices.Max(slices.Collect(maps.Keys(s)))]
	return factor, s.text(factor)
}

// text writes the sum over a divisor.
func (s Sum) text(divisor float64) string {
	var text strings.Builder
	for _, term := range slices.Sorted(maps.Keys(s)) {
		text.WriteString("[" + digits(s[term]/divisor) + " " + term + "]")
	}
	return text.String()
}

func digits(x float64) string { return strconv.FormatFloat(x, 'g', normalDigits, 64) }
