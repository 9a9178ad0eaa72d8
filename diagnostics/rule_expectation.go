package diagnostics

import (
	"context"
	"fmt"

	"riglint/analysis"
)

var expectationRule = Rule{
	Code:     "expectation",
	Severity: Error,
	Summary:  "The model is not what an expect statement says.",
	needs:    wholeModel,
	find:     findExpectations,
}

// subject gives meaning to one word after "expect".
type subject struct {
	// test returns nil if the expectation holds, or else a finding that needs no Span.
	test func(context.Context, *Result, *analysis.Expectation) (*Finding, error)
	// covers are the rules that are silent while it holds.
	covers []string
}

var subjects = map[string]subject{
	"rigid":     {test: testFlexes},
	"flexes":    {test: testFlexes, covers: []string{"flex", "shaky", "unbounded", "symmetry-count"}},
	"redundant": {test: testRedundant, covers: []string{"redundant"}},
	"symmetry":  {test: testSymmetry},
	"bounded":   {test: testBounded},
	"unique":    {test: testUnique},
}

// failures gives, for each expectation, nil if it holds.
func (r *Result) failures(ctx context.Context) ([]*Finding, error) {
	type claim struct {
		subject, group string
		count          int
	}
	// A loop may repeat one expectation many times.
	tested := map[claim]*Finding{}
	failures := make([]*Finding, len(r.model().Expectations))
	for i := range failures {
		e := &r.model().Expectations[i]
		key := claim{e.Subject, e.Group, e.Count}
		failure, known := tested[key]
		if !known {
			var err error
			if failure, err = r.test(ctx, e); err != nil {
				return nil, err
			}
			tested[key] = failure
		}
		failures[i] = failure
	}
	return failures, nil
}

func (r *Result) test(ctx context.Context, e *analysis.Expectation) (*Finding, error) {
	if subject, known := subjects[e.Subject]; known {
		return subject.test(ctx, r, e)
	}
	return &Finding{Message: "riglint cannot test `expect " + e.Subject + "`"}, nil
}

func findExpectations(p *pass) error {
	var failed []Finding
	for i, failure := range p.failed {
		if failure != nil {
			failed = append(failed, *failure)
			failed[len(failed)-1].Span = p.model().Expectations[i].Span
		}
	}
	for _, group := range shown(p, failed, func(f Finding) place { return place{span: f.Span} }) {
		p.add(group[0])
	}
	return nil
}

func testFlexes(_ context.Context, r *Result, e *analysis.Expectation) (*Finding, error) {
	found := r.Facts.Flexes
	if found == e.Count {
		return nil, nil
	}
	expected := count(e.Count, "flex")
	if e.Subject == "rigid" {
		expected = "a rigid model"
	}
	finding := &Finding{
		Message: fmt.Sprintf("expected %s, but the model has %s", expected, countOrNone(found, "flex")),
		Label:   "found " + count(found, "flex"),
	}
	mechanisms := r.mechanisms(func(m *analysis.Mechanism) bool { return m.Scope != analysis.WholeBody })
	for _, i := range mechanisms[:min(len(mechanisms), mostRelated)] {
		lead := &r.model().Geometries[r.Facts.Mechanisms[i].Lead]
		finding.Related = append(finding.Related, Related{Span: lead.Span, Message: r.describeMechanism(i)})
	}
	if len(mechanisms) > mostRelated {
		finding.Message += ", in " + count(len(mechanisms), "separate part")
	}
	finding.fixes = func(context.Context) []Fix {
		if found > e.Count && len(mechanisms) > 0 {
			return append(r.braceFix(mechanisms[0]), r.expectFix("flexes")...)
		}
		return r.expectFix("flexes")
	}
	return finding, nil
}

// describeMechanism is the message of a mechanism's own finding.
func (r *Result) describeMechanism(i int) string {
	group, m := []int{i}, r.Facts.Mechanisms[i]
	if m.Verdict == analysis.Shaky {
		return r.shakyFinding(group).Message
	}
	return r.movement(group, m, "can move") + "; " + r.certainty(group)
}

func testRedundant(_ context.Context, r *Result, e *analysis.Expectation) (*Finding, error) {
	found := r.Facts.Redundant
	if found == e.Count {
		return nil, nil
	}
	finding := &Finding{
		Message: fmt.Sprintf("expected %s, but the model has %s", count(e.Count, "redundant equation"), countOrNone(found, "redundant equation")),
		Label:   fmt.Sprint("found ", found),
		fixes:   func(context.Context) []Fix { return r.expectFix("redundant") },
	}
	if dependent := constraintsOf(r.Facts.Dependencies); len(dependent) > 0 {
		finding.Related = r.relatedConstraints(dependent, "depends on others")
		finding.Notes = []string{count(len(dependent), "dependent constraint") + ": " + r.constraintPlaces(dependent)}
	}
	return finding, nil
}

func constraintsOf(dependencies []analysis.Dependency) []int {
	constraints := make([]int, len(dependencies))
	for i, d := range dependencies {
		constraints[i] = d.Constraint
	}
	return constraints
}

func countOrNone(n int, noun string) string {
	if n == 0 {
		return "no " + noun
	}
	return count(n, noun)
}
