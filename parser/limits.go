package parser

import "riglint/grammar"

// MaxFileSize is the most bytes that Parse reads. A reader need take only one more.
const MaxFileSize = 64 * mebibyte

const mebibyte = 1 << 20

const (
	maxLines      = 2_000_000
	maxLineTokens = 100_000
	maxNesting    = 100
	maxProblems   = 50_000
	// maxPatternTokens bounds participle's work, which is done once for each pattern of line.
	maxPatternTokens = 500_000
	// maxProbeTokens bounds the search for what broken lines should have had.
	// Past it an error names only the token that does not fit.
	maxProbeTokens = 5_000
)

// tooDeep gives the index of the token at which brackets, signs and powers nest
// past the limit, or -1. participle recurses on each of them.
func tooDeep(pattern []grammar.Kind) int {
	// Signs and powers deepen an operand only until it ends. Then the depth falls
	// back to base, which is that just inside the innermost bracket.
	type level struct{ base, depth int }
	var outside []level
	var at level
	afterValue := false
	for i, kind := range pattern {
		switch mark := kind.Spelling(); {
		case mark == "(" || mark == "[":
			outside = append(outside, at)
			at.depth++
			at.base = at.depth
		case (mark == ")" || mark == "]") && len(outside) > 0:
			at = outside[len(outside)-1]
			outside = outside[:len(outside)-1]
		case mark == "^", (mark == "-" || mark == "+") && !afterValue:
			at.depth++
		case mark != "." && !endsValue(kind):
			at.depth = at.base
		}
		if at.depth > maxNesting {
			return i
		}
		afterValue = endsValue(kind)
	}
	return -1
}

func endsValue(kind grammar.Kind) bool {
	mark := kind.Spelling()
	return kind.IsWord() || kind == grammar.Numeral || mark == ")" || mark == "]"
}
