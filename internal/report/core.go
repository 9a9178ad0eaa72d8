package report

import (
	"context"
	"fmt"

	"riglint/internal/words"
	"riglint/internal/words/describe"
)

func sizeSection(_ context.Context, s *subject, report *Report) error {
	model := s.model
	report.set("solved", s.facts.Solved)
	report.heading("Model")
	if s.broken {
		report.set("incomplete", true)
		report.line("Lines with errors are left out of all that follows.")
	}
	for _, size := range []struct {
		key, label string
		value      int
	}{
		{"dim", "dimension", model.Dim},
		{"geometries", "geometries", len(model.Geometries)},
		{"constraints", "constraints", len(model.Constraints)},
		{"freedoms", "freedoms", s.facts.Freedoms},
		{"equations", "equations", s.facts.Equations},
	} {
		report.set(size.key, size.value)
		report.row(size.label, size.value)
	}
	report.row("tolerance", words.Figure(model.Tolerance))
	return nil
}

func conflictSection(_ context.Context, s *subject, report *Report) error {
	report.heading("Conflicts")
	report.lines(len(s.facts.Conflicts), func(i int) string {
		conflict := s.facts.Conflicts[i]
		return atLine(s.model.Constraints[conflict.Slip].Span.Line, s.describe.Conflict(conflict))
	})
	return nil
}

func rankSection(_ context.Context, s *subject, report *Report) error {
	facts := s.facts
	report.set("rank", facts.Rank)
	report.set("dof", describe.DOF(facts))
	report.set("rigidMotions", facts.RigidMotions)
	report.set("flexes", facts.Flexes)
	report.set("redundant", facts.Redundant)
	report.heading("At the solved position")
	row := func(label string, value int, meaning string) {
		report.row(label, fmt.Sprintf("%-7d %s", value, meaning))
	}
	row("rank", facts.Rank, "independent equations")
	row("degrees of freedom", describe.DOF(facts), "freedoms - rank")
	row("rigid motions", facts.RigidMotions, "ways to move as a whole")
	row("flexes", facts.Flexes, "freedoms - rank - rigid motions")
	row("redundant", facts.Redundant, "equations - rank")
	return nil
}

func motionSection(_ context.Context, s *subject, report *Report) error {
	facts := s.facts
	report.set("motion", facts.Motion)
	report.set("motionProof", facts.MotionProof)
	report.heading("Motion")
	report.row("verdict", facts.Motion)
	report.row("argument", facts.MotionProof)
	report.lines(len(facts.Mechanisms), func(i int) string {
		return atLine(s.model.Geometries[facts.Mechanisms[i].Lead].Span.Line, s.describe.Mechanism(i))
	})
	report.lines(len(facts.Weaknesses), func(i int) string {
		weakness := facts.Weaknesses[i]
		return atLine(s.model.Geometries[weakness.Lead].Span.Line, s.describe.Weakness(weakness))
	})
	return nil
}

func dependencySection(ctx context.Context, s *subject, report *Report) error {
	dependencies := s.facts.Dependencies
	if len(dependencies) == 0 {
		return nil
	}
	report.heading("Dependent constraints")
	report.lines(len(dependencies), func(i int) string {
		d := dependencies[i]
		text := s.describe.Dependence(d, s.facts.Implication(ctx, d))
		if d.Blocks >= 0 {
			text += ", and blocks a shaky motion"
		}
		return atLine(s.model.Constraints[d.Constraint].Span.Line, text)
	})
	return nil
}

func atLine(line int, text string) string { return fmt.Sprintf("line %d: %s", line+1, text) }
