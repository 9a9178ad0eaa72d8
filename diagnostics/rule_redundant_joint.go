package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/words"
)

// redundantJointFinding is redundantFinding where the dependent constraints are joints.
func redundantJointFinding(p *pass, group []analysis.Dependency, implication model.Implication) Finding {
	first := group[0]
	finding := markRedundant(p, group, implication)
	message, causes := p.describe.Repetition(first, implication)
	finding.Message = "over-constrained: " + message
	if len(group) > 1 {
		repeats := 0
		for _, d := range group {
			repeats += d.Equations
		}
		names := words.List(group, words.MostNamed, func(d analysis.Dependency) string { return p.describe.Constraint(d.Constraint) })
		finding.Message = fmt.Sprintf("over-constrained: %d equations repeat in %d joints made here: %s", repeats, len(group), names)
		finding.Notes = []string{message}
	}
	deletion := groupAdvice(p, group)
	if len(group) == 1 {
		deletion = "with: " + p.describe.Places(implication.From) + "; " + advice(p, first, implication)
	}
	finding.Notes = slices.Concat(finding.Notes, causes, relaxationNote(p, group), []string{deletion})
	return finding
}

func isJoint(p *pass, d analysis.Dependency) bool {
	return constraint.IsJoint(&p.model.Constraints[d.Constraint])
}

// relaxationOutcome is the best that the search made of the loops through some dependencies.
func relaxationOutcome(p *pass, relaxation *model.Relaxation, group []analysis.Dependency) (best model.Outcome) {
	if p.broken() {
		return model.NotSearched
	}
	for _, d := range group {
		best = max(best, relaxation.Outcomes[d.Constraint])
	}
	return best
}

// isRelieved reports whether the self-aligning design takes away some of these dependencies.
func isRelieved(ctx context.Context, p *pass, group []analysis.Dependency) bool {
	relaxation := p.facts.Relaxation(ctx)
	return relaxationOutcome(p, &relaxation, group) == model.Relieved
}

// relaxationNote names the self-aligning design, or says why there is none.
func relaxationNote(p *pass, group []analysis.Dependency) []string {
	relaxation := p.facts.Relaxation(p.ctx)
	switch relaxationOutcome(p, &relaxation, group) {
	case model.NotSearched:
		return nil
	case model.MayBeSingular:
		return []string{"riglint offers no looser joints, since here they might free a motion that is blocked"}
	case model.GaveUp:
		return []string{"riglint gave up its search for looser joints that would leave nothing to spare"}
	case model.NoWay:
		if len(deletable(p, group)) == len(group) {
			return nil
		}
		return []string{"riglint finds no looser joints in the same places that keep the motion and leave nothing to spare"}
	}
	making := "making " + p.describe.Changes(relaxation.Changes)
	spare := "nothing to spare"
	if relaxation.Spare > 0 {
		spare = "only " + words.Count(relaxation.Spare, "spare equation") + ", elsewhere"
	}
	switch {
	case !p.fix.IsSmall():
		// Only the fix, when it is asked for, pays for a second analysis.
		return []string{making + " keeps the motion to first order and leaves " + spare}
	case p.fix.SelfAlign(p.ctx) == nil:
		return []string{"riglint found looser joints that leave " + spare + ", but could not confirm that the model behaves the same with them"}
	case p.facts.Flexes == 0:
		return []string{making + " adds no motion and leaves " + spare}
	}
	return []string{making + " keeps the motion and leaves " + spare}
}
