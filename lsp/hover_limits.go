package lsp

import (
	"context"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

// equationsOf says how many equations constraint c counts as.
func (h *hovering) equationsOf(c int) string {
	held := &h.model.Constraints[c]
	count := words.Count(h.model.Equations(held), "equation")
	if constraint.IsLimit(held) {
		return count + " while it is engaged"
	}
	return count
}

// limitWords comes before the value of a cable or a strut, and is empty for any other constraint.
func limitWords(c *analysis.Constraint) string {
	return map[constraint.Sense]string{constraint.AtMost: "at most", constraint.AtLeast: "at least"}[constraint.Of(c).Sense]
}

// describeStanding says whether a constraint is needed, and what it bears of the prestress.
func (h *hovering) describeStanding(ctx context.Context, c int) {
	describer := describe.New(h.model, h.facts)
	switch limit := model.FindLimit(h.facts.Limits, c); {
	case limit == nil:
		h.describeDependence(ctx, c)
	case limit.Engaged:
		h.say("%s it is at its limit, and the rest of the model can load it.", h.strong("Engaged:"))
	default:
		h.verbatim("Slack", describer.WhySlack(*limit)+".")
	}
	if prestress, err := h.facts.Prestress(ctx); err == nil && prestress.Forces[c] != 0 {
		h.say("%s %s, where the largest force is 1. The model is %s.", h.strong("Prestress:"), describe.Force(prestress.Forces[c]), describer.Stability(prestress))
	}
}
