package diagnostics

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"riglint/analysis"
	"riglint/parser"
)

// DefaultMaxFindings is how many findings one rule gives in a file, unless Options says otherwise.
const DefaultMaxFindings = 200

// Options adjusts a check. The zero value runs every rule.
type Options struct {
	// Ignore holds the codes of rules to turn off.
	Ignore []string
	// MaxFindings caps each rule; one more finding then counts the rest. Zero
	// stands for DefaultMaxFindings, and a negative number lifts the cap.
	MaxFindings int
	// Analyze stands in for analysis.Analyze if it is not nil.
	Analyze func(context.Context, *analysis.Model) (*analysis.Facts, error)
}

// Result is one checked file. It is read-only, and safe for concurrent use.
type Result struct {
	File    *parser.File
	Program *analysis.Program
	// Facts is nil after CheckSource, and for a model past a limit.
	Facts *analysis.Facts
	// Findings are in the order of the text.
	Findings []Finding

	options Options
	// tooLarge is true where the analysis refused the model.
	tooLarge bool
	// failed has, for each expectation that was tested, nil if it holds.
	failed []*Finding
	// These are computed once, when first needed.
	layout       func() *layout
	greatestMove func() float64
}

// Check runs every rule on a file. It fails only if ctx ends.
func Check(ctx context.Context, file *parser.File, options Options) (*Result, error) {
	return build(ctx, file, options).Complete(ctx)
}

// CheckSource is the quick first stage of Check: it runs the rules that need no analysis.
func CheckSource(ctx context.Context, file *parser.File, options Options) (*Result, error) {
	return build(ctx, file, options).runRules(ctx)
}

func build(ctx context.Context, file *parser.File, options Options) *Result {
	program := analysis.Build(ctx, file)
	return &Result{File: file, Program: program, options: options,
		layout: sync.OnceValue(func() *layout { return newLayout(file, program.Model) })}
}

// Complete gives what Check gives, from the result of CheckSource, which it does not change.
func (r *Result) Complete(ctx context.Context) (*Result, error) {
	complete := *r
	if err := complete.analyze(ctx); err != nil {
		return nil, err
	}
	return complete.runRules(ctx)
}

func (r *Result) analyze(ctx context.Context) (err error) {
	if ctx.Err() != nil || r.Program.Abandoned {
		return ctx.Err()
	}
	analyze := r.options.Analyze
	if analyze == nil {
		analyze = analysis.Analyze
	}
	r.Facts, err = analyze(ctx, r.model())
	if r.tooLarge = errors.Is(err, analysis.ErrTooLarge); r.tooLarge {
		return nil
	}
	if err == nil && r.meets(wholeModel) {
		r.greatestMove = sync.OnceValue(func() float64 { return greatestMove(r.Facts) })
		r.failed, err = r.failures(ctx)
	}
	return err
}

// Broken reports whether errors keep any line of the file out of the model.
func (r *Result) Broken() bool { return len(r.problems()) > 0 }

func (r *Result) meets(n need) bool {
	switch {
	case n == source:
		return true
	case r.Facts == nil || n == wholeModel && r.Broken() || r.misread():
		return false
	}
	return n == facts || r.Facts.Solved
}

// misread reports whether a broken line would have changed what the sound ones mean.
func (r *Result) misread() bool {
	keywords := []string{"drop", "tolerance", "lattice", "cone"}
	return slices.ContainsFunc(r.problems(), func(p parser.Problem) bool {
		line := &r.File.Lines[p.Span.Line]
		return len(line.Tokens) > 0 &&
			(slices.Contains(keywords, line.Token(0)) || parser.Nearest(line.Token(0), slices.Values(keywords)) != "")
	})
}

func (r *Result) runRules(ctx context.Context) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.Findings = nil
	silenced := newSilencer(r)
	for i := range rules {
		rule := &rules[i]
		if !r.meets(rule.needs) || silenced.skips(rule.Code) {
			continue
		}
		p := &pass{Result: r, ctx: ctx, rule: rule, silenced: silenced}
		if err := cmp.Or(rule.find(p), ctx.Err()); err != nil {
			return nil, err
		}
		p.finish()
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return compareSpans(a.Span, b.Span) })
	return r, nil
}

func compareSpans(a, b parser.Span) int { return cmp.Or(a.Line-b.Line, a.Start-b.Start) }

// Fixes gives the ways to answer one of the result's findings, the likeliest
// first. Some cost an analysis, so ask only for those that will be shown.
func (r *Result) Fixes(ctx context.Context, finding Finding) []Fix {
	var fixes []Fix
	if finding.fixes != nil {
		fixes = finding.fixes(ctx)
	}
	if finding.Severity != Error && !finding.noIgnore {
		fixes = append(fixes, r.ignoreFix(finding))
	}
	return fixes
}

// ModelFixes gives the fixes that belong to no one finding: to record the
// present state as expectations, and to write the solved coordinates back.
func (r *Result) ModelFixes(ctx context.Context) []Fix {
	if !r.meets(wholeModel) || len(r.model().Geometries) == 0 {
		return nil
	}
	fixes := r.expectFix("flexes", "redundant")
	if solved, err := r.Solve(ctx); err == nil && solved.Changed > 0 {
		fixes = append(fixes, Fix{Title: "Write the solved coordinates back", Edits: solved.Edits})
	}
	return fixes
}
