package diagnostics

import (
	"context"
	"fmt"
	"math"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
)

var conflictRule = Rule{
	Code:     "conflict",
	Severity: Error,
	Summary:  "Some constraints cannot be met together.",
	needs:    facts,
	find:     findConflicts,
}

func findConflicts(p *pass) error {
	at := func(c analysis.Conflict) place { return p.constraintPlace(c.Blamed()) }
	for _, group := range shown(p, p.facts.Conflicts, at) {
		finding := conflictFinding(p, group[0])
		if len(group) > 1 {
			finding.Message += fmt.Sprintf("; this line has %d conflicts", len(group))
			finding.Notes = append(finding.Notes, "instances: "+
				words.List(group, words.MostNoted, func(c analysis.Conflict) string { return p.describe.Constraint(c.Blamed()) }))
		}
		if slices.ContainsFunc(group, func(c analysis.Conflict) bool { return c.More }) {
			finding.Notes = append(finding.Notes, "the search ended early: there are more conflicts than are marked")
		}
		p.add(finding)
	}
	return nil
}

func conflictFinding(p *pass, conflict analysis.Conflict) Finding {
	c, others := conflict.Blamed(), conflict.Constraints[:len(conflict.Constraints)-1]
	finding := Finding{
		Span:    p.model.Constraints[c].Span,
		Message: p.describe.Conflict(conflict),
		Label:   "cannot be met",
		Related: relatedConstraints(p, others, "is part of the conflict"),
		fixes:   func(ctx context.Context) []Fix { return conflictFixes(ctx, p, conflict) },
	}
	if !conflict.Settled && !conflict.Collapses {
		finding.Label = "was not met"
	}
	if fit := p.describe.Fit(conflict); fit != "" {
		finding.Label = "the others allow " + fit + words.DegreesIf(p.facts.Value(c).IsAngle)
	}
	if len(others) > 0 {
		verdict := "without any one of them the rest can be met"
		if !conflict.Irreducible {
			verdict = "some of these may play no part"
		}
		finding.Notes = append(finding.Notes, "with: "+p.describe.Places(others)+"; "+verdict)
	}
	if hasOtherRemedy(conflict) {
		finding.Notes = append(finding.Notes, remedyNote(p, conflict))
	}
	finding.Notes = append(finding.Notes, conflictAdvice(p, conflict)...)
	return finding
}

func conflictAdvice(p *pass, conflict analysis.Conflict) []string {
	// A misfit this small beside the model is more likely rounding than a slip.
	const rounding = 1e-3
	misfit := conflict.Misfit / p.model.Extent
	if conflict.MisfitIsAngle {
		misfit = conflict.Misfit * math.Pi / 180
	}
	switch {
	case conflict.Collapses:
	case !conflict.Settled:
		return []string{"a solution may still exist; draw the points nearer to where they belong"}
	case misfit < rounding:
		return []string{fmt.Sprintf("the tolerance is %s; if the numbers are rounded, say how exact they are with `tolerance`",
			words.Figure(p.model.Tolerance))}
	}
	return nil
}

func conflictFixes(ctx context.Context, p *pass, conflict analysis.Conflict) []Fix {
	c := conflict.Blamed()
	fixes := append(p.fix.SetValue(c, p.describe.Fit(conflict)), p.fix.Delete(ctx, []int{c}, "")...)
	if hasOtherRemedy(conflict) {
		fixes = slices.Concat(p.fix.SetValue(conflict.Remedy, remedyFit(p, conflict)), p.fix.Delete(ctx, []int{conflict.Remedy}, " instead"), fixes)
	}
	for _, other := range conflict.Constraints[:min(len(conflict.Constraints)-1, mostRelated)] {
		if other != conflict.Remedy {
			fixes = append(fixes, p.fix.Delete(ctx, []int{other}, " instead")...)
		}
	}
	return fixes
}

// hasOtherRemedy reports whether the constraint to change is not the one that is marked.
func hasOtherRemedy(conflict analysis.Conflict) bool {
	return conflict.Remedy >= 0 && conflict.Remedy != conflict.Blamed()
}

func remedyFit(p *pass, conflict analysis.Conflict) string {
	if conflict.RemedyFit == nil {
		return ""
	}
	return p.describe.ValueSource(conflict.RemedyFit, p.facts.Value(conflict.Remedy).IsAngle)
}

func remedyNote(p *pass, conflict analysis.Conflict) string {
	cure := "without it"
	if fit := remedyFit(p, conflict); fit != "" {
		cure = "with a value of " + fit
	}
	return fmt.Sprintf("%s is the likelier slip: %s everything around it can be met",
		p.describe.Places([]int{conflict.Remedy}), cure)
}
