package build_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/parser"
)

var update = flag.Bool("update", false, "rewrite the golden files")

const problemsPath = "testdata/problems.txt"

// problemCases splits problems.txt at its "--" lines, and leaves out the
// problems, which stand after "!" under their lines.
func problemCases(t testing.TB) (golden string, titles, sources []string) {
	src, err := os.ReadFile(problemsPath)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(src)) {
		if strings.HasPrefix(line, "--") {
			titles, sources = append(titles, line), append(sources, "")
		} else if !strings.HasPrefix(line, "!") {
			sources[len(sources)-1] += line
		}
	}
	return string(src), titles, sources
}

func TestProblemsAreExplained(t *testing.T) {
	golden, titles, sources := problemCases(t)
	var got strings.Builder
	for i, source := range sources {
		got.WriteString(titles[i])
		p := buildText(t, source)
		for number, line := range slices.Collect(strings.Lines(source)) {
			got.WriteString(line)
			for _, problem := range p.Problems {
				if problem.Span.Line == number {
					writeProblem(&got, p.File, problem)
				}
			}
		}
	}
	if *update {
		if err := os.WriteFile(problemsPath, []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(golden, got.String()); diff != "" {
		t.Error(diff)
	}
}

func writeProblem(out *strings.Builder, file *parser.File, p parser.Problem) {
	fmt.Fprintf(out, "!   %s %q: %s\n", p.Code, file.Text(p.Span), p.Message)
	for _, related := range p.Related {
		fmt.Fprintf(out, "!     line %d %q: %s\n", related.Span.Line+1, file.Text(related.Span), related.Message)
	}
	if p.Fix != nil {
		fmt.Fprintf(out, "!     fix: %s\n", p.Fix.Title)
	}
}

func TestFixesRemoveTheirProblems(t *testing.T) {
	_, _, sources := problemCases(t)
	fixes := 0
	for _, source := range sources {
		p := buildText(t, source)
		for _, problem := range p.Problems {
			if problem.Fix == nil || problem.Code == "syntax" {
				continue
			}
			fixes++
			fixed := string(p.File.Apply([]parser.Edit{problem.Fix.Edit}))
			if after := buildText(t, fixed).Problems; len(after) >= len(p.Problems) {
				t.Errorf("%s leaves %d problems of %d in\n%s", problem.Fix.Title, len(after), len(p.Problems), fixed)
			}
		}
	}
	if fixes == 0 {
		t.Error("no problem has a fix")
	}
}
