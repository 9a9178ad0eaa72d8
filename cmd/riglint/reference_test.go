package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const referenceModels = "../../analysis/testdata/models"

// answer is what expected.json says of one model on one topic.
type answer struct {
	Report             map[string]any
	Has, Lacks, HasAny []string
	Count              map[string]int
	RedundantLines     []int
	Clean              bool
}

func decode[T any](t *testing.T, data []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatalf("%v in %q", err, data)
	}
	return value
}

func TestReferenceModels(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(referenceModels, "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	for name, topics := range decode[map[string]map[string]answer](t, data) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			got := answerFor(t, filepath.Join(referenceModels, name+".rig"))
			for topic, want := range topics {
				t.Run(topic, func(t *testing.T) { compareAnswers(t, got, want) })
			}
		})
	}
}

// The other folders of models give one answer a file, with no topics.
func TestOtherReferenceModels(t *testing.T) {
	tables, _ := filepath.Glob(filepath.Join(referenceModels, "../*/expected.json"))
	tables = slices.DeleteFunc(tables, func(table string) bool { return filepath.Dir(table) == filepath.Clean(referenceModels) })
	if len(tables) == 0 {
		t.Fatal("no folder has answers")
	}
	for _, table := range tables {
		data, err := os.ReadFile(table)
		if err != nil {
			t.Fatal(err)
		}
		folder := filepath.Dir(table)
		for name, want := range decode[map[string]answer](t, data) {
			t.Run(filepath.Base(folder)+"/"+name, func(t *testing.T) {
				t.Parallel()
				compareAnswers(t, answerFor(t, filepath.Join(folder, name)), want)
			})
		}
	}
}

func answerFor(t *testing.T, path string) answer {
	report, status := riglint(t, "", "report", "--format", "json", path)
	if status != 0 {
		t.Errorf("report exits with %d", status)
	}
	findings, status := riglint(t, "", "check", "--format", "json", path)
	got := answer{Report: decode[map[string]any](t, report), Clean: status == 0}
	for _, finding := range decode[[]struct {
		Code  string
		Start struct{ Line int }
	}](t, findings) {
		if got.Has = append(got.Has, finding.Code); finding.Code == "redundant" {
			got.RedundantLines = append(got.RedundantLines, finding.Start.Line)
		}
	}
	got.RedundantLines = slices.Compact(got.RedundantLines)
	return got
}

func compareAnswers(t *testing.T, got, want answer) {
	for key, value := range want.Report {
		if !matches(value, got.Report[key]) {
			t.Errorf("%s is %v, want %v", key, got.Report[key], value)
		}
	}
	for _, code := range slices.Concat(want.Has, want.Lacks) {
		if slices.Contains(got.Has, code) != slices.Contains(want.Has, code) {
			t.Errorf("findings are %v, want %v and none of %v", got.Has, want.Has, want.Lacks)
		}
	}
	if want.HasAny != nil && !slices.ContainsFunc(got.Has, func(code string) bool { return slices.Contains(want.HasAny, code) }) {
		t.Errorf("findings are %v, want one of %v", got.Has, want.HasAny)
	}
	for code, count := range want.Count {
		if others := slices.DeleteFunc(slices.Clone(got.Has), func(has string) bool { return has == code }); len(got.Has)-len(others) != count {
			t.Errorf("findings are %v, want %d of %s", got.Has, count, code)
		}
	}
	if want.RedundantLines != nil && !slices.Equal(got.RedundantLines, want.RedundantLines) {
		t.Errorf("redundant on lines %v, want %v", got.RedundantLines, want.RedundantLines)
	}
	if want.Clean && !got.Clean {
		t.Errorf("check fails with %v", got.Has)
	}
}

// matches compares JSON values: objects on the keys that are wanted, and lists in any order.
func matches(want, got any) bool {
	switch want := want.(type) {
	case map[string]any:
		if choices, ok := want["oneOf"].([]any); ok {
			return slices.Contains(choices, got)
		}
		object, ok := got.(map[string]any)
		for key, value := range want {
			ok = ok && matches(value, object[key])
		}
		return ok
	case []any:
		rest, ok := got.([]any)
		for _, item := range want {
			i := slices.IndexFunc(rest, func(candidate any) bool { return matches(item, candidate) })
			if i < 0 {
				return false
			}
			rest = slices.Concat(rest[:i], rest[i+1:])
		}
		return ok && len(rest) == 0
	}
	return want == got
}
