package fix

import (
	"context"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// The counter-braces that are tried, each by an analysis, in a small model and in a large one.
const smallBraceTrials, largeBraceTrials = 8, 2

// Engage offers an edit that is verified to engage a slack cable or strut, and says it as
// advice too. That is its present length where it falls short, or else a counter-brace.
func (f *Fixer) Engage(ctx context.Context, limit model.Limit) (advice string, fixes []Fix) {
	c := limit.Constraint
	if limit.Gap > 0 {
		value := f.describe.ValueSource(f.facts.Value(c).Solved, false)
		fixes = f.SetValue(c, value)
		if fixes == nil {
			return "", nil
		}
		purpose := f.purposeOf(ctx, fixes[0].Edits, c)
		if purpose == "" {
			return "", nil
		}
		fixes[0].Title = "Tighten " + f.describe.Constraint(c) + " to " + value
		return purpose + ", make " + f.describe.Constraint(c) + " " + value + " long", fixes
	}
	trials := largeBraceTrials
	if f.IsSmall() {
		trials = smallBraceTrials
	}
	braces := f.facts.CounterBraces(ctx, c)
	for _, brace := range braces[:min(len(braces), trials)] {
		statement := f.describe.Statement(&brace)
		if brace.Stated {
			statement += " = " + f.describe.ValueSource([]float64{brace.Value}, false)
		}
		edits := []Edit{f.insertLast(true, statement)}
		if purpose := f.purposeOf(ctx, edits, c); purpose != "" {
			return purpose + ", add `" + statement + "`", []Fix{{Title: "Counter-brace with " + statement, Edits: edits}}
		}
	}
	return "", nil
}

// purposeOf says what some edits achieve. It is empty unless they engage constraint c and
// leave the model fewer ways to move: two struts in a row are engaged, and buckle.
func (f *Fixer) purposeOf(ctx context.Context, edits []Edit, c int) string {
	after, err := f.tried(ctx, edits)
	if err != nil || !after.isWhole() {
		return ""
	}
	// The edits may move c within the file, so it is known by its operands.
	engaged := slices.ContainsFunc(after.facts.Limits, func(l model.Limit) bool {
		return l.Engaged && constraint.Alike(&after.model.Constraints[l.Constraint], &f.model.Constraints[c])
	})
	switch open := openFreedoms(after.facts); {
	case engaged && open == 0:
		return "to hold it"
	case engaged && open < openFreedoms(f.facts):
		return "to engage " + f.describe.Constraint(c)
	}
	return ""
}

// openFreedoms counts the flexes that are not proved to be blocked.
func openFreedoms(facts *analysis.Facts) (count int) {
	for _, m := range facts.Mechanisms {
		if m.Scope != analysis.WholeBody && m.Verdict != analysis.Shaky {
			count += m.Freedoms
		}
	}
	return count
}

// ExpectStable records that the model stands by prestress.
func (f *Fixer) ExpectStable() []Fix {
	const statement = "expect stable"
	return []Fix{{Title: "Record the present state: " + statement, Edits: []Edit{f.insertLast(false, statement)}}}
}
