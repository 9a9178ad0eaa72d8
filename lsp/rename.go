package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"
	"golang.org/x/text/unicode/norm"

	"riglint/analysis"
	"riglint/grammar"
	"riglint/parser"
)

func prepareRename(_ context.Context, snap *snapshot, params *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	n, err := snap.nameAt(params.Position)
	if n.symbol == nil {
		return nil, err
	}
	return &protocol.PrepareRenamePlaceholder{Range: snap.text.Range(n.span), Placeholder: n.program.File.Text(n.span)}, nil
}

// rename changes a bare name, so P[1], P[i] and P[2].up all follow.
func rename(_ context.Context, snap *snapshot, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	n, err := snap.nameAt(params.Position)
	if err != nil {
		return nil, err
	}
	if n.symbol == nil {
		return nil, refuse("there is no declared name here to rename")
	}
	newName := strings.TrimSpace(params.NewName)
	if err := n.mayBecome(newName); err != nil {
		return nil, err
	}
	var edits []parser.Edit
	for _, span := range n.occurrences() {
		edits = append(edits, span.Replace(newName))
	}
	return snap.workspaceEdit(edits), nil
}

// mayBecome refuses a new name that would change what the file means.
func (n name) mayBecome(newName string) error {
	tokens, _ := grammar.Lex(nil, newName, 1)
	if len(tokens) == 0 || !tokens[0].Kind.IsWord() || int(tokens[0].End-tokens[0].Start) != len(newName) {
		return refuse("%q is not a name: a name is a letter or _, then letters, digits and _", newName)
	}
	newName = norm.NFC.String(newName)
	for _, other := range n.program.Symbols() {
		if other != n.symbol && other.Name == newName && clash(n.symbol, other) {
			return refuse("%s is already declared on line %d", newName, other.Declarations[0].Line+1)
		}
	}
	if line := n.useOfPi(); newName == "pi" && namespace(n.symbol) == "" && line >= 0 {
		return refuse("that would hide the constant pi, which line %d uses", line+1)
	}
	return nil
}

// namespace is empty for geometries, parameters and loop variables, which share one.
func namespace(s *analysis.Symbol) string {
	if s.Kind == "label" || s.Kind == "extrusion" {
		return s.Kind
	}
	return ""
}

func clash(a, b *analysis.Symbol) bool {
	return namespace(a) == namespace(b) && a.Declarations[0].Line <= b.LastLine && b.Declarations[0].Line <= a.LastLine
}

// useOfPi returns a line that uses the constant where the symbol is visible, or -1.
func (n name) useOfPi() int {
	file := n.program.File
	for line := n.symbol.Declarations[0].Line + 1; line <= n.symbol.LastLine; line++ {
		for t, role := range file.Roles(line) {
			if role != parser.Name || file.Lines[line].Token(t) != "pi" {
				continue
			}
			if symbol, _ := n.program.SymbolAt(startOf(file.Span(line, t, t+1))); symbol == nil {
				return line
			}
		}
	}
	return -1
}
