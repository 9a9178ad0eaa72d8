package extrusion

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"riglint/analysis/internal/symmetry/action/actiontest"
)

func find(tb testing.TB, c actiontest.Case) *Symmetry {
	tb.Helper()
	s, err := Find(tb.Context(), c.System, c.X)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// summary writes the directions, what is held, and the count.
func summary(c actiontest.Case, s *Symmetry) string {
	var words []string
	for _, d := range s.Directions {
		if d.Declared >= 0 {
			words = append(words, c.Model.Extrusions[d.Declared].Name)
		} else {
			words = append(words, "("+c.Model.Describe(d.Join)+")")
		}
	}
	if s.Pinned >= 0 {
		words = append(words, "pin "+c.Model.Geometries[s.Pinned].Name)
	}
	for _, b := range s.Steadied {
		words = append(words, "steady "+c.Model.Geometries[b].Name)
	}
	if s.Directions != nil {
		count := s.Count(len(c.Rigid()))
		words = append(words, fmt.Sprintf("net %v flexes %d", count.Net, count.Flexes))
		if !count.StressesHold {
			words = append(words, "only")
		}
	}
	return strings.Join(words, " ")
}

// The figures are those of Owen and Schulze, less the rows and columns that normalise a hyperplane.
func TestExamples(t *testing.T) {
	for name, want := range map[string]string{
		"prism":          "up net [1 0] flexes 1; [6 6] [3 6]",
		"prism-pinned":   "up net [1 -1] flexes 1; [6 6] [5 7]",
		"twofold":        "up right net [1 0 0 -3] flexes 1; [6 6 6 6] [3 6 6 9]",
		"twofold-pinned": "up net [1 -4] flexes 1; [12 12] [11 16]",
		"point-line":     "up pin Side steady Side.right net [1 -2] flexes 1; [7 6] [5 8]",
		"cube-extruded":  "x pin Bottom steady Bottom.z net [2 -3] flexes 2; [16 15] [12 18]",
		"prism-4d":       "w net [6 5] flexes 5; [20 20] [10 15]",
	} {
		c := actiontest.Build(t, actiontest.Reference(t, name))
		s := find(t, c)
		count := checkBlocks(t, c, s)
		if got := fmt.Sprint(summary(c, s), "; ", count.Freedoms, " ", count.Equations); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

const (
	triangle = "point A = (0, 0); point B = (4, 0); point C = (1, 2); distance A B; distance B C; distance A C;"
	prism    = "extrude up by (2, 3) {;" + triangle + "};"
	written  = triangle + "point F = C + (2, 3); point D = A + (2, 3); point E = B + (2, 3);" +
		"distance D E; distance F E; distance D F; distance A D; distance E B; distance C F;"
)

func TestWhatSurvives(t *testing.T) {
	for _, test := range []struct {
		name, source, want string
		causes             []Cause
	}{
		{"one pin", prism + "fix A", "", []Cause{Unmatched}},
		{"two rollers", prism + "fix A, A.up in y", "up net [1 -1] flexes 1", nil},
		{"a dropped join", prism + "drop distance B B.up", "up net [1 1] flexes 1", nil},
		{"a dropped copy", prism + "drop distance A.up B.up", "", []Cause{Unmatched}},
		{"crossed braces", prism + "distance A B.up; distance B A.up", "", []Cause{Crosses}},
		{"a direction on a join", prism + "direction A A.up", "up net [1 -1] flexes 1", nil},
		{"a point outside", prism + "point X = (9, 9)", "", []Cause{Unpaired}},
		{"a pair outside", prism + "point X = (9, 9); point Y = X + (2, 3); distance X Y", "up net [3 1] flexes 3", nil},
		{"two blocks", prism + "extrude too by (2, 3) {; point X = (9, 9); }", "up net [3 1] flexes 3", []Cause{Overlaps}},
		{"an empty block", "dim 2; extrude up by (2, 3) {; }; point X = (9, 9)", "", []Cause{Idle}},
		{"a gap along the normal", "extrude up by (0, 2) {; line L at (0, 0) along (1, 0); }; distance L L.up", "up net [1 0] flexes 0", nil},
		{"a slanted gap", "extrude up by (1, 2) {; line L at (0, 0) along (1, 0); }; distance L L.up", "", []Cause{Crosses}},
		{"a line without points", "extrude up by (2, 3) {;" + triangle + "line L at (7, 0) along (2, 3); }", "up net [3 0] flexes 3", nil},
		{"a rigid extrusion", actiontest.Reference(t, "point-line-rigid"), "up pin Side net [0 -1] flexes 0", nil},
		{"two loaded planes", "extrude up by (0, 0, 1) {; point P = (1, 2, 0); plane S at P normal (1, 0, 0); plane U at P normal (1, 1, 0); on P S; on P U; }",
			"up steady S steady U net [0 0] flexes 0 only", nil},
		{"a loaded space line", "extrude up by (0, 0, 1) {; point P = (1, 2, 0); line L at (0, 0, 0) along (0, 0, 1); distance P L; }",
			"up steady L net [1 1] flexes 1 only", nil},
		{"a bar in space only turns", "extrude up by (0, 0, 1) {; point P = (1, 2, 0); }", "up net [0 2] flexes 0", nil},
		{"written out", written, "(distance A D) net [1 0] flexes 1", nil},
		{"written out and rounded", "tolerance 0.001;" + strings.Replace(written, "C + (2, 3)", "(3.0005, 4.9995)", 1), "(distance A D) net [1 0] flexes 1", nil},
		{"written out with a brace", written + "distance A E", "", nil},
		{"written out without a join", strings.Replace(written, "distance C F;", "", 1), "", nil},
		{"a parallelogram", "point A = (0, 0); point B = (3, 0); point C = (4, 2); point D = (1, 2); distance A B; distance B C; distance C D; distance D A",
			"(distance A B) (distance D A) net [0 1 1 0] flexes 1", nil},
		{"three copies", actiontest.Reference(t, "triangle-cycle"), "", nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := actiontest.Build(t, test.source)
			s := find(t, c)
			var causes []Cause
			for _, b := range s.Breaks {
				causes = append(causes, b.Cause)
			}
			if got := summary(c, s); got != test.want || !slices.Equal(causes, test.causes) {
				t.Errorf("%q with breaks %v, want %q with %v", got, causes, test.want, test.causes)
			}
			if s.Directions != nil && !c.Model.ToleranceStated {
				checkBlocks(t, c, s)
			}
		})
	}
}

func TestJoinsChangeSignWithTheirOwnDirection(t *testing.T) {
	c := actiontest.Build(t, actiontest.Reference(t, "twofold"))
	s := find(t, c)
	wants := map[string]string{"distance A B": "4 [1 1 1 1]", "distance A A.up": "2 [0 1 0 1]", "distance A A.right": "2 [0 0 1 1]"}
	for e := range c.Equations {
		members, spans := s.Orbit(e)
		if want, ok := wants[c.Model.Describe(e)]; ok && fmt.Sprint(len(members), spans) == want {
			delete(wants, c.Model.Describe(e))
		}
	}
	if len(wants) > 0 {
		t.Errorf("no such orbits: %v", wants)
	}
}

func BenchmarkFindAndCount(b *testing.B) {
	c := actiontest.Build(b, "extrude up by (0.3, 0.2, 1), right by (900, 1, 0) {; for i in 0..25000 {; point P[i] = (i / 99, i % 2, 0); };"+
		"for i in 2..25000 {; distance P[i] P[i - 1]; distance P[i] P[i - 2]; }; }")
	for b.Loop() {
		s := find(b, c)
		b.ReportMetric(float64(s.Count(6).Flexes+len(s.Blocks())), "sum")
	}
}
