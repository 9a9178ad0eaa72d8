package conformance

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/picture/scene"
	"riglint/internal/words"
	"riglint/lsp"
)

func TestThePictureHasAMarkForIt(t *testing.T) {
	played := map[constraint.ID]bool{}
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		facts, err := analysis.Analyze(t.Context(), mustBuild(t, sp.source()))
		if err != nil {
			t.Fatal(err)
		}
		// To follow every flex costs more than all the rest, so one specimen of each kind is played.
		kind := last(facts.Model).Kind
		picture, err := scene.Build(t.Context(), facts.Model, facts, scene.Options{Animated: !played[kind]})
		played[kind] = true
		if err != nil {
			t.Fatal(err)
		}
		// A place that is not finite cannot be written as JSON.
		if _, err := json.Marshal(picture); err != nil {
			t.Fatal(err)
		}
		shows := func(layer scene.Layer) bool {
			return layer.Legend != "" && slices.ContainsFunc(layer.Marks, func(m scene.Mark) bool { return m.Element == len(picture.Elements)-1 })
		}
		if !slices.ContainsFunc(picture.Layers, shows) {
			t.Error("no layer of the legend has a mark for it")
		}
	})
}

// client speaks just enough of the protocol to ask for a hover.
type client struct {
	t    *testing.T
	to   io.Writer
	from *textproto.Reader
}

func startServer(t *testing.T) *client {
	serverIn, to := io.Pipe()
	from, serverOut := io.Pipe()
	go func() { _ = lsp.Serve(context.Background(), serverIn, serverOut, "test") }()
	t.Cleanup(func() { _, _ = to.Close(), from.Close() })
	c := &client{t, to, textproto.NewReader(bufio.NewReader(from))}
	c.ask("initialize", `{"capabilities": {}}`)
	c.send(`"method": "initialized", "params": {}`)
	return c
}

func (c *client) send(members string) {
	body := `{"jsonrpc": "2.0", ` + members + "}"
	if _, err := fmt.Fprintf(c.to, "Content-Length: %d\r\n\r\n%s", len(body), body); err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) ask(method, params string) string {
	c.send(fmt.Sprintf(`"id": 1, "method": %q, "params": %s`, method, params))
	for {
		header, err := c.from.ReadMIMEHeader()
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		var message struct{ ID, Result json.RawMessage }
		if err == nil {
			body := make([]byte, length)
			_, _ = io.ReadFull(c.from.R, body)
			err = json.Unmarshal(body, &message)
		}
		if err != nil {
			c.t.Fatal(err)
		}
		if message.ID != nil {
			return string(message.Result)
		}
	}
}

func TestHoverSaysWhatItIs(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		c, source := startServer(t), sp.source()
		c.send(fmt.Sprintf(`"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "untitled:a", "languageId": "rig", "version": 1, "text": %q}}`, source))
		hover := c.ask("textDocument/hover", fmt.Sprintf(`{"textDocument": {"uri": "untitled:a"}, "position": {"line": %d, "character": 1}}`, strings.Count(source, "\n")-1))
		m := mustBuild(t, source)
		title := constraint.Title(last(m), m.Geometries, m.Cone > 0, func(g int) string { return m.Geometries[g].Name })
		want := title + ": " + words.Count(m.Equations(last(m)), "equation")
		if strings.HasPrefix(title, " ") || !strings.Contains(hover, want) || !strings.Contains(hover, m.Source(last(m))) {
			t.Errorf("the hover lacks %q:\n%s", want, hover)
		}
	})
}

func TestEachKeywordHasHelpATitleAndOneSortOfValue(t *testing.T) {
	for _, keyword := range constraint.Keywords() {
		forms := constraint.FormsOf(keyword)
		if forms[0].Title == "" || !strings.HasPrefix(forms[0].Snippet, keyword+" ") {
			t.Errorf("%s has no title or no snippet", keyword)
		}
		for _, form := range forms {
			if form.Help == "" || form.Value != forms[0].Value {
				t.Errorf("%s of %s has no help, or a value unlike the others", keyword, form.Kind().Name)
			}
		}
	}
}

func TestBothEditorsKnowEachKeyword(t *testing.T) {
	// Each pattern finds a list of the constraints' keywords. That after "drop" has fix too.
	for _, list := range []struct{ path, pattern string }{
		{"vscode/syntaxes/rig.tmLanguage.json", `"begin": [^\n]*\(\?i:(distance\|[a-z|]+)\)`},
		{"vscode/syntaxes/rig.tmLanguage.json", `"match": "\\\\G[^\n]*\(\?i:(distance\|[a-z|]+)\|fix\)`},
		{"nvim/syntax/rig.vim", `let s:constraints = '([a-z|]+)'`},
	} {
		text, err := os.ReadFile("../../../editors/" + list.path)
		match := regexp.MustCompile(list.pattern).FindSubmatch(text)
		if match == nil {
			t.Fatalf("%s has no list of keywords: %v", list.path, err)
		}
		got := slices.Sorted(slices.Values(append(strings.Split(string(match[1]), "|"), "fix")))
		if want := slices.Sorted(slices.Values(constraint.Keywords())); !slices.Equal(got, want) {
			t.Errorf("%s knows %v, want %v", list.path, got, want)
		}
	}
}
