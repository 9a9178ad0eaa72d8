// Package words writes counts, lists and numbers for a person to read. It knows
// nothing of models, so any package may use it.
package words

import (
	"fmt"
	"strconv"
	"strings"
)

// How many items a list names before it counts the rest.
const (
	// MostNamed keeps a message to one line.
	MostNamed = 3
	// MostNoted is for a note or a row of a report, which may run to a few lines.
	MostNoted = 12
)

// Plural gives the plural of a noun, or of a phrase that ends in one.
func Plural(noun string) string {
	switch {
	case strings.HasSuffix(noun, "vertex"):
		return strings.TrimSuffix(noun, "ex") + "ices"
	case strings.HasSuffix(noun, "x"), strings.HasSuffix(noun, "ss"):
		return noun + "es"
	case strings.HasSuffix(noun, "ry"), strings.HasSuffix(noun, "dy"), strings.HasSuffix(noun, "ty"):
		return strings.TrimSuffix(noun, "y") + "ies"
	}
	return noun + "s"
}

// Count gives "1 flex" or "2 flexes".
func Count(n int, noun string) string { return strconv.Itoa(n) + " " + Agree(n, noun, Plural(noun)) }

// CountOrNone is Count, but gives "no flex" for none.
func CountOrNone(n int, noun string) string {
	if n == 0 {
		return "no " + noun
	}
	return Count(n, noun)
}

// Agree picks the form of a word that goes with n things.
func Agree(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

// And gives "A, B and C", however many items there are.
func And(items []string) string {
	last := len(items) - 1
	if last <= 0 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// List gives "A, B and C", or past most items "A, B, C and 7 more". It calls
// name in order, and only for the items that it shows.
func List[T any](items []T, most int, name func(T) string) string {
	if len(items) == most+1 { // "and 1 more" is no shorter than the name
		most++
	}
	var names []string
	for _, item := range items[:min(len(items), most)] {
		names = append(names, name(item))
	}
	if len(items) > most {
		names = append(names, fmt.Sprintf("%d more", len(items)-most))
	}
	return And(names)
}

// Itself is the name function of a List of strings.
func Itself(word string) string { return word }

// WithArticle gives "a line", "an arc" or "a universal joint".
func WithArticle(noun string) string {
	if strings.IndexAny(noun, "aeiou") == 0 && !strings.HasPrefix(noun, "uni") {
		return "an " + noun
	}
	return "a " + noun
}
