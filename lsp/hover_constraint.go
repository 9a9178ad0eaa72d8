package lsp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/words"
)

// describeConstraint writes about the constraints that one text makes.
func (h *hovering) describeConstraint(here []int) {
	c := mostTelling(h.facts, here)
	constraint := &h.model.Constraints[c]
	h.heading(h.labelled(c))
	h.say("%s: %s.%s", h.kindOf(constraint), h.equationsOf(c), h.valuesOf(c))
	h.describeJoint(c)
	if h.facts != nil && !h.facts.Solved {
		h.describeConflict(c)
	}
	h.onDemand(func(ctx context.Context, part *hovering) { part.describeStanding(ctx, c) })
	h.onDemand(func(ctx context.Context, part *hovering) {
		part.verbatim("Symmetry", part.result.DescribeOrbit(ctx, c)...)
	})
	if len(here) > 1 {
		h.say("This text makes %d constraints: %s.", len(here),
			words.List(here, mostListed, func(c int) string { return h.code(h.model.Describe(c)) }))
	}
}

func (h *hovering) kindOf(c *analysis.Constraint) string {
	return constraint.Title(c, h.model.Geometries, h.model.Cone > 0, h.geometryName)
}

func (h *hovering) valuesOf(c int) string {
	constraint := &h.model.Constraints[c]
	if h.facts == nil {
		return ""
	}
	value := h.facts.Value(c)
	drawn, required := quantity(value.Drawn, value.IsAngle), quantity(value.Required, value.IsAngle)
	switch general := inGeneralPosition(h.model, constraint); {
	case constraint.Formula != nil:
		return h.formulaOf(c, drawn, required)
	case value.Required == nil:
		return ""
	case limitWords(constraint) != "" && (constraint.Stated || !general):
		return fmt.Sprintf(" Drawn %s, required to be %s %s.", drawn, limitWords(constraint), required)
	case general && constraint.Stated:
		return fmt.Sprintf(" Required %s.", required)
	case general:
		return " Its points are in general position, so it has no particular value."
	case constraint.Stated:
		return fmt.Sprintf(" Drawn %s, required %s.", drawn, required)
	}
	return fmt.Sprintf(" Drawn %s, and required to stay so.", drawn)
}

// formulaOf words the value of a constraint with measures, which has a number only once the model is solved.
func (h *hovering) formulaOf(c int, drawn, required string) string {
	const figures = 6
	held := &h.model.Constraints[c]
	source := h.code(constraint.FormulaSource(held, h.model.Geometries, func(x float64) string { return significant(x, figures) }))
	switch {
	case inGeneralPosition(h.model, held):
		return fmt.Sprintf(" Required %s.", source)
	case !h.facts.Solved:
		return fmt.Sprintf(" Drawn %s, required %s.", drawn, source)
	}
	return fmt.Sprintf(" Drawn %s, required %s, which solves to %s.", drawn, source, required)
}

func (h *hovering) labelled(c int) string {
	if label := h.model.Constraints[c].Label; label != "" {
		return label + ": " + h.model.Describe(c)
	}
	return h.model.Describe(c)
}

func (h *hovering) constraintPlace(c int) string {
	return fmt.Sprintf("%s (line %d)", h.code(h.labelled(c)), h.model.Constraints[c].Span.Line+1)
}

func without(constraints []int, c int) []int {
	return slices.DeleteFunc(slices.Clone(constraints), func(other int) bool { return other == c })
}

func (h *hovering) describeConflict(c int) {
	conflict := conflictOf(h.facts, c)
	switch {
	case conflict == nil:
		h.say("Whether it is redundant is not judged while the model has a conflict.")
	case len(conflict.Constraints) == 1:
		h.say("%s the solver could not meet it.", h.strong("In conflict:"))
	default:
		h.say("%s the solver could not meet it together with %s.", h.strong("In conflict:"),
			words.List(without(conflict.Constraints, c), mostListed, h.constraintPlace))
	}
}

func (h *hovering) describeDependence(ctx context.Context, c int) {
	circuit := h.facts.Circuits(c)[0]
	if circuit == nil {
		h.say("%s it does not follow from the others.", h.strong("Independent:"))
		return
	}
	// A long list is cut short, so its chief members come first.
	long := len(circuit) > mostListed+2
	circuit = slices.SortedFunc(slices.Values(circuit), func(a, b analysis.Member) int {
		if long && a.Share != b.Share {
			return cmp.Compare(b.Share, a.Share)
		}
		return a.Constraint - b.Constraint
	})
	var others []int
	var share float64
	for _, member := range circuit {
		if member.Constraint == c {
			share = member.Share
		} else {
			others = append(others, member.Constraint)
		}
	}
	proved := false
	if d := dependencyOf(h.facts, c); d != nil {
		implication := h.facts.Implication(ctx, *d)
		proved = implication.Proved
		if !slices.Equal(implication.From, slices.Sorted(slices.Values(others))) {
			others = implication.From
		}
	}
	if others == nil {
		h.say("%s to first order it holds by itself, however the model moves.", h.strong("Dependent:"))
		return
	}
	verdict, reason := h.dependence(c, proved)
	h.say("%s %s %s.", h.strong(verdict+":"), reason, words.List(others, mostListed, h.constraintPlace))
	const percent, figures = 100, 3
	h.say("It carries %s%% of their self-stress.", significant(percent*share, figures))
}

// dependence words the standing of a constraint that has a circuit, up to the list of the
// others. That list may be proved to imply it.
func (h *hovering) dependence(c int, proved bool) (verdict, reason string) {
	blocks := slices.ContainsFunc(h.facts.Mechanisms, func(m analysis.Mechanism) bool {
		_, found := slices.BinarySearch(m.Blocking, c)
		return found
	})
	equations := h.model.Equations(&h.model.Constraints[c])
	switch d := dependencyOf(h.facts, c); {
	case d != nil && d.Blocks >= 0, d == nil && blocks:
		return "Dependent to first order only", "it blocks a shaky motion together with"
	case d == nil:
		return "Part of a redundancy", "it forms a dependent set with"
	case d.Equations < equations && !proved:
		return "Partly redundant", fmt.Sprintf("it is needed, but to first order repeats %d of its %d equations from", d.Equations, equations)
	case d.Equations < equations:
		return "Partly redundant", fmt.Sprintf("it is needed, but repeats %d of its %d equations from", d.Equations, equations)
	case !d.Local:
		return "Redundant to first order", "deleting it may still free the model. At this position it follows from"
	case !proved:
		return "Redundant", "the rest of the model implies it. To first order it follows from"
	}
	return "Redundant", "it follows from"
}
