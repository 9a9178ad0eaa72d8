package diagnostics

import (
	"context"

	"riglint/analysis"
	"riglint/internal/model"
)

var shakyRule = Rule{
	Code:     "shaky",
	Severity: Warning,
	Summary:  "Part of the model can start to move, and is proved to go no further.",
	needs:    wholeModel,
	find:     findShaky,
}

// blockages puts each proof in a user's words.
var blockages = map[analysis.Proof]string{
	model.SecondOrder:  "like a taut string pushed sideways, it resists only once it has moved, and with large forces",
	model.NoCommonZero: "each way to move is resisted once it has begun, but no one pretension would stiffen them all",
	model.HigherOrder:  "it gives way more than a taut string does before it resists, so expect much play",
}

func findShaky(p *pass) error {
	shaky := p.describe.Mechanisms(func(m *analysis.Mechanism) bool { return m.Verdict == analysis.Shaky })
	for _, group := range shown(p, shaky, p.mechanismPlace) {
		finding := shakyFinding(p, group)
		finding.Notes = append(finding.Notes, braceNotes(p, group)...)
		p.add(finding)
	}
	return nil
}

func shakyFinding(p *pass, group []int) Finding {
	first, whole := &p.facts.Mechanisms[group[0]], p.describe.Together(group)
	lead := &p.model.Geometries[first.Lead]
	finding := Finding{
		Span:    lead.Span,
		Message: p.describe.Shakiness(group, whole),
		Label:   lead.Name + " wobbles",
		Related: relatedConstraints(p, whole.Blocking, "blocks the motion"),
		Notes: append(instanceNotes(p, group),
			"blocked by: "+p.describe.Places(whole.Blocking),
			blockages[first.Proof]),
	}
	if standsByPrestress(p, first) {
		finding.Notes = append(finding.Notes, "prestress stiffens it; if it is meant to stand that way, add `expect stable`")
		finding.fixes = func(ctx context.Context) []Fix { return append(p.fix.ExpectStable(), motionFixes(p, group[0])(ctx)...) }
	} else if first.Scope != analysis.WholeBody {
		finding.fixes = motionFixes(p, group[0])
	} else {
		finding.fixes = supportFixes(p, group[0])
	}
	return finding
}
