package fix

import (
	"strings"
	"unicode"

	"riglint/parser"
)

// Ignore silences a rule on one line.
func (f *Fixer) Ignore(code string, line int) Fix {
	text := f.file.Lines[line].Text
	edit := insert(line, len(text), " # riglint: ignore "+code)
	// Where the line has an ignore already, add the rule to that.
	for _, ignore := range f.layout().ignores[line] {
		if n := len(ignore.Rules); n > 0 {
			edit = insert(ignore.Span.Line, ignore.Rules[n-1].End, ", "+code)
		} else if ignore.Span.Line == line {
			edit = insert(line, ignore.Span.End, " "+code)
		}
	}
	return Fix{Title: "Ignore " + code + " on this line", Edits: []Edit{edit}}
}

// DeleteIgnore removes an ignore with the remark that follows it.
func (f *Fixer) DeleteIgnore(ignore parser.Ignore) Edit {
	line := ignore.Span.Line
	text := f.file.Lines[line].Text
	kept := strings.TrimRightFunc(text[:ignore.Span.Start], unicode.IsSpace)
	if kept == "" {
		return f.deleteLine(line)
	}
	return parser.Span{Line: line, Start: len(kept), End: len(text)}.Replace("")
}
