package diagnostics_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
)

// marker is a comment of the form: want CODE "marked text" "part of the message or of a note".
var marker = regexp.MustCompile(`want ([a-z-]+) "([^"]*)" "([^"]*)"`)

// only checks with one rule, so that a test does not depend on the others.
func only(t testing.TB, code, source string, most int) []diagnostics.Finding {
	t.Helper()
	findings := checktest.CheckWith(t, source, diagnostics.Options{MaxFindings: most}).Findings
	return slices.DeleteFunc(findings, func(f diagnostics.Finding) bool { return f.Code != code })
}

func TestFindingsMatchMarkers(t *testing.T) {
	checktest.EachFile(t, func(t *testing.T, source string) {
		result := checktest.Check(t, source)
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
	}, checktest.MarkedModels)
}

func fullText(f diagnostics.Finding) string {
	return strings.Join(append([]string{f.Message}, f.Notes...), " | ")
}
