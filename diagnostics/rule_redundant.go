package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

var redundantRule = Rule{
	Code:     "redundant",
	Severity: Warning,
	Summary:  "A constraint follows from earlier ones, wholly or in part.",
	needs:    solution,
	find:     findRedundant,
}

func findRedundant(p *pass) error {
	groups := shown(p, redundancies(p), p.dependencyPlace)
	if len(groups) == 0 {
		return nil
	}
	firsts := make([]int, len(groups))
	for i, group := range groups {
		firsts[i] = group[0].Constraint
	}
	for i, circuit := range p.facts.Circuits(firsts...) {
		p.add(redundantFinding(p.ctx, p, groups[i], describe.OthersIn(circuit, firsts[i])))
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
		if d.Local && !p.describe.IsPartial(d) {
			constraints = append(constraints, d.Constraint)
		}
	}
	return constraints
}

// redundantFinding tells of the dependencies that one place in the file makes.
// others is the rest of the first one's circuit.
func redundantFinding(ctx context.Context, p *pass, group []analysis.Dependency, others []int) Finding {
	first := group[0]
	finding := Finding{
		Span:    p.model.Constraints[first.Constraint].Span,
		Message: p.describe.Dependence(first, len(others)),
		Label:   alreadyHeld(p, first),
		Related: relatedConstraints(p, others, "is in the dependent set"),
		fixes:   func(ctx context.Context) []Fix { return redundantFixes(ctx, p, group, others) },
	}
	closes := whereItCloses(p, first.Constraint, others)
	if len(group) == 1 {
		finding.Message += whenItFollows(ctx, p, group, len(others) > 0) + closes
		finding.Notes = []string{advice(ctx, p, first, others)}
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
	finding.Message = fmt.Sprintf("%d constraints made here %s others%s: %s", len(group), follow(p, group), whenItFollows(ctx, p, group, false), instances(words.MostNamed))
	finding.Label = fmt.Sprintf("%d times", len(group))
	finding.Notes = []string{example + closes, groupAdvice(ctx, p, group)}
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
	return !c.Stated && slices.ContainsFunc(c.Operands, func(g int) bool { return p.model.Geometries[g].General })
}

const keptForDistance = "deleting may leave a distance between things that are not held parallel"

var smallNumbers = []string{3: "three", "four", "five", "six", "seven", "eight", "nine", "ten"}

// advice says what may be deleted.
func advice(ctx context.Context, p *pass, d analysis.Dependency, others []int) string {
	members := len(others) + 1
	switch {
	case p.describe.IsPartial(d):
		return "the rest of it is needed, so deleting it would free the model"
	case !d.Local:
		return "that is shown only at this position, so deleting one may free the model"
	case p.fix.UpholdsDistance(ctx, []int{d.Constraint}):
		return "it adds no stiffness, but " + keptForDistance
	case members == 1 || p.describe.Equations(d.Constraint) > 1 ||
		slices.ContainsFunc(others, func(c int) bool { return p.describe.Equations(c) > 1 || p.fix.MayHoldParallel(c) }):
		return "it can go"
	case members == 2:
		return "either one can go"
	case members < len(smallNumbers):
		return "any one of the " + smallNumbers[members] + " can go"
	}
	return fmt.Sprintf("any one of the %d can go", members)
}

func groupAdvice(ctx context.Context, p *pass, group []analysis.Dependency) string {
	deletable := deletable(p, group)
	if p.fix.UpholdsDistance(ctx, deletable) {
		return "some add no stiffness, but " + keptForDistance
	}
	switch len(deletable) {
	case len(group):
		return words.Agree(len(group)-1, "both", fmt.Sprint("all ", len(group))) + " can go"
	case 0:
		return "deleting any of them may free the model"
	}
	return fmt.Sprintf("%d of them can go; deleting another may free the model", len(deletable))
}

func redundantFixes(ctx context.Context, p *pass, group []analysis.Dependency, others []int) []Fix {
	var fixes []Fix
	first := group[0]
	if deletable := deletable(p, group); len(deletable) > 0 {
		fixes = p.fix.Delete(ctx, deletable, "")
		for i := range fixes {
			fixes[i].Safe = p.fix.IsSafe(ctx, deletable)
		}
	} else if len(group) == 1 {
		fixes = append(p.fix.Rollers(ctx, first), p.fix.Delete(ctx, []int{first.Constraint}, ", which may free the model")...)
	}
	for _, c := range others[:min(len(others), mostRelated)] {
		caution := " instead"
		if !first.Local || p.describe.Equations(c) > 1 {
			caution += ", which may free the model"
		}
		fixes = append(fixes, p.fix.Delete(ctx, []int{c}, caution)...)
	}
	return append(fixes, p.fix.Expect("redundant")...)
}

// repairable gives the constraints that Repair is to try.
func repairable(p *pass) []int {
	// Where the author expects some redundancy, only they know which.
	expectsSome := slices.ContainsFunc(p.model.Expectations, func(e analysis.Expectation) bool {
		return e.Subject == "redundant" && e.Count > 0
	})
	if !p.meets(wholeModel) || p.silenced.skips(redundantRule.Code) || expectsSome {
		return nil
	}
	return slices.DeleteFunc(deletable(p, redundancies(p)), func(c int) bool {
		return p.silenced.silences(redundantRule.Code, p.model.Constraints[c].Span.Line)
	})
}
