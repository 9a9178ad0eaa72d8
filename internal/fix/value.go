package fix

import (
	"fmt"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/syntax"
)

// SetValue gives constraint c a new value, which is source text or empty. It offers
// nothing for a formula, since a number in its place would untie the sizes that it relates.
func (f *Fixer) SetValue(c int, value string) []Fix {
	held := &f.model.Constraints[c]
	if value == "" || !constraint.TakesValue(held) || constraint.HasFormula(held) {
		return nil
	}
	span := held.Span
	var edit Edit
	switch {
	case syntax.ConstraintOf(f.file.Lines[span.Line].Tree) == nil || f.layout().made[span] > 1 && (held.InLoop || !held.IsWritten()):
		// The other constraints that this text makes keep their values.
		drop, possible := f.program.Removal(c)
		if !possible {
			return nil
		}
		edit = drop.Edit
		edit.Text = strings.Replace(edit.Text, drop.Drop, drop.Drop+"\n"+f.describe.Statement(held)+" = "+value, 1)
	case held.ValueSpan.End > 0:
		edit = held.ValueSpan.Replace(value)
	default:
		edit = insert(span.Line, span.End, " = "+value)
	}
	return []Fix{{Title: fmt.Sprintf("Set %s to %s", f.describe.Constraint(c), value), Edits: []Edit{edit}}}
}
