package lsp

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"
)

// editor is a client with the test document open.
type editor struct {
	*client
	text string
}

func edit(t testing.TB, text string) *editor { return editWith(start(t, capable), text) }

func editWith(c *client, text string) *editor {
	c.open(testURI, text)
	return &editor{c, text}
}

type textEdit struct {
	Range   protocol.Range
	NewText string
}

type workspaceEdit struct {
	Changes         map[string][]textEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version int
		}
		Edits []textEdit
	}
}

type action struct {
	Title, Kind string
	IsPreferred bool
	Edit        workspaceEdit
}

type inlayHint struct {
	Position protocol.Position
	Label    string
}

type markupContent struct{ Kind, Value string }

type completionList struct {
	IsIncomplete bool
	Items        []struct {
		Label            string
		InsertTextFormat int
		TextEdit         textEdit
	}
}

var lineEnd = regexp.MustCompile("\r\n|\r|\n")

// offsetOf finds a UTF-16 position as the protocol defines it.
func offsetOf(text string, p protocol.Position) int {
	ends := append(lineEnd.FindAllStringIndex(text, -1), []int{len(text), len(text)})
	if int(p.Line) >= len(ends) {
		return len(text)
	}
	start, units := 0, 0
	if p.Line > 0 {
		start = ends[p.Line-1][1]
	}
	for i, r := range text[start:ends[p.Line][0]] {
		if units += utf16.RuneLen(r); units > int(p.Character) {
			return start + i
		}
	}
	return ends[p.Line][0]
}

// applyEdits panics if the edits overlap.
func applyEdits(text string, edits []textEdit) string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b textEdit) int {
		return offsetOf(text, a.Range.Start) - offsetOf(text, b.Range.Start)
	})
	var out strings.Builder
	done := 0
	for _, e := range edits {
		out.WriteString(text[done:offsetOf(text, e.Range.Start)] + e.NewText)
		done = offsetOf(text, e.Range.End)
	}
	return out.String() + text[done:]
}

// apply returns the text after an edit, which must name the open version.
func (e *editor) apply(edit workspaceEdit) string {
	e.t.Helper()
	if c := edit.DocumentChanges; len(c) != 1 || c[0].TextDocument.URI != testURI || c[0].TextDocument.Version != 1 {
		e.t.Fatalf("not an edit of version 1: %+v", edit)
	}
	return applyEdits(e.text, edit.DocumentChanges[0].Edits)
}

// codesOf analyses another text.
func (e *editor) codesOf(text string) []string {
	const other = "file:///models/other.rig"
	e.open(other, text)
	return e.settled(other).codes()
}

func (e *editor) hover(at protocol.Position) markupContent {
	return call[struct{ Contents markupContent }](e.client, "textDocument/hover", with("position", at)).Contents
}

func (e *editor) complete(at protocol.Position) completionList {
	return call[completionList](e.client, "textDocument/completion", with("position", at))
}

func (e *editor) actions(at protocol.Position, context object) []action {
	params := with("range", protocol.Range{Start: at, End: at})
	if params["context"] = context; context == nil {
		params["context"] = object{"diagnostics": []any{}}
	}
	return call[[]action](e.client, "textDocument/codeAction", params)
}

func (e *editor) lenses() (titles []string) {
	for _, lens := range call[[]struct{ Command struct{ Title string } }](e.client, "textDocument/codeLens", about(testURI)) {
		titles = append(titles, lens.Command.Title)
	}
	return titles
}
