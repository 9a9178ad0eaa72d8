package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
)

var redundantRule = Rule{
	Code:     "redundant",
	Severity: Warning,
	Summary:  "A constraint follows from earlier ones, wholly or in part.",
	needs:    solution,
	find:     findRedundant,
}

func findRedundant(p *pass) error {
	groups := shown(p, p.redundancies(), p.dependencyPlace)
	if len(groups) == 0 {
		return nil
	}
	firsts := make([]int, len(groups))
	for i, group := range groups {
		firsts[i] = group[0].Constraint
	}
	for i, circuit := range p.Facts.Circuits(firsts...) {
		p.add(p.redundantFinding(p.ctx, groups[i], othersIn(circuit, firsts[i])))
	}
	return nil
}

// redundancies leaves out the dependencies that block a shaky motion.
func (r *Result) redundancies() []analysis.Dependency {
	return slices.DeleteFunc(slices.Clone(r.Facts.Dependencies), func(d analysis.Dependency) bool { return d.Blocks >= 0 })
}

func (p *pass) dependencyPlace(d analysis.Dependency) place { return p.constraintPlace(d.Constraint) }

func othersIn(circuit []analysis.Member, c int) []int {
	others := make([]int, 0, len(circuit))
	for _, member := range circuit {
		if member.Constraint != c {
			others = append(others, member.Constraint)
		}
	}
	slices.Sort(others)
	return others
}

func (r *Result) equations(c int) int { return r.model().Equations(&r.model().Constraints[c]) }

func (r *Result) isPartial(d analysis.Dependency) bool {
	return d.Equations < r.equations(d.Constraint)
}

// deletable gives the constraints that are proved to add nothing.
func (r *Result) deletable(dependencies []analysis.Dependency) []int {
	var constraints []int
	for _, d := range dependencies {
		if d.Local && !r.isPartial(d) {
			constraints = append(constraints, d.Constraint)
		}
	}
	return constraints
}

// redundantFinding tells of the dependencies that one place in the file makes.
// others is the rest of the first one's circuit.
func (r *Result) redundantFinding(ctx context.Context, group []analysis.Dependency, others []int) Finding {
	first := group[0]
	finding := Finding{
		Span:    r.model().Constraints[first.Constraint].Span,
		Message: r.dependence(first, len(others)),
		Label:   r.alreadyHeld(first),
		Related: r.relatedConstraints(others, "is in the dependent set"),
		fixes:   func(ctx context.Context) []Fix { return r.redundantFixes(ctx, group, others) },
	}
	closes := r.whereItCloses(first.Constraint, others)
	if len(group) == 1 {
		finding.Message += r.whenItFollows(ctx, group, len(others) > 0) + closes
		finding.Notes = []string{r.advice(ctx, first, others)}
		if len(others) > 0 {
			finding.Notes[0] = "with: " + r.constraintPlaces(others) + "; " + finding.Notes[0]
		}
		return finding
	}

	instances := func(most int) string {
		return list(group, most, func(d analysis.Dependency) string { return r.constraintName(d.Constraint) })
	}
	example := finding.Message
	if len(others) > 0 {
		example += ": " + r.constraintPlaces(others)
	}
	finding.Message = fmt.Sprintf("%d constraints made here %s others%s: %s", len(group), r.follow(group), r.whenItFollows(ctx, group, false), instances(mostNamed))
	finding.Label = fmt.Sprintf("%d times", len(group))
	finding.Notes = []string{example + closes, r.groupAdvice(ctx, group)}
	if len(group) > mostNamed+1 {
		finding.Notes = slices.Insert(finding.Notes, 0, "instances: "+instances(mostNoted))
	}
	return finding
}

func (r *Result) dependence(d analysis.Dependency, others int) string {
	name, partly, order := r.constraintName(d.Constraint), "", ""
	if r.isPartial(d) {
		partly = " partly"
	}
	if !d.Local {
		order = " to first order"
	}
	if others == 0 {
		return fmt.Sprintf("%s%s holds%s by itself, however the model moves", name, partly, order)
	}
	return fmt.Sprintf("%s%s follows%s from %s", name, partly, order, count(others, "other constraint"))
}

