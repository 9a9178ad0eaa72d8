package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	// figures is as many as a reader takes in at a glance.
	figures = 4
	// leastWhole is the first number with more whole digits than figures. It would
	// otherwise be given an exponent.
	leastWhole = 1e4
	// Outside these sizes a number is written with an exponent. Below the first its
	// zeros are hard to count, and above the second a float64 soon loses its units.
	leastPlain, mostPlain = 1e-5, 1e15
	// exactDigits tell any two float64 values apart.
	exactDigits = 17
	// directionSlack is half of the fourth decimal.
	directionSlack = 5e-5
	// roughShare is the error allowed in an estimate. It leaves one or two figures.
	roughShare = 0.05
)

// Figure gives a measurement to four significant figures, and a large one to the unit.
func Figure(x float64) string {
	if size := math.Abs(x); size >= leastWhole && size < mostPlain {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return plainExponent(strconv.FormatFloat(x, 'g', figures, 64))
}

// Literal gives the shortest number of the language that is no further than slack from x.
func Literal(x, slack float64) string {
	if math.Abs(x) <= slack {
		return "0"
	}
	for digits := 1; digits <= exactDigits; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
		if math.Abs(rounded-x) <= slack {
			x = rounded
			break
		}
	}
	if size := math.Abs(x); size >= leastPlain && size < mostPlain {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return plainExponent(strconv.FormatFloat(x, 'e', -1, 64))
}

// plainExponent turns Go's "1e-07" and "1e+20" into "1e-7" and "1e20".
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
	return Tuple(unit, func(x float64) string { return Literal(x, directionSlack) })
}

// DegreesIf is the unit to write after a value. A length has none.
func DegreesIf(isAngle bool) string {
	if isAngle {
		return "°"
	}
	return ""
}

// Signed gives "+2", "0" or "-2".
func Signed(n int) string {
	if n == 0 {
		return "0"
	}
	return fmt.Sprintf("%+d", n)
}

// Roughly gives a positive estimate to one or two figures.
func Roughly(x float64) string { return Literal(x, roughShare*x) }

// Percent gives a positive share, roughly, as "0.3%".
func Percent(share float64) string {
	const hundred = 100
	return Roughly(hundred*share) + "%"
}
