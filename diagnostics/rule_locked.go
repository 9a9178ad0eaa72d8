package diagnostics

import (
	"context"
	"slices"

	"riglint/analysis"
	"riglint/internal/words"
)

var lockedRule = Rule{
	Code:     "locked",
	Severity: Warning,
	Summary:  "A joint cannot move at all.",
	needs:    wholeModel,
	find:     findLocked,
}

// findLocked gives a finding for each place, so that an ignore comment answers for its own joints alone.
func findLocked(p *pass) error {
	locked := p.facts.Linkage().Locked
	if len(locked) == 0 {
		return nil
	}
	lockedAt := map[int][]int{}
	for _, c := range locked {
		for _, body := range p.model.Constraints[c].Operands {
			lockedAt[body] = append(lockedAt[body], c)
		}
	}
	for _, group := range shown(p, locked, p.constraintPlace) {
		joint := &p.model.Constraints[group[0]]
		finding := lockedFinding(p, group)
		beside := slices.Concat(lockedAt[joint.Operands[0]], lockedAt[joint.Operands[1]])
		slices.Sort(beside)
		beside = slices.DeleteFunc(slices.Compact(beside), func(c int) bool { return p.model.Constraints[c].Span == joint.Span })
		finding.Related = relatedConstraints(p, beside, "is locked too")
		p.add(finding)
	}
	return nil
}

// lockedFinding tells of the locked joints that one place in the file makes.
func lockedFinding(p *pass, group []int) Finding {
	joint := &p.model.Constraints[group[0]]
	finding := Finding{
		Span:    joint.Span,
		Message: p.describe.Joint(group[0]) + " is locked: " + p.describe.Geometries(joint.Operands, words.MostNamed) + " cannot move against each other",
		Label:   "cannot move",
		Notes:   []string{"free another joint of its loop, or make this one a `weld`"},
	}
	if len(group) > 1 {
		finding.Message = words.Count(len(group), "joint") + " made here are locked: " + words.List(group, words.MostNamed, p.describe.Constraint)
	}
	switch {
	case p.facts.Flexes == 0:
		finding.Notes[0] += "; if the model is meant to be a structure, add `expect rigid`"
		finding.fixes = func(context.Context) []Fix { return p.fix.Expect("flexes") }
	case mayBeAtDeadCentre(p, joint):
		finding.Message = standsStill(p, group)
		finding.Label = "still at this position"
		finding.Notes[0] = "at a dead centre a joint stands still and then moves; if it is locked, " + finding.Notes[0]
	}
	return finding
}

// standsStill claims no more than is shown of joints that may move later.
func standsStill(p *pass, group []int) string {
	if len(group) > 1 {
		return words.Count(len(group), "joint") + " made here are locked, or at a dead centre: " + words.List(group, words.MostNamed, p.describe.Constraint)
	}
	bodies := p.describe.Geometries(p.model.Constraints[group[0]].Operands, words.MostNamed)
	return p.describe.Joint(group[0]) + " is locked, or at a dead centre: " + bodies + " cannot start to move against each other"
}

// mayBeAtDeadCentre reports whether a motion that is not blocked moves one of a joint's bodies, or may draw it along.
func mayBeAtDeadCentre(p *pass, joint *analysis.Constraint) bool {
	return p.describe.MayMove(slices.Sorted(slices.Values(joint.Operands)))
}
