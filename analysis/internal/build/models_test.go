package build_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"riglint/analysis/internal/build"
	"riglint/parser"
)

const modelsFolder = "../../testdata/models"

func buildText(t testing.TB, text string) *build.Program {
	t.Helper()
	return build.Build(t.Context(), parser.Parse([]byte(text)))
}

func buildSound(t testing.TB, text string) *build.Program {
	t.Helper()
	p := buildText(t, text)
	if len(p.Problems) > 0 {
		t.Fatalf("%q has problems: %+v", text, p.Problems)
	}
	return p
}

func readModel(t testing.TB, name string) string {
	t.Helper()
	src, err := os.ReadFile(filepath.Join(modelsFolder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(src)
}

type counts struct {
	Dim, Geometries, Constraints, Freedoms, Equations int
}

func countsOf(p *build.Program) counts {
	m := p.Model
	got := counts{Dim: m.Dim, Geometries: len(m.Geometries), Constraints: len(m.Constraints)}
	for _, g := range m.Geometries {
		got.Freedoms += g.Shape.Freedoms(m.Dim)
	}
	for c := range m.Constraints {
		got.Equations += m.Equations(&m.Constraints[c])
	}
	return got
}

func TestReferenceModelsHaveTheirCounts(t *testing.T) {
	var expected map[string]map[string]struct{ Report counts }
	if err := json.Unmarshal([]byte(readModel(t, "expected.json")), &expected); err != nil {
		t.Fatal(err)
	}
	for name, groups := range expected {
		p := buildSound(t, readModel(t, name+".rig"))
		for _, group := range groups {
			if want := group.Report; want.Dim > 0 && countsOf(p) != want {
				t.Errorf("%s: got %+v, want %+v", name, countsOf(p), want)
			}
		}
		if len(p.Unused) > 0 {
			t.Errorf("%s: unused parameters at %v", name, p.Unused)
		}
	}
}
