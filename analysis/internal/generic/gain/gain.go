// Package gain decides which bars of a periodic or rotationally symmetric plane
// framework are independent in general position, and finds its rigid
// components. It follows Berardi, Heeringa, Malestein and Theran, "Rigid
// components in fixed-lattice and cone frameworks".
package gain

import (
	"slices"

	"riglint/analysis/internal/numeric/graph"
)

// Edge is a bar from U to the copy of V that Gain names: a cell of the lattice,
// or in its first place a number of turns.
type Edge struct {
	U, V int
	Gain [2]int
}

// Basis is a growing set of independent bars.
type Basis interface {
	// Add takes a bar if it is independent of those taken.
	Add(e Edge) bool
	// Components lists the maximal rigid sets of points, each ascending.
	Components() [][]int
}

// Balanced reports whether every cycle of the edges returns to the copy it left:
// whether their image is trivial. The order is the cone's, or 0 for a lattice.
// It takes linear time.
func Balanced(edges []Edge, order int) bool {
	n, edges := compact(edges)
	return unbalancedCycle(n, edges, order) == nil
}

// compact numbers from 0 the vertices that the edges touch.
func compact(edges []Edge) (n int, renumbered []Edge) {
	numbers := make(map[int]int, len(edges))
	number := func(v int) int {
		if _, ok := numbers[v]; !ok {
			numbers[v] = len(numbers)
		}
		return numbers[v]
	}
	renumbered = make([]Edge, len(edges))
	for i, e := range edges {
		renumbered[i] = Edge{number(e.U), number(e.V), e.Gain}
	}
	return len(numbers), renumbered
}

// unbalancedCycle returns the edges of a cycle that ends in another copy, or nil.
// It places one copy of each vertex along a spanning forest. In a commutative
// group the two places tell a fundamental cycle's image, with no common ancestor.
func unbalancedCycle(n int, edges []Edge, order int) []int {
	ends := make([]graph.Edge, len(edges))
	for i, e := range edges {
		ends[i] = graph.Edge{U: e.U, V: e.V}
	}
	g := graph.New(n, ends)
	place := make([][2]int, n)
	depth := make([]int, n)
	via := make([]int, n)
	var queue []int
	for root := range n {
		if depth[root] == 0 {
			depth[root] = 1
			queue = append(queue, root)
		}
		for ; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			for _, i := range g.At(v) {
				w := ends[i].Other(v)
				reached := cross(edges[i], v, place[v], order)
				if depth[w] == 0 {
					place[w] = reached
					depth[w] = depth[v] + 1
					via[w] = i
					queue = append(queue, w)
				} else if place[w] != reached {
					// The edge leads to another copy of w than the forest does.
					return append(treePath(ends, depth, via, v, w), i)
				}
			}
		}
	}
	return nil
}

// cross returns the copy in which e ends if it leaves the given copy of v.
func cross(e Edge, v int, place [2]int, order int) [2]int {
	for i, step := range e.Gain {
		if v != e.U {
			step = -step
		}
		place[i] += step
		if order > 0 {
			place[i] = (place[i]%order + order) % order
		}
	}
	return place
}

// treePath lists the forest's edges between u and v, by climbing from the deeper.
func treePath(ends []graph.Edge, depth, via []int, u, v int) (path []int) {
	for u != v {
		if depth[u] < depth[v] {
			u, v = v, u
		}
		path = append(path, via[u])
		u = ends[via[u]].Other(u)
	}
	return path
}

// closed returns e with the edges of the given numbers.
func closed(edges []Edge, numbers []int, e Edge) []Edge {
	circuit := slices.Grow([]Edge{e}, len(numbers))
	for _, i := range numbers {
		circuit = append(circuit, edges[i])
	}
	return circuit
}
