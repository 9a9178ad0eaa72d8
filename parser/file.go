// Package parser turns the bytes of a .rig file into trees and errors, line by
// line, and formats it. Parsing never fails: a broken line costs only itself.
package parser

import (
	"cmp"
	"slices"
	"strings"

	"riglint/grammar"
)

// File is a parsed file. It is read-only, and safe for concurrent use.
type File struct {
	// Lines is never empty. The last one has no line end, so it is blank in most files.
	Lines []Line
	// Blocks are in the order of their first lines.
	Blocks  []Block
	Ignores []Ignore
	// Problems are in the order of the text, at most one a line.
	Problems []Problem
	// Abandoned is true where the file as a whole is past a limit or is not text.
	// Then a problem says so, and Lines may be incomplete.
	Abandoned bool

	text     string
	encoding encoding
	memory
}

// Line is one line of a file.
type Line struct {
	// Text is decoded, and has no line end. Bytes that are not UTF-8 are kept.
	Text string
	// Tokens leaves out the comment.
	Tokens []grammar.Token
	// Tree refers to Tokens by index. It is nil for a blank or broken line.
	Tree *grammar.Statement

	// offset is where Text starts in the file's text, and stop where its tokens end.
	offset, stop int32
}

// Broken reports whether the line has a statement that does not parse.
func (l *Line) Broken() bool { return l.Tree == nil && len(l.Tokens) > 0 }

// Token gives the text of the token with this index.
func (l *Line) Token(i int) string { return l.Text[l.Tokens[i].Start:l.Tokens[i].End] }

// Comment gives the end of Text from its "#" on, or nothing.
func (l *Line) Comment() string {
	if rest := l.Text[l.stop:]; strings.HasPrefix(rest, "#") {
		return rest
	}
	return ""
}

// spelling gives the keyword or mark at index i, which may be out of range.
func (l *Line) spelling(i int) string {
	if i < 0 || i >= len(l.Tokens) {
		return ""
	}
	return l.Tokens[i].Kind.Spelling()
}

// Head gives the index of the statement's first token, which follows any label.
func (l *Line) Head() int {
	if l.spelling(1) == ":" && l.Tokens[0].Kind.IsWord() {
		return 2
	}
	return 0
}

// Span gives the stretch of a line's tokens from first up to end, which is greater.
func (f *File) Span(line, first, end int) Span {
	tokens := f.Lines[line].Tokens
	return Span{Line: line, Start: int(tokens[first].Start), End: int(tokens[end-1].End)}
}

// Text gives the source of a span.
func (f *File) Text(s Span) string { return f.Lines[s.Line].Text[s.Start:s.End] }

// Apply gives the bytes of the file after some edits, in its own encoding and
// with its own line ends. An edit that overlaps an earlier one is left out.
// A position past the end of a line, or of the file, stands for that end.
func (f *File) Apply(edits []Edit) []byte {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(f.offset(a.Start)-f.offset(b.Start), f.offset(a.End)-f.offset(b.End))
	})
	var out strings.Builder
	done := 0
	for _, edit := range edits {
		if start, end := f.offset(edit.Start), f.offset(edit.End); done <= start && start <= end {
			out.WriteString(f.text[done:start])
			out.WriteString(strings.ReplaceAll(edit.Text, "\n", f.lineEnd(edit.Start.Line)))
			done = end
		}
	}
	out.WriteString(f.text[done:])
	return f.encoding.encode(out.String())
}

func (f *File) offset(p Position) int {
	if p.Line >= len(f.Lines) {
		return len(f.text)
	}
	line := &f.Lines[p.Line]
	return int(line.offset) + min(p.Column, len(line.Text))
}

// lineEnd gives what ends a line, or for the last line the one before it.
func (f *File) lineEnd(line int) string {
	line = min(line, len(f.Lines)-2)
	if line < 0 {
		return "\n"
	}
	return f.text[int(f.Lines[line].offset)+len(f.Lines[line].Text) : f.Lines[line+1].offset]
}
