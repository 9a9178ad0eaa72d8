package input

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Number is a coordinate with the precision that it was written to.
type Number struct {
	Value float64
	// LastPlace is the power of ten of the last digit written.
	LastPlace int
	// Digits counts the significant ones. A whole number's final zeros are not.
	Digits int
}

// Largest keeps squares of coordinates finite.
const Largest = 1e100

var (
	decimalNumber = regexp.MustCompile(`^[+-]?(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$`)
	typography    = strings.NewReplacer("\u2212", "-", "\u2013", "-")
)

// PlainDigits undoes what a keyboard or a word processor does to a number.
func PlainDigits(text string) string { return typography.Replace(width.Fold.String(text)) }

// ParseNumber reads a decimal number with a point as its mark.
func ParseNumber(text string) (Number, error) {
	plain := PlainDigits(text)
	parts := decimalNumber.FindStringSubmatch(plain)
	if parts == nil || parts[1]+parts[2] == "" {
		return Number{}, fmt.Errorf("%s is not a number", Quote(text))
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || math.Abs(value) > Largest {
		return Number{}, fmt.Errorf("%s is too large", Quote(text))
	}
	exponent, _ := strconv.Atoi(parts[3]) // 0 where there is none
	significant := strings.TrimLeft(parts[1]+parts[2], "0")
	if parts[2] == "" {
		significant = strings.TrimRight(significant, "0")
	}
	return Number{Value: value, LastPlace: exponent - len(parts[2]), Digits: len(significant)}, nil
}

// ParseCoordinates reads words that spaces separate, where a comma can only be
// the decimal mark of an exporter that followed its locale.
func ParseCoordinates(words []string) ([]Number, error) {
	numbers := make([]Number, len(words))
	for i, word := range words {
		n, err := ParseNumber(strings.Replace(word, ",", ".", 1))
		if err != nil && strings.Contains(word, ",") {
			_, err = ParseNumber(word)
		}
		if err != nil {
			return nil, err
		}
		numbers[i] = n
	}
	return numbers, nil
}
