package diagnostics

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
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
	for _, group := range shown(p, p.Facts.Conflicts, at) {
		finding := p.conflictFinding(group[0])
		if len(group) > 1 {
			finding.Message += fmt.Sprintf("; this line has %d conflicts", len(group))
			finding.Notes = append(finding.Notes, "instances: "+
				list(group, mostNoted, func(c analysis.Conflict) string { return p.constraintName(c.Blamed()) }))
		}
		if slices.ContainsFunc(group, func(c analysis.Conflict) bool { return c.More }) {
			finding.Notes = append(finding.Notes, "the search ended early: there are more conflicts than are marked")
		}
		p.add(finding)
	}
	return nil
}

func (r *Result) conflictFinding(conflict analysis.Conflict) Finding {
	c, others := conflict.Blamed(), conflict.Constraints[:len(conflict.Constraints)-1]
	finding := Finding{
		Span:    r.model().Constraints[c].Span,
		Message: r.conflictMessage(conflict),
		Label:   "cannot be met",
		Related: r.relatedConstraints(others, "is part of the conflict"),
		fixes:   func(ctx context.Context) []Fix { return r.conflictFixes(ctx, conflict) },
	}
	if !conflict.Settled && !conflict.Collapses {
		finding.Label = "was not met"
	}
	if fit := r.fit(conflict); fit != "" {
		finding.Label = "the others allow " + fit + degreesIf(r.Facts.Value(c).IsAngle)
	}
	if len(others) > 0 {
		verdict := "without any one of them the rest can be met"
		if !conflict.Irreducible {
			verdict = "some of these may play no part"
		}
		finding.Notes = append(finding.Notes, "with: "+r.constraintPlaces(others)+"; "+verdict)
	}
	if hasOtherRemedy(conflict) {
		finding.Notes = append(finding.Notes, r.remedyNote(conflict))
	}
	finding.Notes = append(finding.Notes, r.conflictAdvice(conflict)...)
	return finding
}

func (r *Result) conflictMessage(conflict analysis.Conflict) string {
	c, others := conflict.Blamed(), len(conflict.Constraints)-1
	name, misfit := r.constraintName(c), figure(conflict.Misfit)+degreesIf(conflict.MisfitIsAngle)
	claim, doubt := name+" cannot be met", name+" was not met"
	if others > 0 {
		claim = name + " conflicts with " + count(others, "other constraint")
		doubt = name + " may conflict with " + count(others, "other constraint")
	}
	var message string
	switch {
	case conflict.Collapses:
		message = claim + ": they fit only with two points at the same place"
	case conflict.Settled:
		message = claim + ": the least misfit is " + misfit
	default:
		message = doubt + ": the solver gave up at a misfit of " + misfit
	}
	switch fit := r.fit(conflict); {
	case fit == "":
	case takesValue(&r.model().Constraints[c]):
		message += ", and a value of " + fit + " would fit"
	default:
		message += ", and the others allow " + fit + degreesIf(r.Facts.Value(c).IsAngle)
	}
	return message
}

func (r *Result) conflictAdvice(conflict analysis.Conflict) []string {
	// A misfit this small beside the model is more likely rounding than a slip.
	const rounding = 1e-3
	misfit := conflict.Misfit / r.model().Extent
	if conflict.MisfitIsAngle {
		misfit = conflict.Misfit * math.Pi / 180
	}
	switch {
	case conflict.Collapses:
	case !conflict.Settled:
		return []string{"a solution may still exist; draw the points nearer to where they belong"}
	case misfit < rounding:
		return []string{fmt.Sprintf("the tolerance is %s; if the numbers are rounded, say how exact they are with `tolerance`",
			figure(r.model().Tolerance))}
	}
	return nil
}

// fit is the source of the value that would fit, or empty.
func (r *Result) fit(conflict analysis.Conflict) string {
	if conflict.Fit == nil {
		return ""
	}
	return r.valueSource(conflict.Fit, r.Facts.Value(conflict.Blamed()).IsAngle)
}

// valueSource writes a length, angle or direction with the digits that the tolerance calls for.
func (r *Result) valueSource(value []float64, isAngle bool) string {
	slack := r.model().Tolerance / 10
	if isAngle || len(value) > 1 {
		slack /= r.model().Extent
	}
	if len(value) > 1 { // (1, 1) reads better than a unit vector
		value = floats.ScaleTo(make([]float64, len(value)), 1/floats.Norm(value, math.Inf(1)), value)
	}
	if isAngle {
		slack *= 180 / math.Pi
	}
	return tuple(value, func(x float64) string { return literal(x, slack) })
}

func (r *Result) conflictFixes(ctx context.Context, conflict analysis.Conflict) []Fix {
	c := conflict.Blamed()
	fixes := append(r.setValueFix(c, r.fit(conflict)), r.deleteFix(ctx, []int{c}, "")...)
	if hasOtherRemedy(conflict) {
		fixes = slices.Concat(r.setValueFix(conflict.Remedy, r.remedyFit(conflict)), r.deleteFix(ctx, []int{conflict.Remedy}, " instead"), fixes)
	}
	for _, other := range conflict.Constraints[:min(len(conflict.Constraints)-1, mostRelated)] {
		if other != conflict.Remedy {
			fixes = append(fixes, r.deleteFix(ctx, []int{other}, " instead")...)
		}
	}
	return fixes
}

// hasOtherRemedy reports whether the constraint to change is not the one that is marked.
func hasOtherRemedy(conflict analysis.Conflict) bool {
	return conflict.Remedy >= 0 && conflict.Remedy != conflict.Blamed()
}

func (r *Result) remedyFit(conflict analysis.Conflict) string {
	if conflict.RemedyFit == nil {
		return ""
	}
	return r.valueSource(conflict.RemedyFit, r.Facts.Value(conflict.Remedy).IsAngle)
}

func (r *Result) remedyNote(conflict analysis.Conflict) string {
	cure := "without it"
	if fit := r.remedyFit(conflict); fit != "" {
		cure = "with a value of " + fit
	}
	return fmt.Sprintf("%s is the likelier slip: %s everything around it can be met",
		r.constraintPlaces([]int{conflict.Remedy}), cure)
}
