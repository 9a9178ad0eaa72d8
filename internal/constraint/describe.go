package constraint

import (
	"slices"
	"strings"

	"riglint/internal/shape"
	"riglint/internal/words"
)

func nounsOf(operands []int, geometries []shape.Geometry) []string {
	nouns := make([]string, len(operands))
	for i, g := range operands {
		nouns[i] = shape.Noun(&geometries[g])
	}
	return nouns
}

// describeGeometries gives "two points" or "a point and a line".
func describeGeometries(operands []int, geometries []shape.Geometry) string {
	choices := make([][]string, len(operands))
	for i, noun := range nounsOf(operands, geometries) {
		choices[i] = []string{noun}
	}
	return describeChoices(choices)
}

// describeForms says what a keyword takes in a dimension: "two points, or a point and a line".
func describeForms(keyword string, dim int) string {
	var all [][][]string
	for _, f := range FormsOf(keyword) {
		choices := make([][]string, len(f.Operands))
		for i, role := range f.Operands {
			choices[i] = role.Nouns(dim)
		}
		if f.Exists(dim) {
			all = mergeChoices(all, choices)
		}
	}
	descriptions := make([]string, len(all))
	for i, choices := range all {
		descriptions[i] = describeChoices(choices)
		if last, word := len(choices)-1, wordBefore(keyword, len(choices)); word != "" {
			descriptions[i] = describeChoices(choices[:last]) + " `" + word + "` " + describeChoices(choices[last:])
		}
	}
	return strings.Join(descriptions, ", or ")
}

// mergeChoices adds a form's choices to those of others. Two forms that differ only in their last operand become one.
func mergeChoices(all [][][]string, choices [][]string) [][][]string {
	last := len(choices) - 1
	for _, other := range all {
		if len(other) == len(choices) && slices.EqualFunc(other[:last], choices[:last], slices.Equal) {
			other[last] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(other[last], choices[last]))))
			return all
		}
	}
	return append(all, choices)
}

var smallCounts = map[int]string{2: "two", 3: "three"}

// describeChoices takes the nouns that each operand may be, and gives "two lines
// or planes" or "a point and a line or plane".
func describeChoices(choices [][]string) string {
	differs := func(nouns []string) bool { return !slices.Equal(nouns, choices[0]) }
	if count := smallCounts[len(choices)]; count != "" && !slices.ContainsFunc(choices, differs) {
		plurals := make([]string, len(choices[0]))
		for i, noun := range choices[0] {
			plurals[i] = words.Plural(noun)
		}
		return count + " " + strings.Join(plurals, " or ")
	}
	phrases := make([]string, len(choices))
	for i, nouns := range choices {
		phrases[i] = words.WithArticle(strings.Join(nouns, " or "))
	}
	return words.And(phrases)
}
