package lsp

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
)

// The error codes of JSON-RPC and the protocol.
const (
	parseError       = -32700
	invalidRequest   = -32600
	methodNotFound   = -32601
	invalidParams    = -32602
	internalError    = -32603
	notInitialized   = -32002
	requestCancelled = -32800
	contentModified  = -32801
	requestFailed    = -32803
)

const triangle = `point A = (0, 0)
point B = (4, 0)
point C = (0, 3)
distance A B
distance B C
distance C A
`

// gate holds every analysis until it is opened.
type gate struct {
	open               chan struct{}
	entered, cancelled chan struct{}
}

func newGate() *gate {
	return &gate{make(chan struct{}), make(chan struct{}, 100), make(chan struct{}, 100)}
}

func (g *gate) install(s *server) {
	s.analyze = func(ctx context.Context, m *analysis.Model) (*analysis.Facts, error) {
		g.entered <- struct{}{}
		select {
		case <-g.open:
			return analysis.Analyze(ctx, m)
		case <-ctx.Done():
			g.cancelled <- struct{}{}
			return nil, ctx.Err()
		}
	}
}

// exposeText adds a request for the server's copy of a document.
func exposeText(s *server) {
	s.routes["test/text"] = onDocument(func(_ context.Context, snap *snapshot, _ *noParams) ([]byte, error) {
		return snap.text.Bytes(), nil
	})
}

func (c *client) wantText(want string) {
	c.t.Helper()
	if got := string(call[[]byte](c, "test/text", about(testURI))); got != want {
		c.t.Fatalf("the server has %q, want %q", got, want)
	}
}

func wantCodes(t *testing.T, got published, want ...string) {
	t.Helper()
	if !slices.Equal(got.codes(), want) {
		t.Fatalf("got %+v, want %v", got.Diagnostics, want)
	}
}

func wantContains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func TestLifeCycle(t *testing.T) {
	c := connect(t, exposeText)
	c.open(testURI, triangle)
	c.fails(c.ask("textDocument/foldingRange", about(testURI)), notInitialized)
	c.fails(c.ask("shutdown", nil), notInitialized)
	c.fails(c.ask("initialize", "nonsense"), invalidParams)

	if sent := c.take(func(message) bool { return true }); sent != nil {
		t.Errorf("the server spoke first: %+v", sent)
	}

	c.initialize(object{"capabilities": object{}})
	c.fails(c.ask("initialize", object{"capabilities": object{}}), invalidRequest)
	wantContains(t, c.fails(c.ask("test/text", about(testURI)), invalidParams), "not open")
	c.open(testURI, triangle)
	c.wantText(triangle)

	if m := c.answer(c.ask("shutdown", nil)); string(m.Result) != "null" {
		t.Errorf("shutdown gave %+v", m)
	}
	c.fails(c.ask("test/text", about(testURI)), invalidRequest)
	c.notify("exit", nil)
	if err := <-c.served; err != nil {
		t.Error(err)
	}
}

