package diagnostics_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/parser"
)

// marker is a comment of the form: want CODE "marked text" "part of the message or of a note".
var marker = regexp.MustCompile(`want ([a-z-]+) "([^"]*)" "([^"]*)"`)

func check(t testing.TB, source string) *diagnostics.Result {
	t.Helper()
	return checkWith(t, source, diagnostics.Options{})
}

func checkWith(t testing.TB, source string, options diagnostics.Options) *diagnostics.Result {
	t.Helper()
	result, err := diagnostics.Check(t.Context(), parser.Parse([]byte(source)), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// only checks with one rule, so that a test does not depend on the others.
func only(t testing.TB, code, source string, most int) []diagnostics.Finding {
	t.Helper()
	findings := checkWith(t, source, diagnostics.Options{MaxFindings: most}).Findings
	return slices.DeleteFunc(findings, func(f diagnostics.Finding) bool { return f.Code != code })
}

func codes(result *diagnostics.Result) []string {
	var all []string
	for _, finding := range result.Findings {
		all = append(all, finding.Code)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// eachFile runs a subtest on the text of each file that the patterns match.
func eachFile(t *testing.T, test func(t *testing.T, source string), patterns ...string) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				source, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				test(t, string(source))
			})
		}
	}
}

func TestFindingsMatchMarkers(t *testing.T) {
	eachFile(t, func(t *testing.T, source string) {
		result := check(t, source)
		unmatched := slices.Clone(result.Findings)
		for line := range result.File.Lines {
			for _, want := range marker.FindAllStringSubmatch(result.File.Lines[line].Comment(), -1) {
				i := slices.IndexFunc(unmatched, func(f diagnostics.Finding) bool {
					return f.Span.Line == line && f.Code == want[1] && result.File.Text(f.Span) == want[2] && strings.Contains(fullText(f), want[3])
				})
				if i < 0 {
					t.Errorf("line %d: missing: %s", line+1, want[0])
					continue
				}
				unmatched = slices.Delete(unmatched, i, i+1)
			}
		}
		for _, f := range unmatched {
			t.Errorf("line %d: unwanted: %s %q %q", f.Span.Line+1, f.Code, result.File.Text(f.Span), fullText(f))
		}
	}, "testdata/findings/*.rig")
}

func fullText(f diagnostics.Finding) string {
	return strings.Join(append([]string{f.Message}, f.Notes...), " | ")
}
