package parser_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"riglint/parser"
)

func toUTF16(text string, order binary.AppendByteOrder) (out []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return out
}

// savedForms gives the ways in which an editor may save a text.
func savedForms(text string) map[string][]byte {
	forms := map[string][]byte{}
	for name, end := range map[string]string{"LF": "\n", "CRLF": "\r\n", "CR": "\r"} {
		ended := strings.ReplaceAll(text, "\n", end)
		forms["UTF-8 "+name] = []byte(ended)
		forms["marked UTF-8 "+name] = []byte("\ufeff" + ended)
		forms["UTF-16LE "+name] = toUTF16("\ufeff"+ended, binary.LittleEndian)
		forms["UTF-16BE "+name] = toUTF16("\ufeff"+ended, binary.BigEndian)
	}
	return forms
}

func TestEveryEncodingReadsAndWritesAlike(t *testing.T) {
	const text = "point 𝐀 = (0, 0) # é\n\npoint B\n"
	edits := []parser.Edit{parser.Span{Line: 2, Start: 6, End: 7}.Replace("C\npoint 点")}
	edited := savedForms("point 𝐀 = (0, 0) # é\n\npoint C\npoint 点\n")
	for name, src := range savedForms(text) {
		f := parser.Parse(src)
		var lines []string
		for _, line := range f.Lines {
			lines = append(lines, line.Text)
		}
		if got := strings.Join(lines, "\n"); got != text || len(f.Problems) > 0 {
			t.Errorf("%s: got %q with %v", name, got, f.Problems)
		}
		if got := f.Apply(edits); !bytes.Equal(got, edited[name]) {
			t.Errorf("%s: edited to %q, want %q", name, got, edited[name])
		}
	}
}

