package rigidparts

import (
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
)

// sampleOf mixes random motions from a kernel.
func sampleOf(r *rand.Rand, points, kernel [][]float64) *Sample {
	dim := len(points[0])
	s := &Sample{Dim: dim, Motions: 3, At: slices.Concat(points...), Tolerance: 1e-9, Noise: 1e-9}
	motions := make([][]float64, s.Motions)
	for k := range motions {
		motions[k] = make([]float64, len(s.At))
		for _, v := range kernel {
			floats.AddScaled(motions[k], r.NormFloat64(), v)
		}
	}
	for p := range points {
		for _, motion := range motions {
			s.Velocities = append(s.Velocities, motion[p*dim:][:dim]...)
		}
	}
	return s
}

// movesAsOne reports whether each motion, on the set, is square to all that is square to the rigid motions.
func movesAsOne(points, kernel [][]float64, set []int) bool {
	dim := len(points[0])
	var twists [][]float64
	for i := range dim {
		for j := range i + 1 {
			twist := make([]float64, dim*len(set))
			for k, p := range set {
				if twist[k*dim+i] = 1; j < i {
					twist[k*dim+i], twist[k*dim+j] = points[p][j], -points[p][i]
				}
			}
			twists = append(twists, twist)
		}
	}
	deformations := graphtest.Kernel(twists, dim*len(set))
	return !slices.ContainsFunc(kernel, func(motion []float64) bool {
		var own []float64
		for _, p := range set {
			own = append(own, motion[p*dim:][:dim]...)
		}
		return !graphtest.Implied(deformations, own)
	})
}

// framework returns bars and pins on distinct points of a small grid, where special positions abound.
func framework(r *rand.Rand, dim int) (points, rows [][]float64, ties *graph.Graph) {
	n := 2 + r.IntN(6)
	for len(points) < n {
		p := make([]float64, dim)
		for a := range p {
			p[a] = float64(r.IntN(max(2, 9/dim-a)))
		}
		if !slices.ContainsFunc(points, func(q []float64) bool { return slices.Equal(p, q) }) {
			points = append(points, p)
		}
	}
	edges := graphtest.Simple(r, n, n-1+r.IntN(dim*n-n+1)).Edges
	for _, e := range edges {
		d := graphtest.Between(points, e)
		rows = append(rows, graphtest.Row(n, e, d, d))
	}
	for range r.IntN(2) * r.IntN(3*dim) {
		p, row := r.IntN(n), make([]float64, n*dim)
		row[p*dim+r.IntN(dim)] = 1
		rows, edges = append(rows, row), append(edges, graph.Edge{U: p, V: n})
	}
	return points, rows, graph.New(n+1, edges)
}

func TestFindAgainstEverySetOfPoints(t *testing.T) { checkEverySetOfPoints(t, 700, 0) }

// The velocities are those of the special position, which the drawing misses by far more than their noise.
func TestFindAllowsForMisplacedPoints(t *testing.T) { checkEverySetOfPoints(t, 200, 1e-6) }

func checkEverySetOfPoints(t *testing.T, frameworks int, misplacement float64) {
	for dim := 1; dim <= 4; dim++ {
		r := graphtest.Random(dim)
		for range frameworks {
			points, rows, ties := framework(r, dim)
			kernel := graphtest.Kernel(rows, dim*len(points))
			want := graphtest.Maximal(len(points), func(set uint) bool {
				return bits.OnesCount(set) > 1 && movesAsOne(points, kernel, graphtest.Members(set))
			})
			s := sampleOf(r, points, kernel)
			if misplacement > 0 {
				s.Tolerance = 10 * misplacement
				for i := range s.At {
					s.At[i] += misplacement * r.Float64()
				}
			}
			got, err := s.Find(ties, budget.Unlimited())
			slices.SortFunc(got, slices.Compare)
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" || err != nil {
				t.Fatalf("points %v tied by %v: %v\n%s", points, ties.Edges, err, diff)
			}
		}
	}
}

func TestTwinsAreOnePoint(t *testing.T) {
	// Points 1 and 2 coincide and move together; 4 passes over them.
	s := &Sample{
		Dim: 2, Motions: 1, Tolerance: 1e-9, Noise: 1e-9,
		At:         []float64{0, 0, 1, 0, 1, 0, 1, 1, 1, 0},
		Velocities: []float64{0, 0, 0, 1, 0, 1, 2, 1, 3, 5},
	}
	got, err := s.Find(graph.New(5, []graph.Edge{{U: 0, V: 1}, {U: 2, V: 3}, {U: 3, V: 4}}), budget.Unlimited())
	if diff := cmp.Diff([][]int{{0, 1, 2}, {1, 2, 3}}, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestTurningHoldsAStillCentreInEverySet(t *testing.T) {
	s := &Sample{
		Dim: 2, Motions: 1, Tolerance: 1e-9, Noise: 1e-9,
		At:         []float64{1, 0, 0, 0, 0, 2, 3, 0, 1, 1},
		Velocities: []float64{0, 1, 0, 0, -2, 0, 0, 6, 1, 1},
	}
	if diff := cmp.Diff([][]int{{0, 1, 2}, {1, 3}}, s.Turning()); diff != "" {
		t.Error(diff)
	}
}

// chain returns bars in a row that rises and falls by the given amount.
func chain(n int, rise float64) (*Sample, *graph.Graph) {
	r := graphtest.Random(1)
	s := &Sample{Dim: 2, Motions: 1, Tolerance: 1e-9, Noise: 1e-9, At: []float64{0, 0}, Velocities: []float64{0, 0}}
	var edges []graph.Edge
	for p := 1; p < n; p++ {
		turn := r.NormFloat64()
		rise = -rise
		s.At = append(s.At, float64(p), s.At[2*p-1]+rise)
		s.Velocities = append(s.Velocities, s.Velocities[2*p-2]-turn*rise, s.Velocities[2*p-1]+turn)
		edges = append(edges, graph.Edge{U: p - 1, V: p})
	}
	return s, graph.New(n, edges)
}

func TestAStraightChainHasTooManySetsToList(t *testing.T) {
	s, ties := chain(5000, 0)
	if _, err := s.Find(ties, budget.New(t.Context(), 1e7)); !errors.Is(err, budget.ErrSpent) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkGrowth(b *testing.B) {
	graphtest.Growth(b, 25_000, 1.1, func(n int) func(*budget.Budget) {
		s, ties := chain(n, 1)
		return func(work *budget.Budget) {
			if found, err := s.Find(ties, work); err != nil || len(found) != n-1 {
				b.Fatalf("%d sets, error %v", len(found), err)
			}
		}
	})
}
