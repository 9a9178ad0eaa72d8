package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/fix"
	"riglint/internal/model"
	"riglint/internal/words"
)

var redundantRule = Rule{
	Code:     "redundant",
	Severity: Warning,
	Summary:  "A constraint follows from earlier ones, wholly or in part.",
	needs:    solution,
	find:     findRedundant,
}

func findRedundant(p *pass) error {
	for _, group := range shown(p, redundancies(p), p.dependencyPlace) {
		implication := p.facts.Implication(p.ctx, group[0])
		if isJoint(p, group[0]) {
			p.add(redundantJointFinding(p, group, implication))
			continue
		}
		finding := redundantFinding(p, group, implication)
		if isRelieved(p.ctx, p, group) {
			finding.Notes = append(finding.Notes, relaxationNote(p, group)...)
		}
		p.add(finding)
	}
	return nil
}

// redundancies leaves out the dependencies that block a shaky motion.
func redundancies(p *pass) []analysis.Dependency {
	return slices.DeleteFunc(slices.Clone(p.facts.Dependencies), func(d analysis.Dependency) bool { return d.Blocks >= 0 })
}

func (p *pass) dependencyPlace(d analysis.Dependency) place { return p.constraintPlace(d.Constraint) }

// deletable gives the constraints that are proved to add nothing.
func deletable(p *pass, dependencies []analysis.Dependency) []int {
	var constraints []int
	for _, d := range dependencies {
		if d.Local && !p.describe.IsPartial(d) && !p.fix.IsTravelled(d.Constraint) {
			constraints = append(constraints, d.Constraint)
		}
	}
	return constraints
}

// markRedundant is a finding on the dependencies that one place in the file makes, without its message and notes.
func markRedundant(p *pass, group []analysis.Dependency, implication model.Implication) Finding {
	finding := Finding{
		Span:    p.model.Constraints[group[0].Constraint].Span,
		Label:   alreadyHeld(p, group[0]),
		Related: relatedConstraints(p, implication.From, "is in the dependent set"),
		fixes:   func(ctx context.Context) []Fix { return redundantFixes(ctx, p, group, implication) },
	}
	if len(group) > 1 {
		finding.Label = fmt.Sprintf("%d times", len(group))
	}
	return finding
}

// redundantFinding tells of the dependencies that one place in the file makes.
// The implication is the first one's.
func redundantFinding(p *pass, group []analysis.Dependency, implication model.Implication) Finding {
	first := group[0]
	others := implication.From
	finding := markRedundant(p, group, implication)
	finding.Message = p.describe.Dependence(first, implication)
	closes := whereItCloses(p, first.Constraint, others)
	if len(group) == 1 {
		finding.Message += whenItFollows(p.ctx, p, group, len(others) > 0) + closes
		finding.Notes = []string{advice(p, first, implication)}
		if len(others) > 0 {
			finding.Notes[0] = "with: " + p.describe.Places(others) + "; " + finding.Notes[0]
		}
		return finding
	}

	instances := func(most int) string {
		return words.List(group, most, func(d analysis.Dependency) string { return p.describe.Constraint(d.Constraint) })
	}
	example := finding.Message
	if len(others) > 0 {
		example += ": " + p.describe.Places(others)
	}
	finding.Message = fmt.Sprintf("%d constraints made here %s others%s: %s", len(group), follow(p, group), whenItFollows(p.ctx, p, group, false), instances(words.MostNamed))
	finding.Notes = []string{example + closes, groupAdvice(p, group)}
	if len(group) > words.MostNamed+1 {
		finding.Notes = slices.Insert(finding.Notes, 0, "instances: "+instances(words.MostNoted))
	}
	return finding
}

// follow is the verb for a group, as weak as its weakest member.
func follow(p *pass, group []analysis.Dependency) string {
	verb := "follow"
	if slices.ContainsFunc(group, p.describe.IsPartial) {
		verb += " at least partly"
	}
	if slices.ContainsFunc(group, func(d analysis.Dependency) bool { return !d.Local }) {
		verb += " to first order"
	}
	return verb + " from"
}

func alreadyHeld(p *pass, d analysis.Dependency) string {
	if p.describe.IsPartial(d) {
		return fmt.Sprintf("%d of its %d equations %s already met", d.Equations, p.describe.Equations(d.Constraint), words.Agree(d.Equations, "is", "are"))
	}
	held := &p.model.Constraints[d.Constraint]
	value := p.facts.Value(d.Constraint)
	if len(value.Solved) == 1 && constraint.TakesValue(held) && !held.Relation && !isGeneral(p, held) {
		return "already " + words.Figure(value.Solved[0]) + words.DegreesIf(value.IsAngle)
	}
	return "already holds"
}

