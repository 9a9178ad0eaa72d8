package construct

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

// splits takes a minimally rigid graph apart from the top. At a separating pair
// one side is rigid, and gives the other the distance between the two as a bar.
func splits(n int, set uint, edges []graph.Edge) bool {
	if bits.OnesCount(set) <= 3 {
		return true
	}
	g, outside := graph.New(n, edges), graphtest.Members((1<<n-1)&^set)
	for _, pair := range graphtest.Complete(n) {
		hinge := uint(1)<<pair.U | 1<<pair.V
		if parts := g.Parts(append(outside, pair.U, pair.V)...); set&hinge == hinge && len(parts) > 1 {
			return !slices.ContainsFunc(parts, func(part []int) bool {
				side := hinge
				for _, v := range part {
					side |= 1 << v
				}
				own := slices.DeleteFunc(slices.Clone(edges), func(e graph.Edge) bool { return side>>e.U&(side>>e.V)&1 == 0 })
				if len(own) < 2*bits.OnesCount(side)-3 {
					own = append(own, pair)
				}
				return !splits(n, side, own)
			})
		}
	}
	return false
}

// someBasisSplits tries every way to leave out the spare bars.
func someBasisSplits(n int, edges []graph.Edge, from int) bool {
	if len(edges) <= 2*n-3 {
		return len(edges) == 2*n-3 && graphtest.Sparse(n, edges, 2, 3) && splits(n, 1<<n-1, edges)
	}
	for i := from; i < len(edges); i++ {
		if someBasisSplits(n, slices.Delete(slices.Clone(edges), i, i+1), i) {
			return true
		}
	}
	return false
}

func TestAgainstSplittingEveryBasis(t *testing.T) {
	r, possible := graphtest.Random(1), 0
	const graphs = 3000
	for range graphs {
		n := 2 + r.IntN(9)
		g := graphtest.Simple(r, n, 2*n-3+r.IntN(3))
		want := someBasisSplits(n, g.Edges, 0)
		if Possible(g, budget.Unlimited()) != want {
			t.Fatalf("%v: want %t", g.Edges, want)
		}
		if want {
			possible++
		}
	}
	if possible < graphs/10 || possible > graphs*9/10 {
		t.Errorf("%d of %d graphs are constructible: the test is one-sided", possible, graphs)
	}
}

func BenchmarkGrowth(b *testing.B) {
	graphtest.Growth(b, 2500, 1.2, func(n int) func(*budget.Budget) {
		edges := graphtest.Mesh(int(math.Sqrt(float64(n))))
		graphtest.Random(1).Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
		g := graph.New(n, edges)
		return func(work *budget.Budget) { Possible(g, work) }
	})
}
