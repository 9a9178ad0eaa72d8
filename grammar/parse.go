package grammar

import (
	"errors"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Name is the index of a token that is a name.
type Name int32

// Number is the index of a token that is a number.
type Number int32

// Parse implements participle.Parseable.
func (n *Name) Parse(lex *lexer.PeekingLexer) error { return take(lex, Word, (*int32)(n)) }

// Parse implements participle.Parseable.
func (n *Number) Parse(lex *lexer.PeekingLexer) error { return take(lex, Numeral, (*int32)(n)) }

func take(lex *lexer.PeekingLexer, kind Kind, index *int32) error {
	if lex.Peek().Type != lexer.TokenType(kind) {
		return participle.NextMatch
	}
	*index = int32(lex.Next().Pos.Offset)
	return nil
}

// The grammar needs no backtracking, and without it participle stops exactly at
// the first token that no statement could have there.
var statementParser = sync.OnceValue(func() *participle.Parser[Statement] {
	return participle.MustBuild[Statement](participle.Lexer(definition{}), participle.UseLookahead(0))
})

// Parse gives the tree of every line whose tokens have these kinds. Where there
// is none, it gives nil and the index of the first token that does not fit,
// which is len(pattern) if the line ends too soon. The caller limits nesting.
func Parse(pattern []Kind) (tree *Statement, stop int) {
	lex, _ := lexer.Upgrade(&patternLexer{pattern: pattern})
	tree, err := statementParser().ParseFromLexer(lex)
	if err != nil {
		return nil, lex.Cursor()
	}
	return tree, len(pattern)
}

// Follows lists the kinds of token that can come after the start of a statement.
// Where any word will do, the keywords are left out.
func Follows(start []Kind) []Kind {
	fits := func(next Kind) bool {
		_, stop := Parse(append(slices.Clip(start), next))
		return stop > len(start)
	}
	var kinds []Kind
	for k := Numeral; k < kindCount; k++ {
		if k == firstKeyword && slices.Contains(kinds, Word) {
			break
		}
		if fits(k) {
			kinds = append(kinds, k)
		}
	}
	return kinds
}

// EBNF is the grammar of a line, as participle prints it.
func EBNF() string {
	return strings.ReplaceAll(statementParser().String(), "<word>", "Name")
}

// patternLexer feeds participle a pattern. A token's offset is its index.
type patternLexer struct {
	pattern []Kind
	next    int
}

func (l *patternLexer) Next() (lexer.Token, error) {
	pos := lexer.Position{Offset: l.next}
	if l.next == len(l.pattern) {
		return lexer.EOFToken(pos), nil
	}
	kind := l.pattern[l.next]
	l.next++
	class := kind
	if kind.IsWord() {
		class = Word
	}
	return lexer.Token{Type: lexer.TokenType(class), Value: kind.Spelling(), Pos: pos}, nil
}

// definition names the token types for participle, which is never given text.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Word": lexer.TokenType(Word)}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }
