package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/words"
)

func testStable(_ context.Context, p *pass, _ *analysis.Expectation) (*Finding, error) {
	const expected = "expected a stable model, but "
	unstable := p.describe.Unstable()
	if len(unstable) == 0 {
		return nil, nil
	}
	// No prestress can block what is proved to move, so that is the plainest reason.
	isProved := func(i int) bool {
		m := &p.facts.Mechanisms[i]
		return m.Verdict == analysis.Finite && !m.Proof.IsEvidence()
	}
	first := unstable[max(0, slices.IndexFunc(unstable, isProved))]
	finding := &Finding{Message: expected + p.describe.Mechanism(first), Label: "not stable"}
	switch m := &p.facts.Mechanisms[first]; m.Verdict {
	case analysis.Unknown:
		finding = undecided("stable", p.describe.Mechanism(first))
	case analysis.Shaky:
		finding.Message = expected + "no one prestress was found that stiffens " + p.describe.Geometries(p.describe.Named(m.Moving), words.MostNamed)
	}
	finding.Related = relatedMechanisms(p, unstable)
	return finding, nil
}

// standsByPrestress reports whether cables or struts block a shaky mechanism, in a model that is stable.
func standsByPrestress(p *pass, m *analysis.Mechanism) bool {
	isLimit := func(c int) bool { return model.FindLimit(p.facts.Limits, c) != nil }
	return m.Scope != analysis.WholeBody && slices.ContainsFunc(m.Blocking, isLimit) && len(p.describe.Unstable()) == 0
}

func testSlack(_ context.Context, p *pass, e *analysis.Expectation) (*Finding, error) {
	slack := constraintsOfLimits(model.Slack(p.facts.Limits))
	if len(slack) == e.Count {
		return nil, nil
	}
	return &Finding{
		Message: fmt.Sprintf("expected %s, but the model has %s", words.Count(e.Count, "slack member"), words.CountOrNone(len(slack), "slack member")),
		Label:   fmt.Sprint("found ", len(slack)),
		Related: relatedConstraints(p, slack, "is slack"),
		fixes:   func(context.Context) []Fix { return p.fix.Expect(slackCode) },
	}, nil
}
