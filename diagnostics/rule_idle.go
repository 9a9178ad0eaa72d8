package diagnostics

import (
	"context"
	"fmt"

	"riglint/internal/model"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

var idleRule = Rule{
	Code:     "idle",
	Severity: Warning,
	Summary:  "A body can move while all that it is jointed to stands still.",
	needs:    wholeModel,
	find:     findIdle,
}

func findIdle(p *pass) error {
	for _, group := range shown(p, p.facts.Linkage().Idle, func(idle model.IdleBody) place { return p.geometryPlace(idle.Body) }) {
		p.add(idleFinding(p, group))
	}
	return nil
}

// idleFinding tells of the idle bodies that one place in the file declares.
func idleFinding(p *pass, group []model.IdleBody) Finding {
	first := group[0]
	body := &p.model.Geometries[first.Body]
	verb := "slide"
	switch {
	case first.Turns && first.Freedoms == 1:
		verb = "spin"
	case first.Turns:
		verb = "move"
	}
	finding := Finding{
		Span: body.Span,
		Message: fmt.Sprintf("%s can %s while %s stand still (%s)",
			body.Name, verb, p.describe.Geometries(first.Others, words.MostNamed), describe.DegreesOfFreedom(first.Freedoms)),
		Label:   body.Name + " is idle",
		Related: relatedConstraints(p, first.Joints, "lets it "+verb),
		Notes: []string{fmt.Sprintf("nothing drives that motion; tighten one of its joints or, if it does no harm, add `expect dof %d`",
			describe.DOF(p.facts))},
		fixes: func(context.Context) []Fix { return p.fix.Expect("dof") },
	}
	if len(group) > 1 {
		names := words.List(group, words.MostNamed, func(idle model.IdleBody) string { return p.model.Geometries[idle.Body].Name })
		finding.Notes = append([]string{finding.Message}, finding.Notes...)
		finding.Message = names + " can each move while all that it is jointed to stands still"
	}
	return finding
}
