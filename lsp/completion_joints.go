package lsp

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/parser"
)

func (f form) isJoint() bool { return f.isConstraint() && f.of.Kind().Pairing != nil }

func (f form) namesJoint() bool { return f.isConstraint() && f.of.ByLabel }

// jointCandidates gives a joint's bodies, and then the word and the value of each clause in turn.
func (s *site) jointCandidates() []candidate {
	f := s.forms()[0]
	bodies := len(f.of.Operands)
	switch {
	case s.clause == "" && len(s.operands) < bodies:
		return s.operandCandidates(shape.AsBody)
	case s.clause != "" && !s.afterValue():
		return s.valueCandidates()
	}
	parts, next := f.parts(), bodies
	if s.clause != "" {
		next = s.partOf(f) + 1
	}
	if next < bodies || next >= len(parts) {
		return nil
	}
	word, _, _ := strings.Cut(parts[next], " ")
	return wordCandidates(protocol.CompletionItemKindKeyword, word)
}

// travelCandidates gives the labels of the joints above that have a travel. One in a loop names no single joint.
func (s *site) travelCandidates() (candidates []candidate) {
	model := s.program.Model
	for i := range model.Constraints {
		c := &model.Constraints[i]
		if !constraint.IsJoint(c) || c.Label == "" || constraint.Of(c).Pairing.Travel == nil {
			continue
		}
		if c.Span.Line < s.word.Line && !isInBlock(s.program.File, c.Span.Line, "for") {
			candidates = append(candidates, candidate{label: c.Label, detail: model.Describe(i), kind: protocol.CompletionItemKindProperty})
		}
	}
	return candidates
}

// isInBlock reports whether a line lies within a block that a keyword opens.
func isInBlock(file *parser.File, line int, keyword string) bool {
	return slices.ContainsFunc(file.Blocks, func(block parser.Block) bool {
		return block.First < line && line <= block.Last && keywordOf(&file.Lines[block.First]) == keyword
	})
}

// suitsBody reports whether a statement may stand in a body's block.
func (f form) suitsBody() bool {
	keyword := f.keyword()
	declares := keyword != "body" && formsOf(geometryForms, keyword) != nil
	return declares || slices.Contains([]string{"param", "for", "extrude"}, keyword)
}
