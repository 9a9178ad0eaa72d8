package lsp

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"riglint/lsp/internal/text"
	"riglint/lsp/internal/wire"
	"riglint/parser"
)

// document is an open file, across its versions.
type document struct {
	// uri is spelt as the client spelt it. Some clients know no other spelling.
	uri   string
	ctx   context.Context
	close context.CancelFunc

	latest atomic.Pointer[snapshot]
	// edited wakes the document's worker.
	edited chan struct{}
	// parsed is a recent version, whose unchanged lines need no parsing.
	parsed atomic.Pointer[parser.File]
}

// documentParams is the common part of all messages about one document.
type documentParams struct {
	TextDocument struct {
		URI     string
		Version int32
		Text    wire.Bytes
	}
}

func (documentParams) decodedHere() {}

type changeParams struct {
	documentParams
	ContentChanges []struct {
		Range *struct {
			Start, End *struct{ Line, Character *uint32 }
		}
		Text *wire.Bytes
	}
}

func (p *changeParams) changes() ([]text.Change, error) {
	changes := make([]text.Change, len(p.ContentChanges))
	for i, c := range p.ContentChanges {
		if c.Text == nil {
			return nil, errors.New("a change has no text")
		}
		changes[i].Text = string(*c.Text)
		if c.Range == nil {
			continue
		}
		start, end := orZero(c.Range.Start), orZero(c.Range.End)
		if slices.Contains([]*uint32{start.Line, start.Character, end.Line, end.Character}, nil) {
			return nil, errors.New("a change has an incomplete range")
		}
		changes[i].Range = &protocol.Range{
			Start: protocol.Position{Line: *start.Line, Character: *start.Character},
			End:   protocol.Position{Line: *end.Line, Character: *end.Character},
		}
	}
	return changes, nil
}

func (s *server) document(uri string) (*document, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc, ok := s.documents[uri]
	if !ok {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the document %q is not open", uri)
	}
	return doc, nil
}

func (s *server) openDocuments() []*document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.SortedFunc(maps.Values(s.documents), func(a, b *document) int { return strings.Compare(a.uri, b.uri) })
}

func (s *server) didOpen(params *documentParams) error {
	item := params.TextDocument
	if item.URI == "" {
		return errors.New("the document has no URI")
	}
	doc := &document{uri: item.URI, edited: make(chan struct{}, 1)}
	doc.ctx, doc.close = context.WithCancel(s.ctx)
	content := text.New(string(item.Text), s.abilities.encoding)

	s.mu.Lock()
	defer s.mu.Unlock()
	if old, ok := s.documents[doc.uri]; ok {
		old.close()
	}
	s.documents[doc.uri] = doc
	s.advance(doc, item.Version, content)
	go s.watch(doc)
	return nil
}

func (s *server) didChange(params *changeParams) error {
	doc, err := s.document(params.TextDocument.URI)
	if err != nil {
		return err
	}
	changes, err := params.changes()
	if err != nil {
		return err
	}
	content, err := doc.latest.Load().text.Apply(changes)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.advance(doc, params.TextDocument.Version, content)
	return nil
}

func (s *server) didClose(params *documentParams) error {
	doc, err := s.document(params.TextDocument.URI)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.documents, doc.uri)
	doc.close()
	go s.clearDiagnostics(doc.uri)
	return nil
}

// advance gives doc a new snapshot. The caller holds s.mu.
func (s *server) advance(doc *document, version int32, content *text.Text) {
	if old := doc.latest.Swap(s.newSnapshot(doc, version, content)); old != nil {
		old.retire()
	}
	select {
	case doc.edited <- struct{}{}:
	default:
	}
}
