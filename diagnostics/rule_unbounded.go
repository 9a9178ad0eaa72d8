package diagnostics

import (
	"context"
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
		points = append(points, escape.Points...)
		ties = append(ties, escape.Ties...)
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
