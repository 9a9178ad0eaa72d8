package pebble_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/analysis/internal/generic/pebble"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

func TestGamesAgainstEverySubgraph(t *testing.T) {
	for _, count := range [][2]int{{1, 1}, {2, 1}, {2, 2}, {2, 3}, {3, 3}, {3, 4}, {4, 4}, {4, 5}} {
		k, l := count[0], count[1]
		r := graphtest.Random(10*k + l)
		for range 1000 {
			n := 2 + r.IntN(7)
			edges := graphtest.Edges(r, n, r.IntN((k+1)*n))
			if v := r.IntN(2 * n); v < n {
				edges = slices.Insert(edges, r.IntN(len(edges)+1), graph.Edge{U: v, V: v})
			}
			playBothWays(t, n, k, l, edges)
		}
	}
}

// playBothWays plays one game that keeps its circuits and one that condenses them.
func playBothWays(t *testing.T, n, k, l int, edges []graph.Edge) {
	plain, condensing := pebble.New(n, k, l, budget.Unlimited()), pebble.New(n, k, l, budget.Unlimited())
	var basis []graph.Edge
	for _, e := range edges {
		want := graphtest.Sparse(n, append(basis, e), k, l)
		if plain.Fits(e.U, e.V) != want || condensing.Add(e.U, e.V) != want {
			t.Fatalf("(%d, %d): %v fits %v: want %t", k, l, e, basis, want)
		}
		if want {
			plain.Insert(e.U, e.V, len(basis))
			basis = append(basis, e)
			continue
		}
		circuit := plain.Circuit()
		for i := range basis {
			swapped := slices.Clone(basis)
			if swapped[i] = e; graphtest.Sparse(n, swapped, k, l) != slices.Contains(circuit, i) {
				t.Fatalf("(%d, %d): circuit of %v in %v: got %v", k, l, e, basis, circuit)
			}
		}
	}
	for _, game := range []*pebble.Game{plain, condensing} {
		if diff := cmp.Diff(graphtest.TightSets(n, basis, k, l), game.Components()); diff != "" {
			t.Fatalf("(%d, %d): components of %v:\n%s", k, l, edges, diff)
		}
	}
}

func lengthRow(points [][]float64, e graph.Edge) []float64 {
	d := graphtest.Between(points, e)
	return graphtest.Row(len(points), e, d, d)
}

func directionRow(points [][]float64, e graph.Edge) []float64 {
	d := graphtest.Between(points, e)
	across := []float64{-d[1], d[0]}
	return graphtest.Row(len(points), e, across, across)
}

// bodies lists the maximal sets whose every distance the rows keep.
func bodies(points, rows [][]float64) [][]int {
	kernel := graphtest.Kernel(rows, 2*len(points))
	kept := slices.DeleteFunc(graphtest.Complete(len(points)), func(e graph.Edge) bool {
		return !graphtest.Implied(kernel, lengthRow(points, e))
	})
	return graphtest.Maximal(len(points), func(set uint) bool {
		size := bits.OnesCount(set)
		return size > 1 && graphtest.Spanned(kept, set) == size*(size-1)/2
	})
}

func TestLamanAgainstARandomPosition(t *testing.T) {
	r := graphtest.Random(1)
	for range 2000 {
		n := 2 + r.IntN(7)
		g, points := graphtest.Simple(r, n, r.IntN(2*n+2)), graphtest.Points(r, n, 2)
		game, rank := pebble.Laman(n, budget.Unlimited()), 0
		var rows [][]float64
		for _, e := range g.Edges {
			if rows = append(rows, lengthRow(points, e)); game.Add(e.U, e.V) {
				rank++
			}
		}
		if want := 2*n - len(graphtest.Kernel(rows, 2*n)); rank != want {
			t.Fatalf("rank of %v: got %d, want %d", g.Edges, rank, want)
		}
		if diff := cmp.Diff(bodies(points, rows), game.Components()); diff != "" {
			t.Fatalf("components of %v:\n%s", g.Edges, diff)
		}
	}
}

