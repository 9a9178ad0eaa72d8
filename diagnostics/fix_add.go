package diagnostics

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"riglint/analysis"
)

// ignoreFix silences a finding's rule on its line.
func (r *Result) ignoreFix(finding Finding) Fix {
	line := finding.Span.Line
	text := r.File.Lines[line].Text
	edit := insert(line, len(text), " # riglint: ignore "+finding.Code)
	for _, ignore := range r.layout().ignores[line] {
		if n := len(ignore.Rules); n > 0 {
			edit = insert(ignore.Span.Line, ignore.Rules[n-1].End, ", "+finding.Code)
		} else if ignore.Span.Line == line {
			edit = insert(line, ignore.Span.End, " "+finding.Code)
		}
	}
	return Fix{Title: "Ignore " + finding.Code + " on this line", Edits: []Edit{edit}}
}

// expectFix records the present count of each subject, "flexes" or "redundant", in place of any other.
func (r *Result) expectFix(subjects ...string) []Fix {
	if !r.meets(wholeModel) {
		return nil
	}
	var edits []Edit
	var statements, missing []string
	for _, subject := range subjects {
		found := r.Facts.Flexes
		if subject == "redundant" {
			found = r.Facts.Redundant
		}
		statement := fmt.Sprintf("expect %s %d", subject, found)
		if statement == "expect flexes 0" {
			statement = "expect rigid"
		}
		stale, stated := r.restate(subject, found, statement)
		if !stated {
			missing = append(missing, statement)
		}
		if !stated || len(stale) > 0 {
			edits, statements = append(edits, stale...), append(statements, statement)
		}
	}
	if len(missing) > 0 {
		edits = append(edits, r.insertLast(false, missing...))
	}
	if len(edits) == 0 {
		return nil
	}
	return []Fix{{Title: "Record the present state: " + strings.Join(statements, ", "), Edits: slices.Compact(inOrder(edits))}}
}

// restate corrects the expectations of a subject, and reports whether the file has any.
func (r *Result) restate(subject string, found int, statement string) (edits []Edit, stated bool) {
	for _, e := range r.model().Expectations {
		if e.Subject == subject || e.Subject == "rigid" && subject == "flexes" {
			if stated = true; e.Count != found {
				edits = append(edits, e.Span.Replace(statement))
			}
		}
	}
	return edits, stated
}

// statement gives a constraint without its value, spaced as the formatter would.
func (r *Result) statement(c *analysis.Constraint) string {
	return strings.NewReplacer(", ", ", ", ",", ", ").Replace(r.model().Source(c))
}

// brace is a statement that the analysis has verified to take a freedom from a mechanism, or empty.
func (r *Result) brace(mechanism int) string {
	brace, found := r.Facts.Brace(mechanism)
	switch {
	case !found:
		return ""
	case brace.Stated:
		return r.statement(&brace) + " = " + r.valueSource([]float64{brace.Value}, brace.Keyword == "angle")
	}
	return r.statement(&brace)
}

// braceNotes suggest a brace in the finding itself, where that costs little.
func (r *Result) braceNotes(group []int) []string {
	if len(group) > 1 || !r.isSmall() {
		return nil
	}
	statement := r.brace(group[0])
	if statement == "" {
		return nil
	}
	return []string{"adding `" + statement + "` would " + r.bracePurpose(group[0])}
}

func (r *Result) braceFix(mechanism int) []Fix {
	statement := r.brace(mechanism)
	if statement == "" {
		return nil
	}
	return []Fix{{Title: "Add " + statement + " to " + r.bracePurpose(mechanism), Edits: []Edit{r.insertLast(true, statement)}}}
}

func (r *Result) bracePurpose(mechanism int) string {
	if freedoms := r.Facts.Mechanisms[mechanism].Freedoms; freedoms > 1 {
		return fmt.Sprintf("stop one of the %d motions", freedoms)
	}
	return "stop the motion"
}

// setValueFix gives constraint c a new value, which is source text or empty.
func (r *Result) setValueFix(c int, value string) []Fix {
	constraint, layout := &r.model().Constraints[c], r.layout()
	if value == "" || !takesValue(constraint) {
		return nil
	}
	span := constraint.Span
	var edit Edit
	switch {
	case constraintOf(r.File.Lines[span.Line].Tree) == nil || layout.made[span] > 1 && (constraint.InLoop || !constraint.IsWritten()):
		// The other constraints that this text makes keep their values.
		drop, possible := r.Program.Removal(c)
		if !possible {
			return nil
		}
		edit = drop.Edit
		edit.Text = strings.Replace(edit.Text, drop.Drop, drop.Drop+"\n"+r.statement(constraint)+" = "+value, 1)
	case constraint.ValueSpan.End > 0:
		edit = constraint.ValueSpan.Replace(value)
	default:
		edit = insert(span.Line, span.End, " = "+value)
	}
	return []Fix{{Title: fmt.Sprintf("Set %s to %s", r.constraintName(c), value), Edits: []Edit{edit}}}
}

// rollerFixes turn a pin that partly repeats other constraints into a roller that does not.
func (r *Result) rollerFixes(ctx context.Context, d analysis.Dependency) []Fix {
	c, model := d.Constraint, r.model()
	pin := &model.Constraints[c]
	axes := [][]string{1: {"x", "y", "z"}, 2: {"x y", "x z", "y z"}}
	needed := r.equations(c) - d.Equations
	if pin.Kind != analysis.Fix || !model.Geometries[pin.Operands[0]].IsPoint() || model.Dim > 3 || needed == 0 || !r.isSmall() {
		return nil
	}
	var fixes []Fix
	for _, held := range axes[needed] {
		roller := r.statement(pin) + " in " + held
		edits := []Edit{insert(pin.Span.Line, pin.Span.End, " in "+held)}
		if line := pin.Span.Line; r.layout().inBlock(line) || len(constraintOf(r.File.Lines[line].Tree).Fix.Operands) > 1 {
			edits = inOrder(append(r.deletion([]int{c}), r.insertAfter(r.layout().outerEnd[line], roller)))
		}
		if after, same := r.keepsBehaviour(ctx, edits); same && after.Facts.Redundant < r.Facts.Redundant {
			fixes = append(fixes, Fix{Title: "Change to a roller: " + roller, Edits: edits})
		}
	}
	return fixes
}
