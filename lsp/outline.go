package lsp

import (
	"cmp"
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"riglint/lsp/internal/text"
	"riglint/parser"
)

// entry is a declaration or a block, read from the tokens alone so that a
// half-typed line has one too.
type entry struct {
	name, detail string
	kind         protocol.SymbolKind
	span         parser.Span
	// lastLine is the line of the span, or the end of the block.
	lastLine int
}

// keywordOf returns the keyword that starts a line's statement, in lower case.
func keywordOf(line *parser.Line) string {
	if head := line.Head(); head < len(line.Tokens) {
		return line.Tokens[head].Kind.Spelling()
	}
	return ""
}

// outline lists a file's entries in the order of the text.
func outline(file *parser.File) (entries []entry) {
	blockEnds := make(map[int]int, len(file.Blocks))
	for _, block := range file.Blocks {
		blockEnds[block.First] = block.Last
	}
	for i := range file.Lines {
		line := &file.Lines[i]
		if last, opens := blockEnds[i]; opens {
			entries = append(entries, blockEntry(file, i, last))
			continue
		}
		for t, role := range file.Roles(i) {
			e := entry{detail: keywordOf(line), kind: protocol.SymbolKindVariable, lastLine: i}
			switch {
			case role == parser.Label && declares(line, role, t):
				e.kind = protocol.SymbolKindProperty
			case role != parser.Declaration:
				continue
			case e.detail == "param":
				e.kind = protocol.SymbolKindConstant
			case e.detail != "point":
				e.kind = protocol.SymbolKindStruct
			}
			e.span = file.Span(i, t, indicesEnd(line, t+1))
			e.name = file.Text(e.span)
			entries = append(entries, e)
		}
	}
	return entries
}

// indicesEnd returns the token after the indices that open at token i, or i if none do.
func indicesEnd(line *parser.Line, i int) int {
	depth := 0
	for t := i; t < len(line.Tokens); t++ {
		switch line.Tokens[t].Kind.Spelling() {
		case "[":
			depth++
		case "]":
			depth--
			if depth == 0 {
				return t + 1
			}
		}
		if depth <= 0 {
			break
		}
	}
	return i
}

// blockEntry gives a body its name. It names an extrusion by its directions, and a loop by its first line.
func blockEntry(file *parser.File, first, last int) entry {
	line := &file.Lines[first]
	e := entry{kind: protocol.SymbolKindNamespace, span: file.Span(first, 0, len(line.Tokens)), lastLine: last}
	var names []string
	for t, role := range file.Roles(first) {
		if role == parser.Declaration && keywordOf(line) == "body" {
			name := file.Span(first, t, indicesEnd(line, t+1))
			return entry{name: file.Text(name), detail: "body", kind: protocol.SymbolKindStruct, span: name, lastLine: last}
		}
		if role == parser.Extrusion && declares(line, role, t) {
			names = append(names, line.Token(t))
		}
	}
	if names != nil {
		e.name = strings.Join(names, ", ")
		e.detail = "extrude"
	} else {
		// The protocol forbids an empty name.
		e.name = cmp.Or(strings.TrimSpace(strings.TrimSuffix(file.Text(e.span), "{")), "{")
	}
	return e
}

// declares reports whether token t introduces the name that it spells.
func declares(line *parser.Line, role parser.Role, t int) bool {
	return role == parser.Declaration || role == parser.Label && t < line.Head() || role == parser.Extrusion && line.Token(t-1) != "."
}

func documentSymbols(_ context.Context, snap *snapshot, _ *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	entries := outline(snap.file())
	if snap.client.symbolTree {
		tree, _ := symbolTree(snap.text, entries, snap.text.Lines())
		return protocol.DocumentSymbolSlice(tree), nil
	}
	flat := make(protocol.SymbolInformationSlice, len(entries))
	for i, e := range entries {
		flat[i] = e.information(protocol.Location{URI: snap.uri, Range: snap.text.Range(e.span)})
	}
	return flat, nil
}

// symbolTree nests the entries up to lastLine, and returns the others.
func symbolTree(content *text.Text, entries []entry, lastLine int) (tree []protocol.DocumentSymbol, rest []entry) {
	for len(entries) > 0 && entries[0].span.Line <= lastLine {
		e := entries[0]
		name := content.Range(e.span)
		symbol := protocol.DocumentSymbol{Name: e.name, Detail: &e.detail, Kind: e.kind, SelectionRange: name}
		symbol.Range = protocol.Range{
			Start: content.Position(e.span.Line, 0),
			End:   content.Position(e.lastLine, len(content.Line(e.lastLine))),
		}
		entries = entries[1:]
		if e.lastLine > e.span.Line {
			symbol.Children, entries = symbolTree(content, entries, e.lastLine)
		}
		tree = append(tree, symbol)
	}
	return tree, entries
}

func (e entry) information(at protocol.Location) protocol.SymbolInformation {
	return protocol.SymbolInformation{
		BaseSymbolInformation: protocol.BaseSymbolInformation{Name: e.name, Kind: e.kind},
		Location:              at,
	}
}
