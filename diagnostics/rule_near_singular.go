package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

var nearSingularRule = Rule{
	Code:     "near-singular",
	Severity: Warning,
	Summary:  "A tiny change in the positions or values would add a flex.",
	needs:    wholeModel,
	find:     findNearSingular,
}

func findNearSingular(p *pass) error {
	lead := func(w analysis.Weakness) place { return p.geometryPlace(w.Lead) }
	for _, group := range shown(p, p.facts.Weaknesses, lead) {
		p.add(nearSingularFinding(p, group))
	}
	return nil
}

func nearSingularFinding(p *pass, group []analysis.Weakness) Finding {
	weakness := group[0]
	finding := Finding{
		Span:    p.model.Geometries[weakness.Lead].Span,
		Message: p.describe.Weakness(weakness),
		Label:   p.model.Geometries[weakness.Lead].Name + " is barely held",
		Related: relatedGeometries(p, describe.Without(p.describe.Named(weakness.Moving), weakness.Lead), "would move too"),
		Notes:   []string{"the model is very soft here; if its numbers are rounded, say how exact they are with `tolerance`"},
	}
	finding.fixes = func(ctx context.Context) []Fix { return p.fix.Tolerance(ctx, weakness) }
	if weakness.WithinRounding {
		finding.Label = p.model.Geometries[weakness.Lead].Name + " is held only by the last digits"
		finding.Related = append(finding.Related, relatedConstraints(p, weakness.Rounded, "would change within its rounding")...)
		finding.Notes = []string{"if the numbers are rounded, say how exact they are with `tolerance`"}
		if len(weakness.Rounded) > 0 {
			finding.Notes = slices.Insert(finding.Notes, 0, "it rests on: "+p.describe.Places(weakness.Rounded))
		}
	}
	if weakness.Unresolved {
		finding.fixes = nil
		finding.Related, finding.Notes = nil, []string{"what is said of its flexes and redundant constraints is an estimate"}
	}
	if len(group) > 1 {
		leads := words.List(group, words.MostNoted, func(w analysis.Weakness) string { return p.model.Geometries[w.Lead].Name })
		finding.Message += fmt.Sprintf("; this line has %d such places", len(group))
		finding.Notes = append([]string{"one at each of: " + leads}, finding.Notes...)
	}
	return finding
}
