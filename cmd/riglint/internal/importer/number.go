package importer

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// number is a coordinate with the precision that it was written to.
type number struct {
	value float64
	// lastPlace is the power of ten of the last digit written.
	lastPlace int
	// digits counts the significant ones. A whole number's final zeros are not.
	digits int
}

// largest keeps squares of coordinates finite.
const largest = 1e100

var (
	decimalNumber = regexp.MustCompile(`^[+-]?(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,4}))?$`)
	typography    = strings.NewReplacer("\u2212", "-", "\u2013", "-")
)

// plainDigits undoes what a keyboard or a word processor does to a number.
func plainDigits(text string) string { return typography.Replace(width.Fold.String(text)) }

func parseNumber(text string) (number, error) {
	plain := plainDigits(text)
	parts := decimalNumber.FindStringSubmatch(plain)
	if parts == nil || parts[1]+parts[2] == "" {
		return number{}, fmt.Errorf("%s is not a number", quote(text))
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || math.Abs(value) > largest {
		return number{}, fmt.Errorf("%s is too large", quote(text))
	}
	exponent, _ := strconv.Atoi(parts[3]) // 0 where there is none
	significant := strings.TrimLeft(parts[1]+parts[2], "0")
	if parts[2] == "" {
		significant = strings.TrimRight(significant, "0")
	}
	return number{value: value, lastPlace: exponent - len(parts[2]), digits: len(significant)}, nil
}

// parseCoordinates reads words that spaces separate, where a comma can only be
// the decimal mark of an exporter that followed its locale.
func parseCoordinates(words []string) ([]number, error) {
	numbers := make([]number, len(words))
	for i, word := range words {
		n, err := parseNumber(strings.Replace(word, ",", ".", 1))
		if err != nil && strings.Contains(word, ",") {
			_, err = parseNumber(word)
		}
		if err != nil {
			return nil, err
		}
		numbers[i] = n
	}
	return numbers, nil
}

// formatNumber is the shortest text that reads back as x.
func formatNumber(x float64) string {
	size := math.Abs(x)
	switch {
	case x == 0:
		return "0"
	case size >= 1e-6 && size < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}
