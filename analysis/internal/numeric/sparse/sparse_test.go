package sparse

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// randomMatrix has rows that each touch a few groups of one to three columns.
func randomMatrix(rng *rand.Rand, groups, rows int) *Matrix {
	first := []int{0}
	for range groups {
		first = append(first, first[len(first)-1]+1+rng.IntN(3))
	}
	m := &Matrix{Rows: rows, Cols: first[groups], Start: []int32{0}}
	for range rows {
		for _, g := range rng.Perm(groups)[:min(groups, rng.IntN(4))] {
			for j := first[g]; j < first[g+1]; j++ {
				m.Index, m.Value = append(m.Index, int32(j)), append(m.Value, rng.NormFloat64())
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	return m
}

// meshMatrix is the rigidity matrix of k×k points with a diagonal in every cell.
func meshMatrix(k int) *Matrix {
	rng := rand.New(rand.NewPCG(1, 1))
	at := make([]float64, 2*k*k)
	for p := range k * k {
		at[2*p], at[2*p+1] = float64(p/k)+0.4*rng.Float64(), float64(p%k)+0.4*rng.Float64()
	}
	m := &Matrix{Cols: len(at), Start: []int32{0}}
	for p := range k * k {
		for _, d := range [][2]int{{1, 0}, {0, 1}, {1, 1}} {
			if q := p + d[0]*k + d[1]; p/k+d[0] < k && p%k+d[1] < k {
				x, y := at[2*q]-at[2*p], at[2*q+1]-at[2*p+1]
				m.Index = append(m.Index, int32(2*p), int32(2*p+1), int32(2*q), int32(2*q+1))
				m.Value, m.Start, m.Rows = append(m.Value, -x, -y, x, y), append(m.Start, int32(len(m.Index))), m.Rows+1
			}
		}
	}
	return m
}

func withEachKernel(t *testing.T, test func(*testing.T)) {
	t.Run("native", test)
	defer func(was bool) { vectorised = was }(vectorised)
	vectorised = false
	t.Run("portable", test)
}

func mustFactor(t testing.TB, m *Matrix, damping float64) *QR {
	t.Helper()
	s, err := Analyze(m)
	if err != nil {
		t.Fatal(err)
	}
	qr, err := s.Factor(context.Background(), m, damping)
	if err != nil {
		t.Fatal(err)
	}
	return qr
}

func checkSolve(t *testing.T, rng *rand.Rand, m *Matrix, qr *QR, count int) {
	t.Helper()
	var want, x [][]float64
	for range count {
		b := make([]float64, m.Cols)
		for j := range b {
			b[j] = rng.NormFloat64()
		}
		want, x = append(want, b), append(x, slices.Clone(b))
	}
	qr.Solve(x...)
	for k := range x {
		got := m.MulTransposed(m.Mul(x[k]))
		floats.AddScaled(got, qr.Damping*qr.Damping, x[k])
		if off := floats.Distance(got, want[k], math.Inf(1)); !(off < 1e-10) {
			t.Fatalf("%d×%d, vector %d of %d: residual %g", m.Rows, m.Cols, k, count, off)
		}
	}
}

func TestFactorAgreesWithSingularValues(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 3))
		for range 200 {
			m := randomMatrix(rng, 1+rng.IntN(40), 1+rng.IntN(120))
			const damping = 0.1
			qr := mustFactor(t, m, damping)
			var svd mat.SVD
			svd.Factorize(m.Dense(), mat.SVDNone)
			values := make([]float64, m.Cols)
			copy(values, svd.Values(nil))
			want := 0.0
			for _, sigma := range values {
				want += math.Log(math.Hypot(sigma, damping))
			}
			if got := qr.LogDeterminant(); !(math.Abs(got-want) < 1e-9) {
				t.Fatalf("%d×%d: log determinant %v, want %v", m.Rows, m.Cols, got, want)
			}
			checkSolve(t, rng, m, qr, 1+rng.IntN(10))
		}
	})
}

func TestParallelFactorSolves(t *testing.T) {
	m := meshMatrix(60)
	qr := mustFactor(t, m, 0.1)
	if qr.structure.work < parallelWork {
		t.Fatalf("work %g is too little to run in parallel", qr.structure.work)
	}
	checkSolve(t, rand.New(rand.NewPCG(1, 2)), m, qr, 3)
}

func TestOrderReducesFill(t *testing.T) {
	const k = 60
	s, err := Analyze(meshMatrix(k))
	if err != nil {
		t.Fatal(err)
	}
	if band := 2 * k * k * 2 * k; s.fill > band*2/3 {
		t.Errorf("fill %d is not well under the band's %d", s.fill, band)
	}
}

