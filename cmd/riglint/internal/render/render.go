// Package render writes findings in each of the formats of "riglint check".
package render

import (
	"encoding/json"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"riglint/diagnostics"
	"riglint/parser"
)

// Run is all that one check found.
type Run struct {
	Files []File
	// Failures are the errors that kept files from being checked.
	Failures []error
	Version  string
	Colour   bool
}

// File is the findings of one file.
type File struct {
	Name     string
	Source   *parser.File
	Findings []Finding
}

// Finding is a finding with its fixes, where the format shows them.
type Finding struct {
	diagnostics.Finding
	Fixes []diagnostics.Fix
}

// Format is one way to write a Run.
type Format struct {
	Name       string
	ShowsFixes bool
	Write      func(io.Writer, Run) error
}

// Formats lists the formats, the default first.
var Formats = []Format{
	{Name: "text", Write: writeText},
	{Name: "short", Write: writeShort},
	{Name: "json", Write: writeJSON, ShowsFixes: true},
	{Name: "sarif", Write: writeSARIF, ShowsFixes: true},
	{Name: "github", Write: writeGitHub},
}

// position counts from 1, and its column is in code points.
type position struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

type region struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

func (f File) position(line, offset int) position {
	column := 1
	if offset > 0 {
		text := f.Source.Lines[line].Text
		column += utf8.RuneCountInString(text[:min(offset, len(text))])
	}
	return position{line + 1, column}
}

func (f File) region(span parser.Span) region {
	return region{f.position(span.Line, span.Start), f.position(span.Line, span.End)}
}

func (f File) editRegion(edit diagnostics.Edit) region {
	return region{f.position(edit.Start.Line, edit.Start.Column), f.position(edit.End.Line, edit.End.Column)}
}

// fullText is the message with its notes, one to a line.
func (f Finding) fullText() string {
	return strings.Join(append([]string{f.Message}, f.Notes...), "\n")
}

// Printable replaces whatever a terminal would act on instead of showing it.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return utf8.RuneError
		}
		return r
	}, text)
}

func encodeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
