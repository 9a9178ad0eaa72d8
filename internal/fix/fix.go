// Package fix makes the edits that answer a finding, and those that rewrite a whole
// file. Where an edit could do harm, it analyses the edited file to see that it does not.
package fix

import (
	"context"
	"errors"
	"sync"

	"riglint/analysis"
	"riglint/internal/words/describe"
	"riglint/parser"
)

// Fix is one way to answer a finding. The fixes of a finding are alternatives.
type Fix struct {
	// Title starts with a verb.
	Title string
	// Safe is true only where the fix is proved to leave the model's motions as they are.
	Safe bool
	// Edits are in the order of the text and do not overlap.
	Edits []Edit
}

// Rewrite is a change to a whole file.
type Rewrite struct {
	// Changed counts the constraints deleted, or the positions rewritten. If it
	// is 0 there are no Edits and no Source.
	Changed int
	Edits   []Edit
	// Source is the file after the edits, in its own encoding.
	Source []byte
	// Notes say what was left as it was, and why.
	Notes []string
}

// The parts of an edit.
type (
	// Edit replaces a stretch of text.
	Edit = parser.Edit
	// Position is where an Edit starts or ends.
	Position = parser.Position
)

// Judge reports whether an edited file still meets every expectation that the
// original meets. It is asked only of a file that has no error and is solved.
type Judge func(context.Context, *parser.File, *analysis.Program, *analysis.Facts) bool

// Fixer makes the fixes for one file. It is safe for concurrent use.
type Fixer struct {
	file     *parser.File
	program  *analysis.Program
	model    *analysis.Model
	facts    *analysis.Facts
	describe *describe.Describer
	judge    Judge
	// These are computed once, when first needed.
	layout       func() *layout
	greatestMove func() float64
	// relieving maps each trial of a roller to its outcome.
	relieving *sync.Map
	alignment *alignment
}

// New gives the Fixer for a file that is built. It makes only the fixes that need no analysis.
func New(file *parser.File, program *analysis.Program) *Fixer {
	return &Fixer{
		file:     file,
		program:  program,
		model:    program.Model,
		describe: describe.New(program.Model, nil),
		layout:   sync.OnceValue(func() *layout { return newLayout(file, program.Model) }),
	}
}

// With gives the Fixer for the same file once it is analysed.
func (f *Fixer) With(facts *analysis.Facts, judge Judge) *Fixer {
	analysed := *f
	analysed.facts = facts
	analysed.judge = judge
	analysed.relieving = &sync.Map{}
	analysed.alignment = &alignment{}
	analysed.describe = describe.New(f.model, facts)
	analysed.greatestMove = sync.OnceValue(func() float64 { return greatestMove(facts) })
	return &analysed
}

// InLoop reports whether a line stands in a loop.
func (f *Fixer) InLoop(line int) bool { return f.layout().inLoop[line] }

func (f *Fixer) broken() bool { return len(f.program.Problems) > 0 }

// isWhole reports whether every line of the file is in the model, and the model is solved.
func (f *Fixer) isWhole() bool { return !f.broken() && f.facts != nil && f.facts.Solved }

// edited builds the file as it would be after some edits.
func (f *Fixer) edited(ctx context.Context, edits []Edit) *Fixer {
	file := f.file.Reparse(f.file.Apply(edits))
	return New(file, analysis.Build(ctx, file))
}

// tried builds and analyses the file as it would be after some edits. The result
// has no facts if that file has errors or is past a limit.
func (f *Fixer) tried(ctx context.Context, edits []Edit) (*Fixer, error) {
	after := f.edited(ctx, edits)
	if after.broken() || after.program.Abandoned {
		return after, ctx.Err()
	}
	facts, err := analysis.Analyze(ctx, after.model)
	if errors.Is(err, analysis.ErrTooLarge) {
		return after, nil
	}
	if err != nil {
		return nil, err
	}
	return after.With(facts, nil), nil
}
