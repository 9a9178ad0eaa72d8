package fix

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/model"
	"riglint/internal/words/describe"
)

// Expect records the present count of each subject, "flexes", "dof", "slack" or "redundant", in place of any other.
func (f *Fixer) Expect(subjects ...string) []Fix {
	if !f.isWhole() {
		return nil
	}
	var edits []Edit
	var statements, missing []string
	for _, subject := range subjects {
		found := f.facts.Flexes
		switch subject {
		case "redundant":
			found = f.facts.Redundant
		case "slack":
			found = len(model.Slack(f.facts.Limits))
		case "dof":
			found = describe.DOF(f.facts)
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
			edits = append(edits, stale...)
			statements = append(statements, statement)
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
			stated = true
			if e.Count != found {
				edits = append(edits, e.Span.Replace(statement))
			}
		}
	}
	return edits, stated
}
