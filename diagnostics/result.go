package diagnostics

import (
	"context"

	"riglint/internal/fix"
	"riglint/internal/picture"
	"riglint/internal/report"
)

// What a Result gives besides its findings.
type (
	// Rewrite is a change to a whole file: its Edits, the Source after them, how many
	// things they Changed, and Notes on what was left as it was.
	Rewrite = fix.Rewrite
	// Report is the whole analysis of one model. String gives it as text, and MarshalJSON as an object.
	Report = report.Report
	// Picture says how to draw a result: its Format ("svg" or "html"), Title and View,
	// and which Flex and Stress to show.
	Picture = picture.Picture
)

// Fixes gives the ways to answer one of the result's findings, the likeliest
// first. Some cost an analysis, so ask only for those that will be shown.
func (r *Result) Fixes(ctx context.Context, finding Finding) []Fix {
	var fixes []Fix
	if finding.fixes != nil {
		fixes = finding.fixes(ctx)
	}
	if finding.Severity != Error && !finding.noIgnore {
		fixes = append(fixes, r.input.fix.Ignore(finding.Code, finding.Span.Line))
	}
	return fixes
}

// ModelFixes gives the fixes that belong to no one finding: to record the
// present state as expectations, and to write the solved coordinates back.
func (r *Result) ModelFixes(ctx context.Context) []Fix {
	if !r.input.meets(wholeModel) || len(r.Program.Model.Geometries) == 0 {
		return nil
	}
	fixes := r.input.fix.Expect("flexes", "redundant")
	solved, err := r.Solve(ctx)
	if err == nil && solved.Changed > 0 {
		fixes = append(fixes, Fix{Title: "Write the solved coordinates back", Edits: solved.Edits})
	}
	return fixes
}

// Repair deletes the constraints that are proved redundant and not silenced,
// past the cap on findings too, but no support. It analyses the file again, and keeps only
// deletions that leave its errors, motions, shape and expectations as they were.
// Repairing the new file may find more.
func (r *Result) Repair(ctx context.Context) (Rewrite, error) {
	p := &pass{input: &r.input, ctx: ctx, rule: &redundantRule, silenced: newSilencer(&r.input, r.options.Ignore)}
	return p.fix.Repair(ctx, repairable(p))
}

// Solve writes the solved position over the coordinates that are plain numbers.
// It changes nothing if that would change a value that some constraint takes
// from the drawing. The file must have no error in its source, and no conflict.
func (r *Result) Solve(ctx context.Context) (Rewrite, error) { return r.input.fix.Solve(ctx) }

// Taut is Solve, after the cables have been shortened together as far as they go, or else
// the struts lengthened. It writes the new lengths too, and keeps only a file in which they are engaged.
func (r *Result) Taut(ctx context.Context) (Rewrite, error) { return r.input.fix.Taut(ctx) }

// Report describes the sound lines of the file. It needs Facts.
func (r *Result) Report(ctx context.Context) (*Report, error) {
	return report.New(ctx, r.Program, r.Facts)
}

// Summary is the verdict in a few words, such as "1 flex (finite), 1 redundant, C2v".
func (r *Result) Summary(ctx context.Context) string { return report.Summary(ctx, r.Program, r.Facts) }

// Draw pictures the model with what the analysis found. Of a file with errors it
// shows the sound lines, but no verdict, since the missing lines would change it.
func (r *Result) Draw(ctx context.Context, how Picture) ([]byte, error) {
	return picture.Draw(ctx, r.Program, r.Facts, how)
}

// DescribeExtrusion gives plain sentences on the count for one of the model's
// Extrusions, or on why it has none. It is nil without a solved position, or if ctx ends.
func (r *Result) DescribeExtrusion(ctx context.Context, index int) []string {
	if !r.input.meets(solution) {
		return nil
	}
	return r.input.describe.Extrusion(ctx, index)
}

// DescribeOrbit gives plain sentences on what the model's symmetries make of
// constraint c. It is nil if there is no symmetry or no solved position, or if ctx ends.
func (r *Result) DescribeOrbit(ctx context.Context, c int) (sentences []string) {
	if !r.input.meets(solution) {
		return nil
	}
	return r.input.describe.Orbit(ctx, c)
}
