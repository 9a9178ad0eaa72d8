package build_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/internal/model"
	"riglint/parser"
)

const halfTyped = `param n = 2
extrude up by (0, n) {
  for i in 1..n {
    param h = i
    point P[i] = (i, h)
  }
  line L at P[1] along (0, 1)
  point P[0] = (0, 5)
}
for i in 1..0 {
  up: distance P[i] P[i].up
}
distance P[n].up L.
for i in 1..2 {
  on P[i].up L.up
}`

func TestSymbols(t *testing.T) {
	lineNumbers := func(spans []parser.Span) (numbers []int) {
		for _, s := range spans {
			numbers = append(numbers, s.Line)
		}
		return numbers
	}
	var got []string
	for _, s := range buildText(t, halfTyped).Symbols() {
		got = append(got, fmt.Sprint(s.Kind, " ", s.Name, lineNumbers(s.Declarations), lineNumbers(s.References), s.LastLine, s.Geometries, s.Value))
	}
	want := []string{
		"param n[0] [1 2 12] 15 [] [2]", "extrusion up[1] [10 12 14 14] 15 [] []", "variable i[2] [3 4 4] 5 [] []",
		"param h[3] [4] 5 [] []", "point P[4 7] [6 10 10 12 14] 15 [0 1 3 4 5 6] []", "line L[6] [12 14] 15 [2] []",
		"variable i[9] [10 10] 11 [] []", "label up[10] [] 15 [] []", "variable i[13] [14] 15 [] []",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRenamingAnySymbolKeepsTheModel(t *testing.T) {
	for _, source := range referenceModels(t) {
		p := buildSound(t, source)
		var edits []parser.Edit
		for i, s := range p.Symbols() {
			for _, span := range slices.Concat(s.Declarations, s.References) {
				edits = append(edits, span.Replace(fmt.Sprint("name", i)))
				if found, _ := p.SymbolAt(parser.Position{Line: span.Line, Column: span.End}); found != s {
					t.Errorf("%s is not found at %v", s.Name, span)
				}
			}
		}
		if renamed := buildSound(t, string(p.File.Apply(edits))); countsOf(renamed) != countsOf(p) {
			t.Errorf("renaming changes\n%s", source)
		}
	}
}

func TestGeometriesAt(t *testing.T) {
	p := buildText(t, halfTyped)
	for at, want := range map[parser.Position]string{
		{Line: 4, Column: 10}: "P[i] [0 1]", {Line: 14, Column: 7}: "P[i].up [4 5]", {Line: 14, Column: 17}: "L.up [2]", {Line: 14, Column: 2}: " []",
	} {
		if geometries, name := p.GeometriesAt(at); fmt.Sprint(p.File.Text(name), " ", geometries) != want {
			t.Errorf("at %v: got %q %v, want %s", at, p.File.Text(name), geometries, want)
		}
	}
}

func TestOperandsAreWhatALineCanName(t *testing.T) {
	p := buildSound(t, lines("point O|extrude a by (1, 0), b by (2, 0), c by (0, 1) {|line L at O along (1, 0)||}|"))
	for line, want := range map[int]string{0: "", 1: "O", 3: "L", 5: "L L.a L.a.b L.a.b.c L.a.c L.b L.b.c L.c O"} {
		var names []string
		p.Operands(line, func(name string, _ *model.Geometry, _ int) bool {
			names = append(names, name)
			return true
		})
		if slices.Sort(names); strings.Join(names, " ") != want {
			t.Errorf("line %d: got %v, want %s", line, names, want)
		}
	}
}
