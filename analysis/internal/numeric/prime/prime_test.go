package prime

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graphtest"
)

func TestArithmeticAgainstBigIntegers(t *testing.T) {
	for _, order := range []int{1, 2, 12, 360, 1_000_000_007} {
		f := NewField(order)
		p, want := new(big.Int).SetUint64(f.p), new(big.Int)
		a, b := append(f.Random(500), f.p-1), append(f.Random(500), f.p-1)
		for i := range a {
			want.Add(want, new(big.Int).Mul(new(big.Int).SetUint64(a[i]), new(big.Int).SetUint64(b[i])))
			if f.Mul(a[i], f.Inverse(a[i])) != 1 || f.Add(f.Sub(a[i], b[i]), b[i]) != a[i] {
				t.Fatalf("modulo %d: wrong with %d and %d", f.p, a[i], b[i])
			}
		}
		if !p.ProbablyPrime(10) || f.Dot(a, b) != want.Mod(want, p).Uint64() {
			t.Errorf("modulo %d: the product is %d, want %d", f.p, f.Dot(a, b), want)
		}
		root := f.Root(order)
		for n := 1; n < min(order, 1000); n++ {
			if f.Pow(root, uint64(n)) == 1 {
				t.Fatalf("the root of order %d has order %d", order, n)
			}
		}
		if f.Pow(root, uint64(order)) != 1 {
			t.Errorf("%d is no root of order %d", root, order)
		}
	}
}

func isZero(x uint64) bool { return x == 0 }

func TestFactorAgainstADenseSVD(t *testing.T) {
	r, f := graphtest.Random(1), NewField(1)
	for range 2000 {
		columns := 1 + r.IntN(12)
		rows, span := make([]Row, r.IntN(14)), f.NewSpan()
		var dense [][]float64
		for i := range rows {
			floats, exact := make([]float64, columns), make([]uint64, columns)
			for range r.IntN(4) {
				j, value := r.IntN(columns), r.IntN(5)-2
				rows[i] = append(rows[i], Entry{j, f.Int(value)})
				floats[j], exact[j] = floats[j]+float64(value), f.Add(exact[j], f.Int(value))
			}
			dense = append(dense, floats)
			span.Add(exact)
		}
		x, err := f.Factor(rows, columns, budget.Unlimited())
		kernel := graphtest.Kernel(dense, columns)
		if want := columns - len(kernel); err != nil || x.Rank != want || span.Rank() != want {
			t.Fatalf("%v: ranks %d and %d, error %v; want %d", dense, x.Rank, span.Rank(), err, want)
		}
		motion, stress, load := x.Motion(), x.Stress(), make([]uint64, columns)
		for i, row := range rows {
			implied := len(graphtest.Kernel(slices.Delete(slices.Clone(dense), i, i+1), columns)) == len(kernel)
			if f.Apply(row, motion) != 0 || (stress[i] != 0) != implied {
				t.Fatalf("%v: row %d has strain %d and stress %d", dense, i, f.Apply(row, motion), stress[i])
			}
			for _, e := range row {
				load[e.Index] = f.Add(load[e.Index], f.Mul(stress[i], e.Value))
			}
		}
		if len(slices.DeleteFunc(load, isZero)) > 0 || len(kernel) > 0 && len(slices.DeleteFunc(motion, isZero)) == 0 {
			t.Fatalf("%v: the stress is out of balance, or the motion is zero", dense)
		}
	}
}

func meshRows(f *Field, side int) (rows []Row) {
	for _, e := range graphtest.Mesh(side) {
		d := f.Random(2)
		rows = append(rows, Row{{2 * e.U, d[0]}, {2*e.U + 1, d[1]}, {2 * e.V, f.Neg(d[0])}, {2*e.V + 1, f.Neg(d[1])}})
	}
	return rows
}

func TestFactorKeepsToItsBudget(t *testing.T) {
	f := NewField(1)
	if _, err := f.Factor(meshRows(f, 20), 800, budget.New(t.Context(), 100_000)); !errors.Is(err, budget.ErrSpent) {
		t.Errorf("got %v", err)
	}
}

// Nested dissection of a plane mesh takes n^1.5 steps; minimum degree comes near that.
func BenchmarkGrowth(b *testing.B) {
	f := NewField(1)
	sides := map[int]int{2500: 50, 10000: 100}
	graphtest.Growth(b, 2500, 1.7, func(n int) func(*budget.Budget) {
		rows := meshRows(f, sides[n])
		return func(work *budget.Budget) {
			if x, err := f.Factor(rows, 2*n, work); err != nil || x.Rank != 2*n-2 {
				b.Fatalf("rank %d, error %v", x.Rank, err)
			}
		}
	})
}
