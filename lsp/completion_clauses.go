package lsp

import (
	"slices"

	"go.lsp.dev/protocol"

	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// constraintCandidates gives what a constraint can take after the operands that it has:
// another one, or the word that comes before its last operand or its axis.
func (s *site) constraintCandidates() []candidate {
	if s.clause == "in" {
		if s.afterValue() {
			return nil
		}
		return s.axisCandidates()
	}
	given := s.operandOffers()
	var wanted shape.Offer
	var words []string
	for _, f := range s.forms() {
		fits, next := f.admits(given)
		word := f.wordAfter(len(given))
		switch {
		case !fits:
		case word == s.clause:
			wanted |= next
		case s.clause == "" && !slices.Contains(words, word):
			words = append(words, word)
		}
	}
	return append(s.operandCandidates(wanted), wordCandidates(protocol.CompletionItemKindKeyword, words...)...)
}

// wordAfter is the word, if any, that follows so many operands of a constraint's form.
func (f form) wordAfter(operands int) string {
	switch {
	case operands < len(f.of.Operands):
		return f.of.Operands[operands].After
	case f.of.Suffix == constraint.InAxes:
		return "in"
	}
	return ""
}

func (s *site) axisCandidates() []candidate {
	axes := make([]string, s.program.Model.Dim)
	for axis := range axes {
		axes[axis] = constraint.AxisName(axis)
	}
	return wordCandidates(protocol.CompletionItemKindEnumMember, axes...)
}

// takesPoint reports whether the clause of a declaration is one that names a point, such as "from".
func (s *site) takesPoint() bool {
	return slices.ContainsFunc(s.forms(), func(f form) bool { return slices.Contains(f.parts(), s.clause+" point") })
}