func TestBothOrdersArePermutationsThatSolve(t *testing.T) {
	rng := Seeded(6)
	for _, m := range []*Matrix{meshMatrix(15), randomMatrix(rng, 200, 150), randomMatrix(rng, 60, 900)} {
		g := newColumnGraph(m)
		for _, order := range [][]int32{Order(g.neighbours), dissect(g.neighbours)} {
			if sorted := slices.Compact(slices.Sorted(slices.Values(order))); len(sorted) != len(g.neighbours) {
				t.Fatalf("%d of %d nodes are ordered", len(sorted), len(g.neighbours))
			}
			qr, err := g.plan(m, order).Factor(context.Background(), m, 0.1)
			if err != nil {
				t.Fatal(err)
			}
			checkSolve(t, rng, m, qr, 2)
		}
	}
}

func TestDensePatternIsRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	const n = 30000
	m := &Matrix{Rows: 4 * n, Cols: 2 * n, Start: []int32{0}}
	for range m.Rows {
		p := rng.Int32N(n)
		q := (p + 1 + rng.Int32N(n-1)) % n
		m.Index = append(m.Index, 2*p, 2*p+1, 2*q, 2*q+1)
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	if _, err := Analyze(m); !errors.Is(err, ErrTooDense) {
		t.Errorf("got %v, want ErrTooDense", err)
	}
}

func BenchmarkAnalyze(b *testing.B) {
	m := meshMatrix(100)
	for b.Loop() {
		if _, err := Analyze(m); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkFactor(b *testing.B) {
	m := meshMatrix(100)
	qr := mustFactor(b, m, 1e-10)
	for b.Loop() {
		if err := qr.Refactor(context.Background(), m, 1e-10); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(qr.structure.fill), "entries")
	b.ReportMetric(qr.structure.work, "flops")
}

func denseRank(m *Matrix) int {
	if m.Rows == 0 {
		return 0
	}
	var svd mat.SVD
	svd.Factorize(m.Dense(), mat.SVDNone)
	return len(slices.DeleteFunc(svd.Values(nil), func(sigma float64) bool { return sigma < 1e-9 }))
}

func TestEliminationFindsABasisAndCircuits(t *testing.T) { withEachKernel(t, testElimination) }

func testElimination(t *testing.T) {
	rng := Seeded(4)
	matrices := []*Matrix{meshMatrix(7)}
	for range 60 {
		m := randomMatrix(rng, 1+rng.IntN(25), 1+rng.IntN(70))
		for k, value := range m.Value {
			m.Value[k] = math.Round(value)
		}
		matrices = append(matrices, m)
	}
	for _, m := range matrices {
		s, _ := Analyze(m)
		echelon, err := s.Eliminate(context.Background(), m, 1e-9, true)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := m.Rows-len(echelon.Dependent), denseRank(m); got != want {
			t.Fatalf("%d×%d: rank %d, want %d", m.Rows, m.Cols, got, want)
		}
		var basis, columns []int
		for i := range m.Rows {
			if !slices.Contains(echelon.Dependent, int32(i)) {
				basis = append(basis, i)
			}
		}
		for j := range m.Cols {
			columns = append(columns, j)
		}
		if rank := denseRank(m.Select(basis, columns)); rank != len(basis) {
			t.Fatalf("the %d rows that are kept have rank %d", len(basis), rank)
		}
		load := Random(rng, 1, m.Rows)[0]
		products := echelon.Products(load)
		for n, row := range echelon.Dependent {
			circuit, _ := echelon.Circuit(row)
			weights := make([]float64, m.Rows)
			var members []int
			for k, i := range circuit.Index {
				if weights[i] = circuit.Value[k]; math.Abs(weights[i]) > 1e-9 {
					members = append(members, int(i))
				}
			}
			if want := Dot(weights, load); math.Abs(products[n]-want) > 1e-9 {
				t.Fatalf("the product with the circuit of row %d is %v, want %v", row, products[n], want)
			}
			if rank := denseRank(m.Select(members, columns)); rank != len(members)-1 {
				t.Fatalf("the circuit of row %d has %d members and rank %d", row, len(members), rank)
			}
			if off := MaxAbs(m.MulTransposed(weights)); weights[row] != 1 || !(off < 1e-9) {
				t.Fatalf("the circuit of row %d has weight %v there and leaves %g", row, weights[row], off)
			}
		}
	}
}

func BenchmarkEliminate(b *testing.B) {
	m := meshMatrix(100)
	s, _ := Analyze(m)
	for b.Loop() {
		if e, err := s.Eliminate(context.Background(), m, 1e-9, false); err != nil || len(e.Dependent) != m.Rows-m.Cols+3 {
			b.Fatal(len(e.Dependent), err)
		}
	}
}
