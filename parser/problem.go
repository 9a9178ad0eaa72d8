package parser

import (
	"fmt"
	"unicode/utf8"
)

// Problem is an error in a file.
type Problem struct {
	// Code names the rule: "syntax" or "limit" for the problems of this package.
	Code string
	Span Span
	// Message is one line of plain text, with source text between backticks.
	Message string
	Related []Related
	// Fix is the likely correction, or nil. It is a guess, and never safe.
	Fix *Fix
}

// Related is another place that takes part in a problem.
type Related struct {
	Span    Span
	Message string
}

// Fix is a correction. Its title starts with a verb.
type Fix struct {
	Title string
	Edit  Edit
}

// Error gives the line and the message.
func (p *Problem) Error() string { return fmt.Sprintf("line %d: %s", p.Span.Line+1, p.Message) }

func syntaxProblem(at Span, format string, args ...any) Problem {
	return Problem{Code: "syntax", Span: at, Message: fmt.Sprintf(format, args...)}
}

func limitProblem(at Span, format string, args ...any) Problem {
	return Problem{Code: "limit", Span: at, Message: fmt.Sprintf(format, args...)}
}

func (p Problem) withFix(title string, at Span, text string) Problem {
	p.Fix = &Fix{Title: title, Edit: at.Replace(text)}
	return p
}

// quote puts a token between backticks, and shortens a long one.
func quote(text string) string {
	const most = 40
	if utf8.RuneCountInString(text) > most {
		text = string([]rune(text)[:most]) + "…"
	}
	return "`" + text + "`"
}
