package pebble

import (
	"math"
	"slices"

	"riglint/analysis/internal/numeric/graph"
)

// enclosed marks the members of a growing component, which searches pass by.
const enclosed = math.MaxInt

// Components lists the maximal tight sets that span an edge. Each is ascending,
// and so is the list. It is incomplete if the budget ends.
//
// An edge lies in a tight set just when a second copy of it would not fit.
func (g *Game) Components() [][]int {
	sparse := g.undirected()
	covered := make([]bool, len(sparse.Edges))
	var components [][]int
	for _, u := range sparse.ByFallingDegree() {
		for _, e := range sparse.At(u) {
			if g.work.Err() != nil {
				return nil
			}
			if !covered[e] && !g.gather(u, sparse.Edges[e].Other(u)) {
				components = append(components, g.grow(sparse, covered))
			}
		}
	}
	slices.SortFunc(components, slices.Compare)
	return components
}

// grow extends the tight set in the queue by every vertex that can reach no
// free pebble outside it, and marks the edges it then spans.
func (g *Game) grow(sparse *graph.Graph, covered []bool) []int {
	members := g.enclose(nil)
	// Where l > k no vertex separates a component, so the first, which may be
	// the hub of thousands, need not be looked round.
	first := 0
	if g.l > g.k {
		first = 1
	}
	for i := first; i < len(members) && g.work.Err() == nil; i++ {
		v := members[i]
		g.work.Spend(len(sparse.At(v)))
		for _, e := range sparse.At(v) {
			w := sparse.Edges[e].Other(v)
			if g.seen[w] != enclosed && g.free(w) == 0 && !g.pull(w, w) {
				members = g.enclose(members)
			}
			covered[e] = covered[e] || g.seen[w] == enclosed
		}
	}
	for _, v := range members {
		g.seen[v] = 0
	}
	slices.Sort(members)
	return members
}

// enclose takes into the component what the last search saw. It found no
// pebble, so those vertices have no arc out of the set, which stays tight.
func (g *Game) enclose(members []int) []int {
	for _, v := range g.queue {
		g.seen[v] = enclosed
	}
	return append(members, g.queue...)
}

func (g *Game) undirected() *graph.Graph {
	var edges []graph.Edge
	for v := range g.out {
		for _, a := range g.from(v) {
			edges = append(edges, graph.Edge{U: v, V: a.head})
		}
	}
	return graph.New(len(g.out), edges)
}
