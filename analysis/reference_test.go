package analysis

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"riglint/parser"
)

func modelOf(t testing.TB, source string) *Model {
	t.Helper()
	file := parser.Parse([]byte(source))
	program := Build(context.Background(), file)
	if len(file.Problems) > 0 || len(program.Problems) > 0 {
		t.Fatalf("%+v %+v in\n%s", file.Problems, program.Problems, source)
	}
	return program.Model
}

func factsOfModel(t testing.TB, m *Model) *Facts {
	t.Helper()
	f, err := Analyze(context.Background(), m)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func factsOf(t testing.TB, source string) *Facts {
	t.Helper()
	return factsOfModel(t, modelOf(t, source))
}

type referenceAnswer struct {
	Report         map[string]any
	RedundantLines []int
}

func eachReferenceModel(t *testing.T, test func(t *testing.T, source string, answers map[string]referenceAnswer)) {
	data, err := os.ReadFile("testdata/models/expected.json")
	if err != nil {
		t.Fatal(err)
	}
	var all map[string]map[string]referenceAnswer
	if err := json.Unmarshal(data, &all); err != nil {
		t.Fatal(err)
	}
	for name, answers := range all {
		source, err := os.ReadFile(filepath.Join("testdata/models", name+".rig"))
		if err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { test(t, string(source), answers) })
	}
}

func redundantLines(f *Facts) (lines []int) {
	for _, d := range f.Dependencies {
		if d.Blocks < 0 {
			lines = append(lines, f.Model.Constraints[d.Constraint].Span.Line+1)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func checkAgainstReference(t *testing.T, f *Facts, answers map[string]referenceAnswer) {
	t.Helper()
	got := map[string]any{
		"solved": f.Solved, "freedoms": float64(f.Freedoms), "equations": float64(f.Equations), "rank": float64(f.Rank),
		"rigidMotions": float64(f.RigidMotions), "flexes": float64(f.Flexes), "redundant": float64(f.Redundant), "motion": string(f.Motion),
	}
	for _, answer := range answers {
		for key, value := range got {
			want, given := answer.Report[key]
			allowed := []any{want}
			if choice, ok := want.(map[string]any); ok {
				allowed = choice["oneOf"].([]any)
			}
			if given && !slices.Contains(allowed, value) {
				t.Errorf("%s is %v, want %v", key, value, want)
			}
		}
		if lines := redundantLines(f); answer.RedundantLines != nil && !slices.Equal(lines, answer.RedundantLines) {
			t.Errorf("redundant on lines %v, want %v", lines, answer.RedundantLines)
		}
	}
}

func TestReferenceModels(t *testing.T) {
	eachReferenceModel(t, func(t *testing.T, source string, answers map[string]referenceAnswer) {
		f := factsOf(t, source)
		checkAgainstReference(t, f, answers)
	})
}
