package fix

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/words"
)

// BraceWords gives a statement that the analysis has verified to take freedom from a
// mechanism, and says what it does. Both are empty if there is none.
func (f *Fixer) BraceWords(mechanism int) (statement, purpose string) {
	brace, found := f.facts.Brace(mechanism)
	if !found {
		return "", ""
	}
	statement = f.describe.Statement(&brace)
	if brace.Stated && constraint.TakesSize(&brace) {
		statement += " = " + f.describe.ValueSource([]float64{brace.Value}, constraint.Of(&brace).Quantity == constraint.Angle)
	}
	switch taken, freedoms := f.model.Equations(&brace), f.facts.Mechanisms[mechanism].Freedoms; {
	case taken >= freedoms:
		return statement, words.Agree(freedoms, "stop the motion", "stop the motions")
	case taken == 1:
		return statement, fmt.Sprintf("stop one of the %d motions", freedoms)
	default:
		return statement, fmt.Sprintf("stop %d of the %d motions", taken, freedoms)
	}
}

// Brace adds the statement of BraceWords, if there is one.
func (f *Fixer) Brace(mechanism int) []Fix {
	statement, purpose := f.BraceWords(mechanism)
	if statement == "" {
		return nil
	}
	return []Fix{{Title: "Add " + statement + " to " + purpose, Edits: []Edit{f.insertLast(true, statement)}}}
}

// Tether offers a distance across the gap, along a direction that spans it.
func (f *Fixer) Tether(b *analysis.Boundedness, escape analysis.Escape) []Fix {
	for _, c := range escape.Ties {
		ends := f.model.Constraints[c].Operands
		if len(ends) == 2 && slices.ContainsFunc(ends, func(g int) bool { return slices.Contains(b.Parts[b.Home], g) }) {
			statement := "distance " + f.model.Geometries[ends[0]].Name + " " + f.model.Geometries[ends[1]].Name
			return []Fix{{Title: "Add " + statement + " to keep the two together", Edits: []Edit{f.insertLast(true, statement)}}}
		}
	}
	return nil
}
