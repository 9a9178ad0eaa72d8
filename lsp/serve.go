// Package lsp is riglint's language server.
//
// Notifications are handled in the order they arrive, and never wait. Each edit
// makes an immutable snapshot and cancels the work on the one before. A request
// takes the snapshot of its moment and is then answered concurrently.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"riglint/analysis"
	"riglint/lsp/internal/wire"
)

// ErrNoShutdown says that the client left without asking the server to shut
// down. The protocol then wants exit status 1.
var ErrNoShutdown = errors.New("the client left without a shutdown request")

// Serve speaks the Language Server Protocol on in and out until the client
// leaves or ctx ends. The version is reported to the client.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	return newServer(version).serve(ctx, in, out)
}

type server struct {
	version string
	routes  map[string]route
	// Tests replace these two, to hold an analysis back and to be free of the clock.
	analyze func(context.Context, *analysis.Model) (*analysis.Facts, error)
	blink   time.Duration

	// ctx ends with the connection. Work that outlives a handler starts from it,
	// because jsonrpc2 reuses a handler's own context.
	ctx    context.Context
	stream *wire.Stream
	conn   jsonrpc2.Conn
	client protocol.Client

	phase     atomic.Int32
	abilities abilities
	// initialOptions are the settings that later ones are laid over.
	initialOptions []byte
	// requests counts the requests that are being answered.
	requests sync.WaitGroup
	// serial numbers the server's own requests.
	serial atomic.Int64
	// publishing keeps a document's diagnostics in the order of its versions.
	publishing sync.Mutex

	mu        sync.Mutex
	documents map[string]*document
	folders   []uri.URI
	settings  settings
	// settingsSerial is the serial at which the settings were sent or asked for.
	settingsSerial int64
}

func newServer(version string) *server {
	return &server{
		version:   version,
		routes:    routes(),
		analyze:   analysis.Analyze,
		blink:     blink,
		documents: map[string]*document{},
		settings:  defaultSettings(),
	}
}

func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var cancel context.CancelFunc
	s.ctx, cancel = context.WithCancel(ctx)
	defer cancel()
	s.stream = wire.NewStream(in, out, cancel)
	// protocol.NewServer would apply edits out of order.
	s.conn = jsonrpc2.NewConn(s.stream, jsonrpc2.WithCodec(wire.Codec{}))
	s.client = protocol.ClientDispatcher(s.conn)
	s.conn.Go(s.ctx, s.handler())

	select {
	case <-ctx.Done():
		return errors.Join(ctx.Err(), s.stream.Close())
	case <-s.conn.Done():
	}
	if err := s.conn.Err(); err != nil {
		return fmt.Errorf("talking to the client: %w", err)
	}
	if s.phase.Load() != shutDown {
		return ErrNoShutdown
	}
	return nil
}

// logf writes to the client's log. If that fails, there is nobody left to tell.
func (s *server) logf(format string, args ...any) {
	if s.phase.Load() != serving {
		return
	}
	_ = s.client.LogMessage(s.ctx, &protocol.LogMessageParams{
		Type:    protocol.MessageTypeWarning,
		Message: fmt.Sprintf(format, args...),
	})
}
