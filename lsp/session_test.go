package lsp

import (
	"fmt"
	"strings"
	"testing"
)

const doubled = triangle + "distance A B\nparam spare = 1\n"

func TestPlainClient(t *testing.T) {
	c := connect(t)
	offered := c.initialize(object{"capabilities": object{"textDocument": object{
		"hover":              object{"contentFormat": []string{"plaintext", "markdown"}},
		"publishDiagnostics": object{"relatedInformation": false},
		"codeAction":         object{},
	}}})
	wantEqual(t, []any{offered["renameProvider"], offered["codeActionProvider"]}, []any{true, nil})

	e := editWith(c, doubled)
	for _, d := range e.settled(testURI).Diagnostics {
		if d.RelatedInformation != nil || d.Tags != nil {
			t.Errorf("got %+v", d)
		}
	}
	if hover := e.hover(position(6, 0)); hover.Kind != "plaintext" || strings.ContainsAny(hover.Value, "`*") {
		t.Errorf("got %+v", hover)
	}
	for _, item := range e.complete(position(8, 0)).Items {
		if item.InsertTextFormat != 0 || strings.Contains(item.TextEdit.NewText, "$") {
			t.Errorf("got %+v", item)
		}
	}
	help := call[any](c, "textDocument/signatureHelp", with("position", position(6, 9)))
	wantContains(t, fmt.Sprint(help), "label:= length")

	params := with("position", position(7, 6))
	params["newName"] = "extra"
	renamed := call[workspaceEdit](c, "textDocument/rename", params)
	wantEqual(t, renamed, workspaceEdit{Changes: map[string][]textEdit{testURI: {{between(7, 6, 7, 11), "extra"}}}})
	params["newName"] = "A"
	c.fails(c.ask("textDocument/rename", params), requestFailed)
}

func TestDiagnosticsForACapableClient(t *testing.T) {
	got := edit(t, doubled).settled(testURI)
	wantCodes(t, got, "redundant", "unused")
	redundant, unused := got.Diagnostics[0], got.Diagnostics[1]
	wantEqual(t, []any{got.Version, redundant.Severity, unused.Severity, unused.Tags}, []any{1, 2, 4, []int{1}})
	wantEqual(t, redundant.RelatedInformation[0].Location, location{testURI, between(3, 0, 3, 12)})
}

func TestSettingsThatAreSent(t *testing.T) {
	c := connect(t)
	c.initialize(object{
		"capabilities":          object{"workspace": object{"codeLens": object{"refreshSupport": true}, "inlayHint": object{"refreshSupport": true}}},
		"initializationOptions": object{"ignore": []string{"unused"}},
	})
	e := editWith(c, doubled)
	hints := func() int {
		return len(call[[]inlayHint](c, "textDocument/inlayHint", with("range", between(0, 0, 99, 0))))
	}
	configure := func(settings any) {
		c.notify("workspace/didChangeConfiguration", object{"settings": object{"riglint": settings}})
	}
	wantCodes(t, e.settled(testURI), "redundant")
	wantEqual(t, []int{len(e.lenses()), hints()}, []int{1, 4})

	configure(object{"ignore": []string{"redundant", "flexx"}, "inlayHints": false, "codeLens": false})
	wantContains(t, c.next("window/showMessage"), "flexx")
	wantCodes(t, e.settled(testURI), "unused")
	wantEqual(t, []int{len(e.lenses()), hints()}, []int{0, 0})
	c.next("workspace/codeLens/refresh")
	c.next("workspace/inlayHint/refresh")

	configure(object{"inlayHints": "yes"})
	wantContains(t, c.next("window/showMessage"), "inlayHints")
	wantCodes(t, e.settled(testURI), "redundant")
}

func TestSettingsThatAreAskedFor(t *testing.T) {
	c := start(t, `{"workspace": {"configuration": true}}`)
	wantContains(t, c.next("workspace/configuration"), `"riglint"`)
	wantCodes(t, editWith(c, doubled).settled(testURI), "redundant", "unused")

	c.mu.Lock()
	c.settings = object{"ignore": []string{"redundant"}}
	c.mu.Unlock()
	c.notify("workspace/didChangeConfiguration", object{"settings": nil})
	wantCodes(t, c.nextPublished(), "unused")
}

func TestProgress(t *testing.T) {
	g := newGate()
	c := start(t, `{"window": {"workDoneProgress": true}}`, g.install)
	c.open("file:///models/big%20truss.rig", triangle)
	token := unmarshal[struct{ Token string }](t, []byte(c.next("window/workDoneProgress/create"))).Token
	wantContains(t, c.next("$/progress"), token, `"begin"`, "big truss.rig")
	close(g.open)
	c.await("the end of the progress", func(m message) bool {
		return m.Method == "$/progress" && strings.Contains(string(m.Params), `"end"`)
	})
}

// grid is k by k points with bars along rows and columns, and the diagonals of
// the first row and column of cells, which make it rigid. The last bar is one too many.
func grid(k int) string {
	var points, bars strings.Builder
	bar := func(i, j, di, dj int) {
		if i+di < k && j+dj < k {
			fmt.Fprintf(&bars, "distance P%d_%d P%d_%d\n", i, j, i+di, j+dj)
		}
	}
	for i := range k {
		for j := range k {
			jitter := func(seed int) float64 { return float64((i*7919+j*104729+i*j*31+seed)%401-200) / 1000 }
			fmt.Fprintf(&points, "point P%d_%d = (%.6f, %.6f)\n", i, j, float64(i)+jitter(0), float64(j)+jitter(i*i+j))
			bar(i, j, 1, 0)
			bar(i, j, 0, 1)
			if i == 0 || j == 0 {
				bar(i, j, 1, 1)
			}
		}
	}
	bar(k-2, k-2, 1, 1)
	return points.String() + bars.String()
}

func TestALargeFileIsServedBeforeItsAnalysis(t *testing.T) {
	g := newGate()
	text := grid(40) + "distance P0_0 P39_3x\n"
	last := strings.Count(text, "\n") - 1
	e := editWith(start(t, capable, g.install), text)
	<-g.entered

	wantCodes(t, e.nextPublished(), "undefined-name")
	wantContains(t, e.hover(position(last, 10)).Value, "point P0_0", "Drawn at", "still running")
	wantContains(t, e.hover(position(last-1, 0)).Value, "Distance between two points", "still running")
	if list := e.complete(position(last, len("distance P0_0 P39_3"))); !list.IsIncomplete || list.Items[0].Label != "P39_3" {
		t.Errorf("completion gave %+v", list)
	}
	wantContains(t, e.actions(position(last, 0), nil)[0].Title, "P39_3")

	// The mended error goes at once too.
	e.change(testURI, 2, object{"range": between(last, 0, last+1, 0), "text": ""})
	wantCodes(t, e.nextPublished())
	close(g.open)
	wantCodes(t, e.nextPublished(), "redundant")
}

func TestErrorsOfASmallFileDoNotWaitForASlowAnalysis(t *testing.T) {
	e := editWith(start(t, capable, newGate().install, func(s *server) { s.blink = blink }), triangle+"nonsense\n")
	wantCodes(t, e.nextPublished(), "syntax")
	wantContains(t, e.hover(position(0, 6)).Value, "still running")
}
