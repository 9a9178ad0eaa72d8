package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

func testDOF(_ context.Context, p *pass, e *analysis.Expectation) (*Finding, error) {
	found := describe.DOF(p.facts)
	if found == e.Count {
		return nil, nil
	}
	finding := &Finding{
		Message: fmt.Sprintf("expected %s, but the model has %d", describe.DegreesOfFreedom(e.Count), found),
		Label:   fmt.Sprint("found ", found),
	}
	if whole := p.facts.RigidMotions; whole > 0 {
		finding.Notes = []string{fmt.Sprintf("that includes %s to move as a whole; `expect flexes` leaves those out", words.Count(whole, "way"))}
	}
	mechanisms := p.describe.Mechanisms(func(*analysis.Mechanism) bool { return true })
	finding.Related = relatedMechanisms(p, mechanisms)
	finding.fixes = func(ctx context.Context) []Fix {
		if found > e.Count && len(mechanisms) > 0 {
			return append(p.fix.Brace(mechanisms[0]), p.fix.Expect("dof")...)
		}
		return p.fix.Expect("dof")
	}
	return finding, nil
}

func testAnchored(_ context.Context, p *pass, _ *analysis.Expectation) (*Finding, error) {
	const expected = "expected an anchored model, but "
	if !slices.ContainsFunc(p.model.Constraints, func(c analysis.Constraint) bool { return c.Fixes() }) {
		return &Finding{Message: expected + "it has no supports", Label: "no supports", Notes: []string{"`fix` holds a geometry where it is drawn"}}, nil
	}
	if p.facts.RigidMotions == 0 {
		return nil, nil
	}
	whole := p.describe.Mechanisms(func(m *analysis.Mechanism) bool { return m.Scope == analysis.WholeBody })
	finding := &Finding{
		Message: expected + "it can move as a whole in " + words.Count(p.facts.RigidMotions, "way"),
		Label:   "not anchored",
		Related: relatedMechanisms(p, whole),
	}
	if len(whole) > 0 {
		finding.fixes = func(context.Context) []Fix { return p.fix.Brace(whole[0]) }
	}
	return finding, nil
}

// relatedMechanisms points at the first of some mechanisms.
func relatedMechanisms(p *pass, mechanisms []int) (related []Related) {
	for _, i := range mechanisms[:min(len(mechanisms), mostRelated)] {
		lead := &p.model.Geometries[p.facts.Mechanisms[i].Lead]
		related = append(related, Related{Span: lead.Span, Message: p.describe.Mechanism(i)})
	}
	return related
}
