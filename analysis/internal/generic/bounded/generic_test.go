package bounded

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

func randomFramework(r *rand.Rand, points [][]float64, lengths, directions int) *Framework {
	n := len(points)
	f := &Framework{Dim: len(points[0]), Points: n, Lengths: graphtest.Edges(r, n, lengths)}
	for _, e := range graphtest.Edges(r, n, directions) {
		along := graphtest.Between(points, e)
		floats.Scale(1/floats.Norm(along, 2), along)
		f.Directions = append(f.Directions, Direction{Edge: e, Along: along})
	}
	return f
}

// byAugmentedMatrix gathers the points that every motion moves alike once each length has a direction too.
func byAugmentedMatrix(f *Framework) [][]int {
	axes := graphtest.Kernel(nil, f.Dim)
	var rows [][]float64
	hold := func(e graph.Edge, across [][]float64) {
		for _, a := range across {
			rows = append(rows, graphtest.Row(f.Points, e, a, a))
		}
	}
	for _, e := range f.Lengths {
		hold(e, axes)
	}
	for _, d := range f.Directions {
		hold(d.Edge, graphtest.Kernel([][]float64{d.Along}, f.Dim))
	}
	for _, roller := range f.Rollers {
		axis := make([]float64, f.Dim)
		axis[roller.Axis] = 1
		hold(roller.Edge, [][]float64{axis})
	}
	kernel, sets := graphtest.Kernel(rows, f.Dim*f.Points), graph.NewSets(f.Points)
	for _, e := range graphtest.Complete(f.Points) {
		if !slices.ContainsFunc(axes, func(a []float64) bool { return !graphtest.Implied(kernel, graphtest.Row(f.Points, e, a, a)) }) {
			sets.Join(e.U, e.V)
		}
	}
	return graph.Groups(sets.Labels())
}

// byEverySubset follows section 6 to the letter: a greedy P-independent set, and its maximal mixed critical sets.
func byEverySubset(f *Framework) [][]int {
	ball, _ := f.balls()
	met := func(set uint) int {
		var balls uint
		for _, v := range graphtest.Members(set) {
			balls |= 1 << ball[v]
		}
		return bits.OnesCount(balls)
	}
	var taken []graph.Edge
	independent := func(edges []graph.Edge) bool {
		for set := uint(1); set < 1<<f.Points; set++ {
			room := f.Dim*met(set) - f.Dim
			if size := bits.OnesCount(set); size >= 2 && size == met(set) {
				room--
			}
			if graphtest.Spanned(edges, set) > room {
				return false
			}
		}
		return true
	}
	for _, d := range f.Directions {
		for range f.Dim - 1 {
			if independent(append(taken, d.Edge)) {
				taken = append(taken, d.Edge)
			}
		}
	}
	return graphtest.Maximal(f.Points, func(set uint) bool { return graphtest.Spanned(taken, set) == f.Dim*met(set)-f.Dim })
}

func TestGenericAgainstSubsetsAndARandomPosition(t *testing.T) {
	for dim := 2; dim <= 4; dim++ {
		r := graphtest.Random(dim)
		for range 1000 {
			n := 2 + r.IntN(6)
			f := randomFramework(r, graphtest.Points(r, n, dim), r.IntN(n/2+1), r.IntN(2*n))
			labels, count, err := f.Generic(budget.Unlimited())
			for _, want := range [][][]int{byEverySubset(f), byAugmentedMatrix(f)} {
				if diff := cmp.Diff(want, graph.Groups(labels, count)); diff != "" || err != nil {
					t.Fatalf("%+v: %v\n%s", f, err, diff)
				}
			}
		}
	}
}

// The paper's bound is quadratic.
func BenchmarkGrowth(b *testing.B) {
	for dim := 2; dim <= 4; dim++ {
		b.Run(fmt.Sprint(dim, "D"), func(b *testing.B) {
			graphtest.Growth(b, 2500, 2, func(n int) func(*budget.Budget) {
				r := graphtest.Random(1)
				f := randomFramework(r, graphtest.Points(r, n, dim), n/10, 2*n)
				return func(work *budget.Budget) {
					if _, _, err := f.Generic(work); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}
