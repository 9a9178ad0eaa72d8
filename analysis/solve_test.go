package analysis

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSolvingMovesTheDrawingLeast(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   [][]float64
	}{
		"a bar stretches about its middle": {"point A = (0, 0); point B = (3, 4); distance A B = 10", [][]float64{{-1.5, -2}, {4.5, 6}}},
		"a point goes to the nearest of a circle": {
			"point O = (0, 0, 0); point N = (0, 0, 6); point P = (6, 8, 1); fix O, N; distance O P = 5; distance N P = 5",
			[][]float64{{0, 0, 0}, {0, 0, 6}, {2.4, 3.2, 3}},
		},
		"a right angle closes on its circle": {
			"point A = (-5, 0); point B = (5, 0); point P = (6, 8); fix A, B; angle A P B = 90", [][]float64{{-5, 0}, {5, 0}, {3, 4}},
		},
		"a point keeps its side of a line": {
			"point P = (2, -1); line L at (0, 0) along (1, 0); fix L; distance P L = 3", [][]float64{{2, -3}},
		},
	} {
		f := factsOf(t, lines(c.source))
		for g, want := range c.want {
			if got := f.Pose(g).At; !f.Solved || floats.Distance(got, want, 2) > 1e-5 {
				t.Errorf("%s: geometry %d is at %v, want %v", name, g, got, want)
			}
		}
	}
}

// roughSource states the frame's own lengths, and draws each point off by up to roughness.
func (b barFrame) roughSource(rng *rand.Rand, roughness float64, stretch map[int]float64) string {
	var text strings.Builder
	for k, at := range b.points {
		at = slices.Clone(at)
		for n := range at {
			at[n] += roughness * (2*rng.Float64() - 1)
		}
		fmt.Fprintf(&text, "point P%d = %s\n", k, formatVector(at))
	}
	for k, bar := range b.bars {
		fmt.Fprintf(&text, "distance P%d P%d = %v\n", bar[0], bar[1], floats.Distance(b.points[bar[0]], b.points[bar[1]], 2)+stretch[k])
	}
	return text.String()
}

func TestRoughSketchesOfSolvableFramesAreSolved(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 60 {
		b := randomFrame(rng, 2+trial%2, 4+rng.IntN(16), false, 0.6+rng.Float64())
		source := b.roughSource(rng, 0.08, nil)
		f := factsOf(t, source)
		if !f.Solved {
			t.Fatalf("%+v in\n%s", f.Conflicts, source)
		}
		movement, bound := 0.0, 0.0
		for g, at := range b.points {
			drawn := f.Model.Geometries[g].At
			movement, bound = math.Hypot(movement, floats.Distance(f.Pose(g).At, drawn, 2)), math.Hypot(bound, floats.Distance(at, drawn, 2))
		}
		if movement > bound {
			t.Errorf("moved by %g, though a solution lies at %g, in\n%s", movement, bound, source)
		}
		for k, bar := range b.bars {
			if got := floats.Distance(f.Pose(bar[0]).At, f.Pose(bar[1]).At, 2); math.Abs(got-f.Model.Constraints[k].Value) > f.Model.Tolerance {
				t.Fatalf("bar %d is %v in\n%s", k, got, source)
			}
		}
	}
}

func TestAwkwardDrawingsAreSolved(t *testing.T) {
	for name, source := range map[string]string{
		"a triangle drawn flat":         "point A = (0, 0); point B = (4, 0); point C = (2, 0); distance A B = 4; distance A C = 3; distance B C = 3",
		"points drawn as one":           "point A = (0, 0); point B = (0, 0); point C = (0, 0); distance A B = 4; distance A C = 3; distance B C = 3",
		"a level drawn upright":         "point A = (0, 0); point B = (0, 2); distance A B; horizontal A B",
		"planes drawn parallel":         "plane S at (0, 0, 0) normal (0, 0, 1); plane T at (0, 0, 1) normal (0, 0, 1); angle S T = 40",
		"lines drawn square":            "line L at (0, 0) along (1, 0); line M at (0, 0) along (0, 1); parallel L M",
		"a sketch in other units":       "point A = (0, 0); point B = (1, 0); point C = (0, 1); distance A B = 4000; distance A C = 3000; distance B C = 5000",
		"no coordinates":                "point A, B, C, D; distance A B = 3e9; distance B C = 4e9; distance C D = 3e9; distance D A = 4e9; distance A C = 5e9; distance B D = 5e9",
		"angles without coordinates":    "point A, B, C, D; angle A B C = 90; angle B C D = 90; angle C D A = 90; distance A B = 2; distance B C = 1",
		"a line through general points": "point A, B, C; line L through A B C; distance A B; distance B C; distance A C",
	} {
		if f := factsOf(t, lines(source)); !f.Solved {
			t.Errorf("%s: %+v", name, f.Conflicts)
		}
	}
}

