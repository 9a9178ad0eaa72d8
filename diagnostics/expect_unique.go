package diagnostics

import (
	"context"

	"riglint/analysis"
)

func testUnique(ctx context.Context, p *pass, _ *analysis.Expectation) (*Finding, error) {
	u, err := p.facts.Uniqueness(ctx)
	holds, decided := u.Holds()
	switch {
	case err != nil || holds:
		return nil, err
	case !decided:
		return undecided("unique", p.describe.WhyShapes(u)), nil
	}
	finding := &Finding{Message: "expected only one shape, but " + p.describe.WhyShapes(u), Label: "not unique"}
	switch u.Reason {
	case analysis.Flexible:
		finding.Related = persistentMechanisms(ctx, p)
	case analysis.Flips:
		finding.Related = append(relatedGeometries(p, u.Across, "stays where it is"), relatedGeometries(p, u.Side, "can flip")...)
		finding.Related = finding.Related[:min(len(finding.Related), mostRelated)]
		finding.Notes = []string{"a distance from " + p.model.Geometries[u.Side[0]].Name + " to a point on the other side would stop this flip"}
	case analysis.EssentialBars:
		finding.Related = relatedConstraints(p, u.Bars, "is essential: without it the model moves")
		finding.Notes = []string{"without such a bar the model can move on to a second shape in which the bar fits again"}
	}
	return finding, nil
}

// persistentMechanisms points at the first mechanisms that the drawing does not explain.
func persistentMechanisms(ctx context.Context, p *pass) (related []Related) {
	for i, m := range p.facts.Mechanisms {
		if len(related) < mostRelated && m.Scope != analysis.WholeBody && p.facts.MechanismPersistence(ctx, i) != analysis.Special {
			related = append(related, Related{Span: p.model.Geometries[m.Lead].Span, Message: p.describe.Mechanism(i)})
		}
	}
	return related
}
