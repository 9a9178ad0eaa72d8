package lsp

import (
	"context"
	"strings"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"riglint/diagnostics"
	"riglint/lsp/internal/text"
	"riglint/parser"
)

const (
	// lingerTime lets the quick requests about a version finish after the next edit.
	lingerTime = 250 * time.Millisecond
	// smallModel is the most constraints for which an analysis is usually over in a blink.
	smallModel = 2000
	// blink is the longest delay that goes unnoticed.
	blink = 150 * time.Millisecond
)

// snapshot is one version of a document, in three stages of rising cost: file,
// source and analysed. Each is computed once.
type snapshot struct {
	uri      uri.URI
	version  int32
	text     *text.Text
	settings settings
	client   *abilities
	blink    time.Duration

	// ctx ends when the snapshot is no longer the latest.
	ctx    context.Context
	retire func()

	file func() *parser.File
	// source has the names, the model and the errors, and no facts.
	source func() (*diagnostics.Result, error)
	// done is closed once the document's worker has set result or err.
	done   chan struct{}
	result *diagnostics.Result
	err    error
}

// newSnapshot is called with s.mu held.
func (s *server) newSnapshot(doc *document, version int32, content *text.Text) *snapshot {
	snap := &snapshot{
		uri: uri.URI(doc.uri), version: version, text: content,
		settings: s.settings, client: &s.abilities, blink: s.blink,
		done: make(chan struct{}),
	}
	lingering, abandon := context.WithCancel(doc.ctx)
	ctx, cancel := context.WithCancel(lingering)
	snap.ctx, snap.retire = ctx, func() {
		cancel()
		time.AfterFunc(lingerTime, abandon)
	}
	snap.file = sync.OnceValue(func() *parser.File { return doc.parse(content) })
	snap.source = sync.OnceValues(func() (*diagnostics.Result, error) {
		options := diagnostics.Options{Ignore: snap.settings.Ignore, Analyze: s.analyze}
		result, err := diagnostics.CheckSource(lingering, snap.file(), options)
		if err != nil {
			return nil, protocol.ErrContentModified
		}
		return result, nil
	})
	return snap
}

func (doc *document) parse(content *text.Text) *parser.File {
	parse := parser.Parse
	if recent := doc.parsed.Load(); recent != nil {
		parse = recent.Reparse
	}
	file := parse(content.Bytes())
	doc.parsed.Store(file)
	return file
}

// analysed waits for the whole check. It fails if an edit or ctx ends the wait.
func (snap *snapshot) analysed(ctx context.Context) (*diagnostics.Result, error) {
	select {
	case <-snap.done:
	case <-snap.ctx.Done():
	case <-ctx.Done():
	}
	switch {
	case snap.isDone():
		return snap.result, snap.err
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, protocol.ErrContentModified
}

func (snap *snapshot) isDone() bool {
	select {
	case <-snap.done:
		return true
	default:
		return false
	}
}

// working returns a context that ends with the request's or at the next edit.
func (snap *snapshot) working(request context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(snap.ctx)
	stop := context.AfterFunc(request, cancel)
	return ctx, func() {
		stop()
		cancel()
	}
}

// interruption tells why work under snap.working is not to be trusted, or is nil.
func (snap *snapshot) interruption(request context.Context) error {
	if request.Err() == nil && snap.ctx.Err() != nil {
		return protocol.ErrContentModified
	}
	return request.Err()
}

// patience is how long to hold back a partial answer for the sake of a whole one.
func (snap *snapshot) patience(source *diagnostics.Result) time.Duration {
	if len(source.Program.Model.Constraints) > smallModel {
		return 0
	}
	return snap.blink
}

func (snap *snapshot) location(span parser.Span) protocol.Location {
	return protocol.Location{URI: snap.uri, Range: snap.text.Range(span)}
}

func (snap *snapshot) textEdits(edits []parser.Edit) []protocol.TextEdit {
	converted := make([]protocol.TextEdit, len(edits))
	for i, edit := range edits {
		converted[i] = protocol.TextEdit{
			Range: protocol.Range{
				Start: snap.text.Position(edit.Start.Line, edit.Start.Column),
				End:   snap.text.Position(edit.End.Line, edit.End.Column),
			},
			NewText: strings.ReplaceAll(edit.Text, "\n", snap.text.LineEnd()),
		}
	}
	return converted
}

// workspaceEdit names the version where it can, so that the client refuses it once stale.
func (snap *snapshot) workspaceEdit(edits []parser.Edit) *protocol.WorkspaceEdit {
	converted := snap.textEdits(edits)
	if !snap.client.versionedEdits {
		return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{snap.uri: converted}}
	}
	change := &protocol.TextDocumentEdit{}
	change.TextDocument.URI, change.TextDocument.Version = snap.uri, &snap.version
	for i := range converted {
		change.Edits = append(change.Edits, &converted[i])
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{change}}
}

// touches reports whether a place is in a span or at either end of it.
func touches(span parser.Span, at parser.Position) bool {
	return span.Line == at.Line && span.Start <= at.Column && at.Column <= span.End
}
