package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/words"
)

const slackCode = "slack"

var slackRule = Rule{
	Code:     slackCode,
	Severity: Warning,
	Summary:  "A cable or strut holds nothing.",
	needs:    wholeModel,
	find:     findSlack,
}

// mostRemedied is how many findings name their remedy in a note. Each costs some analyses.
const mostRemedied = 3

func findSlack(p *pass) error {
	slack := model.Slack(p.facts.Limits)
	if isUnstressed(p) {
		if p.admit(p.model.Constraints[slack[0].Constraint].Span) {
			p.add(withRemedy(p, unstressedFinding(p, slack), slack, true))
		}
		return nil
	}
	for k, group := range shown(p, slack, func(l model.Limit) place { return p.constraintPlace(l.Constraint) }) {
		p.add(withRemedy(p, slackFinding(p, group), group, k < mostRemedied))
	}
	return nil
}

// isUnstressed reports whether the model has several cables or struts, and none is engaged.
func isUnstressed(p *pass) bool {
	return len(p.facts.Limits) > 1 && !slices.ContainsFunc(p.facts.Limits, func(l model.Limit) bool { return l.Engaged })
}

// slackFinding tells of the slack limits that one place in the file makes.
func slackFinding(p *pass, group []model.Limit) Finding {
	first := group[0]
	finding := Finding{Span: p.model.Constraints[first.Constraint].Span, Message: p.describe.Slack(first), Label: "holds one way only"}
	if first.Gap > 0 {
		finding.Label = "slack by " + words.Figure(first.Gap)
	}
	if len(group) > 1 {
		finding.Notes = []string{finding.Message}
		finding.Message = fmt.Sprintf("%d %s made here are slack: %s", len(group), p.describe.LimitNouns(group),
			words.List(constraintsOfLimits(group), words.MostNamed, p.describe.Constraint))
		finding.Label = fmt.Sprintf("%d times", len(group))
	}
	return finding
}

// unstressedFinding tells of all the limits at once, since no one of them is to blame.
func unstressedFinding(p *pass, slack []model.Limit) Finding {
	constraints := constraintsOfLimits(slack)
	finding := Finding{
		Span:    p.model.Constraints[constraints[0]].Span,
		Message: allSlack(p, slack),
		Label:   "nothing here can be stressed",
		Related: relatedConstraints(p, constraints[1:], "is slack too"),
	}
	isReached := func(l model.Limit) bool { return l.Gap == 0 }
	if reached := slices.IndexFunc(slack, isReached); reached >= 0 && p.describe.Give(constraints[reached]) != "" {
		finding.Message += ", so " + p.describe.Give(constraints[reached])
	}
	loose := slices.DeleteFunc(slices.Clone(slack), isReached)
	for _, limit := range loose[:min(len(loose), mostRemedied)] {
		finding.Notes = append(finding.Notes, p.describe.Slack(limit))
	}
	if more := len(loose) - mostRemedied; more > 0 {
		finding.Notes = append(finding.Notes, fmt.Sprintf("%d more %s short of %s", more, words.Agree(more, "stops", "stop"), words.Agree(more, "its limit", "their limits")))
	}
	finding.Notes = append(finding.Notes, "if this is near a form that can be stressed, `riglint solve --taut` finds that form")
	if hasFineRounding(p.model) {
		finding.Notes = append(finding.Notes, "rounding can take a model out of its stressed form; say how exact the numbers are with `tolerance`")
	}
	return finding
}

// hasFineRounding reports whether a model without a tolerance has numbers so long that they are likely rounded.
func hasFineRounding(m *analysis.Model) bool {
	// A number with fewer digits than a thousandth of the model is more likely meant.
	const fine = 1e-3
	isFine := func(rounding float64) bool { return rounding > m.Tolerance && rounding < fine*m.Extent }
	return !m.ToleranceStated && (slices.ContainsFunc(m.Geometries, func(g analysis.Geometry) bool { return isFine(g.Rounding) }) ||
		slices.ContainsFunc(m.Constraints, func(c analysis.Constraint) bool { return isFine(c.Rounding) }))
}

// allSlack says that every one of several limits is slack.
func allSlack(p *pass, slack []model.Limit) string {
	if len(slack) > 2 {
		return fmt.Sprintf("all %d %s are slack", len(slack), p.describe.LimitNouns(slack))
	}
	first := p.model.Constraints[slack[0].Constraint].Keyword
	second := p.model.Constraints[slack[1].Constraint].Keyword
	if first == second {
		return fmt.Sprintf("both %s are slack", words.Plural(first))
	}
	return fmt.Sprintf("the %s and the %s are both slack", first, second)
}

// withRemedy adds the fixes for some slack limits, and may name the likeliest in a note.
func withRemedy(p *pass, finding Finding, group []model.Limit, noted bool) Finding {
	// One that falls short is the likelier cause, since it leaves the others without a pull.
	limit := group[max(0, slices.IndexFunc(group, func(l model.Limit) bool { return l.Gap > 0 }))]
	subjects := []string{slackCode}
	intended := fmt.Sprintf("if it is meant to be so, add `expect slack %d`", len(model.Slack(p.facts.Limits)))
	// Once the slack is expected, what it lets move has a finding of its own.
	if slices.ContainsFunc(p.facts.Mechanisms, func(m analysis.Mechanism) bool { return m.BySlack && m.Verdict != analysis.Shaky }) {
		subjects = append(subjects, "flexes")
		intended += fmt.Sprintf(" and `expect flexes %d`", p.facts.Flexes)
	}
	finding.fixes = func(ctx context.Context) []Fix {
		_, fixes := p.fix.Engage(ctx, limit)
		return append(fixes, p.fix.Expect(subjects...)...)
	}
	if noted && p.fix.IsSmall() {
		if advice, _ := p.fix.Engage(p.ctx, limit); advice != "" {
			intended = advice + "; " + intended
		}
	}
	finding.Notes = append(finding.Notes, intended)
	return finding
}

func constraintsOfLimits(limits []model.Limit) []int {
	constraints := make([]int, len(limits))
	for k, limit := range limits {
		constraints[k] = limit.Constraint
	}
	return constraints
}
