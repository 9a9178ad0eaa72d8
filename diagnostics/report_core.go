package diagnostics

import (
	"context"
	"fmt"
)

func sizeSection(_ context.Context, r *Result, report *Report) error {
	model := r.model()
	report.set("solved", r.Facts.Solved)
	report.heading("Model")
	if r.Broken() {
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
		{"freedoms", "freedoms", r.Facts.Freedoms},
		{"equations", "equations", r.Facts.Equations},
	} {
		report.set(size.key, size.value)
		report.row(size.label, size.value)
	}
	report.row("tolerance", figure(model.Tolerance))
	return nil
}

func conflictSection(_ context.Context, r *Result, report *Report) error {
	report.heading("Conflicts")
	report.lines(len(r.Facts.Conflicts), func(i int) string {
		conflict := r.Facts.Conflicts[i]
		return atLine(r.model().Constraints[conflict.Blamed()].Span.Line, r.conflictMessage(conflict))
	})
	return nil
}

func rankSection(_ context.Context, r *Result, report *Report) error {
	facts := r.Facts
	report.set("rank", facts.Rank)
	report.set("rigidMotions", facts.RigidMotions)
	report.set("flexes", facts.Flexes)
	report.set("redundant", facts.Redundant)
	report.heading("At the solved position")
	row := func(label string, value int, meaning string) {
		report.row(label, fmt.Sprintf("%-7d %s", value, meaning))
	}
	row("rank", facts.Rank, "independent equations")
	row("rigid motions", facts.RigidMotions, "ways to move as a whole")
	row("flexes", facts.Flexes, "freedoms - rank - rigid motions")
	row("redundant", facts.Redundant, "equations - rank")
	return nil
}

func motionSection(_ context.Context, r *Result, report *Report) error {
	facts := r.Facts
	report.set("motion", facts.Motion)
	report.set("motionProof", facts.MotionProof)
	report.heading("Motion")
	report.row("verdict", facts.Motion)
	report.row("argument", facts.MotionProof)
	report.lines(len(facts.Mechanisms), func(i int) string {
		return atLine(r.model().Geometries[facts.Mechanisms[i].Lead].Span.Line, r.describeMechanism(i))
	})
	report.lines(len(facts.Weaknesses), func(i int) string {
		finding := r.nearSingularFinding(facts.Weaknesses[i : i+1])
		return atLine(finding.Span.Line, finding.Message)
	})
	return nil
}

func dependencySection(_ context.Context, r *Result, report *Report) error {
	dependencies := r.Facts.Dependencies
	if len(dependencies) == 0 {
		return nil
	}
	report.heading("Dependent constraints")
	circuits := r.Facts.Circuits(constraintsOf(dependencies[:min(len(dependencies), mostNoted)])...)
	report.lines(len(dependencies), func(i int) string {
		d := dependencies[i]
		text := r.dependence(d, len(othersIn(circuits[i], d.Constraint)))
		if d.Blocks >= 0 {
			text += ", and blocks a shaky motion"
		}
		return atLine(r.model().Constraints[d.Constraint].Span.Line, text)
	})
	return nil
}

func atLine(line int, text string) string { return fmt.Sprintf("line %d: %s", line+1, text) }
