package truss

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/formats/framework"
	"riglint/internal/formats/input"
)

var (
	freeWords = strings.Fields("0 no n false free none na nein non frei libre falsch faux falso")
	heldWords = strings.Fields("1 yes y true fix fixed pin pinned hinge hinged held all ja oui si fest wahr vrai verdadero")
)

// heldAxes reads a node's supports: one column that names axes, or a column an axis.
func (r *trussReader) heldAxes(t *table, node row) (uint, error) {
	held, err := r.support(node.cell(t.columns.at[roleSupport]))
	if err != nil {
		return 0, err
	}
	for axis := range r.Dim {
		cell := node.cell(t.columns.at[roleHoldX+role(axis)])
		switch word := lettersAndDigits(idOf(cell)); {
		case word == "x", slices.Contains(heldWords, word), cell == "✓":
			held |= 1 << axis
		case !isFree(cell):
			return 0, fmt.Errorf("%s does not say whether %c is held; write yes or no", input.Quote(cell), "xyz"[axis])
		}
	}
	return held, nil
}

func isFree(cell string) bool {
	return strings.Trim(cell, "-–—") == "" || slices.Contains(freeWords, lettersAndDigits(idOf(cell)))
}

func (r *trussReader) support(cell string) (uint, error) {
	word := lettersAndDigits(idOf(cell))
	axes := strings.TrimPrefix(strings.TrimPrefix(word, "fixed"), "fix")
	switch {
	case isFree(cell):
		return 0, nil
	case axes != "" && strings.Trim(axes, "xyz"[:r.Dim]) == "":
		var held uint
		for _, letter := range axes {
			held |= 1 << (letter - 'x')
		}
		return held, nil
	case slices.Contains(heldWords, word):
		return framework.AllAxes(r.Dim), nil
	case word == "roller" && r.Dim == 2:
		r.rollers = true
		return 1 << 1, nil
	}
	return 0, fmt.Errorf("the support %s is not understood; write pin, or the axes that are held, such as %s",
		input.Quote(cell), "xyz"[r.Dim-1:r.Dim])
}
