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
	statement, purpose, _ = f.brace(mechanism)
	return statement, purpose
}

// brace also gives the edit that labels a joint, if the statement is a travel that needs one.
func (f *Fixer) brace(mechanism int) (statement, purpose string, labelling []Edit) {
	brace, found := f.facts.Brace(mechanism)
	if !found {
		return "", "", nil
	}
	purpose = f.bracePurpose(&brace, mechanism)
	if brace.Joint != nil && brace.Joint.Label == "" {
		labelled := *brace.Joint
		labelled.Label = f.freshLabel()
		brace.Joint = &labelled
		labelling = []Edit{insert(brace.Span.Line, brace.Span.Start, labelled.Label+": ")}
		purpose += fmt.Sprintf(", with that label on the %s of line %d", constraint.PairingOf(labelled.Keyword).Noun, brace.Span.Line+1)
	}
	statement = f.describe.Statement(&brace)
	if brace.Stated && (constraint.TakesSize(&brace) || brace.Joint != nil) {
		statement += " = " + f.describe.ValueSource([]float64{brace.Value}, constraint.Of(&brace).Quantity == constraint.Angle)
	}
	return statement, purpose, labelling
}

// freshLabel gives a label for a driven joint that no constraint has.
func (f *Fixer) freshLabel() string {
	taken := map[string]bool{}
	for line := range f.file.Lines {
		if text := &f.file.Lines[line]; text.Head() > 0 {
			taken[text.Token(0)] = true
		}
	}
	label := "input"
	for n := 2; taken[label]; n++ {
		label = fmt.Sprint("input", n)
	}
	return label
}

func (f *Fixer) bracePurpose(brace *analysis.Constraint, mechanism int) string {
	switch taken, freedoms := f.model.Equations(brace), f.facts.Mechanisms[mechanism].Freedoms; {
	case taken >= freedoms:
		return words.Agree(freedoms, "stop the motion", "stop the motions")
	case taken == 1:
		return fmt.Sprintf("stop one of the %d motions", freedoms)
	default:
		return fmt.Sprintf("stop %d of the %d motions", taken, freedoms)
	}
}

// Brace adds the statement of BraceWords, if there is one.
func (f *Fixer) Brace(mechanism int) []Fix {
	statement, purpose, labelling := f.brace(mechanism)
	if statement == "" {
		return nil
	}
	return []Fix{{Title: "Add " + statement + " to " + purpose, Edits: append(labelling, f.insertLast(true, statement))}}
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
