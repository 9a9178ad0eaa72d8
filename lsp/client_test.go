package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/protocol"
)

// object is a JSON object.
type object = map[string]any

// message is anything that the server sends.
type message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct {
		Code    int
		Message string
	}
}

// client is an editor for tests. It shares no code with the server's side of the wire.
type client struct {
	t       testing.TB
	writing sync.Mutex
	out     io.WriteCloser
	lastID  int
	// served receives what the server returned.
	served chan error

	mu    sync.Mutex
	inbox []message
	// settings is its answer to workspace/configuration.
	settings any
	arrived  chan struct{}
}

// patienceInTests only keeps a failing test from hanging.
const patienceInTests = time.Minute

const testURI = "file:///models/test.rig"

// capable is the capabilities of a modern editor.
const capable = `{
	"workspace": {"workspaceEdit": {"documentChanges": true}},
	"textDocument": {
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"completion": {"completionItem": {"snippetSupport": true}},
		"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
		"rename": {"prepareSupport": true},
		"publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}}}}`

// connect runs a server in this process, after any adjustments, without initializing it.
func connect(t testing.TB, adjustments ...func(*server)) *client {
	s := newServer("test")
	s.blink = patienceInTests // No answer may depend on the speed of the machine.
	for _, adjust := range adjustments {
		adjust(s)
	}
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	c := newClient(t, clientIn, clientOut)
	go func() {
		c.served <- s.serve(context.Background(), serverIn, serverOut)
		_, _ = serverOut.Close(), serverIn.Close()
	}()
	return c
}

// start is connect and initialize.
func start(t testing.TB, capabilities string, adjustments ...func(*server)) *client {
	c := connect(t, adjustments...)
	c.initialize(object{"capabilities": json.RawMessage(capabilities)})
	return c
}

func newClient(t testing.TB, in io.Reader, out io.WriteCloser) *client {
	c := &client{t: t, out: out, served: make(chan error, 1), arrived: make(chan struct{}, 1)}
	t.Cleanup(func() { _ = out.Close() })
	go c.read(bufio.NewReader(in))
	return c
}

func (c *client) read(in *bufio.Reader) {
	for {
		header, err := textproto.NewReader(in).ReadMIMEHeader()
		size, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, size)
		if err == nil {
			_, err = io.ReadFull(in, body)
		}
		if err != nil {
			return
		}
		var m message
		if err := json.Unmarshal(body, &m); err != nil {
			m.Method = fmt.Sprintf("unreadable %q", body)
		}
		c.mu.Lock()
		c.inbox = append(c.inbox, m)
		answer := object{"id": m.ID, "result": nil}
		if m.Method == protocol.MethodWorkspaceConfiguration {
			answer["result"] = []any{c.settings}
		}
		c.mu.Unlock()
		if m.Method != "" && m.ID != nil {
			go c.send(answer)
		}
		select {
		case c.arrived <- struct{}{}:
		default:
		}
	}
}

// write sends bytes as they are. A server that has gone shows in the missing answer.
func (c *client) write(raw string) {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, _ = io.WriteString(c.out, raw)
}

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	if err != nil {
		panic(err)
	}
	c.write(frame(string(body)))
}

func (c *client) notify(method string, params any) {
	c.send(object{"method": method, "params": params})
}

// ask sends a request and returns its id.
func (c *client) ask(method string, params any) int {
	c.lastID++
	c.send(object{"id": c.lastID, "method": method, "params": params})
	return c.lastID
}

// take removes all the messages that have arrived and are wanted.
func (c *client) take(wanted func(message) bool) (taken []message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.inbox = slices.DeleteFunc(c.inbox, func(m message) bool {
		if !wanted(m) {
			return false
		}
		taken = append(taken, m)
		return true
	})
	return taken
}

// await removes the first wanted message, when it comes.
func (c *client) await(what string, wanted func(message) bool) message {
	c.t.Helper()
	deadline := time.After(patienceInTests)
	for {
		found := false
		first := c.take(func(m message) bool {
			if found {
				return false
			}
			found = wanted(m)
			return found
		})
		if found {
			return first[0]
		}
		select {
		case <-c.arrived:
		case <-deadline:
			c.t.Fatalf("the server did not send %s", what)
		}
	}
}

