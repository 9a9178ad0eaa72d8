package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// reportPercentiles runs step for as long as the benchmark lasts.
func reportPercentiles(b *testing.B, step func(i int)) {
	var times []time.Duration
	for b.Loop() {
		began := time.Now()
		step(len(times))
		times = append(times, time.Since(began))
	}
	slices.Sort(times)
	for _, percentile := range []int{50, 95} {
		b.ReportMetric(times[len(times)*percentile/100].Seconds()*1000, fmt.Sprintf("p%d-ms", percentile))
	}
}

// movePoint gives a point of a grid a position that it has not had before.
func movePoint(e *editor, k, i int) {
	row, column := i*7%k, i*11%k
	line := row*k + column
	text := fmt.Sprintf("point P%d_%d = (%d.1%05d, %d.1)\n", row, column, row, i, column)
	e.change(testURI, i+2, object{"range": between(line, 0, line+1, 0), "text": text})
}

// BenchmarkEditToDiagnostics times an edit of a 22 by 22 grid, from sending it to
// having read the analysis's diagnostics for that version.
func BenchmarkEditToDiagnostics(b *testing.B) {
	const k = 22
	e := editWith(start(b, capable, func(s *server) { s.blink = blink }), grid(k))
	e.settled(testURI)
	reportPercentiles(b, func(i int) {
		movePoint(e, k, i)
		if got := e.nextPublished(); got.Version != i+2 || !slices.Contains(got.codes(), "redundant") {
			b.Fatalf("version %d has %v", got.Version, got.codes())
		}
	})
}

// BenchmarkWhileAnalysing times an edit of a 100 by 100 grid and what follows it
// at once, while the analysis runs.
func BenchmarkWhileAnalysing(b *testing.B) {
	const k = 100
	text := grid(k) + "distance P0_0 "
	cursor := position(strings.Count(text, "\n"), len("distance P0_0 "))
	for _, then := range []struct {
		name string
		do   func(e *editor, version int)
	}{
		{"syntax", func(e *editor, version int) {
			for e.nextPublished().Version != version {
				continue
			}
		}},
		{"hover", func(e *editor, _ int) { e.hover(position(k*k, 0)) }},
		{"completion", func(e *editor, _ int) { e.complete(cursor) }},
	} {
		b.Run(then.name, func(b *testing.B) {
			e := editWith(start(b, capable, func(s *server) { s.blink = blink }), text)
			e.nextPublished()
			reportPercentiles(b, func(i int) {
				movePoint(e, k, i)
				then.do(e, i+2)
			})
		})
	}
}