func TestBytesThatAreNoTextAreHarmlessOnlyInAComment(t *testing.T) {
	unpaired := append(toUTF16("\ufeffpoint A # ", binary.LittleEndian), 0x00, 0xD8, '\n', 0)
	for _, src := range [][]byte{[]byte("point A # caf\xe9 \x00\x01\x02\x03\x04\n"), unpaired} {
		if got, err := parser.Format(src); err != nil || !bytes.Equal(got, src) {
			t.Errorf("%q: formatted as %q, %v", src, got, err)
		}
	}
	for src, want := range map[string]string{
		"point caf\xe9\n":  "line 1: byte 0xE9 is not UTF-8; save the file as UTF-8",
		"point A\n\x00\n":  "line 2: the invisible character U+0000 is allowed only in a comment",
		"\xff\xfe\x00\x00": "line 1: the file is UTF-32; save it as UTF-8",
		string(toUTF16("# A bar.\npoint A\n", binary.BigEndian)): "line 1: the file is UTF-16 without a byte-order mark; save it as UTF-8",
	} {
		if _, err := parser.Format([]byte(src)); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
}

func TestBlocksSurviveBrokenLines(t *testing.T) {
	for _, test := range []struct{ source, blocks, problemLines string }{
		{"for i in 1..2 {|for j in 1..2 {|}|}", "[{0 3 false} {1 2 false}]", "[]"},
		{"for i in 1.. {|point A|}", "[{0 2 true}]", "[0]"},
		{"for i in 1..2|point A|}", "[{0 2 true}]", "[0]"},
		{"for i in 1..2 {|for j in|point A|}", "[{0 3 false}]", "[1]"},
		{"for i in 1..2 {|for j in|}|}", "[{0 3 false} {1 2 true}]", "[1]"},
		{"for i in 1..2|{|point A|}", "[{1 3 true}]", "[0 1]"},
		{"fro i in 1..2 {|point A }|point B", "[{0 1 true}]", "[0 1]"},
		{"for i in 1..2 { point A }|point B", "[]", "[0]"},
		{"for i in 1..2 {|  point A||point B", "[{0 2 true}]", "[0]"},
		{"point A|}|point", "[]", "[1 2]"},
	} {
		f := parser.Parse([]byte(strings.ReplaceAll(test.source, "|", "\n")))
		var lines []int
		for _, p := range f.Problems {
			lines = append(lines, p.Span.Line)
		}
		if fmt.Sprint(f.Blocks) != test.blocks || fmt.Sprint(lines) != test.problemLines {
			t.Errorf("%s: blocks %v, problems on lines %v", test.source, f.Blocks, lines)
		}
	}
}

func TestIgnoresFindTheirLines(t *testing.T) {
	f := parser.Parse([]byte(`fix A # riglint: ignore redundant,near-singular
#RigLint : Ignore flex because it is a door

# a remark
fix B # a hinge # riglint: ignore shaky
fix C # riglint: ignored, or riglint: ignore nothing
# riglint: ignore`))
	var got []string
	for _, ignore := range f.Ignores {
		text := fmt.Sprint(ignore.Line)
		for _, rule := range ignore.Rules {
			text += " " + f.Text(rule)
		}
		got = append(got, text)
	}
	if diff := cmp.Diff([]string{"0 redundant near-singular", "4 flex", "4 shaky", "-1"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestRolesDependOnPlaceAndNotOnSpelling(t *testing.T) {
	letters := map[parser.Role]byte{
		parser.Unknown: '?', parser.Keyword: 'K', parser.Number: '1', parser.Operator: '+', parser.Punctuation: ',',
		parser.Name: 'n', parser.Declaration: 'D', parser.Label: 'L', parser.Extrusion: 'E', parser.Function: 'F',
		parser.Axis: 'A', parser.Group: 'G',
	}
	for line, want := range map[string]string{
		"fix: fix in, at.by in x":        "L,Kn,n,EKA",
		"point point[min(i, j)], line":   "KD,F,n,n,,,D",
		"extrude by by (a, 1), b by a {": "KEK,n,1,,EKn,",
		"for in in in..2 {":              "KDKn+1,",
		"expect symmetry C2":             "KKG",
		"line through through at $":      "KDKn?",
		"drop distance point A.":         "KKnn,",
	} {
		var got []byte
		for _, role := range parser.Parse([]byte(line)).Roles(0) {
			got = append(got, letters[role])
		}
		if string(got) != want {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}

func TestLimitsGiveOneProblem(t *testing.T) {
	noise := make([]byte, 1<<16)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	for want, src := range map[string]string{
		"the expression is nested": "param a = " + strings.Repeat("(", 1e6),
		"the expression is":        "param a = " + strings.Repeat("-", 1e6) + "1",
		"the expression":           "param a = " + strings.Repeat("P[1].up^", 101) + "1",
		"the line has more":        "param a = " + strings.Repeat("1+", 1e6) + "1",
		"blocks are nested":        strings.Repeat("for i in 1..1 {\n", 500) + strings.Repeat("}\n", 500),
		"the file is binary":       string(noise),
		"the file has more":        strings.Repeat("\n", 2e6),
		"the file is larger":       strings.Repeat(" ", parser.MaxFileSize+1),
	} {
		problems := parser.Parse([]byte(src)).Problems
		if len(problems) != 1 || problems[0].Code != "limit" || !strings.HasPrefix(problems[0].Message, want) {
			t.Errorf("got %.200v, want %q", problems, want)
		}
	}
	long := "param a = " + strings.Repeat("-1 * (2^3) + ", 300) + strings.Repeat("(", 100) + "1" + strings.Repeat(")", 100)
	if problems := parser.Parse([]byte(long)).Problems; len(problems) > 0 {
		t.Errorf("a long line within the limits has %v", problems)
	}
}

// A large file is lexed in parallel, and its lines share trees with each other
// and with an earlier version. None of that may show.
func TestALineParsesAsItDoesAlone(t *testing.T) {
	words := strings.Fields("point distance fix param in at A b 1 .5 = = ( ) , , - * [ ] . : @")
	random := rand.New(rand.NewPCG(1, 2))
	lines := make([]string, 150)
	for i := range lines {
		lines[i] = words[random.IntN(4)]
		for range 1 + random.IntN(4) {
			lines[i] += " " + words[random.IntN(len(words)/(1+i%3))]
		}
	}
	src := []byte(strings.Repeat(strings.Join(lines, "\n")+"\n", 60))
	for _, f := range []*parser.File{parser.Parse(src), parser.Parse(src[:400]).Reparse(src)} {
		messages := map[int]string{}
		for _, p := range f.Problems {
			messages[p.Span.Line] = p.Message
		}
		for i, line := range lines {
			alone, number, want := parser.Parse([]byte(line)), i+len(lines)*(i%60), ""
			if len(alone.Problems) > 0 {
				want = alone.Problems[0].Message
			}
			if !cmp.Equal(alone.Lines[0].Tree, f.Lines[number].Tree) || messages[number] != want {
				t.Errorf("%q parses differently on line %d", line, number)
			}
		}
	}
}
