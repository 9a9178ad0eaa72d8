package diagnostics_test

import (
	"os"
	"path/filepath"
	"testing"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/parser"
)

// FuzzAnalysis takes any text through the rules, their fixes, the report and a picture.
func FuzzAnalysis(f *testing.F) {
	seeds, _ := filepath.Glob("../analysis/testdata/models/[b-cf-w]*.rig")
	for _, path := range seeds {
		source, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		ctx := t.Context()
		quick, err := diagnostics.CheckSource(ctx, parser.Parse(source), diagnostics.Options{})
		if err != nil {
			t.Fatal(err)
		}
		// Size is the benchmarks' business, and would starve the fuzzer.
		if m := quick.Program.Model; len(m.Geometries)*m.Dim > 60 || len(m.Constraints) > 60 {
			return
		}
		result, err := quick.Complete(ctx)
		if err != nil {
			t.Fatal(err)
		}
		for _, finding := range result.Findings {
			result.Fixes(ctx, finding)
		}
		if result.Facts == nil || result.Broken() {
			return
		}
		checkCountsAddUp(t, result.Facts)
		report, err := result.Report(ctx)
		if err == nil {
			_, err = report.MarshalJSON()
		}
		if err == nil {
			_, err = result.Draw(ctx, diagnostics.Picture{Format: "svg"})
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func checkCountsAddUp(t *testing.T, f *analysis.Facts) {
	if f.Solved == (len(f.Conflicts) > 0) {
		t.Fatalf("solved is %v with %d conflicts", f.Solved, len(f.Conflicts))
	}
	if !f.Solved {
		return
	}
	dependent, moves := 0, false
	for _, d := range f.Dependencies {
		dependent += d.Equations
	}
	for _, m := range f.Mechanisms {
		moves = moves || m.Scope != analysis.WholeBody
	}
	if f.Flexes < 0 || dependent != f.Redundant || f.Flexes > 0 && !moves {
		t.Fatalf("%d flexes in %d mechanisms, and %d of %d dependent equations", f.Flexes, len(f.Mechanisms), dependent, f.Redundant)
	}
}
