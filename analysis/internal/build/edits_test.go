package build_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"riglint/analysis/internal/build"
	"riglint/analysis/internal/model"
	"riglint/parser"
)

func referenceModels(t testing.TB) (sources []string) {
	paths, _ := filepath.Glob(filepath.Join(modelsFolder, "*.rig"))
	for _, path := range paths {
		sources = append(sources, readModel(t, filepath.Base(path)))
	}
	if len(sources) == 0 {
		t.Fatal("no models")
	}
	return sources
}

func valuedConstraints(m *model.Model) []string {
	all := describeAll(m)
	for c := range all {
		all[c] += fmt.Sprintf(" %.6g %.6g", m.Constraints[c].Value, m.Constraints[c].Vector)
	}
	return all
}

// checkRemoval reports whether constraint c has a removal, which must take it and nothing else.
func checkRemoval(t *testing.T, p *build.Program, c int) bool {
	removal, ok := p.Removal(c)
	if !ok {
		return false
	}
	edited := p.File.Apply([]parser.Edit{removal.Edit})
	got := valuedConstraints(buildSound(t, string(edited)).Model)
	want := slices.Delete(valuedConstraints(p.Model), c, c+1)
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("removing %s leaves %q of\n%s", p.Model.Describe(c), got, edited)
	}
	return true
}

func TestARemovalTakesExactlyItsConstraint(t *testing.T) {
	sources := append(referenceModels(t),
		lines("point A, B, C|fix A, B, C in x # rollers|pin: fix A,A"),
		lines("point A, B|for i in 1..3 {|distance A B = i / 3|direction A B = (i, 1)|}|drop distance A B"),
		lines("cone 7|point A|for i in 1..3 {|distance A A@i|}"),
	)
	for _, source := range sources {
		p := buildSound(t, source)
		for c := range p.Model.Constraints {
			if c%(1+len(p.Model.Constraints)/12) == 0 && !checkRemoval(t, p, c) && p.Model.Describe(c) != "parallel L1 L2" {
				t.Errorf("%s has no removal in\n%s", p.Model.Describe(c), source)
			}
		}
	}
}

func TestAParallelThatADistanceNeedsHasNoRemoval(t *testing.T) {
	const source = "line L at (0, 0) along (1, 0)|line M at (0, 1) along (1, 0)|parallel L M|distance L M"
	if checkRemoval(t, buildSound(t, lines(source)), 0) || !checkRemoval(t, buildSound(t, lines(source+"|parallel M L")), 0) {
		t.Error("only a parallel that another repeats can go")
	}
}

func TestARemovalKeepsRemarksAndTakesIgnores(t *testing.T) {
	for source, want := range map[string]string{
		"point A|  fix A # a pin|point B":                      "point A|  # a pin|point B",
		"point A|fix A # riglint: ignore flex|point B":         "point A|point B",
		"point A|# riglint: ignore flex||fix A|point B":        "point A|point B",
		"point A|# riglint: ignore flex|# a pin|fix A|point B": "point A|# a pin|point B",
		"point P[1, 2]|for i in 1..1 {|fix P[1, 2]|}":          "point P[1, 2]|for i in 1..1 {|fix P[1, 2]|}|drop fix P[1, 2]",
	} {
		p := buildSound(t, lines(source))
		removal, _ := p.Removal(0)
		if got := string(p.File.Apply([]parser.Edit{removal.Edit})); got != lines(want) {
			t.Errorf("%s: got %q", source, got)
		}
	}
}

func TestPlacement(t *testing.T) {
	p := buildSound(t, lines("point A = (0, -1)|point B = A + (1, 0)|point C|line L at (1, 2) along (+1, .5)|line M through B C|"+
		"extrude up by (0, 1) {|for i in 1..1 {|point D[i] = (2^2, 0)|}|}"))
	for g, want := range []string{
		"(0, -1)  true false true false", "A + (1, 0)  false false false false", "  false false false false",
		"(1, 2) (+1, .5) true false false false", "  false false false false", "(2^2, 0)  false true false true",
		"  false true false false",
	} {
		at := p.Placement(g)
		if got := fmt.Sprintf("%s %s %t %t %t %t", p.File.Text(at.At), p.File.Text(at.Axis), at.Literal, at.InLoop, at.Used, at.Extruded); got != want {
			t.Errorf("%s: got %q, want %q", p.Model.Geometries[g].Name, got, want)
		}
	}
}