// follow is the verb for a group, as weak as its weakest member.
func (r *Result) follow(group []analysis.Dependency) string {
	verb := "follow"
	if slices.ContainsFunc(group, r.isPartial) {
		verb += " at least partly"
	}
	if slices.ContainsFunc(group, func(d analysis.Dependency) bool { return !d.Local }) {
		verb += " to first order"
	}
	return verb + " from"
}

func (r *Result) alreadyHeld(d analysis.Dependency) string {
	if r.isPartial(d) {
		return fmt.Sprintf("%d of its %d equations %s already met", d.Equations, r.equations(d.Constraint), agree(d.Equations, "is", "are"))
	}
	constraint := &r.model().Constraints[d.Constraint]
	value := r.Facts.Value(d.Constraint)
	if len(value.Solved) == 1 && takesValue(constraint) && !constraint.Relation && !r.isGeneral(constraint) {
		return "already " + figure(value.Solved[0]) + degreesIf(value.IsAngle)
	}
	return "already holds"
}

// takesValue reports whether the constraint's keyword may be followed by "= value".
func takesValue(c *analysis.Constraint) bool {
	return c.Keyword == "distance" || c.Keyword == "angle" || c.Keyword == "direction"
}

// isGeneral reports whether what the constraint measures is an accident of random positions.
func (r *Result) isGeneral(c *analysis.Constraint) bool {
	return !c.Stated && slices.ContainsFunc(c.Operands, func(g int) bool { return r.model().Geometries[g].General })
}

const keptForDistance = "deleting may leave a distance between things that are not held parallel"

var smallNumbers = []string{3: "three", "four", "five", "six", "seven", "eight", "nine", "ten"}

// advice says what may be deleted.
func (r *Result) advice(ctx context.Context, d analysis.Dependency, others []int) string {
	members := len(others) + 1
	switch {
	case r.isPartial(d):
		return "the rest of it is needed, so deleting it would free the model"
	case !d.Local:
		return "that is shown only at this position, so deleting one may free the model"
	case r.upholdsDistance(ctx, []int{d.Constraint}):
		return "it adds no stiffness, but " + keptForDistance
	case members == 1 || r.equations(d.Constraint) > 1 ||
		slices.ContainsFunc(others, func(c int) bool { return r.equations(c) > 1 || r.mayHoldParallel(c) }):
		return "it can go"
	case members == 2:
		return "either one can go"
	case members < len(smallNumbers):
		return "any one of the " + smallNumbers[members] + " can go"
	}
	return fmt.Sprintf("any one of the %d can go", members)
}

func (r *Result) groupAdvice(ctx context.Context, group []analysis.Dependency) string {
	deletable := r.deletable(group)
	if r.upholdsDistance(ctx, deletable) {
		return "some add no stiffness, but " + keptForDistance
	}
	switch len(deletable) {
	case len(group):
		return agree(len(group)-1, "both", fmt.Sprint("all ", len(group))) + " can go"
	case 0:
		return "deleting any of them may free the model"
	}
	return fmt.Sprintf("%d of them can go; deleting another may free the model", len(deletable))
}

func (r *Result) redundantFixes(ctx context.Context, group []analysis.Dependency, others []int) []Fix {
	var fixes []Fix
	first := group[0]
	if deletable := r.deletable(group); len(deletable) > 0 {
		fixes = r.deleteFix(ctx, deletable, "")
		for i := range fixes {
			fixes[i].Safe = r.isSafe(ctx, deletable)
		}
	} else if len(group) == 1 {
		fixes = append(r.rollerFixes(ctx, first), r.deleteFix(ctx, []int{first.Constraint}, ", which may free the model")...)
	}
	for _, c := range others[:min(len(others), mostRelated)] {
		caution := " instead"
		if !first.Local || r.equations(c) > 1 {
			caution += ", which may free the model"
		}
		fixes = append(fixes, r.deleteFix(ctx, []int{c}, caution)...)
	}
	return append(fixes, r.expectFix("redundant")...)
}
