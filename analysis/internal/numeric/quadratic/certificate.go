package quadratic

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
)

// Witness is a direction and a member of the pencil that is positive on it. A
// proof that no direction is a zero of every member comes with the witnesses on
// which it rests least firmly, so that a caller can hold them against its errors.
type Witness struct {
	// Weights combine the Forms into the member, and Direction runs through all the blocks.
	Weights, Direction []float64
}

// eigenWitnesses returns a definite member's eigenvectors, up to most and the weakest first.
func (p *Pencil) eigenWitnesses(member []float64, most int) []Witness {
	weights := make([]float64, len(p.Forms))
	for k, form := range p.Forms {
		weights[k] = sparse.Dot(form, member)
	}
	type eigenpair struct {
		value  float64
		start  int
		vector []float64
	}
	var pairs []eigenpair
	order := 0
	for _, size := range p.Sizes {
		values, vectors := Eigen(mat.NewSymDense(size, member[:size*size]))
		for k, value := range values[:min(len(values), most)] {
			pairs = append(pairs, eigenpair{value, order, mat.Col(nil, k, vectors)})
		}
		member = member[size*size:]
		order += size
	}
	slices.SortStableFunc(pairs, func(a, b eigenpair) int { return cmp.Compare(a.value, b.value) })
	witnesses := make([]Witness, min(len(pairs), most))
	for k := range witnesses {
		witnesses[k] = Witness{Weights: weights, Direction: make([]float64, order)}
		copy(witnesses[k].Direction[pairs[k].start:], pairs[k].vector)
	}
	return witnesses
}
