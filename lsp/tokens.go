package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"riglint/analysis"
	"riglint/parser"
)

// The token types, in the order of the legend.
const (
	keywordToken uint32 = iota
	numberToken
	operatorToken
	commentToken
	functionToken
	variableToken
	parameterToken
	structToken
	propertyToken
	namespaceToken
	enumMemberToken
)

// The token modifiers, in the order of the legend.
const (
	declarationBit uint32 = 1 << iota
	readonlyBit
	defaultLibraryBit
)

func tokenLegend() protocol.SemanticTokensLegend {
	return protocol.SemanticTokensLegend{
		TokenTypes: []string{
			"keyword", "number", "operator", "comment", "function",
			"variable", "parameter", "struct", "property", "namespace", "enumMember",
		},
		TokenModifiers: []string{"declaration", "readonly", "defaultLibrary"},
	}
}

type style struct{ kind, modifiers uint32 }

var roleStyles = map[parser.Role]style{
	parser.Keyword:  {keywordToken, 0},
	parser.Number:   {numberToken, 0},
	parser.Operator: {operatorToken, 0},
	parser.Function: {functionToken, defaultLibraryBit},
	parser.Axis:     {enumMemberToken, 0},
	parser.Group:    {enumMemberToken, 0},
}

var symbolStyles = map[string]style{
	"point":      {variableToken, 0},
	"line":       {structToken, 0},
	"plane":      {structToken, 0},
	"segment":    {structToken, 0},
	"circle":     {structToken, 0},
	"arc":        {structToken, 0},
	"body":       {structToken, 0},
	"hyperplane": {structToken, 0},
	"param":      {variableToken, readonlyBit},
	"variable":   {parameterToken, 0},
	"label":      {propertyToken, 0},
	"extrusion":  {namespaceToken, 0},
}

func allTokens(_ context.Context, snap *snapshot, _ *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	return snap.tokens(0, snap.text.Lines())
}

func tokensInRange(_ context.Context, snap *snapshot, params *protocol.SemanticTokensRangeParams) (*protocol.SemanticTokens, error) {
	return snap.tokens(snap.text.Cursor(params.Range.Start).Line, snap.text.Cursor(params.Range.End).Line)
}

// tokens encodes whole lines, each token relative to the one before.
func (snap *snapshot) tokens(first, last int) (*protocol.SemanticTokens, error) {
	source, err := snap.source()
	if err != nil {
		return nil, err
	}
	file := source.File
	data, previous := []uint32{}, parser.Span{Line: -1}
	add := func(span parser.Span, s style) {
		content := file.Lines[span.Line].Text
		var across uint32
		if span.Line == previous.Line {
			across = snap.text.Units(content[previous.Start:span.Start])
		} else {
			across = snap.text.Position(span.Line, span.Start).Character
		}
		down := uint32(span.Line - max(previous.Line, 0))
		data = append(data, down, across, snap.text.Units(file.Text(span)), s.kind, s.modifiers)
		previous = span
	}
	for i := first; i <= last && i < len(file.Lines); i++ {
		for t, role := range file.Roles(i) {
			if s, ok := styleOf(source.Program, i, t, role); ok {
				add(file.Span(i, t, t+1), s)
			}
		}
		if line := &file.Lines[i]; line.Comment() != "" {
			add(parser.Span{Line: i, Start: len(line.Text) - len(line.Comment()), End: len(line.Text)}, style{kind: commentToken})
		}
	}
	return &protocol.SemanticTokens{Data: data}, nil
}

// styleOf has no style for punctuation, or for a name that is not declared.
func styleOf(program *analysis.Program, line, t int, role parser.Role) (style, bool) {
	if s, ok := roleStyles[role]; ok || role == parser.Punctuation || role == parser.Unknown {
		return s, ok
	}
	span := program.File.Span(line, t, t+1)
	symbol, _ := program.SymbolAt(startOf(span))
	if symbol == nil {
		return style{variableToken, readonlyBit | defaultLibraryBit}, program.File.Text(span) == "pi"
	}
	s := symbolStyles[symbol.Kind]
	if declares(&program.File.Lines[line], role, t) {
		s.modifiers |= declarationBit
	}
	return s, true
}
