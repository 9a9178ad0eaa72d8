// Package graphtest has random graphs, and slow, plain answers about them for
// tests to hold the fast algorithms against.
package graphtest

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
)

// The tests' matrices have entries of order one and are either exactly singular
// or far from it, so any value between rounding and their true sizes would do.
const (
	zeroSingularValue = 1e-10
	// zeroProduct is larger, as a kernel's error grows with the matrix's condition.
	zeroProduct = 1e-8
)

// Random returns a source that gives the same numbers on every run.
func Random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Edges returns m edges among n vertices, with parallel ones and no loops.
func Edges(r *rand.Rand, n, m int) []graph.Edge {
	edges := make([]graph.Edge, m)
	for i := range edges {
		u := r.IntN(n)
		edges[i] = graph.Edge{U: u, V: (u + 1 + r.IntN(n-1)) % n}
	}
	return edges
}

// Simple returns a simple graph with n vertices and at most m edges.
func Simple(r *rand.Rand, n, m int) *graph.Graph {
	edges := Complete(n)
	r.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return graph.New(n, edges[:min(m, len(edges))])
}

// Complete returns the edges of the complete graph.
func Complete(n int) (edges []graph.Edge) {
	for v := range n {
		for u := range v {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	return edges
}

// Mesh returns a square of side by side vertices with a diagonal in every cell.
func Mesh(side int) (edges []graph.Edge) {
	for v := range side * side {
		for _, step := range [3][2]int{{1, 0}, {0, 1}, {1, 1}} {
			if v/side+step[0] < side && v%side+step[1] < side {
				edges = append(edges, graph.Edge{U: v, V: v + step[0]*side + step[1]})
			}
		}
	}
	return edges
}

// Points returns n random points.
func Points(r *rand.Rand, n, dim int) [][]float64 {
	points := make([][]float64, n)
	for v := range points {
		for range dim {
			points[v] = append(points[v], r.NormFloat64())
		}
	}
	return points
}

// Row returns a row over n points that holds atU for e.U and atV for e.V, negated.
func Row(n int, e graph.Edge, atU, atV []float64) []float64 {
	dim := len(atU)
	row := make([]float64, n*dim)
	for a := range dim {
		row[e.U*dim+a] += atU[a]
		row[e.V*dim+a] -= atV[a]
	}
	return row
}

// Between returns the vector from e.V to e.U.
func Between(points [][]float64, e graph.Edge) []float64 {
	d := slices.Clone(points[e.U])
	for a := range d {
		d[a] -= points[e.V][a]
	}
	return d
}

// Kernel returns an orthonormal basis of the vectors that the rows send to zero, by a dense SVD.
func Kernel(rows [][]float64, columns int) (basis [][]float64) {
	a := mat.NewDense(len(rows)+1, columns, nil)
	for i, row := range rows {
		a.SetRow(i, row)
	}
	var svd mat.SVD
	var v mat.Dense
	svd.Factorize(a, mat.SVDFullV)
	svd.VTo(&v)
	values := svd.Values(nil)
	for j := range columns {
		if j >= len(values) || values[j] < zeroSingularValue {
			basis = append(basis, mat.Col(nil, j, &v))
		}
	}
	return basis
}

// Implied reports whether the row sends all of a kernel to zero.
func Implied(kernel [][]float64, row []float64) bool {
	return !slices.ContainsFunc(kernel, func(motion []float64) bool {
		return math.Abs(mat.Dot(mat.NewVecDense(len(row), row), mat.NewVecDense(len(row), motion))) > zeroProduct
	})
}

// Members lists the set bits of a mask.
func Members(mask uint) (members []int) {
	for ; mask != 0; mask &= mask - 1 {
		members = append(members, bits.TrailingZeros(mask))
	}
	return members
}

// Spanned counts the edges with both ends in a set of vertices.
func Spanned(edges []graph.Edge, set uint) (count int) {
	for _, e := range edges {
		count += int(set >> e.U & (set >> e.V) & 1)
	}
	return count
}

// Sparse tries every set of vertices against the (k, l) count.
func Sparse(n int, edges []graph.Edge, k, l int) bool {
	for set := range uint(1) << n {
		if m := Spanned(edges, set); m > 0 && m > k*bits.OnesCount(set)-l {
			return false
		}
	}
	return true
}

// Maximal tries every set of n vertices, and lists in order the maximal ones that hold.
func Maximal(n int, holds func(set uint) bool) (sets [][]int) {
	var found []uint
	for set := uint(1)<<n - 1; set > 0; set-- {
		if !slices.ContainsFunc(found, func(larger uint) bool { return set&larger == set }) && holds(set) {
			found = append(found, set)
			sets = append(sets, Members(set))
		}
	}
	slices.SortFunc(sets, slices.Compare)
	return sets
}

// TightSets lists the maximal sets that span an edge and meet the (k, l) count exactly.
func TightSets(n int, edges []graph.Edge, k, l int) [][]int {
	return Maximal(n, func(set uint) bool {
		m := Spanned(edges, set)
		return m > 0 && m == k*bits.OnesCount(set)-l
	})
}

// Growth times a job at a size and at four times that. It reports the power of
// the size by which the counted steps grow, and fails above the bound.
func Growth(b *testing.B, size int, bound float64, prepare func(size int) func(*budget.Budget)) {
	const ratio = 4
	small := budget.Unlimited()
	prepare(size)(small)
	job := prepare(ratio * size)
	var large *budget.Budget
	for b.Loop() {
		large = budget.Unlimited()
		job(large)
	}
	power := math.Log(float64(large.Spent())/float64(small.Spent())) / math.Log(ratio)
	b.ReportMetric(float64(large.Spent()), "steps/op")
	b.ReportMetric(power, "power")
	if !(power <= bound) {
		b.Errorf("the steps grow as n^%.2f, above n^%g", power, bound)
	}
}
