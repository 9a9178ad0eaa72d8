package gain

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

// randomEdges hides many balanced subgraphs: most gains only make up for where
// each point's copy was chosen. An order of 0 means a lattice.
func randomEdges(r *rand.Rand, n, m, order int) []Edge {
	step := func() [2]int {
		if order > 0 {
			return [2]int{r.IntN(order)}
		}
		return [2]int{r.IntN(3) - 1, r.IntN(3) - 1}
	}
	chosen := make([][2]int, n)
	for v := range chosen {
		chosen[v] = step()
	}
	edges, twisted := make([]Edge, m), r.Float64()/2
	for i := range edges {
		e := Edge{U: r.IntN(n), V: r.IntN(n)}
		if r.Float64() < twisted {
			e.Gain = step()
		}
		for a := range e.Gain {
			e.Gain[a] += chosen[e.V][a] - chosen[e.U][a]
		}
		edges[i] = e
	}
	return edges
}

// balancedBySweeps spreads a choice of copies along the edges until it is complete or clashes.
func balancedBySweeps(edges []Edge, order int) bool {
	copies := map[int][2]int{}
	for _, seed := range edges {
		if _, ok := copies[seed.U]; ok {
			continue
		}
		copies[seed.U] = [2]int{}
		for known := 0; known < len(copies); {
			known = len(copies)
			for _, e := range edges {
				u, hasU := copies[e.U]
				if v, hasV := copies[e.V]; hasU && !hasV {
					copies[e.V] = [2]int{u[0] + e.Gain[0], u[1] + e.Gain[1]}
				} else if hasV && !hasU {
					copies[e.U] = [2]int{v[0] - e.Gain[0], v[1] - e.Gain[1]}
				}
			}
		}
	}
	return !slices.ContainsFunc(edges, func(e Edge) bool {
		x, y := copies[e.U][0]+e.Gain[0]-copies[e.V][0], copies[e.U][1]+e.Gain[1]-copies[e.V][1]
		return y != 0 || x != 0 && (order == 0 || x%order != 0)
	})
}

// meetsCounts holds every subgraph with the last edge against Theorem 1 or 2.
func meetsCounts(edges []Edge, order int) bool {
	l := 1
	if order == 0 {
		l = 2
	}
	var subgraph []Edge
	for set := uint(1) << (len(edges) - 1); set < 1<<len(edges); set++ {
		var vertices uint
		subgraph = subgraph[:0]
		for i, e := range edges {
			if set>>i&1 == 1 {
				subgraph, vertices = append(subgraph, e), vertices|1<<e.U|1<<e.V
			}
		}
		m, room := len(subgraph), 2*bits.OnesCount(vertices)
		if m > room-l || m > room-3 && balancedBySweeps(subgraph, order) {
			return false
		}
	}
	return true
}

func newBasis(n, order int, work *budget.Budget) Basis {
	if order == 0 {
		return NewLattice(n, work)
	}
	return NewCone(n, order, work)
}

var orders = []int{0, 2, 3, 4, 5, 6, 7}

func TestAgainstEverySubgraph(t *testing.T) {
	for _, order := range append(orders, 1_000_000_007) {
		r := graphtest.Random(order)
		for range 1000 {
			n := 1 + r.IntN(5)
			basis := newBasis(n, order, budget.Unlimited())
			var taken []Edge
			var ends []graph.Edge
			edges := randomEdges(r, n, r.IntN(5*n), order)
			for _, e := range edges {
				if want := meetsCounts(append(taken, e), order); basis.Add(e) != want {
					t.Fatalf("order %d: %v after %v: want %t", order, e, taken, want)
				} else if want {
					taken, ends = append(taken, e), append(ends, graph.Edge{U: e.U, V: e.V})
				}
			}
			if diff := cmp.Diff(graphtest.TightSets(n, ends, 2, 2-min(order, 1)), basis.Components()); diff != "" {
				t.Fatalf("order %d: components of %v:\n%s", order, edges, diff)
			}
			if want := balancedBySweeps(edges, order); Balanced(edges, order) != want {
				t.Fatalf("order %d: %v balanced: want %t", order, edges, want)
			}
		}
	}
}

// gainRow is the row of the gain rigidity matrix, on the unit square lattice or the cone.
func gainRow(points [][]float64, e Edge, order int) []float64 {
	p, q, ends := points[e.U], points[e.V], graph.Edge{U: e.U, V: e.V}
	if order == 0 {
		d := []float64{p[0] - q[0] - float64(e.Gain[0]), p[1] - q[1] - float64(e.Gain[1])}
		return graphtest.Row(len(points), ends, d, d)
	}
	sin, cos := math.Sincos(2 * math.Pi * float64(e.Gain[0]) / float64(order))
	d := []float64{p[0] - cos*q[0] + sin*q[1], p[1] - sin*q[0] - cos*q[1]}
	return graphtest.Row(len(points), ends, d, []float64{cos*d[0] + sin*d[1], cos*d[1] - sin*d[0]})
}

func TestAgainstARandomPosition(t *testing.T) {
	for _, order := range orders {
		r := graphtest.Random(order)
		for range 1000 {
			n := 2 + r.IntN(9)
			points, edges := graphtest.Points(r, n, 2), randomEdges(r, n, n+r.IntN(3*n), order)
			basis := newBasis(n, order, budget.Unlimited())
			var all, taken [][]float64
			for _, e := range edges {
				if all = append(all, gainRow(points, e, order)); basis.Add(e) {
					taken = append(taken, all[len(all)-1])
				}
			}
			for _, rows := range [][][]float64{all, taken} {
				if rank := 2*n - len(graphtest.Kernel(rows, 2*n)); rank != len(taken) {
					t.Fatalf("order %d: took %d of %v, but the rank is %d", order, len(taken), edges, rank)
				}
			}
		}
	}
}

// The last bar is Laman independent, yet does not fit the (2, 2) game.
func TestBarBetweenTwoTwistedK4s(t *testing.T) {
	basis := NewCone(7, 5, budget.Unlimited())
	for _, first := range []int{0, 3} {
		for i, e := range graphtest.Complete(4) {
			if !basis.Add(Edge{first + e.U, first + e.V, [2]int{i / 5}}) {
				t.Fatalf("refused %v of the K4 at %d", e, first)
			}
		}
	}
	if !basis.Add(Edge{U: 0, V: 6}) || basis.Add(Edge{U: 1, V: 5}) {
		t.Error("exactly one more bar should fit")
	}
	if diff := cmp.Diff([][]int{{0, 1, 2, 3, 4, 5, 6}}, basis.Components()); diff != "" {
		t.Error(diff)
	}
}

// The bounds are those of the paper's table, for extraction and components.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct{ order, bound int }{{0, 3}, {2, 5}, {3, 2}, {7, 5}, {1_000_000_007, 5}} {
		name := fmt.Sprint("cone-", c.order)
		if c.order == 0 {
			name = "lattice"
		}
		b.Run(name, func(b *testing.B) {
			graphtest.Growth(b, 500, float64(c.bound), func(n int) func(*budget.Budget) {
				edges := randomEdges(graphtest.Random(1), n, 3*n, c.order)
				return func(work *budget.Budget) {
					basis := newBasis(n, c.order, work)
					for _, e := range edges {
						basis.Add(e)
					}
					basis.Components()
				}
			})
		})
	}
}
