package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Figure gives a measurement to four significant figures, and a large one to the unit.
func Figure(x float64) string {
	if size := math.Abs(x); size >= 1e4 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return plainExponent(strconv.FormatFloat(x, 'g', 4, 64))
}

// Literal gives the shortest number of the language that is no further than slack from x.
func Literal(x, slack float64) string {
	if math.Abs(x) <= slack {
		return "0"
	}
	for digits := 1; digits <= 17; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		if math.Abs(rounded-x) <= slack {
			x = rounded
			break
		}
	}
	if size := math.Abs(x); size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return plainExponent(strconv.FormatFloat(x, 'e', -1, 64))
}

var plainExponent = strings.NewReplacer("e-0", "e-", "e+", "e").Replace

// Tuple gives one number bare, and several as a vector.
func Tuple(values []float64, show func(float64) string) string {
	shown := make([]string, len(values))
	for i, x := range values {
		shown[i] = show(x)
	}
	if len(shown) == 1 {
		return shown[0]
	}
	return "(" + strings.Join(shown, ", ") + ")"
}

// Direction gives a unit vector without its rounding errors.
func Direction(unit []float64) string {
	return Tuple(unit, func(x float64) string { return Literal(x, 5e-5) })
}

func DegreesIf(isAngle bool) string {
	if isAngle {
		return "°"
	}
	return ""
}

func Signed(n int) string {
	if n == 0 {
		return "0"
	}
	return fmt.Sprintf("%+d", n)
}

// Roughly gives a positive estimate to within a twentieth, which takes one or two figures.
func Roughly(x float64) string { return Literal(x, x/20) }
