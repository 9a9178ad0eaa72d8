package parser

import (
	"slices"
	"sync"

	"riglint/grammar"
)

// A pattern is what all lines with the same kinds of token have in common.
type pattern struct {
	kinds []grammar.Kind
	tree  *grammar.Statement
	// stop is the number of tokens that participle accepted.
	stop int
	// tooDeep is the token that nests past the limit, or -1.
	tooDeep int
	roles   func() []Role
}

// wanted is what could have come where a line went wrong.
type wanted struct {
	kinds []grammar.Kind
	end   bool
}

func (w wanted) has(spelling string) bool {
	return slices.ContainsFunc(w.kinds, func(k grammar.Kind) bool { return k.Spelling() == spelling })
}

func (w wanted) value() bool { return slices.Contains(w.kinds, grammar.Numeral) }
func (w wanted) name() bool  { return slices.Contains(w.kinds, grammar.Word) }

func (w wanted) keywords() []string {
	var words []string
	for _, k := range w.kinds {
		if k.IsWord() && k != grammar.Word {
			words = append(words, k.Spelling())
		}
	}
	return words
}

func newPattern(kinds []grammar.Kind) *pattern {
	s := &pattern{kinds: kinds, tooDeep: tooDeep(kinds)}
	if s.tooDeep < 0 && len(kinds) > 0 && len(kinds) <= maxLineTokens {
		s.tree, s.stop = grammar.Parse(kinds)
	}
	s.roles = sync.OnceValue(s.classify)
	return s
}
