package truss

import (
	"regexp"
	"strings"

	"golang.org/x/text/width"

	"riglint/internal/formats/input"
	"riglint/internal/formats/rigtext"
)

// floatingID leaves alone 1.000, which may be a thousand, and 1E2, which may be a grid reference.
var floatingID = regexp.MustCompile(`^\d+(?:[.,](?:0{1,2}|0{4,})|(?:[.,]\d*)?[eE]\+\d+)$`)

// idOf undoes what a column of floating-point numbers does to an id: 12.0 and 1.2e+01 are 12.
func idOf(cell string) string {
	cell = width.Fold.String(cell)
	if floatingID.MatchString(cell) {
		if numbers, err := input.ParseCoordinates([]string{cell}); err == nil {
			return rigtext.Number(numbers[0].Value)
		}
	}
	return cell
}

// nodeIndex finds a node by its id, or else by the only id that differs in case or leading zeros.
type nodeIndex struct {
	exact, loose map[string]int
}

func looseID(id string) string { return strings.TrimLeft(strings.ToLower(id), "0") }

func (x *nodeIndex) add(id string, node int) {
	if x.exact == nil {
		x.exact, x.loose = map[string]int{}, map[string]int{}
	}
	x.exact[id] = node
	if _, again := x.loose[looseID(id)]; again {
		node = -1
	}
	x.loose[looseID(id)] = node
}

func (x *nodeIndex) find(id string) (int, bool) {
	if node, ok := x.exact[id]; ok {
		return node, true
	}
	node, ok := x.loose[looseID(id)]
	return node, ok && node >= 0
}
