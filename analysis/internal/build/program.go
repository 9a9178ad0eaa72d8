// Package build turns a parsed file into a model: it resolves names, runs loops
// and extrusions, and decides the structure of each constraint.
package build

import (
	"context"
	"sync"

	"riglint/internal/model"
	"riglint/parser"
)

// Program is a file with its meaning. It is read-only, and safe for concurrent use.
type Program struct {
	File *parser.File
	// Model holds what the sound lines make. It is empty if Abandoned.
	Model *model.Model
	// Problems holds all the file's errors, File.Problems among them, in the order of the text.
	Problems []parser.Problem
	// Abandoned is true where a limit was passed, which is then among the
	// problems, or where the context ended.
	Abandoned bool
	// Unused holds the name of each parameter that nothing uses.
	Unused []parser.Span

	copies     map[copyKey]copyLink
	extrusions []extrusionName
	params     map[int]*paramRecord
	uses       []use
	symbols    func() *symbolTable
	twins      func() map[dropKey][]int
}

// Build never fails. If ctx ends first, the program is Abandoned.
func Build(ctx context.Context, file *parser.File) *Program {
	// Two things are needed before the whole file has shown what they are: where
	// to put points without coordinates, and the tolerance. A run that guessed
	// wrong is repeated, at most once for each.
	b := newBuilder(ctx, file)
	b.run(givens{frame: frame{size: 1}})
	if frame := b.fittingFrame(); !b.stopped && b.hasGeneral && frame != b.frame {
		b.run(givens{frame: frame})
	}
	if !b.stopped && !b.judgedRightly() {
		b.run(givens{frame: b.frame, settled: b.precision()})
	}
	return b.finish()
}

func (b *builder) finish() *Program {
	if !b.stopped {
		b.decideStructure()
	}
	p := &Program{File: b.file, Model: b.model, Abandoned: b.stopped, params: b.paramRecords, extrusions: b.extrusions}
	if b.stopped {
		p.Model = &model.Model{Dim: defaultDim, Extent: 1, Tolerance: model.DefaultTolerance}
	} else {
		p.copies, p.uses = b.copies, b.uses
		p.Unused = b.unusedParams()
	}
	p.Problems = b.allProblems()
	p.symbols = sync.OnceValue(p.findSymbols)
	p.twins = sync.OnceValue(p.findTwins)
	return p
}
