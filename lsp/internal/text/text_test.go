package text

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"riglint/parser"
)

var encodings = map[protocol.PositionEncodingKind]func(string) int{
	protocol.PositionEncodingKindUTF8:  func(s string) int { return len(s) },
	protocol.PositionEncodingKindUTF16: func(s string) int { return len(utf16.Encode([]rune(s))) },
	protocol.PositionEncodingKindUTF32: func(s string) int { return len([]rune(s)) },
}

var lineEnd = regexp.MustCompile("\r\n|\r|\n")

// The oracle edits one flat string, and finds positions by counting from its start.
func TestEditsMatchAFlatString(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "é", "€", "𝐁", "\n", "\r", "\r\n", byteOrderMark}
	for encoding, units := range encodings {
		flat, text := "", New("", encoding)
		place := func() (int, protocol.Position) {
			offsets := []int{len(flat)}
			for i := range flat {
				if i == 0 || flat[i-1:i+1] != "\r\n" {
					offsets = append(offsets, i)
				}
			}
			offset := offsets[rng.IntN(len(offsets))]
			lines := lineEnd.Split(flat[:offset], -1)
			return offset, protocol.Position{Line: uint32(len(lines) - 1), Character: uint32(units(lines[len(lines)-1]))}
		}
		for range 3000 {
			before, was := text, flat
			var changes []Change
			for range 1 + rng.IntN(3) {
				from, start := place()
				to, end := place()
				if from > to {
					to, end = from, start
				}
				change := Change{Range: &protocol.Range{Start: start, End: end}}
				for range rng.IntN(5) {
					change.Text += pieces[rng.IntN(len(pieces))]
				}
				flat, changes = flat[:from]+change.Text+flat[to:], append(changes, change)
			}
			var err error
			if text, err = text.Apply(changes); err != nil || !slices.Equal(text.lines, split(flat)) {
				t.Fatalf("%s: %q became %q (%v), want %q", encoding, was, text.lines, err, flat)
			}
			if string(before.Bytes()) != was {
				t.Fatalf("%s: an edit changed the version before it", encoding)
			}
		}
	}
}

func TestPositions(t *testing.T) {
	text := New(byteOrderMark+"é𝐁x\r\nab", protocol.PositionEncodingKindUTF16)
	for _, c := range []struct {
		name            string
		line, character uint32
		wantLine, want  int
		exact           bool
	}{
		{"before the byte-order mark", 0, 0, 0, 0, false},
		{"after it", 0, 1, 0, 0, true},
		{"inside a surrogate pair", 0, 3, 0, 2, false},
		{"after the pair", 0, 4, 0, 6, true},
		{"past the line", 0, 99, 0, 7, false},
		{"on the last line", 1, 1, 1, 1, true},
		{"past the text", 1 << 31, 0, 1, 2, false},
	} {
		position := protocol.Position{Line: c.line, Character: c.character}
		if got := text.Cursor(position); got != (parser.Position{Line: c.wantLine, Column: c.want}) {
			t.Errorf("%s: cursor at %v, want %d:%d", c.name, got, c.wantLine, c.want)
		}
		if got := text.Position(c.wantLine, c.want); c.exact && got != position {
			t.Errorf("%s: position %v, want %v", c.name, got, position)
		}
	}
}
