package graph_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

func splits(g *graph.Graph, cut []int) bool { return len(g.Parts(cut...)) > 1 }

// hasSeparator tries every set of up to limit vertices from the given one on.
func hasSeparator(g *graph.Graph, limit int, cut []int, from int) bool {
	for v := from; v < g.Order() && len(cut) < limit; v++ {
		if splits(g, append(cut, v)) || hasSeparator(g, limit, append(cut, v), v+1) {
			return true
		}
	}
	return false
}

// knitted returns a graph of low but even degree whose edges are mostly short,
// so that separators are common and are not the neighbours of one vertex.
func knitted(r *rand.Rand, n, degree int) *graph.Graph {
	label, reach := r.Perm(n), degree+r.IntN(3)
	var edges []graph.Edge
	neighbours := make([]uint, n)
	for u := range n {
		for tries := 0; bits.OnesCount(neighbours[u]) < degree && tries < 50; tries++ {
			if v := (u + n*reach + r.IntN(2*reach+1) - reach) % n; v != u && neighbours[u]>>v&1 == 0 {
				neighbours[u] |= 1 << v
				neighbours[v] |= 1 << u
				edges = append(edges, graph.Edge{U: label[u], V: label[v]})
			}
		}
	}
	r.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return graph.New(n, edges)
}

func TestSeparatorAgainstEverySmallSet(t *testing.T) {
	for limit, graphs := range map[int]int{1: 500, 2: 8000, 3: 1000} {
		r, found := graphtest.Random(limit), 0
		for range graphs {
			g := knitted(r, 2+r.IntN(20), limit+1)
			if splits(g, nil) {
				continue
			}
			cut := g.Separator(limit, budget.Unlimited())
			if cut != nil {
				found++
			}
			if cut == nil && hasSeparator(g, limit, nil, 0) || cut != nil && (len(cut) > limit || !splits(g, cut)) {
				t.Fatalf("separator of at most %d in %v: got %v", limit, g.Edges, cut)
			}
		}
		if found < graphs/50 || found > graphs*9/10 {
			t.Errorf("%d of %d graphs have a separator of %d: the test is one-sided", found, graphs, limit)
		}
	}
}

func TestBlocksAgainstTheirDefinition(t *testing.T) {
	r := graphtest.Random(1)
	for range 500 {
		n := 2 + r.IntN(6)
		g := graph.New(n, graphtest.Edges(r, n, r.IntN(2*n)))
		want := graphtest.Maximal(n, func(set uint) bool {
			outside := graphtest.Members((1<<n - 1) &^ set)
			return bits.OnesCount(set) > 1 && !splits(g, outside) &&
				!slices.ContainsFunc(graphtest.Members(set), func(v int) bool { return splits(g, append(outside, v)) })
		})
		got := g.Blocks()
		for _, block := range got {
			slices.Sort(block)
		}
		slices.SortFunc(got, slices.Compare)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("blocks of %v:\n%s", g.Edges, diff)
		}
	}
}

func TestSimpleKeepsTheFirstOfParallelEdges(t *testing.T) {
	_, kept := graph.New(3, []graph.Edge{{1, 0}, {2, 2}, {0, 1}, {1, 2}, {1, 0}}).Simple()
	if !slices.Equal(kept, []int{0, 3}) {
		t.Errorf("kept %v", kept)
	}
}

func BenchmarkSeparatingPair(b *testing.B) {
	const side = 300
	corners := []graph.Edge{{side - 1, side + side - 2}, {side * (side - 1), side*(side-2) + 1}}
	g := graph.New(side*side, append(graphtest.Mesh(side), corners...))
	for b.Loop() {
		if cut := g.QuickSeparator(2); cut != nil {
			b.Fatalf("a triangulated square is split by %v", cut)
		}
	}
}