func TestLeavingWithoutShutdownEndsAllWork(t *testing.T) {
	for name, leave := range map[string]func(*client){
		"exit":         func(c *client) { c.notify("exit", nil) },
		"end of input": func(c *client) { _ = c.out.Close() },
		"half a frame": func(c *client) { c.write("Content-Length: 9\r\n\r\n{"); _ = c.out.Close() },
	} {
		g := newGate()
		c := start(t, capable, g.install)
		c.open(testURI, triangle)
		c.ask("textDocument/codeLens", about(testURI))
		<-g.entered
		leave(c)
		<-g.cancelled
		if err := <-c.served; !errors.Is(err, ErrNoShutdown) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestChangesApplyInOrder(t *testing.T) {
	c := start(t, capable, exposeText)
	want := "#"
	c.open(testURI, want)
	const changes = 2000
	for i := range changes {
		word := fmt.Sprint(" ", i)
		c.change(testURI, i+2, object{"range": between(0, len(want), 0, len(want)), "text": word})
		want += word
	}
	c.wantText(want)
	for version := 0; version <= changes; {
		next := c.nextPublished().Version
		if next < version {
			t.Fatalf("version %d was published after %d", next, version)
		}
		version = next
	}
}

func TestBadNotificationsKeepTheConnection(t *testing.T) {
	c := start(t, capable, exposeText)
	c.open(testURI, triangle)
	c.notify("$/unknown", nil)
	c.notify("unknown", object{})
	c.notify("textDocument/hover", about(testURI))
	c.notify("shutdown", nil)
	for _, method := range []string{"$/cancelRequest", "textDocument/didOpen", "textDocument/didChange", "textDocument/didClose"} {
		for _, params := range []any{nil, []int{1}, object{}, about("file:///closed.rig")} {
			c.notify(method, params)
		}
	}
	wantContains(t, c.next("window/logMessage"), "$/cancelRequest")
	c.fails(c.ask("$/unknown", nil), methodNotFound)
	c.fails(c.ask("textDocument/didClose", about(testURI)), methodNotFound)
	c.fails(c.ask("textDocument/hover", with("position", object{"line": -1, "character": 0})), invalidParams)
	c.wantText(triangle)
}

func TestCancelledRequest(t *testing.T) {
	g := newGate()
	c := start(t, capable, g.install)
	c.open(testURI, triangle)
	id := c.ask("textDocument/codeLens", about(testURI))
	c.notify("$/cancelRequest", object{"id": id})
	c.fails(id, requestCancelled)

	close(g.open)
	wantCodes(t, c.settled(testURI))
}

// A cancellation that reached a pooled context would crash, or hit a later request.
func TestCancellationsHitOnlyTheirOwnRequest(t *testing.T) {
	c := start(t, capable)
	c.open(testURI, triangle)
	for range 1000 {
		id := c.ask("textDocument/codeLens", about(testURI))
		c.notify("$/cancelRequest", object{"id": id})
		c.fails(c.ask("unknown", nil), methodNotFound)
		call[any](c, "textDocument/codeLens", about(testURI))
		if m := c.answer(id); m.Error != nil && m.Error.Code != requestCancelled {
			t.Fatal(*m.Error)
		}
	}
}

func TestEditCancelsStaleWork(t *testing.T) {
	g := newGate()
	c := start(t, capable, g.install)
	c.open(testURI, triangle+"distance A B\n")
	id := c.ask("textDocument/codeLens", about(testURI))
	<-g.entered
	c.change(testURI, 2, object{"text": triangle})
	<-g.cancelled
	c.fails(id, contentModified)

	close(g.open)
	if got := c.nextPublished(); got.Version != 2 || len(got.Diagnostics) > 0 {
		t.Errorf("got %+v, want a clean version 2", got)
	}
}

func TestPanicCostsOneRequest(t *testing.T) {
	c := start(t, capable, exposeText, func(s *server) {
		s.routes["test/request"] = onDocument(func(context.Context, *snapshot, *noParams) (any, error) { panic("in a request") })
		s.routes["test/notification"] = notification(func(*server, *noParams) error { panic("in a notification") })
	})
	c.open(testURI, triangle)
	wantContains(t, c.fails(c.ask("test/request", about(testURI)), internalError), "in a request")
	wantContains(t, c.next("window/logMessage"), "in a request", "protocol_test.go")
	c.notify("test/notification", nil)
	wantContains(t, c.next("window/logMessage"), "in a notification")
	c.wantText(triangle)
}

func TestPanicCostsOneAnalysis(t *testing.T) {
	c := start(t, capable, func(s *server) {
		s.analyze = func(ctx context.Context, m *analysis.Model) (*analysis.Facts, error) {
			if len(m.Constraints) == 3 {
				panic("in the analysis")
			}
			return analysis.Analyze(ctx, m)
		}
	})
	c.open(testURI, triangle)
	// Silence would pass for a clean model.
	wantContains(t, fmt.Sprint(c.nextPublished().Diagnostics), "not analysed", "in the analysis")
	c.change(testURI, 2, object{"text": triangle + "distance A B\n"})
	wantCodes(t, c.settled(testURI), "redundant")
}

func TestBrokenFramesAreAnswered(t *testing.T) {
	c := start(t, capable, exposeText)
	c.open(testURI, triangle)
	for _, broken := range []struct {
		raw  string
		code int
	}{
		{frame(`{"jsonrpc": "2.0", "id": 1, "method"`), parseError},
		{frame(``), parseError},
		{frame(`[]`), invalidRequest},
		{frame(`{"jsonrpc": "2.0"}`), invalidRequest},
		{"Content-Length: many\r\n\r\n{}", parseError},
		{"Content-Length: -2\r\n\r\n{}", parseError},
		{"nonsense\r\n\r\n" + strings.Repeat("x", 10_000), parseError},
		{"Content-Length: 1073741824\r\n\r\n{}", invalidRequest},
		{"Content-Length: 99999999999999999999999\r\n\r\n{}", invalidRequest},
	} {
		c.write(broken.raw)
		c.fails("null", broken.code)
		c.wantText(triangle)
	}
}

func TestFrameIsNotAllocatedUpFront(t *testing.T) {
	c := start(t, capable)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	c.write("Content-Length: 200000000\r\n\r\n")
	c.write("{") // The pipe takes this only once the server reads the body.
	runtime.ReadMemStats(&after)
	if grown := after.TotalAlloc - before.TotalAlloc; grown > 50<<20 {
		t.Errorf("%d bytes were allocated", grown)
	}
}

func TestMalformedChangesAreRefusedWhole(t *testing.T) {
	c := start(t, capable, exposeText)
	c.open(testURI, triangle)
	origin := position(0, 0)
	for _, change := range []object{
		{"range": object{"start": object{"line": -1, "character": 0}, "end": origin}, "text": "lost"},
		{"range": object{"start": origin}, "text": "lost"},
		{"range": between(1, 0, 0, 0), "text": "lost"},
		{"range": between(0, 0, 1, 0)},
	} {
		c.change(testURI, 2, object{"range": between(0, 0, 0, 0), "text": "#"}, change)
		wantContains(t, c.next("window/logMessage"), "didChange")
		c.wantText(triangle)
	}
	c.change(testURI, 2, object{"range": nil, "text": "# all of it"})
	c.wantText("# all of it")
}

func TestURIsKeepTheirSpelling(t *testing.T) {
	c := start(t, capable)
	for _, uri := range []string{"file:///C:/a b/(1).rig", "file:///c%3A/a%20b/%281%29.rig", "untitled:Untitled-1"} {
		c.open(uri, triangle+"distance A B\n")
		related := c.settled(uri).Diagnostics[0].RelatedInformation
		params := about(uri)
		params["position"] = position(3, 9)
		declared := call[[]location](c, "textDocument/definition", params)
		if related[0].Location.URI != uri || declared[0].URI != uri {
			t.Errorf("%s came back as %s and %s", uri, related[0].Location.URI, declared[0].URI)
		}
	}
}

func TestPositionEncodings(t *testing.T) {
	for _, e := range []struct {
		offered []string
		chosen  string
		column  int
	}{
		{nil, "utf-16", 13},
		{[]string{"utf-7"}, "utf-16", 13},
		{[]string{"utf-8", "utf-16"}, "utf-8", 16},
		{[]string{"utf-32", "utf-8"}, "utf-32", 12},
	} {
		c := connect(t)
		got := c.initialize(object{"capabilities": object{"general": object{"positionEncodings": e.offered}}})
		if got["positionEncoding"] != e.chosen {
			t.Fatalf("of %v the server chose %v", e.offered, got["positionEncoding"])
		}
		c.open(testURI, "point é𝐁, C\r\ndistance é𝐁 C\r\n")
		wantCodes(t, c.settled(testURI))
		c.change(testURI, 2, object{"range": between(1, e.column, 1, e.column+1), "text": "Cx"})
		found := c.settled(testURI)
		wantCodes(t, found, "undefined-name")
		if at := found.Diagnostics[0].Range; at != between(1, e.column, 1, e.column+2) {
			t.Errorf("%s: marked %v", e.chosen, at)
		}
	}
}

func TestBytesThatAreNotUTF8AreKept(t *testing.T) {
	c := start(t, `{"general": {"positionEncodings": ["utf-8"]}}`, exposeText)
	c.write(frame(`{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument":
		{"uri": "` + testURI + `", "version": 1, "text": "point  A # \"` + "\xe9\xe8" + `\" x\n"}}}`))
	c.change(testURI, 2, object{"range": between(0, 16, 0, 17), "text": "y"})
	c.wantText("point  A # \"\xe9\xe8\" y\n")
	edits := call[[]textEdit](c, "textDocument/formatting", about(testURI))
	if len(edits) != 1 || edits[0].Range.End.Character > 9 {
		t.Errorf("formatting touches the comment: %+v", edits)
	}
}

func TestClosingClearsDiagnostics(t *testing.T) {
	c := start(t, capable)
	c.open(testURI, "nonsense")
	wantCodes(t, c.settled(testURI), "syntax")
	c.closeDocument(testURI)
	wantCodes(t, c.nextPublished())
}
