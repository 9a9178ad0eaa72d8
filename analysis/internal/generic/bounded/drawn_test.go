package bounded

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

// On a small grid, parallel directions are common.
func TestDrawnAgainstTheAugmentedMatrix(t *testing.T) {
	for dim := 2; dim <= 4; dim++ {
		r := graphtest.Random(dim)
		for range 700 {
			points := make([][]float64, 2+r.IntN(14))
			for p, cell := range r.Perm(16)[:len(points)] {
				points[p] = [][]float64{{float64(cell % 4), float64(cell / 4)}, {float64(cell % 2), float64(cell / 2 % 2), float64(cell / 4), 0}}[min(dim-2, 1)][:dim]
			}
			n := len(points)
			f := randomFramework(r, points, r.IntN(n/2+1), r.IntN(2*n))
			for i := range f.Directions {
				f.Directions[i].Slack = 1e-7
			}
			for _, e := range graphtest.Edges(r, n, r.IntN(3)) {
				f.Rollers = append(f.Rollers, Roller{e, r.IntN(dim)})
			}
			drawn, err := f.Drawn(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(byAugmentedMatrix(f), graph.Groups(drawn.Labels, drawn.Count)); diff != "" {
				t.Fatalf("%+v:\n%s", f, diff)
			}
		}
	}
}

func TestDirectionsWithinTheirSlackAreParallel(t *testing.T) {
	for tilt, want := range map[float64][]int{1e-5: {0, 0, 1, 1}, 1e-3: {0, 0, 0, 0}} {
		f := &Framework{Dim: 2, Points: 4, Lengths: []graph.Edge{{U: 0, V: 1}, {U: 2, V: 3}}, Directions: []Direction{
			{graph.Edge{U: 0, V: 2}, []float64{1, 0}, 1e-4}, {graph.Edge{U: 1, V: 3}, []float64{1, tilt}, 1e-4},
		}}
		if drawn, err := f.Drawn(t.Context()); err != nil || !slices.Equal(drawn.Labels, want) {
			t.Errorf("tilt %g: got %v, %v", tilt, drawn, err)
		}
	}
}
