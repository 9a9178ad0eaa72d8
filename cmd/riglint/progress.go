package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"riglint/analysis"
	"riglint/cmd/riglint/internal/render"
)

const (
	// progressDelay keeps quick runs from flickering.
	progressDelay = 500 * time.Millisecond
	progressTick  = 100 * time.Millisecond
	eraseLine     = "\r\x1b[K"
)

// progress is one line on a terminal that says what a long run is doing.
type progress struct {
	mu          sync.Mutex
	done, total int
	doing       string
	stop        func()
}

// startProgress shows nothing unless standard error is a terminal. Call stop before printing.
func startProgress(cmd *cobra.Command, paths ...string) *progress {
	p := &progress{total: len(paths), stop: func() {}}
	typing := slices.Contains(paths, stdinPath) && isTerminal(os.Stdin)
	if typing || !isTerminal(cmd.ErrOrStderr()) {
		return p
	}
	ctx, cancel := context.WithCancel(cmd.Context())
	var running sync.WaitGroup
	running.Go(func() { p.show(ctx, os.Stderr) })
	p.stop = func() {
		cancel()
		running.Wait()
	}
	beforeInterrupt.Store(&p.stop)
	return p
}

// watch returns a context in which the analysis of a file reports its stages.
func (p *progress) watch(ctx context.Context, path string) context.Context {
	report := func(stage string) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.doing = stage + ": " + displayName(path)
	}
	report("reading")
	return analysis.WithProgress(ctx, report)
}

func (p *progress) fileDone() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done++
}

func (p *progress) show(ctx context.Context, terminal *os.File) {
	start := time.Now()
	for wait := progressDelay; ; wait = progressTick {
		select {
		case <-time.After(wait):
			// A line that wraps cannot be erased.
			_, _ = io.WriteString(terminal, eraseLine+render.Fit(p.line(time.Since(start)), terminalWidth(terminal)-1))
		case <-ctx.Done():
			if wait == progressTick {
				_, _ = io.WriteString(terminal, eraseLine)
			}
			return
		}
	}
}

func (p *progress) line(elapsed time.Duration) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.total > 1 {
		return fmt.Sprintf("[%.1f s, %d/%d] %s", elapsed.Seconds(), p.done, p.total, p.doing)
	}
	return fmt.Sprintf("[%.1f s] %s", elapsed.Seconds(), p.doing)
}
