package diagnostics

import (
	"context"
	"errors"
	"slices"

	"riglint/analysis"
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
	if len(p.Facts.Mechanisms) == 0 || !slices.ContainsFunc(p.model().Constraints, func(c analysis.Constraint) bool { return c.Directs() }) {
		return nil
	}
	b, err := p.Facts.Boundedness(p.ctx)
	if err != nil || !b.Exact {
		return unlessOpen(err)
	}
	for _, group := range shown(p, b.Escapes, func(e analysis.Escape) place { return p.geometryPlace(e.Points[0]) }) {
		p.add(p.unboundedFinding(b, group))
	}
	return nil
}

// unlessOpen drops the errors that only say that a question has no answer here.
func unlessOpen(err error) error {
	if errors.Is(err, analysis.ErrUndecided) || errors.Is(err, analysis.ErrNotApplicable) {
		return nil
	}
	return err
}

// unboundedFinding tells of the escapes that one place in the file declares.
func (r *Result) unboundedFinding(b *analysis.Boundedness, group []analysis.Escape) Finding {
	points, ties := escaping(group)
	lead := &r.model().Geometries[points[0]]
	finding := Finding{
		Span:    lead.Span,
		Message: r.describeEscapes(b, group),
		Label:   lead.Name + " can go arbitrarily far",
		Related: r.relatedGeometries(points[1:], "goes too"),
		fixes:   func(context.Context) []Fix { return append(r.tetherFix(b, group[0]), r.expectFix("flexes")...) },
	}
	if group[0].Scales {
		finding.Label, finding.Notes = "any size will do", []string{"one distance between any two points would set the size"}
	} else if len(ties) > 0 {
		finding.Related = append(r.relatedConstraints(ties, "lets it slide"), finding.Related...)
		finding.Related = finding.Related[:min(len(finding.Related), mostRelated)]
		finding.Notes = []string{"held only by " + r.constraintPlaces(ties) + ", which " + agree(len(ties), "sets", "set") + " no limit"}
	}
	return finding
}

func escaping(group []analysis.Escape) (points, ties []int) {
	for _, escape := range group {
		points, ties = append(points, escape.Points...), append(ties, escape.Ties...)
	}
	return points, ties
}

func (r *Result) describeEscapes(b *analysis.Boundedness, group []analysis.Escape) string {
	if group[0].Scales {
		return "only the scale is free: the directions fix the shape, and nothing fixes its size"
	}
	points, _ := escaping(group)
	text := r.geometryNames(points, mostNamed) + " can go arbitrarily far from " + r.geometryNames(b.Parts[b.Home], mostNamed)
	return text + map[analysis.Persistence]string{
		analysis.Always:  ", whatever the dimensions",
		analysis.Special: ", but only in this special position",
		analysis.Partly:  ", some of them only in this special position",
	}[common(group, func(e analysis.Escape) analysis.Persistence { return e.Persistence })]
}

// tetherFix offers a distance across the gap, along a direction that spans it.
func (r *Result) tetherFix(b *analysis.Boundedness, escape analysis.Escape) []Fix {
	for _, c := range escape.Ties {
		ends := r.model().Constraints[c].Operands
		if len(ends) == 2 && slices.ContainsFunc(ends, func(g int) bool { return slices.Contains(b.Parts[b.Home], g) }) {
			statement := "distance " + r.model().Geometries[ends[0]].Name + " " + r.model().Geometries[ends[1]].Name
			return []Fix{{Title: "Add " + statement + " to keep the two together", Edits: []Edit{r.insertLast(true, statement)}}}
		}
	}
	return nil
}

func testBounded(ctx context.Context, r *Result, _ *analysis.Expectation) (*Finding, error) {
	b, err := r.Facts.Boundedness(ctx)
	switch {
	case errors.Is(err, analysis.ErrNotApplicable):
		return undecided("bounded", "the test is for models without a lattice or a cone"), nil
	case errors.Is(err, analysis.ErrUndecided):
		return undecided("bounded", "the model is too large"), nil
	case err != nil:
		return nil, err
	case len(b.Escapes) == 0 && r.flatsAreTethered():
		return nil, nil
	case !b.Exact:
		return undecided("bounded", "the test uses only the distances, directions and supports of points, and here they are not enough"), nil
	}
	finding := &Finding{
		Message: "expected a bounded model, but " + r.describeEscapes(b, b.Escapes),
		Label:   count(len(b.Parts), "bounded part"),
		fixes:   func(context.Context) []Fix { return r.tetherFix(b, b.Escapes[0]) },
	}
	for i, escape := range b.Escapes[:min(len(b.Escapes), mostRelated)] {
		finding.Related = append(finding.Related, Related{Span: r.model().Geometries[escape.Points[0]].Span, Message: r.describeEscapes(b, b.Escapes[i:i+1])})
	}
	return finding, nil
}

// flatsAreTethered reports whether every line and plane is held at a distance from some point.
func (r *Result) flatsAreTethered() bool {
	m := r.model()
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
