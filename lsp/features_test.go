package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"riglint/parser"
)

const halfTyped = `# Two lines
# of remarks.
param n = 2
extrude up by (0, 1), right by (1, 0) {
  point 𝐀, B
  for i in 1..n {
    point P[i, 1] = (sin(pi), i) # é
    line L through
  }
}
tie: distance 𝐀.up Nowhere
for k in 1..2 {
  fix B in x
`

func wantEqual(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

type symbol struct {
	Name     string
	Range    protocol.Range
	Location location
	Children []symbol
}

func TestDocumentSymbols(t *testing.T) {
	var show func([]symbol) string
	show = func(symbols []symbol) string {
		var words []string
		for _, s := range symbols {
			if s.Children != nil {
				s.Name += fmt.Sprintf(" to line %d {%s}", s.Range.End.Line+1, show(s.Children))
			}
			words = append(words, s.Name)
		}
		return strings.Join(words, "; ")
	}
	tree := call[[]symbol](edit(t, halfTyped).client, "textDocument/documentSymbol", about(testURI))
	wantEqual(t, show(tree), "n; up, right to line 10 {𝐀; B; for i in 1..n to line 9 {P[i, 1]; L}}; tie; for k in 1..2")

	flat := call[[]symbol](editWith(start(t, "{}"), halfTyped).client, "textDocument/documentSymbol", about(testURI))
	wantEqual(t, show(flat), "n; up, right; 𝐀; B; for i in 1..n; P[i, 1]; L; tie; for k in 1..2")
	wantEqual(t, flat[3].Location, location{testURI, between(4, 12, 4, 13)})
}

func TestWorkspaceSymbols(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	for path, content := range map[string]string{
		filepath.Join(first, "open.rig"):        "point TopOnDisk",
		filepath.Join(first, "deep/wide.rig"):   "\xff\xfep\x00o\x00i\x00n\x00t\x00 \x00t\x00o\x00p\x00",
		filepath.Join(first, ".git/hidden.rig"): "point Top",
		filepath.Join(first, "notes.txt"):       "point Top",
		filepath.Join(second, "other.rig"):      "\npoint 𝐀, Tie_of_P, Base",
	} {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil || os.WriteFile(path, []byte(content), 0o644) != nil {
			t.Fatal("cannot write", path)
		}
	}
	c := connect(t)
	c.initialize(object{"capabilities": object{}, "rootUri": uri.File(first)})
	c.open(string(uri.File(filepath.Join(first, "open.rig"))), "point TopTyped")
	search := func() (found []string) {
		for _, s := range call[[]symbol](c, "workspace/symbol", object{"query": "Top"}) {
			found = append(found, fmt.Sprint(s.Name, " ", filepath.Base(s.Location.URI), " ", s.Location.Range.Start))
		}
		return found
	}
	wantEqual(t, search(), []string{"top wide.rig {0 6}", "TopTyped open.rig {0 6}"})

	c.notify("workspace/didChangeWorkspaceFolders", object{"event": object{
		"added":   []object{{"uri": uri.File(second), "name": "second"}},
		"removed": []object{{"uri": uri.File(first), "name": "first"}},
	}})
	wantEqual(t, search(), []string{"TopTyped open.rig {0 6}", "Tie_of_P other.rig {1 10}"})
}

func TestFolding(t *testing.T) {
	type fold struct {
		StartLine, EndLine int
		Kind               string
	}
	want := []fold{{0, 1, "comment"}, {3, 8, ""}, {5, 7, ""}, {11, 12, ""}}
	wantEqual(t, call[[]fold](edit(t, halfTyped).client, "textDocument/foldingRange", about(testURI)), want)

	limited := editWith(start(t, `{"textDocument": {"foldingRange": {"rangeLimit": 2}}}`), halfTyped)
	wantEqual(t, call[[]fold](limited.client, "textDocument/foldingRange", about(testURI)), want[:2])
}

func TestSemanticTokens(t *testing.T) {
	e, lines, legend := edit(t, halfTyped), strings.Split(halfTyped, "\n"), tokenLegend()
	decode := func(method string, params object) map[int]string {
		shown, line, column := map[int]string{}, 0, 0
		for token := range slices.Chunk(call[struct{ Data []int }](e.client, method, params).Data, 5) {
			if token[0] > 0 {
				column = 0
			}
			line, column = line+token[0], column+token[1]
			text := string(utf16.Decode(utf16.Encode([]rune(lines[line]))[column : column+token[2]]))
			shown[line] += fmt.Sprintf("%s=%s%s ", text, legend.TokenTypes[token[3]], strings.Repeat("!", token[4]&1))
		}
		return shown
	}
	all := decode("textDocument/semanticTokens/full", about(testURI))
	for line, want := range map[int]string{
		4:  "point=keyword 𝐀=variable! B=variable! ",
		6:  "point=keyword P=variable! i=parameter 1=number ==operator sin=function pi=variable i=parameter # é=comment ",
		7:  "line=keyword L=struct! through=keyword ",
		10: "tie=property! distance=keyword 𝐀=variable up=namespace ",
		12: "fix=keyword B=variable in=keyword x=enumMember ",
	} {
		wantEqual(t, all[line], want)
	}
	some := decode("textDocument/semanticTokens/range", with("range", between(6, 0, 7, 3)))
	wantEqual(t, some, map[int]string{6: all[6], 7: all[7]})
}

// wantFormatted holds edits against the formatter. Mixed line ends may differ.
func wantFormatted(t *testing.T, text string, edits []textEdit) {
	t.Helper()
	want, err := parser.Format([]byte(text))
	if err != nil {
		want = []byte(text)
	}
	got := applyEdits(text, edits)
	if ends := slices.Compact(lineEnd.FindAllString(text, -1)); len(ends) > 1 {
		got, want = lineEnd.ReplaceAllString(got, "\n"), lineEnd.ReplaceAll(want, []byte("\n"))
	}
	wantEqual(t, got, string(want))
	if text == string(want) && len(edits) > 0 {
		t.Errorf("needless edits: %v", edits)
	}
}

func TestFormatting(t *testing.T) {
	for _, text := range []string{
		"\n\nPOINT  𝐀=(0,0)   #  kept \n\n\n \nfor i in 1 .. 2{\n\npoint P[ i ]\n\n    }",
		"\uFEFFpoint  A\r\n\r\n\r\npoint B\r\n\r\n  ",
		"\n\n",
		"point A",
		triangle,
		halfTyped,
	} {
		wantFormatted(t, text, call[[]textEdit](edit(t, text).client, "textDocument/formatting", about(testURI)))
	}
}

func TestPrepareRename(t *testing.T) {
	e := edit(t, halfTyped)
	prepare := func(at protocol.Position) any {
		return call[*struct{ Placeholder string }](e.client, "textDocument/prepareRename", with("position", at))
	}
	wantEqual(t, prepare(position(10, 18)), &struct{ Placeholder string }{"up"})
	wantEqual(t, prepare(position(10, 7)), (*struct{ Placeholder string })(nil))
}

func TestEveryFormParses(t *testing.T) {
	for _, f := range forms(3) {
		text := expand(strings.Replace(f.snippet, "drop ", "drop fix A", 1))
		if problems := parser.Parse([]byte(text)).Problems; problems != nil {
			t.Errorf("%q: %v", text, problems)
		}
	}
	e := edit(t, "")
	for _, f := range functions {
		arguments := strings.Join(slices.Repeat([]string{"1"}, len(f.parts())), ", ")
		if codes := e.codesOf(fmt.Sprintf("point A = (%s(%s), 0)", f.keyword(), arguments)); codes != nil {
			t.Errorf("%s: %v", f.syntax, codes)
		}
	}
}

func TestFixesKeepLineEndsAndByteOrderMark(t *testing.T) {
	e := edit(t, "\uFEFFpoint A = (0, 0)\r\npoint B = (0.9, 0)\r\nfix A\r\nhorizontal A B\r\ndistance A B = 1")
	var fixed []string
	for _, a := range e.actions(position(0, 0), object{"diagnostics": []any{}, "only": []string{"refactor"}}) {
		fixed = append(fixed, strings.TrimSpace(e.apply(a.Edit)))
	}
	wantEqual(t, fixed, []string{e.text + "\r\nexpect rigid\r\nexpect redundant 0", strings.Replace(e.text, "0.9", "1", 1)})
}

func TestKindsOfAction(t *testing.T) {
	e := edit(t, triangle+"distance A B\ndistance B C\n")
	if unasked := e.actions(position(0, 0), object{"diagnostics": []any{}, "triggerKind": 2}); len(unasked) > 0 {
		t.Errorf("a sound line offers %+v", unasked)
	}
	all := e.actions(position(0, 0), object{"diagnostics": []any{}, "only": []string{"source.fixAll"}})
	if len(all) != 1 || e.apply(all[0].Edit) != triangle {
		t.Errorf("fix all: %+v", all)
	}
	for i, a := range e.actions(position(6, 0), object{"diagnostics": []any{}, "only": []string{"quickfix"}}) {
		if a.Kind != "quickfix" || a.IsPreferred != (i == 0) {
			t.Errorf("only the safe fix is to be preferred: %+v", a)
		}
	}
}

func TestHoverTextCannotBecomeMarkup(t *testing.T) {
	p := page{markdown: true}
	p.verbatim("Note", "`[a](b)` <i>\n\n# *x*")
	wantEqual(t, p.String(), "**Note:** \\`\\[a\\](b)\\` \\<i\\> \\# \\*x\\*")

	e := edit(t, "point _a_, __b__\ndistance _a_ __b__\ndistance __b__ _a_\n")
	wantContains(t, e.hover(position(2, 0)).Value, "`distance _a_ __b__`")
}
