package fix

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
)

// BraceStatement is a statement that the analysis has verified to take a freedom from a mechanism, or empty.
func (f *Fixer) BraceStatement(mechanism int) string {
	brace, found := f.facts.Brace(mechanism)
	switch {
	case !found:
		return ""
	case brace.Stated:
		return f.describe.Statement(&brace) + " = " + f.describe.ValueSource([]float64{brace.Value}, constraint.Of(&brace).Quantity == constraint.Angle)
	}
	return f.describe.Statement(&brace)
}

// Brace adds the BraceStatement of a mechanism, if there is one.
func (f *Fixer) Brace(mechanism int) []Fix {
	statement := f.BraceStatement(mechanism)
	if statement == "" {
		return nil
	}
	return []Fix{{Title: "Add " + statement + " to " + f.BracePurpose(mechanism), Edits: []Edit{f.insertLast(true, statement)}}}
}

// BracePurpose says what one more constraint does to a mechanism.
func (f *Fixer) BracePurpose(mechanism int) string {
	if freedoms := f.facts.Mechanisms[mechanism].Freedoms; freedoms > 1 {
		return fmt.Sprintf("stop one of the %d motions", freedoms)
	}
	return "stop the motion"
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
