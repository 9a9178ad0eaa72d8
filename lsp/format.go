package lsp

import (
	"context"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"riglint/lsp/internal/text"
	"riglint/parser"
)

// format leaves a file with syntax errors alone, and says nothing: the errors
// are marked already, and a client may format on every save.
func format(_ context.Context, snap *snapshot, _ *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	if len(snap.file().Problems) > 0 {
		return nil, nil
	}
	formatted, err := parser.Format(snap.text.Bytes())
	if err != nil {
		return nil, refuse("%v", err)
	}
	return snap.textEdits(lineEdits(snap.text, text.New(string(formatted), ""))), nil
}

// lineEdits turns from into to. The edits are small, so that the cursor and
// marks stay put, where the two differ only within lines and in blank ones.
func lineEdits(from, to *text.Text) (edits []parser.Edit) {
	blank := func(line string) bool { return strings.TrimSpace(line) == "" }
	last, next := from.Lines()-1, 0
	for i := range last {
		old := from.Line(i)
		if next == to.Lines()-1 || blank(old) && !blank(to.Line(next)) {
			edits = append(edits, parser.Edit{Start: parser.Position{Line: i}, End: parser.Position{Line: i + 1}})
			continue
		}
		edits = appendLineEdits(edits, i, old, to.Line(next))
		next++
	}
	var rest []string
	for ; next < to.Lines(); next++ {
		rest = append(rest, to.Line(next))
	}
	return appendLineEdits(edits, last, from.Line(last), strings.Join(rest, "\n"))
}

// appendLineEdits keeps a comment's text out of the edits, as it may hold bytes
// that JSON cannot carry.
func appendLineEdits(edits []parser.Edit, line int, from, to string) []parser.Edit {
	i, j := strings.IndexByte(from, '#'), strings.IndexByte(to, '#')
	if i < 0 || j < 0 {
		i, j = len(from), len(to)
	}
	edits = appendDifference(edits, parser.Span{Line: line, End: i}, from[:i], to[:j])
	return appendDifference(edits, parser.Span{Line: line, Start: i, End: len(from)}, from[i:], to[j:])
}

// appendDifference replaces from, which stands at span, less the start that it shares with to.
func appendDifference(edits []parser.Edit, span parser.Span, from, to string) []parser.Edit {
	if from == to {
		return edits
	}
	for from != "" {
		_, size := utf8.DecodeRuneInString(from)
		if !strings.HasPrefix(to, from[:size]) {
			break
		}
		span.Start += size
		from, to = from[size:], to[size:]
	}
	return append(edits, span.Replace(to))
}
