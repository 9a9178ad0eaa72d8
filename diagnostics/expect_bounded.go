package diagnostics

import (
	"context"
	"errors"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/words"
)

func testBounded(ctx context.Context, p *pass, _ *analysis.Expectation) (*Finding, error) {
	b, err := p.facts.Boundedness(ctx)
	switch {
	case errors.Is(err, analysis.ErrNotApplicable):
		return undecided("bounded", "the test is for models without a lattice or a cone"), nil
	case errors.Is(err, analysis.ErrUndecided):
		return undecided("bounded", "the model is too large"), nil
	case err != nil:
		return nil, err
	case len(b.Escapes) == 0 && flatsAreTethered(p):
		return nil, nil
	case !b.Exact:
		return undecided("bounded", "the test uses only the distances, directions and supports of points, and here they are not enough"), nil
	}
	finding := &Finding{
		Message: "expected a bounded model, but " + describeEscapes(p, b, b.Escapes),
		Label:   words.Count(len(b.Parts), "bounded part"),
		fixes:   func(context.Context) []Fix { return p.fix.Tether(b, b.Escapes[0]) },
	}
	for i, escape := range b.Escapes[:min(len(b.Escapes), mostRelated)] {
		finding.Related = append(finding.Related, Related{Span: p.model.Geometries[escape.Points[0]].Span, Message: describeEscapes(p, b, b.Escapes[i:i+1])})
	}
	return finding, nil
}

// flatsAreTethered reports whether every line and plane is held at a distance from some point.
// It is false for a model with a circle, which might grow without end.
func flatsAreTethered(p *pass) bool {
	m := p.model
	tethered := make([]bool, len(m.Geometries))
	for i := range m.Constraints {
		if ends := m.Constraints[i].Operands; len(ends) == 2 && m.Geometries[ends[0]].IsPoint() && shape.IsFlat(m.Geometries[ends[1]].Shape) {
			tethered[ends[1]] = true
		}
	}
	for g := range m.Geometries {
		if !tethered[g] && !model.IsOfPoints(&m.Geometries[g]) {
			return false
		}
	}
	return true
}
