// Package checktest helps the tests of the rules, fixes, reports and pictures to check a file.
package checktest

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/parser"
)

// Check runs every rule on a source text.
func Check(t testing.TB, source string) *diagnostics.Result {
	t.Helper()
	return CheckWith(t, source, diagnostics.Options{})
}

// CheckWith is Check with options.
func CheckWith(t testing.TB, source string, options diagnostics.Options) *diagnostics.Result {
	t.Helper()
	result, err := diagnostics.Check(t.Context(), parser.Parse([]byte(source)), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Codes lists the rules that found something, sorted.
func Codes(result *diagnostics.Result) []string {
	var all []string
	for _, finding := range result.Findings {
		all = append(all, finding.Code)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// EachFile runs a subtest on the text of each file that the patterns match. They
// start at the root of the repository.
func EachFile(t *testing.T, test func(t *testing.T, source string), patterns ...string) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(inRepository(pattern))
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

// AllFixes gives the fixes of every finding, and those of the model.
func AllFixes(t *testing.T, result *diagnostics.Result) []diagnostics.Fix {
	var fixes []diagnostics.Fix
	for _, finding := range result.Findings {
		fixes = append(fixes, result.Fixes(t.Context(), finding)...)
	}
	return append(fixes, result.ModelFixes(t.Context())...)
}

// CountOf counts the findings of one rule.
func CountOf(result *diagnostics.Result, code string) int {
	return len(slices.DeleteFunc(slices.Clone(result.Findings), func(f diagnostics.Finding) bool { return f.Code != code }))
}

// Patterns for EachFile.
const (
	ReferenceModels = "analysis/testdata/models/*.rig"
	MarkedModels    = "diagnostics/testdata/findings/*.rig"
)

// Bar is the smallest model with a constraint.
const Bar = "point A = (0, 0)\npoint B = (3, 4)\ndistance A B\n"

// Small models, the first two for OneALine.
const (
	TriangleLines = "point A = (0, 0); point B = (4, 0); point C = (1, 2); distance A B; distance B C; distance A C;"
	PrismLines    = "extrude up by (2, 3) {;" + TriangleLines + "};"
	TwoTriangles  = "point A, B, C, D\ndistance A B\ndistance B C\ndistance C A\ndistance D A\ndistance D B\n"
	DirectedK3    = "point A, B, C\ndirection A B\ndirection B C\ndirection C A\ndistance A B\n"
	CornerAngle   = "point A, B, C\ndistance A B\nangle A B C\nangle B A C\n"
)

// Strip is a rigid strip of triangles with n points.
func Strip(n int) string {
	return fmt.Sprintf(`for i in 1..%d {
  point P[i] = (i + sin(50 * i) / 5, i %% 2 + cos(70 * i) / 5)
}
distance P[1] P[2]
for i in 3..%[1]d {
  distance P[i - 2] P[i]
  distance P[i - 1] P[i]
}
`, n)
}

// OneALine breaks a file at its semicolons, or reads the reference model of that name.
func OneALine(source string) string {
	if text, err := os.ReadFile(inRepository("analysis/testdata/models/" + source + ".rig")); err == nil {
		return string(text)
	}
	return strings.ReplaceAll(strings.ReplaceAll(source, "; ", ";"), ";", "\n")
}

// Draw gives a picture, or fails the test.
func Draw(t *testing.T, result *diagnostics.Result, picture diagnostics.Picture) []byte {
	t.Helper()
	data, err := result.Draw(t.Context(), picture)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func inRepository(path string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", path)
}
