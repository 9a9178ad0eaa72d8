package diagnostics

import (
	"context"
	"slices"

	"riglint/analysis"
	"riglint/internal/fix"
	"riglint/internal/words/describe"
	"riglint/parser"
)

// input is all that a rule may read. It does not change once the rules start.
type input struct {
	file    *parser.File
	program *analysis.Program
	model   *analysis.Model
	// facts is nil before the analysis, and where that refused the model as tooLarge.
	facts    *analysis.Facts
	tooLarge bool
	// failed has, for each expectation that was tested, nil if it holds.
	failed []*Finding

	describe *describe.Describer
	fix      *fix.Fixer
}

func newInput(file *parser.File, program *analysis.Program) input {
	return input{file: file, program: program, model: program.Model, describe: describe.New(program.Model, nil), fix: fix.New(file, program)}
}

// learn adds the facts. It tests the expectations before any rule runs, since
// those that hold silence other rules.
func (in *input) learn(ctx context.Context, facts *analysis.Facts) (err error) {
	in.facts = facts
	in.describe = describe.New(in.model, facts)
	in.fix = in.fix.With(facts, in.keepsExpectations)
	if in.meets(wholeModel) {
		in.failed, err = failures(ctx, &pass{input: in, ctx: ctx, rule: &expectationRule})
	}
	return err
}

// keepsExpectations is the fix.Judge of this file.
func (in *input) keepsExpectations(ctx context.Context, file *parser.File, program *analysis.Program, facts *analysis.Facts) bool {
	after := newInput(file, program)
	err := after.learn(ctx, facts)
	if err != nil || len(after.failed) != len(in.failed) {
		return false
	}
	for i, failure := range after.failed {
		if failure != nil && in.failed[i] == nil {
			return false
		}
	}
	return true
}

func (in *input) broken() bool { return len(in.program.Problems) > 0 }

// meets reports whether enough is known for a rule with this need.
func (in *input) meets(n need) bool {
	switch {
	case n == source:
		return true
	case in.facts == nil || in.misread():
		return false
	case n == facts:
		return true
	case n == solution:
		return in.facts.Solved
	}
	return in.facts.Solved && !in.broken()
}

// misread reports whether a broken line would have changed what the sound ones mean.
func (in *input) misread() bool {
	keywords := []string{"drop", "tolerance", "lattice", "cone"}
	return slices.ContainsFunc(in.program.Problems, func(p parser.Problem) bool {
		line := &in.file.Lines[p.Span.Line]
		return len(line.Tokens) > 0 &&
			(slices.Contains(keywords, line.Token(0)) || parser.Nearest(line.Token(0), slices.Values(keywords)) != "")
	})
}
