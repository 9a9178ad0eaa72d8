package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"riglint/analysis"
	"riglint/internal/syntax"
	"riglint/parser"
)

// codeLenses puts the verdict above the first line.
func codeLenses(ctx context.Context, snap *snapshot, _ *protocol.CodeLensParams) ([]protocol.CodeLens, error) {
	if !snap.settings.CodeLens {
		return nil, nil
	}
	result, err := snap.analysed(ctx)
	if err != nil || len(result.Program.Model.Geometries) == 0 {
		return nil, err
	}
	work, stop := snap.working(ctx)
	defer stop()
	return []protocol.CodeLens{{Command: protocol.Command{Title: result.Summary(work)}}}, snap.interruption(ctx)
}

// inlayHints shows what each constraint without a value measures.
func inlayHints(ctx context.Context, snap *snapshot, params *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	if !snap.settings.InlayHints {
		return nil, nil
	}
	result, err := snap.analysed(ctx)
	if err != nil || result.Facts == nil {
		return nil, err
	}
	model := result.Program.Model
	var spans []parser.Span
	values := map[parser.Span][]measurement{}
	for i := range model.Constraints {
		c := &model.Constraints[i]
		if line := uint32(c.Span.Line); line < params.Range.Start.Line || line > params.Range.End.Line ||
			c.Stated || c.Fixes() || inGeneralPosition(model, c) {
			continue
		}
		if value := result.Facts.Value(i); value.Drawn != nil {
			if values[c.Span] == nil {
				spans = append(spans, c.Span)
			}
			values[c.Span] = append(values[c.Span], measurement{value.Drawn, value.IsAngle})
		}
	}
	slices.SortFunc(spans, syntax.CompareSpans)
	hints := make([]protocol.InlayHint, len(spans))
	for i, span := range spans {
		hints[i] = protocol.InlayHint{
			Position:    snap.text.Position(span.Line, span.End),
			Label:       protocol.String("= " + drawnValues(values[span])),
			PaddingLeft: new(true),
		}
	}
	return hints, nil
}

// inGeneralPosition reports whether what a constraint measures as drawn is an accident.
func inGeneralPosition(model *analysis.Model, c *analysis.Constraint) bool {
	return slices.ContainsFunc(c.Operands, func(g int) bool { return model.Geometries[g].General })
}

type measurement struct {
	value   []float64
	isAngle bool
}

func (m measurement) String() string { return quantity(m.value, m.isAngle) }

// drawnValues gives the one value that all turns of a loop share, or else their range.
func drawnValues(values []measurement) string {
	byValue := func(a, b measurement) int { return slices.Compare(a.value, b.value) }
	low, high := slices.MinFunc(values, byValue).String(), slices.MaxFunc(values, byValue).String()
	switch {
	case !slices.ContainsFunc(values, func(m measurement) bool { return m.String() != low }):
		return low
	case len(values[0].value) > 1:
		return "various"
	}
	return low + " to " + high
}
