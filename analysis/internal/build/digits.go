package build

import (
	"math"
	"strconv"
	"strings"

	"riglint/grammar"
)

// roundingOf is how far rounding may have moved a value that has been evaluated:
// half a unit of its last written digit, and for a vector the most of any member.
// A sign, parentheses and a param keep the digits. Anything computed is exact.
func (b *builder) roundingOf(e *grammar.Expr) float64 {
	if len(e.Rest) > 0 || len(e.First.Rest) > 0 {
		return 0
	}
	factor := &e.First.First
	for factor.Signed != nil {
		factor = factor.Signed
	}
	atom := factor.Atom
	switch {
	case factor.Exponent != nil:
		return 0
	case atom.Number != nil:
		return halfLastDigit(b.text.Token(int(*atom.Number)))
	case atom.Ref != nil:
		return b.roundingOfParam(atom.Ref)
	}
	most := 0.0
	for i := range atom.List {
		most = max(most, b.roundingOf(&atom.List[i]))
	}
	return most
}

func (b *builder) roundingOfParam(ref *grammar.Ref) float64 {
	slot, bound := b.bound[b.name(ref.Name)]
	if !bound || len(ref.Indices) > 0 || len(ref.Copies) > 0 {
		return 0
	}
	return b.bindings[slot].value.rounding
}

// halfLastDigit is half a unit of a number's last digit. It is 0 for a whole
// number such as 12 or 1.5e3, but not for 12.00, whose zeros tell its accuracy.
func halfLastDigit(number string) float64 {
	exponent := 0
	if at := strings.IndexAny(number, "eE"); at >= 0 {
		power, err := strconv.Atoi(strings.ReplaceAll(number[at+1:], "−", "-"))
		if err != nil {
			// The number is far outside the range of floating point.
			return 0
		}
		number, exponent = number[:at], power
	}
	_, decimals, _ := strings.Cut(number, ".")
	exponent -= len(decimals)
	if exponent >= 0 {
		return 0
	}
	return math.Pow10(exponent) / 2
}
