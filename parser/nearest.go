package parser

import (
	"iter"
	"slices"
	"strings"
)

// Nearest gives the first of the candidates that a misspelt word most resembles,
// or nothing if none is close. A difference of case alone is closest of all.
func Nearest(word string, candidates iter.Seq[string]) string {
	const longest = 64
	typed := []rune(strings.ToLower(word))
	if len(typed) > longest {
		return ""
	}
	best, least := "", min((len(typed)+1)/3, 3)+1
	for candidate := range candidates {
		if candidate == word || len(candidate) > 4*longest {
			continue
		}
		other := []rune(strings.ToLower(candidate))
		if max(len(other)-len(typed), len(typed)-len(other)) >= least {
			continue
		}
		if d := editDistance(typed, other); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	var rows [3][80]int
	older, above, row := rows[0][:], rows[1][:], rows[2][:]
	for j := range len(b) + 1 {
		above[j] = j
	}
	for i, x := range a {
		row[0] = i + 1
		for j, y := range b {
			replace := above[j]
			if x != y {
				replace++
			}
			row[j+1] = min(replace, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && x == b[j-1] && a[i-1] == y {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, above, row = above, row, older
	}
	return above[len(b)]
}

// otherWords maps the words of other CAD programs and languages to keywords.
var otherWords = map[string]string{
	"node": "point", "joint": "point", "vertex": "point", "pt": "point",
	"bar": "distance", "edge": "distance", "length": "distance", "member": "distance", "dist": "distance",
	"coincident": "on", "perp": "perpendicular", "orthogonal": "perpendicular", "dir": "direction",
	"pin": "fix", "anchor": "fix", "lock": "fix", "fixed": "fix", "support": "fix",
	"let": "param", "var": "param", "const": "param", "parameter": "param",
	"dimension": "dim", "tol": "tolerance", "assert": "expect", "end": "}",
	"thru": "through", "flex": "flexes",
}

func nearestKeyword(word string, w wanted) string {
	if meant, known := otherWords[strings.ToLower(word)]; known && w.has(meant) {
		return meant
	}
	return Nearest(word, slices.Values(w.keywords()))
}
