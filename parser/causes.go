package parser

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"riglint/grammar"
)

// Each method here recognises one likely cause of a mistake at a token.

var (
	lengthUnits = []string{"mm", "cm", "dm", "m", "km", "um", "µm", "μm", "nm", "in", "inch", "ft", "px", `"`, "'", "″", "′"}
	degreeUnits = []string{"°", "º", "˚", "deg", "degree", "degrees"}
)

func (m *mistake) unit() (Problem, bool) {
	if m.kind(m.at-1) != grammar.Numeral {
		return Problem{}, false
	}
	at, unit := m.span(), m.Token(m.at)
	var problem Problem
	switch lower := strings.ToLower(unit); {
	case slices.Contains(lengthUnits, lower):
		problem = syntaxProblem(at, "lengths have no unit; leave out %s", quote(unit))
	case slices.Contains(degreeUnits, lower):
		problem = syntaxProblem(at, "angles are in degrees and have no unit; leave out %s", quote(unit))
	case lower == "rad":
		return syntaxProblem(at, "angles are in degrees and have no unit; for radians write `* 180 / pi`").
			withFix("Convert to degrees", Span{m.line, m.gap().Start, at.End}, " * 180 / pi"), true
	default:
		return Problem{}, false
	}
	return problem.withFix("Remove the unit", Span{m.line, m.gap().Start, at.End}, ""), true
}

// foreignMark knows the two-character marks of other languages.
func (m *mistake) foreignMark() (Problem, bool) {
	for _, first := range []int{m.at - 1, m.at} {
		if !m.touches(first + 1) {
			continue
		}
		at := m.file.Span(m.line, first, first+2)
		switch pair := m.file.Text(at); pair {
		case "//", "/*":
			return syntaxProblem(at, "a comment starts with `#`, not %s", quote(pair)).withFix("Change to `#`", at, "#"), true
		case "**":
			return syntaxProblem(at, "a power is written with `^`, not `**`").withFix("Change to `^`", at, "^"), true
		case "==", ":=":
			return syntaxProblem(at, "a value follows `=`, not %s", quote(pair)).withFix("Change to `=`", at, "="), true
		}
	}
	return Problem{}, false
}

var lookalikes = map[rune]string{
	'–': "-", '—': "-", '‐': "-", '‑': "-", '×': "*", '·': "*", '⋅': "*", '÷': "/", '²': "^2", '³': "^3", '…': "..", '、': ",",
}

func (m *mistake) strayCharacter() (Problem, bool) {
	if m.kind(m.at) != grammar.Invalid {
		return Problem{}, false
	}
	at, text := m.span(), m.Token(m.at)
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return syntaxProblem(at, "byte 0x%02X is not UTF-8; save the file as UTF-8", text[0]), true
	case r == ';' && m.wanted.has(",") && !m.wanted.end:
		return syntaxProblem(at, "values are separated by `,`, not `;`").withFix("Change to `,`", at, ","), true
	case r == ';' && m.at == len(m.Tokens)-1:
		return syntaxProblem(at, "a statement ends with its line, without `;`").withFix("Remove `;`", at, ""), true
	case r == ';':
		return syntaxProblem(at, "`;` has no meaning; each statement has a line of its own"), true
	case !unicode.IsGraphic(r) || unicode.IsMark(r):
		return syntaxProblem(at, "the invisible character %U is allowed only in a comment", r).
			withFix("Remove the character", at, ""), true
	}
	shown := fmt.Sprintf("%s (%U)", quote(text), r)
	if r == '`' {
		shown = "a backtick"
	} else if r < utf8.RuneSelf {
		shown = quote(text)
	}
	problem := syntaxProblem(at, "%s is allowed only in a comment", shown)
	if meant := plainForm(r); meant != "" {
		problem.Message += "; did you mean " + quote(meant) + "?"
		problem = problem.withFix("Change to "+quote(meant), at, meant)
	}
	return problem, true
}

// plainForm gives the ASCII that a typographic or full-width character stands for.
func plainForm(r rune) string {
	if meant, known := lookalikes[r]; known {
		return meant
	}
	if meant := norm.NFKC.String(string(r)); r >= 0xFF00 && len(meant) == 1 && meant != "`" {
		return meant
	}
	return ""
}

func (m *mistake) decimalComma() (Problem, bool) {
	if m.spelling(m.at) != "," || !m.touches(m.at) || !m.touches(m.at+1) ||
		m.kind(m.at-1) != grammar.Numeral || m.kind(m.at+1) != grammar.Numeral {
		return Problem{}, false
	}
	at := m.file.Span(m.line, m.at-1, m.at+2)
	whole, rest := m.Token(m.at-1), m.Token(m.at+1)
	// Which of the two a comma before three digits is, only the author knows.
	if strings.Contains(whole+rest, ".") || len(rest) == 3 && whole != "0" {
		return syntaxProblem(at, "a number has a decimal point, and no decimal comma or thousands separator"), true
	}
	meant := whole + "." + rest
	return syntaxProblem(at, "a number has a decimal point, not a decimal comma; did you mean %s?", quote(meant)).
		withFix("Change to "+quote(meant), at, meant), true
}

