package build_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"riglint/analysis/internal/build"
	"riglint/internal/model"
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
		lines("point A, B, C|for i in 1..1 {|fix A, B, C in x|pin: fix A, A|}"),
		lines("point A, B|for i in 1..3 {|distance A B = i / 3|direction A B = (i, 1)|}|drop distance A B"),
		lines("cone 7|point A|for i in 1..3 {|distance A A@i|}"),
	)
	for _, source := range sources {
		p := buildSound(t, source)
		for c, constraint := range p.Model.Constraints {
			// These sources indent their blocks, or have only loops.
			hasOwnLine := constraint.IsWritten() && !constraint.InLoop && p.File.Lines[constraint.Span.Line].Text[0] != ' '
			if c%(1+len(p.Model.Constraints)/12) == 0 && checkRemoval(t, p, c) == hasOwnLine {
				t.Errorf("whether %s has a removal is wrong in\n%s", p.Model.Describe(c), source)
			}
		}
	}
}

func TestAParallelThatADistanceNeedsHasNoRemoval(t *testing.T) {
	const source = "line L at (0, 0) along (1, 0)|line M at (0, 1) along (1, 0)|for i in 1..1 {|parallel L M|}|distance L M"
	if checkRemoval(t, buildSound(t, lines(source)), 0) || !checkRemoval(t, buildSound(t, lines(source+"|parallel M L")), 0) {
		t.Error("only a parallel that another repeats can go")
	}
}

func TestEditsGoWhereTheyBelong(t *testing.T) {
	p := buildSound(t, lines("point P[1, 2]|for i in 1..2 {|fix P[1, 2]|}|drop fix P[1, 2]"))
	if removal, _ := p.Removal(0); removal.Edit.Start.Line != 4 || removal.Edit.Text != "\ndrop fix P[1, 2]" {
		t.Errorf("got %+v", removal)
	}
	const flats = "line L at (0, 0) along (1, 0)|line M at (0, 1) along (1, 0)|"
	p = buildText(t, lines(flats+"  # riglint: ignore flex|  gap: distance M L = 1"))
	got := string(p.File.Apply([]parser.Edit{p.Problems[0].Fix.Edit}))
	if got != lines(flats+"  parallel M L|  # riglint: ignore flex|  gap: distance M L = 1") {
		t.Errorf("got %q", got)
	}
}
