package report

import (
	"context"

	"riglint/internal/model"
	"riglint/internal/words/describe"
)

// force is one entry of the prestress in JSON.
type force struct {
	Constraint string  `json:"constraint"`
	Line       int     `json:"line"`
	Force      float64 `json:"force"`
}

func limitSection(ctx context.Context, s *subject, report *Report) error {
	limits := s.facts.Limits
	if limits == nil {
		return nil
	}
	slack := model.Slack(limits)
	report.set("slack", len(slack))
	report.heading("Cables and struts")
	report.row("engaged", len(limits)-len(slack))
	report.row("slack", len(slack))
	report.lines(len(slack), func(i int) string {
		return atLine(s.model.Constraints[slack[i].Constraint].Span.Line, s.describe.Slack(slack[i]))
	})
	prestress, err := s.facts.Prestress(ctx)
	if err != nil {
		return describe.UnlessOpen(err)
	}
	var forces []force
	for c, size := range prestress.Forces {
		if size != 0 {
			forces = append(forces, force{s.describe.Constraint(c), s.model.Constraints[c].Span.Line + 1, size})
		}
	}
	report.set("superStable", prestress.SuperStable)
	report.set("prestress", forces)
	report.heading("Prestress")
	report.line("The model is " + s.describe.Stability(prestress) + ".")
	report.lines(len(forces), func(i int) string {
		return atLine(forces[i].Line-1, forces[i].Constraint+": "+describe.Force(forces[i].Force))
	})
	return nil
}