func (m *mistake) strayBrace() (Problem, bool) {
	switch {
	case m.spelling(m.at-1) == "{":
		return syntaxProblem(m.span(), "`{` ends its line; the block starts on the next"), true
	case m.spelling(m.at-1) == "}", m.spelling(m.at) == "}" && m.wanted.end:
		return syntaxProblem(m.span(), "`}` stands on a line of its own"), true
	case m.spelling(m.at) == "{" && m.at == 0:
		return syntaxProblem(m.span(), "`{` belongs at the end of the `for` or `extrude` line"), true
	}
	return Problem{}, false
}

// constraintStarts are the keywords of the constraints, which the grammar gives as all that may follow a label.
var constraintStarts = sync.OnceValue(func() wanted {
	const label = "a:"
	tokens, _ := grammar.Lex(nil, label, len(label))
	return wanted{kinds: grammar.Follows(kindsOf(tokens))}
})

func (m *mistake) unknownStatement() (Problem, bool) {
	if !m.kind(m.at).IsWord() {
		return Problem{}, false
	}
	at, word := m.span(), m.Token(m.at)
	if m.at == 2 && m.Head() == 2 && forms[m.spelling(2)] != "" {
		return syntaxProblem(at, "only a constraint can have a label, and %s is none", quote(word)), true
	}
	if m.at > 0 {
		return Problem{}, false
	}
	if m.spelling(1) == "=" {
		return syntaxProblem(at, "a declaration starts with `param` or `point`").
			withFix("Add `param`", Span{m.line, at.Start, at.Start}, "param "), true
	}
	if constraintStarts().has(m.spelling(1)) {
		return syntaxProblem(at, "a label ends with `:`").withFix("Add `:`", Span{m.line, at.End, at.End}, ":"), true
	}
	return Problem{}, false
}

func (m *mistake) misspeltKeyword() (Problem, bool) {
	if !m.kind(m.at).IsWord() {
		return Problem{}, false
	}
	meant := nearestKeyword(m.Token(m.at), m.wanted)
	if meant == "" {
		return Problem{}, false
	}
	what := "keyword here"
	if m.at == m.Head() {
		what = "statement"
	}
	return syntaxProblem(m.span(), "%s is not a %s; did you mean %s?", quote(m.Token(m.at)), what, quote(meant)).
		withFix("Change to "+quote(meant), m.span(), meant), true
}

func (m *mistake) missingEquals() (Problem, bool) {
	switch mark := m.spelling(m.at); {
	case mark == "=" && m.wanted.value() && m.kind(m.at-1).IsWord() && m.at+1 < len(m.Tokens):
		return syntaxProblem(m.span(), "%s takes its value without `=`", quote(m.spelling(m.at-1))).
			withFix("Remove `=`", Span{m.line, m.gap().Start, int(m.Tokens[m.at+1].Start)}, " "), true
	case !m.wanted.has("="):
		return Problem{}, false
	case mark == ":":
		return syntaxProblem(m.span(), "a value follows `=`, not `:`").
			withFix("Change to `=`", Span{m.line, m.gap().Start, m.span().End}, " ="), true
	case mark == "-" && m.touches(m.at) && m.touches(m.at+1):
		return syntaxProblem(m.span(), "a name has only letters, digits and `_`, and no `-`"), true
	case m.kind(m.at) == grammar.Numeral, mark == "(", mark == "-", m.statement() == "param" && m.kind(m.at).IsWord():
		return syntaxProblem(m.span(), "expected `=` before the value").withFix("Add `=`", m.gap(), " = "), true
	}
	return Problem{}, false
}

func (m *mistake) missingTimes() (Problem, bool) {
	if m.kind(m.at-1) != grammar.Numeral || !m.touches(m.at) || !m.kind(m.at).IsWord() && m.spelling(m.at) != "(" {
		return Problem{}, false
	}
	return syntaxProblem(m.span(), "expected an operator before %s; a number has no unit, and a product needs `*`", quote(m.Token(m.at))).
		withFix("Add `*`", m.gap(), " * "), true
}

func (m *mistake) wrongSeparator() (Problem, bool) {
	switch kind := m.kind(m.at); {
	case m.spelling(m.at) == "," && m.wanted.name() && !m.wanted.value() && m.kind(m.at+1).IsWord() && m.at > m.Head()+1:
		at := Span{m.line, m.gap().Start, int(m.Tokens[m.at+1].Start)}
		return syntaxProblem(m.span(), "these names are separated by spaces, not by `,`").withFix("Remove `,`", at, " "), true
	case m.wanted.has(",") && (kind == grammar.Word || kind == grammar.Numeral || m.spelling(m.at) == "(" && !m.touches(m.at)):
		return m.unexpected().withFix("Add `,`", m.gap(), ", "), true
	}
	return Problem{}, false
}
