package diagnostics

import (
	"context"

	"riglint/analysis"
)

func testUnique(ctx context.Context, r *Result, _ *analysis.Expectation) (*Finding, error) {
	u, err := r.Facts.Uniqueness(ctx)
	holds, decided := u.Holds()
	switch {
	case err != nil || holds:
		return nil, err
	case !decided:
		return undecided("unique", r.whyShapes(u)), nil
	}
	finding := &Finding{Message: "expected only one shape, but " + r.whyShapes(u), Label: "not unique"}
	switch u.Reason {
	case analysis.Flexible:
		finding.Related = r.persistentMechanisms(ctx)
	case analysis.Flips:
		finding.Related = append(r.relatedGeometries(u.Across, "stays where it is"), r.relatedGeometries(u.Side, "can flip")...)
		finding.Related = finding.Related[:min(len(finding.Related), mostRelated)]
		finding.Notes = []string{"a distance from " + r.model().Geometries[u.Side[0]].Name + " to a point on the other side would stop this flip"}
	case analysis.EssentialBars:
		finding.Related = r.relatedConstraints(u.Bars, "is essential: without it the model moves")
		finding.Notes = []string{"without such a bar the model can move on to a second shape in which the bar fits again"}
	}
	return finding, nil
}

// whyShapes gives the reason for an answer on uniqueness.
func (r *Result) whyShapes(u analysis.Uniqueness) string {
	switch u.Reason {
	case analysis.OneShape:
		return "these lengths allow only one shape"
	case analysis.Flexible:
		return "the model can move whatever the dimensions"
	case analysis.Flips:
		return r.geometryNames(u.Side, mostNamed) + " can flip across " + r.geometryNames(u.Across, mostNoted)
	case analysis.EssentialBars:
		if len(u.Bars) == 1 {
			return "removing " + r.constraintName(u.Bars[0]) + " frees the model"
		}
		return "removing any one of " + list(u.Bars, mostNamed, r.constraintName) + " frees the model"
	case analysis.StressRank:
		return "a second shape exists, since no self-stress has a stress matrix of full rank"
	case analysis.NecessaryOnly:
		return "it meets the necessary conditions for directions and lengths, which are not known to be enough"
	case analysis.TooCostly:
		return "the model is too large"
	}
	return "no test covers this mix of geometry and constraints"
}

// persistentMechanisms points at the first mechanisms that the drawing does not explain.
func (r *Result) persistentMechanisms(ctx context.Context) (related []Related) {
	for i, m := range r.Facts.Mechanisms {
		if len(related) < mostRelated && m.Scope != analysis.WholeBody && r.Facts.MechanismPersistence(ctx, i) != analysis.Special {
			related = append(related, Related{Span: r.model().Geometries[m.Lead].Span, Message: r.describeMechanism(i)})
		}
	}
	return related
}
