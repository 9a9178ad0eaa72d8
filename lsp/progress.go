package lsp

import (
	"context"
	"fmt"
	"path"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"riglint/analysis"
)

// progressDelay keeps quick analyses from flashing in the client's status bar.
const progressDelay = 300 * time.Millisecond

// withProgress returns a context whose analysis is shown to the client if it
// lasts, and the function that ends the report.
func (s *server) withProgress(snap *snapshot) (context.Context, func()) {
	if !s.abilities.progress {
		return snap.ctx, func() {}
	}
	// The analysis never waits for the client: only the newest stage is kept.
	stages := make(chan string, 1)
	onStage := func(stage string) {
		select {
		case <-stages:
		default:
		}
		select {
		case stages <- stage:
		default:
		}
	}
	running, end := context.WithCancel(snap.ctx)
	timer := time.AfterFunc(progressDelay, func() { s.reportProgress(running, baseName(snap.uri), stages) })
	return analysis.WithProgress(snap.ctx, onStage), func() {
		timer.Stop()
		end()
	}
}

func (s *server) reportProgress(running context.Context, name string, stages <-chan string) {
	token := protocol.String(fmt.Sprintf("riglint-%d", s.serial.Add(1)))
	ctx, cancel := context.WithTimeout(s.ctx, answerTime)
	defer cancel()
	if s.client.WorkDoneProgressCreate(ctx, &protocol.WorkDoneProgressCreateParams{Token: token}) != nil {
		return
	}
	send := func(value any) {
		if raw, err := protocol.Marshal(value); err == nil {
			_ = s.client.Progress(s.ctx, &protocol.ProgressParams{Token: token, Value: raw})
		}
	}
	send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Analysing " + name})
	for {
		select {
		case stage := <-stages:
			send(&protocol.WorkDoneProgressReport{Kind: "report", Message: &stage})
		case <-running.Done():
			send(&protocol.WorkDoneProgressEnd{Kind: "end"})
			return
		}
	}
}

func baseName(document uri.URI) string {
	parsed, err := uri.Parse(string(document))
	if err != nil {
		return string(document)
	}
	return path.Base(parsed.Path())
}
