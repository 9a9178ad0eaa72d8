package diagnostics

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"riglint/analysis"
	"riglint/internal/syntax"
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
	input   input
}

// Check runs every rule on a file. It fails only if ctx ends.
func Check(ctx context.Context, file *parser.File, options Options) (*Result, error) {
	return build(ctx, file, options).Complete(ctx)
}

// CheckSource is the quick first stage of Check: it runs the rules that need no analysis.
func CheckSource(ctx context.Context, file *parser.File, options Options) (*Result, error) {
	return build(ctx, file, options).runRules(ctx)
}

// Complete gives what Check gives, from the result of CheckSource, which it does not change.
func (r *Result) Complete(ctx context.Context) (*Result, error) {
	complete := *r
	if err := complete.analyze(ctx); err != nil {
		return nil, err
	}
	return complete.runRules(ctx)
}

// Broken reports whether errors keep any line of the file out of the model.
func (r *Result) Broken() bool { return len(r.Program.Problems) > 0 }

func build(ctx context.Context, file *parser.File, options Options) *Result {
	program := analysis.Build(ctx, file)
	return &Result{File: file, Program: program, options: options, input: newInput(file, program)}
}

// analyze adds the facts, and tests the expectations against them.
func (r *Result) analyze(ctx context.Context) error {
	if ctx.Err() != nil || r.Program.Abandoned {
		return ctx.Err()
	}
	analyze := r.options.Analyze
	if analyze == nil {
		analyze = analysis.Analyze
	}
	facts, err := analyze(ctx, r.Program.Model)
	if errors.Is(err, analysis.ErrTooLarge) {
		r.input.tooLarge = true
		return nil
	}
	if err != nil {
		return err
	}
	r.Facts = facts
	return r.input.learn(ctx, facts)
}

func (r *Result) runRules(ctx context.Context) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.Findings = nil
	silenced := newSilencer(&r.input, r.options.Ignore)
	most := cmp.Or(r.options.MaxFindings, DefaultMaxFindings)
	for i := range rules {
		rule := &rules[i]
		if !r.input.meets(rule.needs) || silenced.skips(rule.Code) {
			continue
		}
		p := &pass{input: &r.input, ctx: ctx, rule: rule, silenced: silenced, most: most}
		if err := cmp.Or(rule.find(p), ctx.Err()); err != nil {
			return nil, err
		}
		p.finish()
		r.Findings = append(r.Findings, p.findings...)
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return syntax.CompareSpans(a.Span, b.Span) })
	return r, nil
}
