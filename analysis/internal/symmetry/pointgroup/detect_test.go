package pointgroup

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
)

func detect(tb testing.TB, c actiontest.Case) *Symmetry {
	tb.Helper()
	s, err := Detect(tb.Context(), c.System, c.X)
	if err != nil || s.Partial {
		tb.Fatalf("error %v, or a partial answer", err)
	}
	return s
}

const (
	square = "point A = (1, 1); point B = (-1, 1); point C = (-1, -1); point D = (1, -1);" +
		"distance A B; distance B C; distance C D; distance D A;"
	bar = "point A = (1, 2, 3); point B = (3, 1, 7); distance A B;"
)

func ring(n int, coordinates string) string {
	return fmt.Sprintf("param n = %d; for i in 0..n - 1 {; param a = 360 * i / n; point P[i] = %s; };"+
		"for i in 0..n - 1 {; distance P[i] P[(i + 1) %% n]; };", n, coordinates)
}

func TestConstraintsAndSpecialPositionsDecideTheGroup(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{"square", square, "C4v"},
		{"one diagonal", square + "distance A C", "C2v"},
		{"a duplicate", square + "distance B A", "Cs"},
		{"duplicates all round", square + "distance B A; distance C B; distance D C; distance A D", "C4v"},
		{"stated and drawn values", square + "distance A C = sqrt(8); distance B D", "C4v"},
		{"a pin", square + "fix A", "Cs"},
		{"a pin in two spellings", square + "fix A; fix C in x y", "C2v"},
		{"rollers along one axis", square + "fix A, B, C, D in y", "C2v"},
		{"rollers that turn", square + "fix A, C in x; fix B, D in y", "C4"},
		{"rollers that mirror", square + "fix B in x; fix D in y", "Cs"},
		{"a slanted roller", "point A = (0, 0); point B = (3, 1); distance A B; fix A, B in y", "C2"},
		{"directions", square + "horizontal A B; direction D C = (-3, 0)", "C2v"},
		{"angle arms", square + "angle A B C; angle A D C", "C2v"},
		{"a line in two spellings", square + "line L through A C; line M at (0, 0) along (1, -1); on B M; distance D M = 0", "C4v"},
		{"twin lines", square + "line L through A C; line M through B D; line K through A C; line N through D B", "C4v"},
		{"one twin line", square + "line L through A C; line M through B D; line K through A C", "C2v"},
		{"coincident points", "point A = (-1, 0); point B = (1, 0); point P = (0, 1); point Q = (0, 1); distance A Q; distance P B", "Cs"},
		{"flat in space", ring(5, "(cos(a), sin(a), 7)"), "D5h"},
		{"one point", "point A = (5, 5)", "C4v"},
		{"one point in space", "point A = (5, 5, 1)", "Oh"},
		{"a bar in space", bar, "D4h"},
		{"a pinned bar in space", bar + "fix A", "C4v"},
		{"a bar on a roller", "point A = (0, 0, 0); point B = (0, 0, 2); distance A B; fix A, B in x", "D2h"},
		{"lines only", "line L at (4, 4) along (1, 0); line M at (0, 9) along (0, 1); angle L M", "C4v"},
		{"parallel lines only", "line L at (4, 4) along (1, 2); line M at (0, 9) along (-1, -2); parallel L M", "C2v"},
		{"parallel planes only", "plane S at (0, 0, 1) normal (1, 1, 1); plane U at (9, 0, 3) normal (1, 1, 1)", "D4h"},
		{"three planes", "plane S at (1, 0, 0) normal (1, 0, 0); plane U at (0, 2, 0) normal (0, 1, 0); plane V at (0, 0, 7) normal (0, 0, 1)", "Oh"},
		{"a point among lines", "point P = (0, 0); for i in 0..4 {; line L[i] at (cos(72*i), sin(72*i)) along (-sin(72*i), cos(72*i)); distance P L[i]; }", "C5v"},
		{"general position", "point A, B, C, D; distance A B; distance B C; distance C D; distance D A", "C1"},
		{"general position, however coarse", "tolerance 0.3; point A, B, C; distance A B; distance B C; distance C A", "C1"},
		{"a tolerance near the spacing", "tolerance 0.12;" + ring(40, "(cos(a), sin(a))"), "C40v"},
		{"off by more than the tolerance", "tolerance 0.001;" + strings.Replace(square, "(1, 1)", "(1.01, 1.01)", 1), "Cs"},
		{"off by less", "tolerance 0.01;" + strings.Replace(square, "(1, 1)", "(1.005, 1.005)", 1), "C4v"},
		{"short lines through rounded points", "tolerance 0.001;" + ring(24, "(floor(1000 * cos(a) + 0.5), floor(1000 * sin(a))) / 1000") +
			"for i in 0..23 {; line L[i] through P[i] P[(i + 1) % 24]; }", "C24v"},
		{"a large ring", ring(1009, "(cos(a), sin(a))"), "C1009v"},
		{"a large zigzag", ring(2000, "(cos(a), sin(a), 0.3 * (i % 2))"), "D1000d"},
		{"a large ring with one chord", ring(2000, "(cos(a), sin(a), 0)") + "distance P[5] P[7]", "C2v"},
		{"a ring that only its bars break", ring(2000, "(cos(a), sin(a))") + "drop distance P[1990] P[1991]; drop distance P[1994] P[1995];" +
			"distance P[1990] P[1994]; distance P[1991] P[1995]", "Cs"},
		{"a ring with even moments", ring(400, "(cos(a), sin(a), sqrt(0.5) * (2 * (i % 2) - 1))"), "D200d"},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := actiontest.Build(t, test.source)
			s := detect(t, c)
			if got := s.Group.Name.String(); got != test.want {
				t.Fatalf("found %s, want %s", got, test.want)
			}
			if c.Rows > 0 && c.Rows < 100 && !strings.Contains(test.source, "tolerance") {
				checkKernels(t, c, s)
			}
		})
	}
}

