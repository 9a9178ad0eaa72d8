package diagnostics

import (
	"fmt"

	"riglint/analysis"
)

var nearSingularRule = Rule{
	Code:     "near-singular",
	Severity: Warning,
	Summary:  "A tiny change in the positions would add a flex.",
	needs:    wholeModel,
	find:     findNearSingular,
}

func findNearSingular(p *pass) error {
	lead := func(w analysis.Weakness) place { return p.geometryPlace(w.Lead) }
	for _, group := range shown(p, p.Facts.Weaknesses, lead) {
		p.add(p.nearSingularFinding(group))
	}
	return nil
}

func (r *Result) nearSingularFinding(group []analysis.Weakness) Finding {
	weakness := group[0]
	rough := func(x float64) string { return literal(x, x/20) }
	finding := Finding{
		Span: r.model().Geometries[weakness.Lead].Span,
		Message: fmt.Sprintf("moving the points by about %s, or %s%% of a typical length, would let %s flex",
			rough(weakness.Distance), rough(100*weakness.Fraction), r.geometryNames(weakness.Moving, mostNamed)),
		Label:   r.model().Geometries[weakness.Lead].Name + " is barely held",
		Related: r.relatedGeometries(without(weakness.Moving, weakness.Lead), "would move too"),
		Notes:   []string{"the model is very soft here; if its numbers are rounded, say how exact they are with `tolerance`"},
	}
	if weakness.Unresolved {
		name := r.model().Geometries[weakness.Lead].Name
		finding.Message = fmt.Sprintf("the part that holds %s is too close to singular for its flexes to be counted with certainty", name)
		finding.Related, finding.Notes = nil, []string{"what is said of its flexes and redundant constraints is an estimate"}
	}
	if len(group) > 1 {
		leads := list(group, mostNoted, func(w analysis.Weakness) string { return r.model().Geometries[w.Lead].Name })
		finding.Message += fmt.Sprintf("; this line has %d such places", len(group))
		finding.Notes = append([]string{"one at each of: " + leads}, finding.Notes...)
	}
	return finding
}
