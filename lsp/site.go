package lsp

import (
	"riglint/analysis"
	"riglint/grammar"
	"riglint/internal/shape"
	"riglint/parser"
)

// site is what has been typed on a line up to the cursor. It is read from the
// tokens, since a line that is being typed seldom parses.
type site struct {
	program *analysis.Program
	line    *parser.Line
	// word is the word at the cursor, or the empty span there.
	word parser.Span
	// typed is the part of word before the cursor.
	typed string
	// before counts the tokens before word. The one at head is the statement's
	// keyword, which follows any label or drop.
	before, head int
	keyword      string
	// clause is the last "=", "@" or keyword after head, outside brackets.
	clause string
	// listed counts the commas outside brackets.
	listed int
	// operands holds the first token of each geometry named outside brackets.
	operands []int
	open     []bracket
}

// bracket is one that is still open.
type bracket struct{ token, commas int }

// siteAt returns nil past the lines that the parser has read.
func siteAt(program *analysis.Program, at parser.Position) *site {
	if at.Line >= len(program.File.Lines) || at.Column > len(program.File.Lines[at.Line].Text) {
		return nil
	}
	line := &program.File.Lines[at.Line]
	word, before := parser.Span{Line: at.Line, Start: at.Column, End: at.Column}, 0
	for _, t := range line.Tokens {
		if int(t.Start) >= at.Column {
			break
		}
		if int(t.End) >= at.Column && (t.Kind.IsWord() || t.Kind == grammar.Numeral) {
			word.Start, word.End = int(t.Start), int(t.End)
			break
		}
		before++
	}
	s := siteAfter(program, at.Line, before)
	s.word, s.typed = word, line.Text[word.Start:at.Column]
	return s
}

// siteAfter reads the first tokens of a line.
func siteAfter(program *analysis.Program, line, tokens int) *site {
	s := &site{program: program, line: &program.File.Lines[line], word: parser.Span{Line: line}, before: tokens}
	if head := s.line.Head(); head <= tokens {
		s.head = head
	}
	if s.spelling(s.head) == "drop" {
		s.head++
	}
	s.keyword = s.spelling(s.head)
	roles := program.File.Roles(line)
	for t := s.head + 1; t < tokens; t++ {
		s.read(t, roles[t])
	}
	return s
}

func (s *site) read(t int, role parser.Role) {
	switch spelling, inner := s.spelling(t), len(s.open)-1; {
	case spelling == "(" || spelling == "[":
		s.open = append(s.open, bracket{token: t})
	case spelling == ")" || spelling == "]":
		s.open = s.open[:max(inner, 0)]
	case spelling == "," && inner >= 0:
		s.open[inner].commas++
	case inner >= 0:
	case spelling == ",":
		s.listed++
	case spelling == "=" || spelling == "@" || role == parser.Keyword:
		s.clause = spelling
	case role == parser.Name && s.clause != "=" && s.clause != "@" && s.clause != "in":
		s.operands = append(s.operands, t)
	}
}

// spelling returns the keyword or mark that token t is, if it comes before the word.
func (s *site) spelling(t int) string {
	if t < 0 || t >= s.before {
		return ""
	}
	return s.line.Tokens[t].Kind.Spelling()
}

func (s *site) previous() string { return s.spelling(s.before - 1) }

func (s *site) inComment() bool {
	comment := s.line.Comment()
	return comment != "" && s.word.Start > len(s.line.Text)-len(comment)
}

// afterValue reports whether the token before the word ends a name, number or bracket.
func (s *site) afterValue() bool {
	if s.before <= s.head+1 {
		return false
	}
	switch s.program.File.Roles(s.word.Line)[s.before-1] {
	case parser.Keyword, parser.Operator:
		return false
	case parser.Punctuation:
		return s.previous() == ")" || s.previous() == "]"
	}
	return true
}

// operandOffers returns what each operand so far can be taken for.
func (s *site) operandOffers() []shape.Offer {
	all := make([]shape.Offer, len(s.operands))
	for i, t := range s.operands {
		all[i] = shape.AsAnything
		symbol, _ := s.program.SymbolAt(startOf(s.program.File.Span(s.word.Line, t, t+1)))
		if symbol != nil && symbol.Geometries != nil {
			all[i] = 0
			for _, g := range symbol.Geometries {
				all[i] |= shape.Of(s.program.Model.Geometries[g].Shape).Offers(s.program.Model.Dim)
			}
		}
	}
	return all
}

// forms returns the forms of the statement's keyword.
func (s *site) forms() []form { return formsOf(forms(s.program.Model.Dim), s.keyword) }