func TestInfiniteGroupsHaveAllTheirSubgroups(t *testing.T) {
	for source, wants := range map[string]map[string]bool{
		bar:                 {"D7h": true, "D3d": true, "S10": true, "Ci": true, "Dinfh": true, "T": false},
		bar + "fix A":       {"Cinfv": true, "Dinfh": false, "C7v": true, "Cs": true, "Ci": false, "D2": false},
		"point A = (1,2,3)": {"Ih": true, "D9d": true},
		"point A = (1,2)":   {"C9v": true, "D2": false, "Ci": false},
	} {
		s := detect(t, actiontest.Build(t, source))
		for symbol, want := range wants {
			if name, _ := schoenflies.Parse(symbol); s.Has(name) != want {
				t.Errorf("%s has %s: %v", source, symbol, !want)
			}
		}
	}
}

func TestMirrorsAndAxes(t *testing.T) {
	for source, want := range map[string]string{
		actiontest.Reference(t, "cube-floppy"):     "9 [4 4 4 3 3 3 3 2 2 2 2 2 2]",
		actiontest.Reference(t, "fourbar-3d-skew"): "2 [2 2 2]",
		ring(3, "(cos(a), sin(a), 1)"):             "4 [3 2 2 2]",
		square:                                     "4 [4]",
		square + "fix A":                           "1 []",
	} {
		s := detect(t, actiontest.Build(t, source))
		orders := []int{}
		for _, axis := range s.Axes() {
			orders = append(orders, axis.Order)
		}
		if got := fmt.Sprint(len(s.Mirrors()), orders); got != want {
			t.Errorf("%v has mirrors and axes %s, want %s", s.Group.Name, got, want)
		}
	}
}

func TestFlawsNameWhatBreaksAGroup(t *testing.T) {
	cube, hexagon := actiontest.Reference(t, "cube-floppy"), ring(6, "(5 + cos(a + 10), 3 + sin(a + 10))")
	for _, test := range []struct{ source, group, want string }{
		{strings.Replace(square, "(-1, 1)", "(-1.2, 1.1)", 1), "C4v", "B"},
		{square + "point E = (3, 0.4)", "C4", "E"},
		{square + "distance A C", "C4v", "distance A C"},
		{square + "distance A B", "C2", "distance A B, distance C D"},
		{square + "fix A, B in y; fix C in x; fix D in y", "C2v", "fix C in x"},
		{square + "line L through A C", "C4v", "L"},
		{hexagon + "distance P[1] P[3]", "C6", "distance P[1] P[3]"},
		{strings.Replace(hexagon, "3 + sin", "3 + 0.1 * floor(i / 5) + sin", 1), "C6v", "P[5]"},
		{hexagon + "distance P[1] P[3]; distance P[4] P[0]; distance P[2] P[5]; fix P[4]", "C2", "fix P[4]"},
		{"point A = (0, 0); point B = (4, 0); point C = (2.1, 7)", "Cs", "C"},
		{cube + "distance V0 V3", "Oh", "distance V0 V3"},
		{cube + "point X = (0.3, 2, 0.1)", "Td", "X"},
		{strings.Replace(actiontest.Reference(t, "dodecahedron"), "(-1, 1, 1)", "(-1.1, 1.05, 1)", 1), "Ih", "V4"},
		{ring(500, "(cos(a), sin(a), 0)") + "fix P[77]", "D500h", "fix P[77]"},
		{bar + "point C = (2, 1.5, 5.1)", "C99999999v", "C"},
	} {
		c := actiontest.Build(t, test.source)
		name, _ := schoenflies.Parse(test.group)
		flaws, err := detect(t, c).Flaws(t.Context(), name)
		var got []string
		for _, flaw := range flaws {
			if flaw.Body >= 0 {
				got = append(got, c.Model.Geometries[flaw.Body].Name)
			} else {
				got = append(got, c.Model.Describe(flaw.Equation))
			}
		}
		if slices.Sort(got); err != nil || strings.Join(got, ", ") != test.want {
			t.Errorf("%s is broken by %q (%v), want %s", test.group, got, err, test.want)
		}
	}
}

func BenchmarkDetectAndCount(b *testing.B) {
	for name, source := range map[string]string{
		"ring":  ring(100_003, "(cos(a), sin(a), 0)"),
		"wheel": ring(50_000, "(cos(a), sin(a))") + "point Hub = (0, 0); for i in 0..n - 1 {; distance Hub P[i]; }",
		"mast":  ring(50_000, "(cos(a), sin(a), 0)") + "for i in 1..n {; point M[i] = (0, 0, i / n); }; for i in 2..n {; distance M[i] M[i - 1]; }",
		"mesh": "for i in 0..315 {; for j in 0..315 {; point P[i, j] = (i, j, 0); }; }; for i in 1..315 {; for j in 0..315 {;" +
			"distance P[i, j] P[i - 1, j]; distance P[j, i] P[j, i - 1]; }; }",
	} {
		b.Run(name, func(b *testing.B) {
			c := actiontest.Build(b, source)
			jacobian := c.Jacobian(c.X)
			for b.Loop() {
				b.ReportMetric(float64(len(detect(b, c).Count(jacobian, c.Twists()).Net)), "irreps")
			}
		})
	}
}
