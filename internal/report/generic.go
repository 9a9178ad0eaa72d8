package report

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

// answered reports whether a question has an answer, and says in the text if that would cost too much.
func (r *Report) answered(label string, err error) bool {
	if errors.Is(err, analysis.ErrUndecided) {
		r.row(label, "undecided: the model is too large")
	}
	return err == nil
}

func genericSection(ctx context.Context, s *subject, report *Report) error {
	report.heading("In general position")
	if s.facts.Limits != nil {
		report.line("Does not apply: which cables and struts hold depends on the position.")
		return nil
	}
	flexes, redundant, err := s.facts.GenericCounts(ctx)
	if errors.Is(err, analysis.ErrUndecided) && !model.OnlyPoints(s.model) {
		report.row("flexes, redundant", "undecided: the model is too large, or no regular position was found that meets its relations")
	} else if report.answered("flexes, redundant", err) {
		report.set("genericFlexes", flexes)
		report.set("genericRedundant", redundant)
		report.row("flexes", besideSolved(flexes, s.facts.Flexes))
		report.row("redundant", besideSolved(redundant, s.facts.Redundant))
	}
	return errors.Join(describe.UnlessOpen(err), reportUnique(ctx, s, report), reportConstructible(ctx, s, report))
}

// besideSolved gives a count in general position, and that at the solved position if it differs.
func besideSolved(generic, solved int) string {
	if generic == solved {
		return fmt.Sprint(generic)
	}
	return fmt.Sprintf("%-7d but %d in this special position", generic, solved)
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func reportUnique(ctx context.Context, s *subject, report *Report) error {
	m := s.model
	if m.Periodic() || len(m.Geometries) == 0 ||
		!model.OnlyTies(m, constraint.Bar, constraint.Slide) {
		return nil
	}
	u, err := s.facts.Uniqueness(ctx)
	if holds, decided := u.Holds(); err == nil && decided {
		report.set("unique", holds)
		report.row("unique", fmt.Sprintf("%-7s %s", yesOrNo(holds), s.describe.WhyShapes(u)))
	} else if err == nil {
		report.row("unique", "undecided: "+s.describe.WhyShapes(u))
	}
	return err
}

func reportConstructible(ctx context.Context, s *subject, report *Report) error {
	possible, err := s.facts.Constructible(ctx)
	if report.answered("constructible", err) && len(s.model.Geometries) > 0 {
		why := "it does not split into triangles"
		if possible {
			why = "ruler and compasses can draw it triangle by triangle"
		}
		report.set("constructible", possible)
		report.row("constructible", fmt.Sprintf("%-7s %s", yesOrNo(possible), why))
	}
	return describe.UnlessOpen(err)
}

func partsSection(ctx context.Context, s *subject, report *Report) error {
	report.heading("Parts")
	rigid, rigidErr := s.facts.RigidParts(ctx)
	if report.answered("rigid", rigidErr) {
		s.reportParts(report, "rigidParts", "rigid", rigid, true)
		if slices.ContainsFunc(s.model.Geometries, func(g shape.Geometry) bool { return shape.Offers(&g, shape.AsBody) }) {
			report.line("  these are sets of points, so a body counts only by those that it carries")
		}
	}
	generic, genericErr := s.facts.GenericRigidParts(ctx)
	if report.answered("rigid in general", genericErr) {
		s.reportParts(report, "genericRigidParts", "rigid in general", generic, rigidErr != nil || !sameParts(rigid, generic))
	}
	b, err := s.facts.Boundedness(ctx)
	if report.answered("bounded", err) && b.Exact {
		s.reportParts(report, "boundedParts", "bounded", b.Parts, true)
		if b.GenericParts != nil {
			s.reportParts(report, "genericBoundedParts", "bounded in general", b.GenericParts, !sameParts(b.Parts, b.GenericParts))
		}
	}
	return errors.Join(describe.UnlessOpen(rigidErr), describe.UnlessOpen(genericErr), describe.UnlessOpen(err))
}

func sameParts(a, b [][]int) bool { return slices.EqualFunc(a, b, slices.Equal) }

// reportParts gives sets of points in full in the JSON and, if they are news, the largest in the text.
func (s *subject) reportParts(report *Report, key, label string, parts [][]int, news bool) {
	names := make([][]string, len(parts))
	for i, part := range parts {
		for _, g := range part {
			names[i] = append(names[i], s.model.Geometries[g].Name)
		}
	}
	report.set(key, names)
	if !news {
		return
	}
	report.row(label, words.CountOrNone(len(parts), "part"))
	largest := slices.SortedStableFunc(slices.Values(parts), func(a, b []int) int { return len(b) - len(a) })
	for _, part := range largest[:min(len(largest), words.MostNoted)] {
		report.line("  " + s.describe.Geometries(part, words.MostNoted))
	}
	if len(parts) > words.MostNoted {
		report.line(fmt.Sprintf("  and %d more", len(parts)-words.MostNoted))
	}
}
