package diagnostics

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"riglint/analysis"
)

// answered reports whether a question has an answer, and says in the text if that would cost too much.
func (r *Report) answered(label string, err error) bool {
	if errors.Is(err, analysis.ErrUndecided) {
		r.row(label, "undecided: the model is too large")
	}
	return err == nil
}

func genericSection(ctx context.Context, r *Result, report *Report) error {
	report.heading("In general position")
	flexes, redundant, err := r.Facts.GenericCounts(ctx)
	if report.answered("flexes, redundant", err) {
		report.set("genericFlexes", flexes)
		report.set("genericRedundant", redundant)
		report.row("flexes", besideSolved(flexes, r.Facts.Flexes))
		report.row("redundant", besideSolved(redundant, r.Facts.Redundant))
	}
	return errors.Join(unlessOpen(err), reportUnique(ctx, r, report), reportConstructible(ctx, r, report))
}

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

func reportUnique(ctx context.Context, r *Result, report *Report) error {
	m := r.model()
	if m.Periodic() || len(m.Geometries) == 0 ||
		slices.ContainsFunc(m.Geometries, func(g analysis.Geometry) bool { return !g.IsPoint() }) ||
		slices.ContainsFunc(m.Constraints, func(c analysis.Constraint) bool { return c.Kind != analysis.PointDistance && !c.Directs() }) {
		return nil
	}
	u, err := r.Facts.Uniqueness(ctx)
	if holds, decided := u.Holds(); err == nil && decided {
		report.set("unique", holds)
		report.row("unique", fmt.Sprintf("%-7s %s", yesOrNo(holds), r.whyShapes(u)))
	} else if err == nil {
		report.row("unique", "undecided: "+r.whyShapes(u))
	}
	return err
}

func reportConstructible(ctx context.Context, r *Result, report *Report) error {
	possible, err := r.Facts.Constructible(ctx)
	if report.answered("constructible", err) && len(r.model().Geometries) > 0 {
		why := "it does not split into triangles"
		if possible {
			why = "ruler and compasses can draw it triangle by triangle"
		}
		report.set("constructible", possible)
		report.row("constructible", fmt.Sprintf("%-7s %s", yesOrNo(possible), why))
	}
	return unlessOpen(err)
}

func partsSection(ctx context.Context, r *Result, report *Report) error {
	report.heading("Parts")
	rigid, rigidErr := r.Facts.RigidParts(ctx)
	if report.answered("rigid", rigidErr) {
		r.reportParts(report, "rigidParts", "rigid", rigid, true)
	}
	generic, genericErr := r.Facts.GenericRigidParts(ctx)
	if report.answered("rigid in general", genericErr) {
		r.reportParts(report, "genericRigidParts", "rigid in general", generic, rigidErr != nil || !sameParts(rigid, generic))
	}
	b, err := r.Facts.Boundedness(ctx)
	if report.answered("bounded", err) && b.Exact {
		r.reportParts(report, "boundedParts", "bounded", b.Parts, true)
		if b.GenericParts != nil {
			r.reportParts(report, "genericBoundedParts", "bounded in general", b.GenericParts, !sameParts(b.Parts, b.GenericParts))
		}
	}
	return errors.Join(unlessOpen(rigidErr), unlessOpen(genericErr), unlessOpen(err))
}

func sameParts(a, b [][]int) bool { return slices.EqualFunc(a, b, slices.Equal) }

// reportParts gives sets of points in full in the JSON and, if they are news, the largest in the text.
func (r *Result) reportParts(report *Report, key, label string, parts [][]int, news bool) {
	names := make([][]string, len(parts))
	for i, part := range parts {
		for _, g := range part {
			names[i] = append(names[i], r.model().Geometries[g].Name)
		}
	}
	if report.set(key, names); !news {
		return
	}
	report.row(label, countOrNone(len(parts), "part"))
	largest := slices.SortedStableFunc(slices.Values(parts), func(a, b []int) int { return len(b) - len(a) })
	for _, part := range largest[:min(len(largest), mostNoted)] {
		report.line("  " + r.geometryNames(part, mostNoted))
	}
	if len(parts) > mostNoted {
		report.line(fmt.Sprintf("  and %d more", len(parts)-mostNoted))
	}
}
