// Package render writes findings in each of the formats of "riglint check".
package render

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"riglint/diagnostics"
	"riglint/internal/crash"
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

// WriteConfined is Write, except that a file whose findings make it panic
// becomes a failure, and the others are still written. It returns the run as written.
func (f Format) WriteConfined(w io.Writer, run Run) (Run, error) {
	text, err := f.text(run)
	if err != nil {
		// The formats sum up over files, so the faulty ones are found by trying each alone.
		files := run.Files
		run.Files = nil
		for _, file := range files {
			if _, err := f.text(Run{Files: []File{file}, Colour: run.Colour}); err != nil {
				run.Failures = append(run.Failures, fmt.Errorf("cannot print the findings of %s: %w", file.Name, err))
			} else {
				run.Files = append(run.Files, file)
			}
		}
		text, err = f.text(run)
	}
	if err != nil {
		return run, err
	}
	_, err = w.Write(text)
	return run, err
}

func (f Format) text(run Run) ([]byte, error) {
	var text bytes.Buffer
	err := crash.Guard(func() error { return f.Write(&text, run) })
	return text.Bytes(), err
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