func TestStressedBarsAreThoseTheOthersImply(t *testing.T) {
	r := graphtest.Random(2)
	for range 1000 {
		n := 4 + r.IntN(14)
		g := graphtest.Simple(r, n, 2*n-3+r.IntN(5))
		for i, stressed := range pebble.Stressed(g, budget.Unlimited()) {
			others := pebble.Laman(n, budget.Unlimited())
			for _, e := range slices.Delete(slices.Clone(g.Edges), i, i+1) {
				if others.Fits(e.U, e.V) {
					others.Insert(e.U, e.V, 0)
				}
			}
			if others.Fits(g.Edges[i].U, g.Edges[i].V) == stressed {
				t.Fatalf("bar %d of %v: stressed is %t", i, g.Edges, stressed)
			}
		}
	}
}

func TestDirectionLengthAgainstSubgraphsAndARandomPosition(t *testing.T) {
	r := graphtest.Random(3)
	for range 3000 {
		n := 2 + r.IntN(6)
		points, share := graphtest.Points(r, n, 2), r.Float64()
		game := pebble.NewDirectionLength(n, budget.Unlimited())
		var all, lengths, directions []graph.Edge
		var rows [][]float64
		for _, e := range graphtest.Edges(r, n, r.IntN(3*n)) {
			add, row, pure := game.AddLength, lengthRow, &lengths
			if r.Float64() < share {
				add, row, pure = game.AddDirection, directionRow, &directions
			}
			rows = append(rows, row(points, e))
			want := graphtest.Sparse(n, append(all, e), 2, 2) && graphtest.Sparse(n, append(*pure, e), 2, 3)
			if add(e.U, e.V) != want {
				t.Fatalf("%v after lengths %v and directions %v: want %t", e, lengths, directions, want)
			}
			if want {
				all, *pure = append(all, e), append(*pure, e)
			}
		}
		if want := 2*n - len(graphtest.Kernel(rows, 2*n)); len(all) != want {
			t.Fatalf("lengths %v and directions %v: want rank %d", lengths, directions, want)
		}
		if diff := cmp.Diff(bodies(points, rows), game.Components()); diff != "" {
			t.Fatalf("components of lengths %v and directions %v:\n%s", lengths, directions, diff)
		}
	}
}

var families = []struct {
	name  string
	edges func(n int) []graph.Edge
}{
	{"mesh", func(n int) []graph.Edge { return graphtest.Mesh(int(math.Sqrt(float64(n)))) }},
	{"random", func(n int) []graph.Edge { return graphtest.Edges(graphtest.Random(1), n, 5*n/2) }},
}

// The pebble game takes quadratic time (Lee and Streinu).
func BenchmarkGrowth(b *testing.B) {
	for _, family := range families {
		run := func(name string, job func(*graph.Graph, *budget.Budget)) {
			b.Run(name+"/"+family.name, func(b *testing.B) {
				graphtest.Growth(b, 2500, 2, func(n int) func(*budget.Budget) {
					g := graph.New(n, family.edges(n))
					return func(work *budget.Budget) { job(g, work) }
				})
			})
		}
		run("laman", func(g *graph.Graph, work *budget.Budget) {
			game := pebble.Laman(g.Order(), work)
			for _, e := range g.Edges {
				game.Add(e.U, e.V)
			}
			game.Components()
		})
		run("stressed", func(g *graph.Graph, work *budget.Budget) { pebble.Stressed(g, work) })
		run("direction-length", func(g *graph.Graph, work *budget.Budget) {
			game := pebble.NewDirectionLength(g.Order(), work)
			for i, e := range g.Edges {
				[]func(u, v int) bool{game.AddLength, game.AddDirection}[i%2](e.U, e.V)
			}
			game.Components()
		})
	}
}
