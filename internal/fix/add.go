package fix

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"riglint/analysis"
	"riglint/internal/syntax"
	"riglint/internal/words/describe"
)

// Ignore silences a rule on one line.
func (f *Fixer) Ignore(code string, line int) Fix {
	text := f.file.Lines[line].Text
	edit := insert(line, len(text), " # riglint: ignore "+code)
	for _, ignore := range f.layout().ignores[line] {
		if n := len(ignore.Rules); n > 0 {
			edit = insert(ignore.Span.Line, ignore.Rules[n-1].End, ", "+code)
		} else if ignore.Span.Line == line {
			edit = insert(line, ignore.Span.End, " "+code)
		}
	}
	return Fix{Title: "Ignore " + code + " on this line", Edits: []Edit{edit}}
}

// Expect records the present count of each subject, "flexes" or "redundant", in place of any other.
func (f *Fixer) Expect(subjects ...string) []Fix {
	if !f.isWhole() {
		return nil
	}
	var edits []Edit
	var statements, missing []string
	for _, subject := range subjects {
		found := f.facts.Flexes
		if subject == "redundant" {
			found = f.facts.Redundant
		}
		statement := fmt.Sprintf("expect %s %d", subject, found)
		if statement == "expect flexes 0" {
			statement = "expect rigid"
		}
		stale, stated := f.restate(subject, found, statement)
		if !stated {
			missing = append(missing, statement)
		}
		if !stated || len(stale) > 0 {
			edits, statements = append(edits, stale...), append(statements, statement)
		}
	}
	if len(missing) > 0 {
		edits = append(edits, f.insertLast(false, missing...))
	}
	if len(edits) == 0 {
		return nil
	}
	return []Fix{{Title: "Record the present state: " + strings.Join(statements, ", "), Edits: slices.Compact(inOrder(edits))}}
}

// restate corrects the expectations of a subject, and reports whether the file has any.
func (f *Fixer) restate(subject string, found int, statement string) (edits []Edit, stated bool) {
	for _, e := range f.model.Expectations {
		if e.Subject == subject || e.Subject == "rigid" && subject == "flexes" {
			if stated = true; e.Count != found {
				edits = append(edits, e.Span.Replace(statement))
			}
		}
	}
	return edits, stated
}

// BraceStatement is a statement that the analysis has verified to take a freedom from a mechanism, or empty.
func (f *Fixer) BraceStatement(mechanism int) string {
	brace, found := f.facts.Brace(mechanism)
	switch {
	case !found:
		return ""
	case brace.Stated:
		return f.describe.Statement(&brace) + " = " + f.describe.ValueSource([]float64{brace.Value}, brace.Keyword == "angle")
	}
	return f.describe.Statement(&brace)
}

func (f *Fixer) Brace(mechanism int) []Fix {
	statement := f.BraceStatement(mechanism)
	if statement == "" {
		return nil
	}
	return []Fix{{Title: "Add " + statement + " to " + f.BracePurpose(mechanism), Edits: []Edit{f.insertLast(true, statement)}}}
}

func (f *Fixer) BracePurpose(mechanism int) string {
	if freedoms := f.facts.Mechanisms[mechanism].Freedoms; freedoms > 1 {
		return fmt.Sprintf("stop one of the %d motions", freedoms)
	}
	return "stop the motion"
}

// SetValue gives constraint c a new value, which is source text or empty.
func (f *Fixer) SetValue(c int, value string) []Fix {
	constraint, layout := &f.model.Constraints[c], f.layout()
	if value == "" || !describe.TakesValue(constraint) {
		return nil
	}
	span := constraint.Span
	var edit Edit
	switch {
	case syntax.ConstraintOf(f.file.Lines[span.Line].Tree) == nil || layout.made[span] > 1 && (constraint.InLoop || !constraint.IsWritten()):
		// The other constraints that this text makes keep their values.
		drop, possible := f.program.Removal(c)
		if !possible {
			return nil
		}
		edit = drop.Edit
		edit.Text = strings.Replace(edit.Text, drop.Drop, drop.Drop+"\n"+f.describe.Statement(constraint)+" = "+value, 1)
	case constraint.ValueSpan.End > 0:
		edit = constraint.ValueSpan.Replace(value)
	default:
		edit = insert(span.Line, span.End, " = "+value)
	}
	return []Fix{{Title: fmt.Sprintf("Set %s to %s", f.describe.Constraint(c), value), Edits: []Edit{edit}}}
}

// Rollers turn a pin that partly repeats other constraints into a roller that does not.
func (f *Fixer) Rollers(ctx context.Context, d analysis.Dependency) []Fix {
	c, model := d.Constraint, f.model
	pin := &model.Constraints[c]
	axes := [][]string{1: {"x", "y", "z"}, 2: {"x y", "x z", "y z"}}
	needed := f.describe.Equations(c) - d.Equations
	if pin.Kind != analysis.Fix || !model.Geometries[pin.Operands[0]].IsPoint() || model.Dim > 3 || needed == 0 || !f.IsSmall() {
		return nil
	}
	var fixes []Fix
	for _, held := range axes[needed] {
		roller := f.describe.Statement(pin) + " in " + held
		edits := []Edit{insert(pin.Span.Line, pin.Span.End, " in "+held)}
		if line := pin.Span.Line; f.layout().inBlock(line) || len(syntax.ConstraintOf(f.file.Lines[line].Tree).Fix.Operands) > 1 {
			edits = inOrder(append(f.deletion([]int{c}), f.insertAfter(f.layout().outerEnd[line], roller)))
		}
		if after, same := f.keepsBehaviour(ctx, edits); same && after.facts.Redundant < f.facts.Redundant {
			fixes = append(fixes, Fix{Title: "Change to a roller: " + roller, Edits: edits})
		}
	}
	return fixes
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
