package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
)

// foldingRanges folds blocks, whose closing brace stays visible, and runs of comment lines.
func foldingRanges(_ context.Context, snap *snapshot, _ *protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
	file := snap.file()
	var ranges []protocol.FoldingRange
	add := func(first, last int, kind protocol.FoldingRangeKind) {
		if last > first {
			ranges = append(ranges, protocol.FoldingRange{StartLine: uint32(first), EndLine: uint32(last), Kind: kind})
		}
	}
	for _, block := range file.Blocks {
		last := block.Last
		if end := &file.Lines[last]; len(end.Tokens) == 0 || end.Token(0) == "}" {
			last--
		}
		add(block.First, last, "")
	}
	first := 0
	for i := range file.Lines {
		if line := &file.Lines[i]; len(line.Tokens) > 0 || line.Comment() == "" {
			add(first, i-1, protocol.FoldingRangeKindComment)
			first = i + 1
		}
	}
	add(first, len(file.Lines)-1, protocol.FoldingRangeKindComment)

	slices.SortFunc(ranges, func(a, b protocol.FoldingRange) int { return int(a.StartLine) - int(b.StartLine) })
	if limit := snap.client.foldingLimit; limit > 0 && len(ranges) > limit {
		ranges = ranges[:limit]
	}
	return ranges, nil
}
