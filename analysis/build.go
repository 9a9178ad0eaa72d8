package analysis

import (
	"context"

	"riglint/analysis/internal/build"
	"riglint/parser"
)

// The meaning of a file, and its way back to the text.
type (
	// Program is a file with its model, its errors and its names.
	Program = build.Program
	// Symbol is a name with its declarations and references.
	Symbol = build.Symbol
	// Removal is a drop statement, with the edit that adds it to a file.
	Removal = build.Removal
)

// Build resolves a file's names and expands its loops and extrusions. It never
// fails: a line with an error is left out of the model. If ctx ends first, the
// program is Abandoned.
func Build(ctx context.Context, file *parser.File) *Program { return build.Build(ctx, file) }
