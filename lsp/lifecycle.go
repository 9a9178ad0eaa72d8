package lsp

import (
	"context"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// The phases of a server's life.
const (
	starting int32 = iota
	serving
	shutDown
)

// shutdownGrace is time enough for a quick request, and too short to make an editor seem to hang.
const shutdownGrace = 500 * time.Millisecond

// admit refuses a method that does not belong in the present phase.
func (s *server) admit(method string) error {
	switch phase := s.phase.Load(); {
	case method == protocol.MethodExit:
		return nil
	case phase == starting && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the server is not initialized")
	case phase == serving && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case phase == shutDown:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
	}
	return nil
}

func (s *server) initialize(_ context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	s.abilities = abilitiesOf(&params.Capabilities)
	s.folders = foldersOf(params)
	s.initialOptions = params.InitializationOptions
	s.configure(nil, s.serial.Add(1))
	s.phase.Store(serving)
	return &protocol.InitializeResult{
		Capabilities: capabilities(&s.abilities),
		ServerInfo:   protocol.ServerInfo{Name: "riglint", Version: protocol.NewOptional(s.version)},
	}, nil
}

func (s *server) initialized(*noParams) error {
	s.askForSettings()
	return nil
}

// shutdown gives the requests under way a moment to finish, then stops all work.
func (s *server) shutdown(context.Context, *noParams) (any, error) {
	s.phase.Store(shutDown)
	answered := make(chan struct{})
	go func() {
		s.requests.Wait()
		close(answered)
	}()
	select {
	case <-answered:
	case <-time.After(shutdownGrace):
	}
	for _, doc := range s.openDocuments() {
		doc.close()
	}
	return nil, nil
}

func (s *server) exit(*noParams) error { return s.stream.Close() }
