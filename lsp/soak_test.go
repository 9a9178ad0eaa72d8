package lsp

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"riglint/diagnostics"
	"riglint/parser"
)

var soakSteps = flag.Int("soak", 3000, "the number of random steps in TestSoak")

// documentMethods are the requests about a place or a stretch of a document.
func documentMethods() (methods []string) {
	for method, route := range routes() {
		if route.isRequest && strings.HasPrefix(method, "textDocument/") {
			methods = append(methods, method)
		}
	}
	slices.Sort(methods)
	return methods
}

// anyRequest has the parameters of every one of documentMethods.
func anyRequest(uri string, r protocol.Range) object {
	params := about(uri)
	params["position"], params["range"], params["newName"] = r.End, r, "Z"
	params["context"] = object{"diagnostics": []any{}, "includeDeclaration": true, "triggerKind": 1}
	params["options"] = object{"tabSize": 2, "insertSpaces": true}
	return params
}

func sampleTexts(t testing.TB) (texts []string) {
	files, _ := filepath.Glob("testdata/*.rig")
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		text, _ := readMarkers(string(source))
		texts = append(texts, strings.ReplaceAll(text, "\n#\n", "\n"))
	}
	return append(texts, halfTyped, "\uFEFF"+strings.ReplaceAll(triangle, "\n", "\r\n"))
}

// wantSameAsCheck holds published diagnostics against a fresh check of the text.
func wantSameAsCheck(t *testing.T, text string, found published) {
	t.Helper()
	result, err := diagnostics.Check(context.Background(), parser.Parse([]byte(text)), diagnostics.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lines := lineEnd.Split(text, -1)
	column := func(line, offset int) int {
		if line == 0 && strings.HasPrefix(text, "\uFEFF") {
			offset += len("\uFEFF")
		}
		return len(utf16.Encode([]rune(lines[line][:offset])))
	}
	var got, want []string
	for _, f := range result.Findings {
		at := between(f.Span.Line, column(f.Span.Line, f.Span.Start), f.Span.Line, column(f.Span.Line, f.Span.End))
		want = append(want, fmt.Sprint(at, f.Code, f.Message, len(f.Related)))
	}
	for _, d := range found.Diagnostics {
		got = append(got, fmt.Sprint(d.Range, d.Code, d.Message, len(d.RelatedInformation)))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("for %q\nthe server has %q\nand check has  %q", text, got, want)
	}
}

// soak is a user who types at random in a few files, with a faulty editor.
type soak struct {
	*client
	rng      *rand.Rand
	samples  []string
	methods  []string
	texts    map[string]string
	version  int
	awaiting []int
}

var keystrokes = []string{
	"\n", "\r\n", "\r", " ", "", "", "1", "0.5", "-", ".", ",", "(", ")", "[", "]", "{", "}", "#", "é", "𝐁", "A", "B",
	"\ndistance A C\n", "\nfix B\n", "\npoint N = (1, 7)\n", "\nexpect rigid\n", " = 2", "drop ",
}

func (s *soak) someRange(text string) protocol.Range {
	line, column := s.rng.IntN(strings.Count(text, "\n")+2), s.rng.IntN(30)
	if s.rng.IntN(4) == 0 {
		return between(line, 0, line+1, 0)
	}
	return between(line, column, line, column+s.rng.IntN(2))
}

func (s *soak) step() {
	uri := fmt.Sprintf("file:///models/%d.rig", s.rng.IntN(4))
	text, open := s.texts[uri]
	switch choice := s.rng.IntN(100); {
	case !open || choice < 5:
		s.texts[uri] = s.samples[s.rng.IntN(len(s.samples))]
		s.open(uri, s.texts[uri])
	case choice < 9:
		delete(s.texts, uri)
		s.closeDocument(uri)
	case choice < 50:
		edit := textEdit{s.someRange(text), keystrokes[s.rng.IntN(len(keystrokes))]}
		s.texts[uri], s.version = applyEdits(text, []textEdit{edit}), s.version+1
		s.change(uri, s.version, object{"range": edit.Range, "text": edit.NewText})
	case choice < 90:
		id := s.ask(s.methods[s.rng.IntN(len(s.methods))], anyRequest(uri, s.someRange(text)))
		if s.awaiting = append(s.awaiting, id); choice < 65 {
			s.notify("$/cancelRequest", object{"id": id})
		}
	case choice < 94:
		junk := []any{nil, 7, []int{}, about("nowhere"), object{"textDocument": object{"uri": uri}, "position": "here"}}
		s.awaiting = append(s.awaiting, s.ask(s.methods[s.rng.IntN(len(s.methods))], junk[s.rng.IntN(len(junk))]))
	case choice < 97:
		s.change(uri, s.version, object{"range": object{"start": object{"line": -1}}, "text": "lost"})
	default:
		s.write(frame(`{"jsonrpc": "2.0", "id": `))
	}
}

// round takes some steps, then sees that every request was answered and every file is right.
func (s *soak) round(t *testing.T, steps int) {
	for range steps {
		s.step()
	}
	for _, id := range s.awaiting {
		if m := s.answer(id); m.Error != nil && (m.Error.Code == internalError || m.Error.Code == 0) {
			t.Fatalf("%+v\n%s", *m.Error, s.crashes())
		}
	}
	for uri, text := range s.texts {
		wantSameAsCheck(t, text, s.settled(uri))
		s.closeDocument(uri)
	}
	clear(s.texts)
	s.awaiting = nil
	call[any](s.client, "workspace/symbol", object{"query": ""})
	s.take(func(message) bool { return true })
}

// footprint waits for the last snapshots to be let go.
func footprint() (heap uint64, goroutines int) {
	time.Sleep(2 * lingerTime)
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc, runtime.NumGoroutine()
}

func TestSoak(t *testing.T) {
	s := &soak{
		client: start(t, capable, func(s *server) { s.blink = blink }),
		rng:    rand.New(rand.NewPCG(3, 4)), samples: sampleTexts(t), methods: documentMethods(),
		texts: map[string]string{}, version: 1,
	}
	const stepsInRound = 100
	s.round(t, 3*stepsInRound)
	heap, goroutines := footprint()
	for range *soakSteps / stepsInRound {
		s.round(t, stepsInRound)
	}
	heapAfter, goroutinesAfter := footprint()
	t.Logf("heap %d to %d bytes, goroutines %d to %d", heap, heapAfter, goroutines, goroutinesAfter)
	if heapAfter > heap+1<<20 || goroutinesAfter > goroutines {
		t.Error("the server grew")
	}
}

// The soak closes its files, so it would miss versions that an open one keeps.
func TestOldVersionsAreLetGo(t *testing.T) {
	e := edit(t, grid(8))
	typeOn := func(from, to int) uint64 {
		for version := from; version < to; version++ {
			e.change(testURI, version, object{"range": between(0, 0, 0, 0), "text": " "})
			e.settled(testURI)
		}
		heap, _ := footprint()
		return heap
	}
	if before, after := typeOn(2, 5), typeOn(5, 105); after > before+1<<19 {
		t.Errorf("the heap grew from %d to %d bytes", before, after)
	}
}
