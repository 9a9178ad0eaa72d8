package diagnostics

import (
	"slices"
	"strings"

	"riglint/parser"
)

// silencer applies the options, the expectations that hold and the ignore
// comments, and remembers which comments had an effect.
type silencer struct {
	off []string
	// covered are the rules that an expectation has answered.
	covered []string
	// comments maps a rule and a line to the first word of a comment that silences it.
	comments map[ruleAt]parser.Span
	used     map[parser.Span]bool
}

type ruleAt struct {
	code string
	line int
}

func newSilencer(in *input, off []string) *silencer {
	s := &silencer{off: off, comments: map[ruleAt]parser.Span{}, used: map[parser.Span]bool{}}
	for i, failure := range in.failed {
		for _, code := range coveredBy(&in.model.Expectations[i]) {
			if failure == nil && !slices.Contains(s.covered, code) {
				s.covered = append(s.covered, code)
			}
		}
	}
	for _, ignore := range slices.Backward(in.file.Ignores) {
		for _, word := range slices.Backward(ignore.Rules) {
			s.comments[ruleAt{strings.ToLower(in.file.Text(word)), ignore.Line}] = word
		}
	}
	return s
}

// skips reports whether a rule is silent in the whole file.
func (s *silencer) skips(code string) bool {
	return slices.Contains(s.off, code) || slices.Contains(s.covered, code)
}

// silences reports whether a comment silences a finding, and counts that as its use.
func (s *silencer) silences(code string, line int) bool {
	word, found := s.comments[ruleAt{code, line}]
	if found {
		s.used[word] = true
	}
	return found
}
