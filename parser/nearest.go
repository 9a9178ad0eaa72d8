package parser

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// longestWord bounds the work of a suggestion. Nobody types a longer name by hand.
	longestWord = 64
	// A word is close to another by one edit for every three letters, up to mostEdits.
	lettersPerEdit, mostEdits = 3, 3
)

// Nearest gives the first of the candidates that a misspelt word most resembles,
// or nothing if none is close. A difference of case alone is closest of all.
func Nearest(word string, candidates iter.Seq[string]) string {
	typed := []rune(strings.ToLower(word))
	if len(typed) > longestWord {
		return ""
	}
	best := ""
	least := min((len(typed)+1)/lettersPerEdit, mostEdits) + 1 // the distance to beat
	for candidate := range candidates {
		if candidate == word || len(candidate) > utf8.UTFMax*longestWord {
			continue
		}
		other := []rune(strings.ToLower(candidate))
		// The distance is at least the difference in length.
		if max(len(other)-len(typed), len(typed)-len(other)) >= least {
			continue
		}
		if d := editDistance(typed, other); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours. It is the
// dynamic programme for optimal string alignment: row[j] is the distance from the part of a
// read so far to b[:j], and needs only the two rows before it.
func editDistance(a, b []rune) int {
	// Nearest passes no b that is more than mostEdits longer than a.
	var rows [3][longestWord + mostEdits + 1]int
	older, above := rows[0][:], rows[1][:]
	row := rows[2][:]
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
		spare := older
		older = above
		above = row
		row = spare
	}
	return above[len(b)]
}

// otherWords maps the words of other CAD programs and languages to keywords.
var otherWords = map[string]string{
	"node": "point", "joint": "point", "vertex": "point", "pt": "point",
	"bar": "distance", "edge": "distance", "member": "distance", "dist": "distance",
	"perp": "perpendicular", "orthogonal": "perpendicular", "dir": "direction",
	"pin": "fix", "anchor": "fix", "lock": "fix", "fixed": "fix", "support": "fix",
	"let": "param", "var": "param", "const": "param", "parameter": "param",
	"dimension": "dim", "tol": "tolerance", "assert": "expect", "end": "}",
	"collinear": "coincident", "coaxial": "coincident", "coplanar": "coincident", "mirror": "symmetric", "dia": "diameter",
	"centre": "around", "center": "around", "across": "about",
	"link": "body", "part": "body", "revolute": "hinge", "prismatic": "slider", "spherical": "ball", "helical": "screw",
	"thru": "through", "flex": "flexes",
}

func nearestKeyword(word string, w wanted) string {
	if meant, known := otherWords[strings.ToLower(word)]; known && w.has(meant) {
		return meant
	}
	return Nearest(word, slices.Values(w.keywords()))
}
