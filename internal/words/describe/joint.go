package describe

import (
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/loop"
	"riglint/internal/model"
	"riglint/internal/words"
)

// mostInLoop is how many joints a headline names. A single loop that repeats equations seldom has more.
const mostInLoop = 6

// Joint names a joint with its kind: "hinge d", or "hinge Rocker Frame" if it has no label of its own.
func (d *Describer) Joint(c int) string {
	joint := &d.model.Constraints[c]
	name := d.Constraint(c)
	if name == joint.Label {
		return constraint.Of(joint).Pairing.Noun + " " + name
	}
	return name
}

// Changes gives "b a ball joint and c a cylindrical joint".
func (d *Describer) Changes(changes []model.JointChange) string {
	named := changes
	if len(changes) > words.MostNamed+1 {
		named = changes[:words.MostNamed-1]
	}
	var items []string
	for _, change := range named {
		items = append(items, d.Constraint(change.Constraint)+" "+words.WithArticle(constraint.PairingOf(change.Joint.Keyword).Noun))
	}
	if more := len(changes) - len(named); more > 0 {
		items = append(items, words.Count(more, "more joint")+" looser")
	}
	return words.And(items)
}

// causes has, for each cause, what is said of a loop, and what must be exact if it is not to bind.
var causes = map[loop.Cause]struct{ is, unless string }{
	loop.TooFewFreedoms: {"has too few freedoms", "its parts are made exactly to size"},
	loop.SharedAxis:     {"has two axes in line", "they are exactly in line"},
	loop.OneAxis:        {"has only one axis", "the joints are exactly in line"},
	loop.Planar:         {"is planar", "the axes are exactly parallel"},
	loop.Spherical:      {"is spherical", "the axes meet exactly in one place"},
	loop.OnlyShifts:     {"only slides", "its parts are made exactly to angle"},
	loop.ParallelAxes:   {"has parallel axes", "they are exactly parallel"},
}

// Repetition says how many equations of a joint repeat, round which loop, and why where that is known.
func (d *Describer) Repetition(dependency analysis.Dependency, implication model.Implication) (message string, notes []string) {
	repeats := d.repeats(dependency, implication)
	members := slices.Sorted(slices.Values(append([]int{dependency.Constraint}, implication.From...)))
	linkage := loop.Of(d.model, members, d.facts.Pose)
	joints := linkage.Joints
	if linkage.Loops == 0 {
		return repeats + " what " + words.Count(len(implication.From), "other constraint") + words.Agree(len(implication.From), " says", " say"), nil
	}
	subject := "the loop through " + d.loopNames(joints)
	if linkage.Loops > 1 {
		subject = "the linkage of " + d.loopNames(joints)
	}
	reason := linkage.Explain()
	cause := causes[reason.Cause]
	if reason.Repeats < dependency.Equations {
		notes = []string{"it will bind unless its parts are made exactly to size"}
		if reason.Repeats > 0 {
			notes = slices.Insert(notes, 0, fmt.Sprintf("it %s, which accounts for only %d of them", cause.is, reason.Repeats))
		}
		return repeats + " in " + subject, notes
	}
	if reason.Cause == loop.SharedAxis {
		cause.unless = d.Joint(joints[reason.Pair[0]]) + " and " + d.Joint(joints[reason.Pair[1]]) + " are exactly in line"
	}
	return subject + " " + cause.is + ", so " + repeats, []string{"it will bind unless " + cause.unless}
}

// repeats gives "3 of hinge d's 5 equations repeat".
func (d *Describer) repeats(dependency analysis.Dependency, implication model.Implication) string {
	c := dependency.Constraint
	text := fmt.Sprintf("%d of the %d equations of %s", dependency.Equations, d.Equations(c), d.Joint(c))
	switch {
	case !d.IsPartial(dependency):
		text = fmt.Sprintf("all %d equations of %s", dependency.Equations, d.Joint(c))
	case d.Constraint(c) == d.model.Constraints[c].Label:
		text = fmt.Sprintf("%d of %s's %d equations", dependency.Equations, d.Joint(c), d.Equations(c))
	}
	text += words.Agree(dependency.Equations, " repeats", " repeat")
	if !implication.Proved {
		text += " to first order"
	}
	return text
}

// loopNames names a loop by the labels of its joints if they all have one, and else by its bodies.
func (d *Describer) loopNames(joints []int) string {
	if !slices.ContainsFunc(joints, func(c int) bool { return d.Constraint(c) != d.model.Constraints[c].Label }) {
		return words.List(joints, mostInLoop, d.Constraint)
	}
	var bodies []int
	for _, c := range joints {
		bodies = append(bodies, d.model.Constraints[c].Operands...)
	}
	slices.Sort(bodies)
	return d.Geometries(slices.Compact(bodies), mostInLoop)
}