// isGeneral reports whether what the constraint measures is an accident of random positions.
func isGeneral(p *pass, c *analysis.Constraint) bool {
	return (!c.Stated || constraint.HasFormula(c)) && slices.ContainsFunc(c.Operands, func(g int) bool { return p.model.Geometries[g].General })
}

const keptForDistance = "deleting may leave a distance between things that are not held parallel"

var smallNumbers = []string{3: "three", "four", "five", "six", "seven", "eight", "nine", "ten"}

// advice says what may be deleted.
func advice(p *pass, d analysis.Dependency, implication model.Implication) string {
	members := len(implication.From) + 1
	spare := spareMembers(p, implication)
	isNeeded := func(c int) bool { return !spare[c] || p.fix.MayHoldParallel(c) }
	switch {
	case p.describe.IsPartial(d):
		return "the rest of it is needed, so deleting it would free the model"
	case !d.Local:
		return "that is shown only at this position, so deleting one may free the model"
	case p.fix.IsTravelled(d.Constraint):
		return "it adds no stiffness, but a `travel` names it"
	case p.fix.UpholdsDistance(p.ctx, []int{d.Constraint}):
		return "it adds no stiffness, but " + keptForDistance
	case p.model.Constraints[d.Constraint].Fixes():
		return "it stops no further motion, but as a support it may carry load"
	case !implication.Proved:
		return "the rest of the model is proved to imply it, so it can go"
	case members == 1 || p.describe.Equations(d.Constraint) > 1 || slices.ContainsFunc(implication.From, isNeeded):
		return "it can go"
	case members == 2:
		return "either one can go"
	case members < len(smallNumbers):
		return "any one of the " + smallNumbers[members] + " can go"
	}
	return fmt.Sprintf("any one of the %d can go", members)
}

// spareMembers has an entry for each constraint of a circuit. It is true for those
// that are proved able to go, one at a time.
func spareMembers(p *pass, implication model.Implication) map[int]bool {
	spare := map[int]bool{}
	for _, relief := range implication.Reliefs {
		spare[relief.Constraint] = relief.Proved && p.describe.Equations(relief.Constraint) == 1
	}
	return spare
}

func groupAdvice(p *pass, group []analysis.Dependency) string {
	deletable := deletable(p, group)
	if p.fix.UpholdsDistance(p.ctx, deletable) {
		return "some add no stiffness, but " + keptForDistance
	}
	if len(deletable) > 0 && p.model.Constraints[deletable[0]].Fixes() {
		return fmt.Sprintf("%d of them %s no further motion, but a support may carry load",
			len(deletable), words.Agree(len(deletable), "stops", "stop"))
	}
	switch len(deletable) {
	case len(group):
		return words.Agree(len(group)-1, "both", fmt.Sprint("all ", len(group))) + " can go"
	case 0:
		return "deleting any of them may free the model"
	}
	return fmt.Sprintf("%d of them can go; deleting another may free the model", len(deletable))
}

// redundantFixes puts a safe deletion first, and a roller before any other deletion.
func redundantFixes(ctx context.Context, p *pass, group []analysis.Dependency, implication model.Implication) []Fix {
	first := group[0]
	var own []Fix
	if deletable := deletable(p, group); len(deletable) > 0 {
		own = p.fix.DeleteRedundant(ctx, deletable, implication)
	} else if len(group) == 1 {
		own = p.fix.Delete(ctx, []int{first.Constraint}, fix.MayFree)
	}
	rollers := p.fix.Rollers(ctx, first, implication)
	fixes := slices.Concat(rollers, own)
	if first.Local && !p.model.Constraints[first.Constraint].Fixes() {
		fixes = slices.Concat(own, rollers)
	}
	if isRelieved(ctx, p, group) {
		// It comes before any deletion that is not proved harmless.
		at := 0
		if len(fixes) > 0 && fixes[0].Safe {
			at = 1
		}
		fixes = slices.Insert(fixes, at, p.fix.SelfAlign(ctx)...)
	}
	spare := spareMembers(p, implication)
	for _, c := range implication.From[:min(len(implication.From), mostRelated)] {
		// What is listed beyond the circuit is needed, and would leave the redundancy as it is.
		switch isSpare, inCircuit := spare[c]; {
		case isSpare:
			fixes = append(fixes, p.fix.Delete(ctx, []int{c}, " instead")...)
		case inCircuit:
			fixes = append(fixes, p.fix.Delete(ctx, []int{c}, " instead"+fix.MayFree)...)
		}
	}
	return append(fixes, p.fix.Expect("redundant")...)
}

// repairable gives the constraints that Repair is to try.
func repairable(p *pass) []int {
	if !p.meets(wholeModel) || p.silenced.skips(redundantRule.Code) || p.fix.ExpectsRedundancy() {
		return nil
	}
	return slices.DeleteFunc(deletable(p, redundancies(p)), func(c int) bool {
		return p.silenced.silences(redundantRule.Code, p.model.Constraints[c].Span.Line)
	})
}
