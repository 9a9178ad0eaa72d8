package describe

import (
	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/words"
)

// Conflict is the headline of a conflict: what cannot be met, by how much, and what would fit.
func (d *Describer) Conflict(conflict analysis.Conflict) string {
	c, others := conflict.Blamed(), len(conflict.Constraints)-1
	name, misfit := d.Constraint(c), words.Figure(conflict.Misfit)+words.DegreesIf(conflict.MisfitIsAngle)
	claim, doubt := name+" cannot be met", name+" was not met"
	if others > 0 {
		claim = name + " conflicts with " + words.Count(others, "other constraint")
		doubt = name + " may conflict with " + words.Count(others, "other constraint")
	}
	var message string
	switch {
	case conflict.Collapses:
		message = claim + ": they fit only with two points at the same place"
	case conflict.Settled:
		message = claim + ": the least misfit is " + misfit
	default:
		message = doubt + ": the solver gave up at a misfit of " + misfit
	}
	switch fit := d.Fit(conflict); {
	case fit == "":
	case constraint.TakesValue(&d.model.Constraints[c]):
		message += ", and a value of " + fit + " would fit"
	default:
		message += ", and the others allow " + fit + words.DegreesIf(d.facts.Value(c).IsAngle)
	}
	return message
}

// Fit is the source of the value that would fit, or empty.
func (d *Describer) Fit(conflict analysis.Conflict) string {
	if conflict.Fit == nil {
		return ""
	}
	return d.ValueSource(conflict.Fit, d.facts.Value(conflict.Blamed()).IsAngle)
}
