// Package rigtext writes the names and numbers of an imported model.
package rigtext

import (
	"math"
	"strconv"
	"strings"
)

// Model is one .rig file.
type Model struct {
	Text []byte
	// Notes say what was merged, left out or assumed.
	Notes []string
}

// Number is the shortest text that reads back as x.
func Number(x float64) string {
	// Outside this range the plain form is mostly zeros, and an exponent is easier to read.
	const leastPlain, mostPlain = 1e-6, 1e15
	size := math.Abs(x)
	switch {
	case x == 0:
		return "0"
	case size >= leastPlain && size < mostPlain:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}
