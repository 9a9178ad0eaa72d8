package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
	"riglint/internal/words/describe"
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
	test func(context.Context, *pass, *analysis.Expectation) (*Finding, error)
	// covers are the rules that are silent while it holds.
	covers []string
	// coversAtZero are silent too if its count is 0.
	coversAtZero []string
}

var subjects = map[string]subject{
	"rigid":     {test: testFlexes, covers: []string{"locked"}},
	"flexes":    {test: testFlexes, covers: []string{"flex", "shaky", "unbounded", "symmetry-count"}, coversAtZero: []string{"locked"}},
	"dof":       {test: testDOF, covers: []string{"flex", "shaky", "unbounded", "symmetry-count", "unanchored", "idle"}, coversAtZero: []string{"locked"}},
	"stable":    {test: testStable, covers: []string{"shaky", "symmetry-count"}},
	"slack":     {test: testSlack, covers: []string{"slack"}},
	"anchored":  {test: testAnchored},
	"redundant": {test: testRedundant, covers: []string{"redundant"}},
	"symmetry":  {test: testSymmetry},
	"bounded":   {test: testBounded},
	"unique":    {test: testUnique},
}

// coveredBy gives the rules that are silent while an expectation holds.
func coveredBy(e *analysis.Expectation) []string {
	subject := subjects[e.Subject]
	if e.Count == 0 {
		return slices.Concat(subject.covers, subject.coversAtZero)
	}
	return subject.covers
}

// failures gives, for each expectation, nil if it holds.
func failures(ctx context.Context, p *pass) ([]*Finding, error) {
	type claim struct {
		subject, group string
		count          int
	}
	// A loop may repeat one expectation many times.
	tested := map[claim]*Finding{}
	failures := make([]*Finding, len(p.model.Expectations))
	for i := range failures {
		e := &p.model.Expectations[i]
		key := claim{e.Subject, e.Group, e.Count}
		failure, known := tested[key]
		if !known {
			var err error
			failure, err = testExpectation(ctx, p, e)
			if err != nil {
				return nil, err
			}
			tested[key] = failure
		}
		failures[i] = failure
	}
	return failures, nil
}

func testExpectation(ctx context.Context, p *pass, e *analysis.Expectation) (*Finding, error) {
	if subject, known := subjects[e.Subject]; known {
		return subject.test(ctx, p, e)
	}
	return &Finding{Message: "riglint cannot test `expect " + e.Subject + "`"}, nil
}

func findExpectations(p *pass) error {
	var failed []Finding
	for i, failure := range p.failed {
		if failure != nil {
			failed = append(failed, *failure)
			failed[len(failed)-1].Span = p.model.Expectations[i].Span
		}
	}
	for _, group := range shown(p, failed, func(f Finding) place { return place{span: f.Span} }) {
		p.add(group[0])
	}
	return nil
}

func testFlexes(_ context.Context, p *pass, e *analysis.Expectation) (*Finding, error) {
	found := p.facts.Flexes
	if found == e.Count {
		return nil, nil
	}
	expected := words.Count(e.Count, "flex")
	if e.Subject == "rigid" {
		expected = "a rigid model"
	}
	finding := &Finding{
		Message: fmt.Sprintf("expected %s, but the model has %s", expected, words.CountOrNone(found, "flex")),
		Label:   "found " + words.Count(found, "flex"),
	}
	mechanisms := p.describe.Mechanisms(func(m *analysis.Mechanism) bool { return m.Scope != analysis.WholeBody })
	finding.Related = relatedMechanisms(p, mechanisms)
	if len(mechanisms) > mostRelated {
		finding.Message += ", in " + words.Count(len(mechanisms), "separate part")
	}
	finding.fixes = func(context.Context) []Fix {
		if found > e.Count && len(mechanisms) > 0 {
			return append(p.fix.Brace(mechanisms[0]), p.fix.Expect("flexes")...)
		}
		return p.fix.Expect("flexes")
	}
	return finding, nil
}

func testRedundant(_ context.Context, p *pass, e *analysis.Expectation) (*Finding, error) {
	found := p.facts.Redundant
	if found == e.Count {
		return nil, nil
	}
	finding := &Finding{
		Message: fmt.Sprintf("expected %s, but the model has %s", words.Count(e.Count, "redundant equation"), words.CountOrNone(found, "redundant equation")),
		Label:   fmt.Sprint("found ", found),
		fixes:   func(context.Context) []Fix { return p.fix.Expect("redundant") },
	}
	if dependent := describe.ConstraintsOf(p.facts.Dependencies); len(dependent) > 0 {
		finding.Related = relatedConstraints(p, dependent, "depends on others")
		finding.Notes = []string{words.Count(len(dependent), "dependent constraint") + ": " + p.describe.Places(dependent)}
	}
	return finding, nil
}

// undecided fails an expectation that can be neither proved nor refuted.
func undecided(subject, why string) *Finding {
	return &Finding{Message: "it is undecided whether the model is " + subject + ": " + why, Label: "undecided"}
}
