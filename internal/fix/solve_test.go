package fix_test

import (
	"strings"
	"testing"

	"riglint/internal/checktest"
)

func TestSolve(t *testing.T) {
	const pinned = "point A = (0, 0)\nfix A\n"
	for _, test := range []struct {
		name, source string
		// from is replaced by to, and note is part of the notes.
		from, to, note string
	}{
		{name: "plain", source: pinned + "point B = (-6, +8)\ndistance A B = 5\n", from: "(-6, +8)", to: "(-3, 4)"},
		{name: "only as exact as the tolerance", source: "tolerance 0.01\n" + pinned + "point B = (1, 1)\ndistance A B = 1\n",
			from: "(1, 1)", to: "(0.707, 0.707)"},
		{name: "the expression stays put", source: pinned + "point B = (3, 1 - 1)\ndistance A B = 5\n", from: "(3, ", to: "(5, "},
		{name: "one dimension", source: "dim 1\npoint A = (0)\nfix A\npoint B = (2)\ndistance A B = 5\n", from: "(2)", to: "(5)"},
		{name: "line in the plane", source: pinned + "line L at (0, 1) along (-4, 3)\nhorizontal L\non A L\n",
			from: "(0, 1) along (-4, 3)", to: "(0, 0) along (-5, 0)"},
		{name: "plane", source: "point A = (0, 0, 0)\nplane F at (0, 0, 0) normal (0, 0, 1)\nfix A, F\n" +
			"plane S at (1, 1, 2) normal (0, 3, 4)\nparallel F S\ndistance A S = 3\n",
			from: "(1, 1, 2) normal (0, 3, 4)", to: "(1, 1, 3) normal (0, 0, 5)"},
		{name: "expression", source: pinned + "point B = (1 + 2, 0)\ndistance A B = 5\n", note: "(an expression): B (line 3)"},
		{name: "loop", source: pinned + "for i in 1..2 {\npoint P[i] = (3, 0)\ndistance A P[i] = i\n}\n",
			note: "(an expression in a loop): P[1] (line 4) and P[2] (line 4)"},
		{name: "formula", source: pinned + "point B = (3, 0)\nhorizontal A B\ndistance A B = max(x(B) / 2 + 2, 1)\n", from: "(3, 0)", to: "(4, 0)"},
		{name: "a branch would change", source: pinned + "point B = (3, 0)\nhorizontal A B\ndistance A B = max(x(B) / 2 + 2, 3 * x(B) - 7)\n",
			note: "the formula of distance A B (line 5) takes"},
		{name: "a drawn value would change", source: pinned + "point B = (3, 0)\npoint C = (1 + 2, 2)\n" +
			"horizontal A B\nvertical B C\ndistance A B = 5\ndistance B C\n", note: "distance B C (line 8) takes its value from the drawing"},
	} {
		t.Run(test.name, func(t *testing.T) {
			solved, err := checktest.Check(t, test.source).Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			want := ""
			if test.from != "" {
				want = strings.Replace(test.source, test.from, test.to, 1)
			}
			if notes := strings.Join(solved.Notes, "\n"); string(solved.Source) != want || !strings.Contains(notes, test.note) || (notes == "") != (test.note == "") {
				t.Errorf("got %q with notes %q", solved.Source, notes)
			}
		})
	}
}

func TestSolvedFileKeepsItsVerdictAndIsStable(t *testing.T) {
	checktest.EachFile(t, func(t *testing.T, source string) {
		before := checktest.Check(t, source)
		solved, err := before.Solve(t.Context())
		if (err == nil) != before.Facts.Solved {
			t.Fatalf("solved: %t, error: %v", before.Facts.Solved, err)
		}
		if solved.Changed == 0 {
			return
		}
		after := checktest.Check(t, string(solved.Source))
		if was, is := before.Summary(t.Context()), after.Summary(t.Context()); was != is {
			t.Errorf("from %q to %q:\n%s", was, is, solved.Source)
		}
		if again, err := after.Solve(t.Context()); err != nil || again.Changed > 0 {
			t.Errorf("solving again gives %q, %v", again.Source, err)
		}
	}, checktest.ReferenceModels)
}