func TestConflictsAreIrreducibleAndTheirFitsFit(t *testing.T) {
	square := "point A = (0, 0); point B = (3, 0); point C = (3, 4); point D = (0, 4);"
	for name, c := range map[string]struct {
		source string
		sets   [][]int
		fit    []float64
	}{
		"one length twice": {square + "distance A B = 3; distance B C; distance A B = 3.5", [][]int{{0, 2}}, []float64{3}},
		"a wrong diagonal": {square + "distance A B = 3; distance C D; distance B C = 4; angle A B C = 90; distance A C = 6", [][]int{{0, 2, 3, 4}}, []float64{5}},
		"too short a side": {square + "distance A B = 10; distance B C = 4; distance A C = 5", [][]int{{0, 1, 2}}, []float64{6}},
		"two causes": {
			square + "fix A, B; distance A B = 2; distance B C; distance C D = 1; distance C D = 2", [][]int{{0, 1, 2}, {4, 5}}, []float64{3},
		},
		"directions that meet only in a point": {square + "horizontal A B; distance B C; direction A B = (1, 1)", [][]int{{0, 2}}, []float64{1, 0}},
		"a pin off its line":                   {square + "line L at (0, 1) along (1, 0); fix L, A; on A L", [][]int{{0, 1, 2}}, nil},
	} {
		f := factsOf(t, lines(c.source))
		var sets [][]int
		for _, conflict := range f.Conflicts {
			if sets = append(sets, conflict.Constraints); !conflict.Irreducible || !conflict.Settled {
				t.Errorf("%s: %+v", name, conflict)
			}
		}
		if !slices.EqualFunc(sets, c.sets, slices.Equal) || !floats.EqualApprox(f.Conflicts[0].Fit, c.fit, 1e-6) {
			t.Errorf("%s: got %+v, want %v with a fit of %v", name, f.Conflicts, c.sets, c.fit)
		}
	}
}

func TestOneWrongBarInAMeshIsFound(t *testing.T) {
	b := squareGrid(20, 0.3, func(int, int) bool { return true })
	const wrong = 500
	f := factsOf(t, b.roughSource(rand.New(rand.NewPCG(1, 1)), 0.05, map[int]float64{wrong: 0.1}))
	if len(f.Conflicts) != 1 {
		t.Fatalf("got %+v", f.Conflicts)
	}
	c, want := f.Conflicts[0], f.Model.Constraints[wrong].Value-0.1
	if !c.Irreducible || c.Remedy != wrong || math.Abs(c.RemedyFit[0]-want) > 1e-6 || b.rank(c.Constraints) != len(c.Constraints)-1 {
		t.Errorf("got bar %d at %v in %v, want bar %d at %v", c.Remedy, c.RemedyFit, c.Constraints, wrong, want)
	}
}

func TestEachOfManyWrongBarsGetsOneConflict(t *testing.T) {
	b, stretch := squareGrid(24, 0.3, func(int, int) bool { return true }), map[int]float64{}
	for _, i := range []int{3, 9, 15, 20} {
		for _, j := range []int{3, 9, 15, 20} {
			stretch[slices.Index(b.bars, [2]int{24*i + j, 24*i + j + 1})] = 0.1
		}
	}
	f := factsOf(t, b.roughSource(rand.New(rand.NewPCG(1, 1)), 0, stretch))
	for wrong := range stretch {
		if !slices.ContainsFunc(f.Conflicts, func(c Conflict) bool { return slices.Contains(c.Constraints, wrong) }) {
			t.Errorf("no conflict holds bar %d", wrong)
		}
	}
	if len(f.Conflicts) != len(stretch) || f.Conflicts[len(f.Conflicts)-1].More {
		t.Errorf("%d conflicts for %d wrong bars", len(f.Conflicts), len(stretch))
	}
}

func TestASearchThatEndsEarlySaysSo(t *testing.T) {
	f := factsOf(t, lines("for i in 0..150 {; point P[i] = (i, 0); fix P[i];}; for i in 1..150 {; distance P[i - 1] P[i] = 2;}"))
	if count := len(f.Conflicts); count < 20 || count >= 150 || !f.Conflicts[count-1].More {
		t.Errorf("%d conflicts, the last %+v", count, f.Conflicts[count-1])
	}
}

func TestALevelDrawnUprightKeepsALength(t *testing.T) {
	f := factsOf(t, lines("point A = (0, 0); point B = (0, 2); horizontal A B"))
	if a, b := f.Pose(0).At, f.Pose(1).At; !f.Solved || math.Abs(a[1]-b[1]) > 1e-9 || math.Abs(a[0]-b[0]) < 0.1 {
		t.Errorf("solved %v, at %v and %v", f.Solved, a, b)
	}
}
