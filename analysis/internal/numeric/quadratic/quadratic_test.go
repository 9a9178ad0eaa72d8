package quadratic

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

// pencilOf makes the orthonormal pencil of some square matrices, after adding each to its transpose.
func pencilOf(side int, matrices [][]float64) *Pencil {
	var forms [][]float64
	for _, entries := range matrices {
		var sum mat.Dense
		square := mat.NewDense(side, side, entries)
		sum.Add(square, square.T())
		forms = append(forms, sum.RawMatrix().Data)
	}
	return &Pencil{Sizes: []int{side}, Forms: sparse.Span(forms, 1e-9)}
}

func TestHasDefiniteAgreesWithAScanOfTwoForms(t *testing.T) {
	rng := sparse.Seeded(1)
	answers := map[bool]int{}
	for range 200 {
		p := pencilOf(3, sparse.Random(rng, 2, 9))
		best := math.Inf(-1)
		for angle := 0.0; angle < 2*math.Pi; angle += 0.02 {
			sin, cos := math.Sincos(angle)
			values, _ := Eigen(mat.NewSymDense(3, sparse.Combine(p.Forms, []float64{cos, sin})))
			best = max(best, values[0])
		}
		if math.Abs(best) < 0.02 {
			continue
		}
		got, err := p.HasDefinite(1e-6, budget.Unlimited())
		if err != nil || got != (best > 0) {
			t.Fatalf("got %v, %v where the best least eigenvalue is %g", got, err, best)
		}
		answers[got]++
	}
	if answers[true] < 20 || answers[false] < 20 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func TestHasDefiniteKeepsToItsBudget(t *testing.T) {
	p := pencilOf(3, [][]float64{{2, 0, 0, 0, -1, 0, 0, 0, 1}, {0, 1, 0, 0, 0, 0, 0, 0, 0}})
	_, err := p.HasDefinite(1e-6, budget.New(t.Context(), 1))
	if !errors.Is(err, budget.ErrSpent) {
		t.Errorf("got %v", err)
	}
}
