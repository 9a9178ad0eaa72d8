package diagnostics

import (
	"fmt"

	"riglint/analysis"
)

var shakyRule = Rule{
	Code:     "shaky",
	Severity: Warning,
	Summary:  "Part of the model can start to move, and is proved to go no further.",
	needs:    wholeModel,
	find:     findShaky,
}

func findShaky(p *pass) error {
	shaky := p.mechanisms(func(m *analysis.Mechanism) bool { return m.Verdict == analysis.Shaky })
	for _, group := range shown(p, shaky, p.mechanismPlace) {
		finding := p.shakyFinding(group)
		finding.Notes = append(finding.Notes, p.braceNotes(group)...)
		p.add(finding)
	}
	return nil
}

func (r *Result) shakyFinding(group []int) Finding {
	first, whole := &r.Facts.Mechanisms[group[0]], r.together(group)
	lead, blocking := &r.model().Geometries[first.Lead], len(whole.Blocking)
	finding := Finding{
		Span: lead.Span,
		Message: fmt.Sprintf("%s, but %s %s any finite motion",
			r.movement(group, whole, "can start to move"), count(blocking, "constraint"), agree(blocking, "blocks", "block")),
		Label:   lead.Name + " wobbles",
		Related: r.relatedConstraints(whole.Blocking, "blocks the motion"),
		Notes: append(r.instanceNotes(group),
			"blocked by: "+r.constraintPlaces(whole.Blocking),
			"like a taut string pushed sideways, it resists only once it has moved, and with large forces"),
	}
	if first.Scope != analysis.WholeBody {
		finding.fixes = r.motionFixes(group[0])
	} else {
		finding.fixes = r.supportFixes(group[0])
	}
	return finding
}
