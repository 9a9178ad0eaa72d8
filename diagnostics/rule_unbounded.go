package diagnostics

import (
	"context"
	"errors"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

var unboundedRule = Rule{
	Code:     "unbounded",
	Severity: Warning,
	Summary:  "Part of a model with directions can go arbitrarily far from the rest.",
	needs:    wholeModel,
	find:     findUnbounded,
}

func findUnbounded(p *pass) error {
	// Without a flex or a way to move as a whole, nothing can start to leave.
	if len(p.facts.Mechanisms) == 0 || !slices.ContainsFunc(p.model.Constraints, func(c analysis.Constraint) bool { return c.Directs() }) {
		return nil
	}
	b, err := p.facts.Boundedness(p.ctx)
	if err != nil || !b.Exact {
		return describe.UnlessOpen(err)
	}
	for _, group := range shown(p, b.Escapes, func(e analysis.Escape) place { return p.geometryPlace(e.Points[0]) }) {
		p.add(unboundedFinding(p, b, group))
	}
	return nil
}

// unboundedFinding tells of the escapes that one place in the file declares.
func unboundedFinding(p *pass, b *analysis.Boundedness, group []analysis.Escape) Finding {
	points, ties := escaping(group)
	lead := &p.model.Geometries[points[0]]
	finding := Finding{
		Span:    lead.Span,
		Message: describeEscapes(p, b, group),
		Label:   lead.Name + " can go arbitrarily far",
		Related: relatedGeometries(p, points[1:], "goes too"),
		fixes:   func(context.Context) []Fix { return append(p.fix.Tether(b, group[0]), p.fix.Expect("flexes")...) },
	}
	if group[0].Scales {
		finding.Label, finding.Notes = "any size will do", []string{"one distance between any two points would set the size"}
	} else if len(ties) > 0 {
		finding.Related = append(relatedConstraints(p, ties, "lets it slide"), finding.Related...)
		finding.Related = finding.Related[:min(len(finding.Related), mostRelated)]
		finding.Notes = []string{"held only by " + p.describe.Places(ties) + ", which " + words.Agree(len(ties), "sets", "set") + " no limit"}
	}
	return finding
}

func escaping(group []analysis.Escape) (points, ties []int) {
	for _, escape := range group {
		points, ties = append(points, escape.Points...), append(ties, escape.Ties...)
	}
	return points, ties
}

func describeEscapes(p *pass, b *analysis.Boundedness, group []analysis.Escape) string {
	if group[0].Scales {
		return "only the scale is free: the directions fix the shape, and nothing fixes its size"
	}
	points, _ := escaping(group)
	text := p.describe.Geometries(points, words.MostNamed) + " can go arbitrarily far from " + p.describe.Geometries(b.Parts[b.Home], words.MostNamed)
	return text + map[analysis.Persistence]string{
		analysis.Always:  ", whatever the dimensions",
		analysis.Special: ", but only in this special position",
		analysis.Partly:  ", some of them only in this special position",
	}[common(group, func(e analysis.Escape) analysis.Persistence { return e.Persistence })]
}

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
func flatsAreTethered(p *pass) bool {
	m := p.model
	tethered := make([]bool, len(m.Geometries))
	for i := range m.Constraints {
		if ends := m.Constraints[i].Operands; len(ends) == 2 && m.Geometries[ends[0]].IsPoint() {
			tethered[ends[1]] = true
		}
	}
	for g := range m.Geometries {
		if !tethered[g] && !m.Geometries[g].IsPoint() {
			return false
		}
	}
	return true
}

// undecided fails an expectation that can be neither proved nor refuted.
func undecided(subject, why string) *Finding {
	return &Finding{Message: "it is undecided whether the model is " + subject + ": " + why, Label: "undecided"}
}
