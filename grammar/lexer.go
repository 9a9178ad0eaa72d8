package grammar

import (
	"unicode"
	"unicode/utf8"
)

// Token is a stretch of a line, in bytes.
type Token struct {
	Start, End int32
	Kind       Kind
}

// Kind is all that the grammar can see of a token. Each mark of punctuation and
// each word that is a keyword somewhere has a kind of its own.
type Kind uint8

// The kinds that have no fixed spelling.
const (
	// Invalid is a character that has no place outside a comment.
	Invalid Kind = iota
	Numeral
	Word
	firstMark
	firstKeyword = firstMark + Kind(len(marks))
)

var marks = [...]string{"..", ".", ",", ":", "=", "@", "(", ")", "[", "]", "{", "}", "+", "-", "*", "/", "%", "^"}

var keywords = [...]string{
	"point", "line", "plane", "hyperplane", "through", "at", "along", "normal",
	"distance", "angle", "direction", "on", "parallel", "perpendicular", "horizontal", "vertical", "fix",
	"param", "for", "in", "extrude", "by", "drop", "dim", "tolerance", "cone", "lattice",
	"expect", "rigid", "bounded", "unique", "flexes", "redundant", "symmetry",
	"segment", "from", "to", "equal", "circle", "arc", "around", "radius", "diameter", "length",
	"coincident", "concentric", "midpoint", "symmetric", "about", "tangent", "dof", "anchored",
	"body", "hinge", "slider", "ball", "cylindrical", "planar", "universal", "screw", "weld", "pitch", "travel",
	"cable", "strut", "slack", "stable",
}

const (
	kindCount      = firstKeyword + Kind(len(keywords))
	longestKeyword = len("perpendicular")
)

// IsWord reports whether a token of this kind can be a name. No word is reserved.
func (k Kind) IsWord() bool { return k == Word || k >= firstKeyword }

// Spelling is the canonical text of a mark or keyword, and empty for other kinds.
func (k Kind) Spelling() string {
	switch {
	case k >= firstKeyword:
		return keywords[k-firstKeyword]
	case k >= firstMark:
		return marks[k-firstMark]
	}
	return ""
}

// markKinds holds the marks of one character, and keywordsByLength the
// candidates for a word of each length.
var markKinds, keywordsByLength = func() (byByte [256]Kind, byLength [longestKeyword + 1][]Kind) {
	for k := firstMark; k < kindCount; k++ {
		if s := k.Spelling(); k >= firstKeyword {
			byLength[len(s)] = append(byLength[len(s)], k)
		} else if len(s) == 1 {
			byByte[s[0]] = k
		}
	}
	return byByte, byLength
}()

// Lex appends up to most tokens of a line to dst. It also gives the offset at
// which it stopped: that of the comment, of the next token, or the line's length.
func Lex(dst []Token, line string, most int) (tokens []Token, stop int) {
	for at := 0; at < len(line); {
		switch c := line[at]; {
		case c == ' ' || c == '\t' || c == '\f' || c == '\v':
			at++
			continue
		case c == '#':
			return dst, at
		case c >= utf8.RuneSelf:
			if r, size := utf8.DecodeRuneInString(line[at:]); unicode.Is(unicode.Zs, r) || r == '\ufeff' {
				at += size
				continue
			}
		}
		if most--; most < 0 {
			return dst, at
		}
		kind, end := scan(line, at)
		dst = append(dst, Token{Start: int32(at), End: int32(end), Kind: kind})
		at = end
	}
	return dst, len(line)
}

func scan(line string, at int) (kind Kind, end int) {
	c := line[at]
	switch {
	case isASCIILetter(c):
		end = scanWord(line, at)
		return wordKind(line[at:end]), end
	case isDigit(c), c == '.' && isDigit(byteAt(line, at+1)):
		return Numeral, scanNumber(line, at)
	case c == '.' && byteAt(line, at+1) == '.':
		return firstMark, at + 2
	case c < utf8.RuneSelf:
		return markKinds[c], at + 1
	}
	r, size := utf8.DecodeRuneInString(line[at:])
	switch {
	case r == '−':
		return markKinds['-'], at + size
	case unicode.IsLetter(r):
		return Word, scanWord(line, at)
	}
	return Invalid, at + size
}

func scanWord(line string, at int) int {
	for at < len(line) {
		if c := line[at]; c < utf8.RuneSelf {
			if !isASCIILetter(c) && !isDigit(c) {
				break
			}
			at++
			continue
		}
		// Marks are parts of letters: decomposed accents, and the vowels of many scripts.
		r, size := utf8.DecodeRuneInString(line[at:])
		if !unicode.In(r, unicode.Letter, unicode.Nd, unicode.Mn, unicode.Mc) {
			break
		}
		at += size
	}
	return at
}

func wordKind(word string) Kind {
	if len(word) > longestKeyword {
		return Word
	}
candidates:
	for _, k := range keywordsByLength[len(word)] {
		keyword := keywords[k-firstKeyword]
		for i := range len(word) {
			if word[i]|0x20 != keyword[i] {
				continue candidates
			}
		}
		return k
	}
	return Word
}

func scanNumber(line string, at int) int {
	at = scanDigits(line, at)
	if byteAt(line, at) == '.' && byteAt(line, at+1) != '.' {
		at = scanDigits(line, at+1)
	}
	if byteAt(line, at)|0x20 != 'e' {
		return at
	}
	digits := at + 1
	if r, size := utf8.DecodeRuneInString(line[digits:]); r == '+' || r == '-' || r == '−' {
		digits += size
	}
	if !isDigit(byteAt(line, digits)) {
		return at
	}
	return scanDigits(line, digits)
}

func scanDigits(line string, at int) int {
	for at < len(line) && isDigit(line[at]) {
		at++
	}
	return at
}

func byteAt(line string, at int) byte {
	if at < len(line) {
		return line[at]
	}
	return 0
}

func isDigit(c byte) bool       { return c-'0' < 10 }
func isASCIILetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }
