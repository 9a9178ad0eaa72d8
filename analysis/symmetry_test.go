package analysis

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

func symmetriesOf(t *testing.T, source string) (*PointGroup, *ExtrusionSymmetry) {
	t.Helper()
	f := factsOf(t, source)
	g, err := f.PointGroup(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	e, err := f.ExtrusionSymmetry(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return g, e
}

func referenceSource(t *testing.T, name string) string {
	t.Helper()
	source, err := os.ReadFile("testdata/models/" + name + ".rig")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestSymmetryOfTheReferenceModels(t *testing.T) {
	eachReferenceModel(t, func(t *testing.T, source string, answers map[string]referenceAnswer) {
		g, e := symmetriesOf(t, source)
		if want, ok := answers["symmetry"].Report["pointGroup"].(map[string]any); ok {
			var got, terms []string
			for i, net := range g.Count().Net {
				if net != 0 {
					got = append(got, fmt.Sprint(g.Irreps[i].Degree, net))
				}
			}
			for _, term := range want["count"].([]any) {
				terms = append(terms, fmt.Sprint(term.(map[string]any)["degree"], term.(map[string]any)["net"]))
			}
			slices.Sort(got)
			if slices.Sort(terms); float64(g.Order) != want["order"] || !slices.Equal(got, terms) {
				t.Errorf("%s with %v, want %v", g.Name, got, want)
			}
			if flexes, _, err := g.Kernels(t.Context()); flexes == nil {
				t.Errorf("the flexes are not sorted: %v", err)
			}
		}
		if _, ok := answers["symmetry"].Report["extrusion"]; ok {
			if ranks, err := e.Ranks(t.Context()); ranks == nil {
				t.Errorf("the blocks have no ranks: %v", err)
			}
		}
	})
}

func TestKernelsShowWhatTheCountCancels(t *testing.T) {
	plates := "for p in 0..2 {; for i in 0..3 {; point P[p, i] = (3 * p + 2 * (i % 2), floor(i / 2));" +
		"for j in 0..i - 1 {; distance P[p, i] P[p, j]; }; }; }"
	for source, want := range map[string]string{
		referenceSource(t, "cube-floppy"):         "T2g | T2g",
		referenceSource(t, "dodecahedron"):        "Hg | Hg",
		referenceSource(t, "sketch-three-angles"): "A1 | A1",
		strings.ReplaceAll(plates, ";", "\n"):     "A1 A2 A2 B1 B2 B2 | A1 A1 B1",
	} {
		g, _ := symmetriesOf(t, source)
		flexes, stresses, err := g.Kernels(t.Context())
		var words []string
		for _, counts := range [][]int{flexes, stresses} {
			for i, count := range counts {
				words = append(words, slices.Repeat([]string{g.Irreps[i].Name}, count)...)
			}
			words = append(words, "|")
		}
		if got := strings.Join(words[:len(words)-1], " "); got != want || err != nil {
			t.Errorf("%s: %s (%v), want %s", g.Name, got, err, want)
		}
	}
}

func TestBlockRanks(t *testing.T) {
	for name, want := range map[string][]int{"prism": {3, 5}, "twofold": {3, 5, 5, 6}, "point-line": {5, 6}} {
		_, e := symmetriesOf(t, referenceSource(t, name))
		if ranks, err := e.Ranks(t.Context()); !slices.Equal(ranks, want) {
			t.Errorf("%s: %v (%v), want %v", name, ranks, err, want)
		}
	}
}

func TestACancelledSearchIsNotRemembered(t *testing.T) {
	f := factsOf(t, referenceSource(t, "fourbar-square"))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f.PointGroup(ctx); err == nil {
		t.Error("a cancelled search gave no error")
	}
	if g, err := f.PointGroup(t.Context()); err != nil || g.Name != "C4v" {
		t.Errorf("the next search gave %+v, %v", g, err)
	}
}
