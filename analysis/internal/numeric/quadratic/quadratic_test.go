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

func TestDefiniteAgreesWithAScanOfTwoForms(t *testing.T) {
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
		witnesses, err := p.Definite(1e-6, 1, budget.Unlimited())
		got := witnesses != nil
		if err != nil || got != (best > 0) {
			t.Fatalf("got %v, %v where the best least eigenvalue is %g", got, err, best)
		}
		answers[got]++
	}
	if answers[true] < 20 || answers[false] < 20 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func TestDefiniteKeepsToItsBudget(t *testing.T) {
	p := pencilOf(3, [][]float64{{2, 0, 0, 0, -1, 0, 0, 0, 1}, {0, 1, 0, 0, 0, 0, 0, 0, 0}})
	_, err := p.Definite(1e-6, 1, budget.New(t.Context(), 1))
	if !errors.Is(err, budget.ErrSpent) {
		t.Errorf("got %v", err)
	}
}

// leastOnTheSphere scans the directions of space for the least length of the forms' values.
func leastOnTheSphere(forms [][]float64) float64 {
	least := math.Inf(1)
	for latitude := 0.0; latitude < math.Pi/2; latitude += 0.02 {
		for longitude := 0.0; longitude < 2*math.Pi; longitude += 0.02 {
			z, radius := math.Sincos(latitude)
			y, x := math.Sincos(longitude)
			v := [3]float64{radius * x, radius * y, z}
			squares := 0.0
			for _, form := range forms {
				value := 0.0
				for k, entry := range form {
					value += entry * v[k/3] * v[k%3]
				}
				squares += value * value
			}
			least = min(least, math.Sqrt(squares))
		}
	}
	return least
}

func TestNoCommonZeroAgreesWithAScanOfTheSphere(t *testing.T) {
	const margin = 0.04
	rng := sparse.Seeded(2)
	answers := map[bool]int{}
	for round := range 120 {
		p := pencilOf(3, sparse.Random(rng, 2+round%2, 9))
		// The scan misses the least by 0.03 at most, and the search may give up within twice the margin.
		least := leastOnTheSphere(p.Forms)
		witnesses, err := p.NoCommonZero(margin, budget.Unlimited())
		proved := witnesses != nil
		if err != nil || proved && least < margin || !proved && least > 2*margin+0.03 {
			t.Fatalf("proved is %v, %v where the least is %g", proved, err, least)
		}
		answers[proved]++
	}
	if answers[true] < 20 || answers[false] < 20 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

func TestAPlantedCommonZeroIsNeverMissed(t *testing.T) {
	rng := sparse.Seeded(3)
	for round := range 100 {
		side := 2 + round%4
		zero := sparse.Span(sparse.Random(rng, 1, side), 0)[0]
		var outer mat.Dense
		outer.Outer(1, mat.NewVecDense(side, zero), mat.NewVecDense(side, zero))
		matrices := sparse.Random(rng, side+1, side*side)
		for _, matrix := range matrices {
			sparse.Deflate(matrix, [][]float64{outer.RawMatrix().Data})
		}
		witnesses, err := pencilOf(side, matrices).NoCommonZero(1e-7, budget.Unlimited())
		if witnesses != nil || err != nil {
			t.Fatalf("round %d: %v, %v", round, witnesses, err)
		}
	}
}

// The parts of z² have no common zero, though each of their combinations is indefinite.
func TestTheSquareOfAComplexNumberHasNoZero(t *testing.T) {
	p := pencilOf(2, [][]float64{{1, 0, 0, -1}, {0, 1, 1, 0}})
	definite, _ := p.Definite(1e-7, 1, budget.Unlimited())
	witnesses, _ := p.NoCommonZero(1e-7, budget.Unlimited())
	if definite != nil || witnesses == nil {
		t.Errorf("definite %v, without a common zero %v", definite, witnesses)
	}
}
