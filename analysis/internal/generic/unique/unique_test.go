package unique

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

func isRigid(n, dim int, edges []graph.Edge) bool {
	rigid, _ := general.IsRigid(Framework(n, dim, edges, nil), budget.Unlimited())
	return rigid
}

// hasFullStress is Connelly's test in floating point, with dense matrices.
func hasFullStress(g *graph.Graph, points [][]float64, weights []float64) bool {
	n, dim := len(points), len(points[0])
	equilibrium := make([][]float64, n*dim)
	for _, e := range g.Edges {
		d := graphtest.Between(points, e)
		for i, entry := range graphtest.Row(n, e, d, d) {
			equilibrium[i] = append(equilibrium[i], entry)
		}
	}
	matrix := make([][]float64, n)
	for v := range matrix {
		matrix[v] = make([]float64, n)
	}
	for k, stress := range graphtest.Kernel(equilibrium, len(g.Edges)) {
		for i, e := range g.Edges {
			for _, v := range []int{e.U, e.V} {
				matrix[v][v] += weights[k] * stress[i]
				matrix[v][e.Other(v)] -= weights[k] * stress[i]
			}
		}
	}
	return len(graphtest.Kernel(matrix, n)) == dim+1
}

func TestBarsAgainstADenseStressMatrix(t *testing.T) {
	reasons := map[model.Reason]int{}
	for dim := 1; dim <= 4; dim++ {
		r := graphtest.Random(dim)
		for range 800 {
			n := dim + 2 + r.IntN(5)
			g := graphtest.Simple(r, n, dim*n-dim*(dim+1)/2+r.IntN(3))
			if !isRigid(n, dim, g.Edges) {
				continue
			}
			got, err := Bars(g, dim, budget.Unlimited())
			want := hasFullStress(g, graphtest.Points(r, n, dim), graphtest.Points(r, 1, 5)[0])
			if holds, decided := got.Holds(); holds != want || !decided || err != nil {
				t.Fatalf("%dD, %v: got %v, %v", dim, g.Edges, got, err)
			}
			if got.Reason == model.Flips && (len(got.Across) > dim || len(g.Parts(got.Across...)) < 2) {
				t.Fatalf("%dD, %v: nothing flips across %v", dim, g.Edges, got.Across)
			}
			for _, bar := range got.Bars {
				if isRigid(n, dim, slices.Delete(slices.Clone(g.Edges), bar, bar+1)) {
					t.Fatalf("%dD, %v: bar %d is not essential", dim, g.Edges, bar)
				}
			}
			reasons[got.Reason]++
		}
	}
	if min(reasons[model.OneShape], reasons[model.Flips], reasons[model.EssentialBars]) < 50 {
		t.Errorf("the test is one-sided: %v", reasons)
	}
}

func edges(ends ...int) (list []graph.Edge) {
	for pair := range slices.Chunk(ends, 2) {
		list = append(list, graph.Edge{U: pair[0], V: pair[1]})
	}
	return list
}

func with(m *model.Model, kind constraint.ID, operands ...[]int) *model.Model {
	for _, list := range operands {
		m.Constraints = append(m.Constraints, model.Constraint{Kind: kind, Operands: list})
	}
	return m
}

func TestDecide(t *testing.T) {
	var k55 []graph.Edge
	for i := range 25 {
		k55 = append(k55, graph.Edge{U: i / 5, V: 5 + i%5})
	}
	triangle, k4, pins := edges(0, 1, 1, 2, 0, 2), graphtest.Complete(4), [][]int{{0}, {1}, {2}}
	prism := edges(0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 3, 5, 0, 3, 1, 4, 2, 5)
	type answer = model.Uniqueness
	for name, c := range map[string]struct {
		model *model.Model
		want  answer
	}{
		// Connelly's example meets Hendrickson's conditions in space.
		"K5,5":              {Framework(10, 3, k55, nil), answer{Reason: model.StressRank}},
		"doubled bars":      {Framework(6, 2, slices.Concat(prism, prism), nil), answer{Reason: model.EssentialBars, Bars: []int{0, 1, 2, 3, 4, 5, 6, 7, 8}}},
		"three beacons":     {with(Framework(4, 2, k4[3:], nil), constraint.Fix, pins...), answer{Reason: model.OneShape}},
		"two of three":      {with(Framework(4, 2, k4[4:], nil), constraint.Fix, pins...), answer{Reason: model.Flips, Across: []int{1, 2}, Side: []int{3}}},
		"the free side":     {with(Framework(5, 2, edges(1, 3, 1, 4, 2, 3, 2, 4, 3, 4), nil), constraint.Fix, pins...), answer{Reason: model.Flips, Across: []int{1, 2}, Side: []int{3, 4}}},
		"a spare angle":     {with(Framework(4, 2, k4, nil), constraint.CornerAngle, []int{0, 1, 2}), answer{Reason: model.OneShape}},
		"a needed angle":    {with(Framework(3, 2, triangle[:2], nil), constraint.CornerAngle, []int{0, 1, 2}), answer{Reason: model.NoTheory}},
		"one length":        {Framework(3, 2, triangle[:1], triangle), answer{Reason: model.OneShape}},
		"a cut point":       {Framework(3, 2, triangle[:2], triangle[:2]), answer{Reason: model.Flips, Across: []int{1}, Side: []int{2}}},
		"a side of lengths": {Framework(4, 2, edges(0, 1, 0, 3, 1, 3), triangle), answer{Reason: model.Flips, Across: []int{0, 1}, Side: []int{3}}},
		"essential lengths": {Framework(3, 2, triangle, triangle[:1]), answer{Reason: model.EssentialBars, Bars: []int{0, 1, 2}}},
		"all conditions":    {Framework(3, 2, triangle, triangle), answer{Reason: model.NecessaryOnly}},
	} {
		got, err := Decide(c.model, budget.Unlimited())
		if diff := cmp.Diff(c.want, got); diff != "" || err != nil {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}
