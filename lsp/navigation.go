package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"riglint/analysis"
	"riglint/internal/syntax"
	"riglint/parser"
)

// name is the name under the cursor. Its symbol is nil if there is none.
type name struct {
	program *analysis.Program
	symbol  *analysis.Symbol
	span    parser.Span
	cursor  parser.Position
}

func (snap *snapshot) nameAt(position protocol.Position) (name, error) {
	source, err := snap.source()
	if err != nil {
		return name{}, err
	}
	n := name{program: source.Program, cursor: snap.text.Cursor(position)}
	n.symbol, n.span = n.program.SymbolAt(n.cursor)
	return n, nil
}

// geometries returns what the name stands for here, over all turns of its loops.
func (n name) geometries() []int {
	if n.symbol == nil || n.symbol.Geometries == nil {
		return nil
	}
	geometries, _ := n.program.GeometriesAt(startOf(n.span))
	return geometries
}

// occurrences returns the symbol's declarations and references in the order of the text.
func (n name) occurrences() []parser.Span {
	all := slices.Concat(n.symbol.Declarations, n.symbol.References)
	slices.SortFunc(all, syntax.CompareSpans)
	return all
}

func startOf(span parser.Span) parser.Position {
	return parser.Position{Line: span.Line, Column: span.Start}
}

func (snap *snapshot) locations(spans []parser.Span) []protocol.Location {
	locations := make([]protocol.Location, len(spans))
	for i, span := range spans {
		locations[i] = snap.location(span)
	}
	return locations
}

// definition tells the declarations of an indexed name apart by the index.
func definition(_ context.Context, snap *snapshot, params *protocol.DefinitionParams) ([]protocol.Location, error) {
	n, err := snap.nameAt(params.Position)
	if n.symbol == nil {
		return nil, err
	}
	meant := map[parser.Position]bool{}
	for _, g := range n.geometries() {
		meant[startOf(n.program.Model.Geometries[g].Span)] = true
	}
	return snap.locations(slices.DeleteFunc(slices.Clone(n.symbol.Declarations), func(span parser.Span) bool {
		return len(meant) > 0 && !meant[startOf(span)]
	})), nil
}

func references(_ context.Context, snap *snapshot, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	n, err := snap.nameAt(params.Position)
	switch {
	case n.symbol == nil:
		return nil, err
	case params.Context.IncludeDeclaration:
		return snap.locations(n.occurrences()), nil
	}
	return snap.locations(n.symbol.References), nil
}

// highlights lights up the uses of a name, or the circuit of a constraint.
func highlights(ctx context.Context, snap *snapshot, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	n, err := snap.nameAt(params.Position)
	if err != nil {
		return nil, err
	}
	if n.symbol != nil && n.symbol.Kind != "label" {
		return append(snap.highlight(n.symbol.Declarations, protocol.DocumentHighlightKindWrite),
			snap.highlight(n.symbol.References, protocol.DocumentHighlightKindRead)...), nil
	}
	here := constraintsAt(n.program, n.cursor)
	if here == nil {
		return nil, nil
	}
	result, err := snap.analysed(ctx)
	if err != nil || result.Facts == nil {
		return nil, err
	}
	var spans []parser.Span
	for _, c := range tiedTo(result.Facts, mostTelling(result.Facts, here)) {
		spans = append(spans, n.program.Model.Constraints[c].Span)
	}
	slices.SortFunc(spans, syntax.CompareSpans)
	return snap.highlight(slices.Compact(spans), protocol.DocumentHighlightKindText), nil
}

func (snap *snapshot) highlight(spans []parser.Span, kind protocol.DocumentHighlightKind) []protocol.DocumentHighlight {
	marks := make([]protocol.DocumentHighlight, len(spans))
	for i, span := range spans {
		marks[i] = protocol.DocumentHighlight{Range: snap.text.Range(span), Kind: kind}
	}
	return marks
}
