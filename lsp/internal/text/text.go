// Package text holds a document as the client has it, and converts between the
// client's positions and the parser's.
package text

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"riglint/parser"
)

// The parser's columns on the first line start after a byte-order mark.
const byteOrderMark = "\uFEFF"

// Text is one version of a document. It is never changed.
type Text struct {
	// lines keep their line ends. The last has none, and may be empty.
	lines    []string
	encoding protocol.PositionEncodingKind
}

// New returns a text whose positions count in the given encoding.
func New(content string, encoding protocol.PositionEncodingKind) *Text {
	return &Text{split(content), encoding}
}

func split(content string) []string {
	lines := make([]string, 0, strings.Count(content, "\n")+1)
	for {
		end := strings.IndexAny(content, "\r\n") + 1
		if end == 0 {
			return append(lines, content)
		}
		if strings.HasPrefix(content[end-1:], "\r\n") {
			end++
		}
		lines, content = append(lines, content[:end]), content[end:]
	}
}

// Change replaces Range with Text. Without a range it replaces everything.
type Change struct {
	Range *protocol.Range
	Text  string
}

// Apply returns the text after the changes, each of which refers to the result
// of the one before.
func (t *Text) Apply(changes []Change) (*Text, error) {
	next := &Text{slices.Clone(t.lines), t.encoding}
	for _, change := range changes {
		if change.Range == nil {
			next.lines = split(change.Text)
		} else if err := next.replace(*change.Range, change.Text); err != nil {
			return nil, err
		}
	}
	return next, nil
}

func (t *Text) replace(r protocol.Range, with string) error {
	first, start := t.locate(r.Start)
	last, end := t.locate(r.End)
	if first > last || first == last && start > end {
		return errors.New("a change ends before it starts")
	}
	content := t.lines[first][:start] + with + t.lines[last][end:]
	// A line feed after a carriage return makes one line end of the two.
	if first > 0 && strings.HasPrefix(content, "\n") {
		first--
		content = t.lines[first] + content
	}
	lines := split(content)
	if last < len(t.lines)-1 {
		lines = lines[:len(lines)-1]
	}
	t.lines = slices.Replace(t.lines, first, last+1, lines...)
	return nil
}

// Bytes returns the whole text.
func (t *Text) Bytes() []byte {
	size := 0
	for _, line := range t.lines {
		size += len(line)
	}
	all := make([]byte, 0, size)
	for _, line := range t.lines {
		all = append(all, line...)
	}
	return all
}

// Lines is the number of lines, an empty last one included.
func (t *Text) Lines() int { return len(t.lines) }

// Line returns a line as the parser sees it, or nothing past the last.
func (t *Text) Line(line int) string {
	if line >= len(t.lines) {
		return ""
	}
	return t.content(line)[t.margin(line):]
}

// LineEnd is the document's first line end, or a line feed.
func (t *Text) LineEnd() string {
	if len(t.lines) == 1 {
		return "\n"
	}
	return t.lines[0][len(t.content(0)):]
}

func (t *Text) content(line int) string { return strings.TrimRight(t.lines[line], "\r\n") }

func (t *Text) margin(line int) int {
	if line == 0 && strings.HasPrefix(t.lines[0], byteOrderMark) {
		return len(byteOrderMark)
	}
	return 0
}

// width is the number of the client's units in a character of size bytes.
func (t *Text) width(r rune, size int) uint32 {
	switch t.encoding {
	case protocol.PositionEncodingKindUTF8:
		return uint32(size)
	case protocol.PositionEncodingKindUTF32:
		return 1
	default:
		return uint32(utf16.RuneLen(r))
	}
}

// locate returns the line and byte of a position. One that is past an end, or
// inside a character, moves back.
func (t *Text) locate(p protocol.Position) (line, offset int) {
	if last := len(t.lines) - 1; int64(p.Line) > int64(last) {
		return last, len(t.lines[last])
	}
	content := t.content(int(p.Line))
	for units := uint32(0); offset < len(content); {
		r, size := utf8.DecodeRuneInString(content[offset:])
		units += t.width(r, size)
		if units > p.Character {
			break
		}
		offset += size
	}
	return int(p.Line), offset
}

// Cursor converts a client's position.
func (t *Text) Cursor(p protocol.Position) parser.Position {
	line, offset := t.locate(p)
	return parser.Position{Line: line, Column: max(0, offset-t.margin(line))}
}

// Units measures s as the client does.
func (t *Text) Units(s string) (units uint32) {
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		units += t.width(r, size)
		s = s[size:]
	}
	return units
}

// Position converts the parser's line and byte column.
func (t *Text) Position(line, column int) protocol.Position {
	if last := len(t.lines) - 1; line > last {
		line, column = last, len(t.lines[last])
	}
	content := t.content(line)
	return protocol.Position{Line: uint32(line), Character: t.Units(content[:min(column+t.margin(line), len(content))])}
}

// Range converts a span.
func (t *Text) Range(span parser.Span) protocol.Range {
	return protocol.Range{Start: t.Position(span.Line, span.Start), End: t.Position(span.Line, span.End)}
}
