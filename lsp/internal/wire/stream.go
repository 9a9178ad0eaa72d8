// Package wire frames the protocol's messages. Unlike jsonrpc2's own stream, it
// answers a broken frame and reads on, and allocates only for bytes that arrive.
package wire

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strconv"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
)

const mebibyte = 1 << 20

// maxFrame is the size of the largest message that is read.
const maxFrame = 256 * mebibyte

// Stream is a jsonrpc2.Stream over a reader and a writer.
type Stream struct {
	in      *bufio.Reader
	out     jsonrpc2.Stream
	stopped atomic.Bool
	onEnd   func()
}

// NewStream returns a stream that calls onEnd when it has nothing more to read.
func NewStream(in io.Reader, out io.Writer, onEnd func()) *Stream {
	return &Stream{in: bufio.NewReader(in), out: jsonrpc2.NewHeaderStream(writeOnly{out}), onEnd: onEnd}
}

type writeOnly struct{ io.Writer }

func (writeOnly) Read([]byte) (int, error) { return 0, io.EOF }
func (writeOnly) Close() error             { return nil }

// Close makes the next Read report the end of the input.
func (s *Stream) Close() error {
	s.stopped.Store(true)
	return nil
}

// Write sends one message.
func (s *Stream) Write(ctx context.Context, msg jsonrpc2.Message) (int64, error) {
	return s.out.Write(ctx, msg)
}

// Read returns the next well-formed message.
func (s *Stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		msg, size, err := s.next()
		var refusal *jsonrpc2.Error
		if errors.As(err, &refusal) {
			_, err = s.out.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, refusal))
			if err == nil {
				continue
			}
		}
		if err != nil {
			s.onEnd()
		}
		return msg, size, err
	}
}

func (s *Stream) next() (jsonrpc2.Message, int64, error) {
	if s.stopped.Load() {
		return nil, 0, io.EOF
	}
	size, err := s.readHeader()
	if err != nil {
		return nil, 0, err
	}
	var body bytes.Buffer
	if _, err := io.CopyN(&body, s.in, size); err != nil {
		return nil, 0, err
	}
	if !json.Valid(body.Bytes()) {
		return nil, 0, jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not valid JSON")
	}
	msg, err := jsonrpc2.DecodeMessage(body.Bytes())
	if err != nil {
		return nil, 0, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the message is not a JSON-RPC 2.0 request or response")
	}
	return msg, size, nil
}

// The field need not start its line: after a bad header it follows the unread body.
var contentLength = regexp.MustCompile(`(?i)content-length:[ \t]*(\d+)\s*$`)

// readHeader returns the size of the body that follows.
func (s *Stream) readHeader() (int64, error) {
	size, fields := int64(-1), 0
	for {
		line, err := s.readLineEnd()
		if err != nil {
			return 0, err
		}
		if len(bytes.TrimSpace(line)) > 0 {
			fields++
			if match := contentLength.FindSubmatch(line); match != nil {
				size, _ = strconv.ParseInt(string(match[1]), 10, 64) // an overflow gives the largest value
			}
			continue
		}
		switch {
		case size > maxFrame:
			return 0, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is larger than %d MiB", maxFrame/mebibyte)
		case size >= 0:
			return size, nil
		case fields > 0:
			return 0, jsonrpc2.NewError(jsonrpc2.ParseError, "the header has no valid Content-Length")
		}
	}
}

// readLineEnd reads a line of any length and returns its last bytes.
func (s *Stream) readLineEnd() ([]byte, error) {
	const keep = 256
	var end []byte
	for {
		chunk, err := s.in.ReadSlice('\n')
		end = append(end, chunk[max(0, len(chunk)-keep):]...)
		end = end[max(0, len(end)-keep):]
		if !errors.Is(err, bufio.ErrBufferFull) {
			return end, err
		}
	}
}