func hasMethod(method string) func(message) bool {
	return func(m message) bool { return m.Method == method }
}

// next returns the parameters of the next message with this method.
func (c *client) next(method string) string {
	c.t.Helper()
	return string(c.await(method, hasMethod(method)).Params)
}

func (c *client) answer(id any) message {
	c.t.Helper()
	want := fmt.Sprint(id)
	return c.await("an answer to "+want, func(m message) bool { return m.Method == "" && string(m.ID) == want })
}

// fails checks that a request was answered with this error, and returns its message.
func (c *client) fails(id any, code int) string {
	c.t.Helper()
	m := c.answer(id)
	if m.Error == nil || m.Error.Code != code {
		c.t.Fatalf("got result %s and error %+v, want error %d", m.Result, m.Error, code)
	}
	return m.Error.Message
}

func unmarshal[T any](t testing.TB, raw []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(raw, &value); err != nil {
		t.Fatalf("%v in %s", err, raw)
	}
	return value
}

// call makes a request that must succeed.
func call[R any](c *client, method string, params any) R {
	c.t.Helper()
	m := c.answer(c.ask(method, params))
	if m.Error != nil {
		c.t.Fatalf("%s: %+v", method, *m.Error)
	}
	return unmarshal[R](c.t, m.Result)
}

func (c *client) initialize(params object) (capabilities object) {
	c.t.Helper()
	result := call[struct{ Capabilities object }](c, "initialize", params)
	c.notify("initialized", object{})
	return result.Capabilities
}

func (c *client) open(uri, text string) {
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": "rig", "version": 1, "text": text}})
}

func (c *client) change(uri string, version int, changes ...object) {
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": uri, "version": version}, "contentChanges": changes})
}

func (c *client) closeDocument(uri string) { c.notify("textDocument/didClose", about(uri)) }

func about(uri string) object { return object{"textDocument": object{"uri": uri}} }

// with returns the parameters of a request about the test document.
func with(key string, value any) object {
	params := about(testURI)
	params[key] = value
	return params
}

func position(line, character int) protocol.Position {
	return protocol.Position{Line: uint32(line), Character: uint32(character)}
}

func between(line, start, endLine, end int) protocol.Range {
	return protocol.Range{Start: position(line, start), End: position(endLine, end)}
}

type location struct {
	URI   string
	Range protocol.Range
}

type diagnostic struct {
	Range              protocol.Range
	Code, Message      string
	Severity           int
	Tags               []int
	RelatedInformation []struct {
		Location location
		Message  string
	}
}

type published struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

func (p published) codes() (codes []string) {
	for _, d := range p.Diagnostics {
		codes = append(codes, d.Code)
	}
	return codes
}

func (c *client) nextPublished() published {
	c.t.Helper()
	return unmarshal[published](c.t, []byte(c.next("textDocument/publishDiagnostics")))
}

// settled returns a document's final diagnostics. Code actions wait for the
// analysis, which is published before anyone else sees it.
func (c *client) settled(uri string) (last published) {
	c.t.Helper()
	params := about(uri)
	params["range"], params["context"] = between(0, 0, 0, 0), object{"diagnostics": []any{}, "only": []string{"quickfix"}}
	call[any](c, "textDocument/codeAction", params)
	for _, m := range c.take(func(m message) bool {
		return m.Method == "textDocument/publishDiagnostics" && unmarshal[published](c.t, m.Params).URI == uri
	}) {
		last = unmarshal[published](c.t, m.Params)
	}
	if last.URI == "" {
		c.t.Fatalf("nothing was published for %s", uri)
	}
	return last
}

// crashes returns the panics that the server has logged.
func (c *client) crashes() (log string) {
	for _, m := range c.take(hasMethod("window/logMessage")) {
		if text := unmarshal[struct{ Message string }](c.t, m.Params).Message; strings.Contains(text, "internal error") {
			log += text
		}
	}
	return log
}
