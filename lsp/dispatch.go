package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"riglint/internal/crash"
)

// route handles one method. It runs on the connection's reader, so it must call
// server.release before anything that may take time.
type route struct {
	isRequest bool
	handle    func(s *server, ctx context.Context, params []byte) (any, error)
}

// handler answers every message, and lets no error or panic end the connection.
func (s *server) handler() jsonrpc2.Handler {
	dispatch := protocol.CancelHandler(s.dispatch)
	return func(ctx context.Context, req *jsonrpc2.Request) (any, error) {
		// The method's name is borrowed from the frame.
		method, isRequest := strings.Clone(req.Method()), req.IsCall()
		// A cancellation must not reach a pooled context that has been reused.
		result, err := crash.GuardValue(func() (any, error) { return dispatch(context.WithoutCancel(ctx), req) })
		if err != nil && (!isRequest || errors.As(err, new(*crash.Error))) {
			s.logf("%s: %+v", method, err)
		}
		if !isRequest {
			return nil, nil
		}
		return result, protocolError(err)
	}
}

func (s *server) dispatch(ctx context.Context, req *jsonrpc2.Request) (any, error) {
	if err := s.admit(req.Method()); err != nil {
		return nil, err
	}
	route, ok := s.routes[req.Method()]
	if !ok || route.isRequest != req.IsCall() {
		return jsonrpc2.MethodNotFoundHandler(ctx, req)
	}
	return route.handle(s, ctx, req.Params())
}

// release lets later messages overtake the request of ctx, which must then call done.
func (s *server) release(ctx context.Context) (done func()) {
	s.requests.Add(1)
	jsonrpc2.Async(ctx)
	return s.requests.Done
}

func protocolError(err error) error {
	var coded *jsonrpc2.Error
	switch {
	case err == nil:
		return nil
	case errors.As(err, &coded):
		return coded
	case errors.Is(err, context.Canceled):
		return protocol.ErrRequestCancelled
	default:
		return jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
}

// refuse is the error for a request that is well formed and cannot be granted.
func refuse(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), format, args...)
}

// ownParams marks the parameters that are decoded by encoding/json, because the
// protocol package would rewrite their URI or guess at a malformed change.
type ownParams interface{ decodedHere() }

// noParams accepts any parameters, and none.
type noParams = json.RawMessage

func decode[P any](raw []byte) (*P, error) {
	params, unmarshal := new(P), protocol.Unmarshal
	switch any(params).(type) {
	case *noParams:
		return params, nil
	case ownParams:
		unmarshal = json.Unmarshal
	}
	if err := unmarshal(raw, params); err != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: %v", err)
	}
	return params, nil
}

func request[P, R any](handle func(*server, context.Context, *P) (R, error)) route {
	return route{true, func(s *server, ctx context.Context, raw []byte) (any, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		return handle(s, ctx, params)
	}}
}

func notification[P any](handle func(*server, *P) error) route {
	return route{false, func(s *server, _ context.Context, raw []byte) (any, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		return nil, handle(s, params)
	}}
}

// onDocument routes a request whose parameters have a textDocument. The handler
// sees the text as it was when the request arrived.
func onDocument[P, R any](handle func(context.Context, *snapshot, *P) (R, error)) route {
	return route{true, func(s *server, ctx context.Context, raw []byte) (any, error) {
		named, err := decode[documentParams](raw)
		if err != nil {
			return nil, err
		}
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		doc, err := s.document(named.TextDocument.URI)
		if err != nil {
			return nil, err
		}
		snap := doc.latest.Load()
		defer s.release(ctx)()
		return handle(ctx, snap, params)
	}}
}
