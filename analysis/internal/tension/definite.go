package tension

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
)

// Definite seeks a proper stress with a positive definite form. It is given orthonormal
// stresses with errors of some noise, and a pencil that has the form of each. It returns
// nil if it finds none. The result loads every limit that any of the stresses does.
//
// A force of the right sign is a positive block of side one. With those blocks beside the
// form, any definite member of the pencil will do: a semidefinite programme.
func Definite(stresses [][]float64, forms quadratic.Pencil, senses []float64, noise float64, work *budget.Budget) ([]float64, error) {
	largest := 0.0
	for _, form := range forms.Forms {
		largest = max(largest, sparse.Norm(form))
	}
	if largest == 0 {
		return nil, nil
	}
	var loaded []int
	for row, sense := range senses {
		if sense != 0 && slices.ContainsFunc(stresses, func(stress []float64) bool { return sparse.MaxAbs(stress[row:row+1]) > noise }) {
			loaded = append(loaded, row)
		}
	}
	pencil := quadratic.Pencil{Sizes: slices.Concat(forms.Sizes, slices.Repeat([]int{1}, len(loaded)))}
	// The pencil must be orthonormal. Gram-Schmidt makes it so, with the same steps on the stresses.
	var owners [][]float64
	for k, given := range stresses {
		stress := slices.Clone(given)
		form := floats.ScaleTo(make([]float64, len(forms.Forms[k])), 1/largest, forms.Forms[k])
		for _, row := range loaded {
			form = append(form, senses[row]*stress[row])
		}
		for n, earlier := range pencil.Forms {
			share := sparse.Dot(form, earlier)
			sparse.AddScaled(form, -share, earlier)
			sparse.AddScaled(stress, -share, owners[n])
		}
		if size := sparse.Norm(form); size > noise {
			floats.Scale(1/size, form)
			floats.Scale(1/size, stress)
			pencil.Forms = append(pencil.Forms, form)
			owners = append(owners, stress)
		}
	}
	witnesses, err := pencil.Definite(noise, 1, work)
	if witnesses == nil {
		return nil, err
	}
	return sparse.Combine(owners, witnesses[0].Weights), nil
}
