package diagnostics

import (
	"context"
	"fmt"
	"math"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

var conflictRule = Rule{
	Code:     "conflict",
	Severity: Error,
	Summary:  "Some constraints cannot be met together.",
	needs:    facts,
	find:     findConflicts,
}

func findConflicts(p *pass) error {
	groups := shown(p, p.facts.Conflicts, func(c analysis.Conflict) place { return conflictPlace(p, c) })
	if len(groups) == 0 {
		return nil
	}
	fitting := p.fix.FittingValues(p.ctx)
	for _, group := range groups {
		finding := conflictFinding(p, group[0], fitting(group[0]))
		if len(group) > 1 {
			finding.Message += fmt.Sprintf("; this line has %d conflicts", len(group))
			finding.Notes = append(finding.Notes, "instances: "+
				words.List(group, words.MostNoted, func(c analysis.Conflict) string { return p.describe.Constraint(c.Slip) }))
		}
		if slices.ContainsFunc(group, func(c analysis.Conflict) bool { return c.More }) {
			finding.Notes = append(finding.Notes, "the search ended early: there may be more conflicts than are marked")
		}
		p.add(finding)
	}
	return nil
}

// conflictPlace is that of the slip. An ignore at the last member silences the
// conflict too, since that place does not shift with the drawing.
func conflictPlace(p *pass, conflict analysis.Conflict) place {
	last := p.constraintPlace(conflict.Blamed())
	if p.silenced.silences(p.rule.Code, last.span.Line) {
		return last
	}
	return p.constraintPlace(conflict.Slip)
}

// conflictFinding is given the source of a value for the slip that was tried and fits, or none.
func conflictFinding(p *pass, conflict analysis.Conflict, value string) Finding {
	others := describe.Without(conflict.Constraints, conflict.Slip)
	finding := Finding{
		Span:    p.model.Constraints[conflict.Slip].Span,
		Message: p.describe.Conflict(conflict),
		Label:   conflictLabel(p, conflict, value),
		Related: relatedConstraints(p, others, "is part of the conflict"),
		fixes:   func(ctx context.Context) []Fix { return p.fix.Conflict(ctx, conflict, value) },
	}
	if value != "" {
		finding.Message += ", and a value of " + value + " would fit"
	}
	if len(others) > 0 {
		verdict := "without any one of them the rest can be met"
		if !conflict.Irreducible {
			verdict = "some of these may play no part"
		}
		finding.Notes = append(finding.Notes, "with: "+p.describe.Places(others)+"; "+verdict)
	}
	finding.Notes = slices.Concat(finding.Notes, slipNotes(p, conflict), sideNotes(p, conflict), conflictAdvice(p, conflict))
	return finding
}

func conflictLabel(p *pass, conflict analysis.Conflict, value string) string {
	slip, measured := &p.model.Constraints[conflict.Slip], p.facts.Value(conflict.Slip)
	switch {
	case describe.IsMisdrawn(conflict):
		return "drawn " + p.describe.WrongSide(conflict.Redrawing, conflict.Slip)
	case value != "":
		return "the others allow " + value + words.DegreesIf(measured.IsAngle)
	case conflict.RemedyFit != nil && (!constraint.TakesValue(slip) || constraint.HasFormula(slip)):
		// There is no value to write, so this says only how far off the constraint is.
		return "without it this measures " + p.describe.ValueSource(conflict.RemedyFit, measured.IsAngle) + words.DegreesIf(measured.IsAngle)
	case conflict.Settled || conflict.Collapses:
		return "cannot be met"
	default:
		return "was not met"
	}
}

// slipNotes say how sure it is that the marked member is the wrong one.
func slipNotes(p *pass, conflict analysis.Conflict) []string {
	var others []int
	for _, other := range conflict.Alternatives {
		others = append(others, other.Constraint)
	}
	const lead = "this is the likeliest slip"
	switch {
	case conflict.Remedy < 0 || len(conflict.Constraints) == 1 || describe.IsMisdrawn(conflict):
		return nil
	case len(others) == 0:
		return []string{lead + ": without it everything around it can be met"}
	case len(others) == len(conflict.Constraints)-1:
		return []string{lead + ", but by the values alone it could be any of them"}
	default:
		return []string{lead + ", but by the values alone it could be " + words.Agree(len(others), "", "any of ") + p.describe.Places(others)}
	}
}

// sideNotes say what another drawing would change, if that could meet the values.
func sideNotes(p *pass, conflict analysis.Conflict) []string {
	r := conflict.Redrawing
	if r == nil {
		return crossingNotes(p, conflict)
	}
	changes := words.List(describe.Misdrawn(r), words.MostNoted, func(c int) string {
		return p.describe.Places([]int{c}) + " " + p.describe.WrongSide(r, c)
	})
	notes := []string{"the values can be met as they are, but with " + changes}
	if len(r.Supplements) > 0 {
		notes = append(notes, "between lines or planes, an angle holds its value or the supplement, whichever is nearer the drawing")
	}
	if len(r.Reversed) > 0 {
		notes = append(notes, "values have no sign, so the drawing decides side and sense")
	}
	return notes
}

// crossingNotes say why a slip that takes a length or an angle has no fit: the one that it
// needs is on another side than is drawn, so that both the value and the drawing are wrong.
func crossingNotes(p *pass, conflict analysis.Conflict) []string {
	slip := &p.model.Constraints[conflict.Slip]
	measured := p.facts.Value(conflict.Slip)
	if conflict.Remedy < 0 || conflict.RemedyFit != nil || !constraint.TakesValue(slip) || slip.Relation || len(measured.Drawn) != 1 {
		return nil
	}
	where := "on the opposite side"
	if measured.IsAngle {
		where = "in the opposite sense, or on the other side of 90°,"
	}
	return []string{"the others put it " + where + " from how it is drawn; redraw it, and a value can be found"}
}

func conflictAdvice(p *pass, conflict analysis.Conflict) []string {
	// A misfit this small beside the model is more likely rounding than a slip.
	const rounding = 1e-3
	misfit := conflict.Misfit / p.model.Extent
	if conflict.MisfitIsAngle {
		misfit = conflict.Misfit * math.Pi / 180
	}
	if conflict.Collapses || describe.IsMisdrawn(conflict) {
		return nil
	}
	var advice []string
	if !conflict.Settled {
		advice = append(advice, "a solution may still exist; draw the "+p.describe.Pieces()+" nearer to where they belong")
	}
	if misfit < rounding {
		advice = append(advice, fmt.Sprintf("the tolerance is %s; if the numbers are rounded, say how exact they are with `tolerance`",
			words.Figure(p.model.Tolerance)))
	}
	return advice
}
