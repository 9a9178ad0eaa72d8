package describe

import (
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/words"
)

// Conflict is the headline of a conflict: its likeliest slip, and how that fails.
func (d *Describer) Conflict(conflict analysis.Conflict) string {
	name := d.Constraint(conflict.Slip)
	claim, doubt := "cannot be met", "was not met"
	if len(conflict.Constraints) > 1 {
		others := words.Count(len(conflict.Constraints)-1, "other constraint")
		claim, doubt = "conflicts with "+others, "may conflict with "+others
	}
	misfit := words.Figure(conflict.Misfit) + words.DegreesIf(conflict.MisfitIsAngle)
	switch {
	case IsMisdrawn(conflict):
		return name + " is drawn " + d.WrongSide(conflict.Redrawing, conflict.Slip) + ", and so " + claim
	case conflict.Collapses && constraint.HasFormula(&d.model.Constraints[conflict.Worst]):
		return name + " " + claim + ": they fit only where the formula of " + d.Constraint(conflict.Worst) + " gives " + d.outOfRange(conflict.Worst)
	case conflict.Collapses:
		return name + " " + claim + ": they fit only with two points at the same place"
	case conflict.Settled:
		return name + " " + claim + ": the least misfit is " + misfit
	default:
		return name + " " + doubt + ": the solver gave up at a misfit of " + misfit
	}
}

// outOfRange says what the formula of constraint c fails to give.
func (d *Describer) outOfRange(c int) string {
	switch {
	case !d.facts.Value(c).IsAngle:
		return "no positive length"
	case d.model.Dim > 2:
		return "no angle from 0 to 180 degrees, or one that lines up the two directions, which in space is no single equation"
	}
	return "no angle from 0 to 180 degrees"
}

// IsMisdrawn reports whether the likeliest cause of a conflict is the side on which its slip is drawn.
func IsMisdrawn(conflict analysis.Conflict) bool {
	r := conflict.Redrawing
	return r != nil && r.Likely && slices.Contains(Misdrawn(r), conflict.Slip)
}

// Misdrawn lists the constraints whose side a redrawing changes, ascending.
func Misdrawn(r *model.Redrawing) []int {
	return slices.Sorted(slices.Values(slices.Concat(r.Reversed, r.Supplements)))
}

// WrongSide says how one of the Misdrawn constraints is drawn.
func (d *Describer) WrongSide(r *model.Redrawing, c int) string {
	switch {
	case slices.Contains(r.Supplements, c):
		return "on the other side of 90°"
	case d.facts.Value(c).IsAngle:
		return "in the opposite sense"
	default:
		return "on the opposite side"
	}
}
