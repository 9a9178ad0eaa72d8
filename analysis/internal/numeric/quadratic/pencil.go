// Package quadratic decides questions about a linear space of quadratic forms.
package quadratic

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Pencil is a linear space of block-diagonal symmetric matrices. A matrix is
// stored as its square blocks, one after another.
type Pencil struct {
	// Sizes has the side of each block.
	Sizes []int
	// Forms span the space, and are orthonormal or nearly so.
	Forms [][]float64
}

// AddBlock appends one block to every form: blocks[k] to form k, restricted to
// the columns of directions.
func (p *Pencil) AddBlock(blocks [][]float64, directions *mat.Dense) {
	size, count := directions.Dims()
	if p.Forms == nil {
		p.Forms = make([][]float64, len(blocks))
	}
	p.Sizes = append(p.Sizes, count)
	for k, block := range blocks {
		p.Forms[k] = append(p.Forms[k], congruent(block, size, directions)...)
	}
}

// congruent returns byᵀ·square·by.
func congruent(square []float64, size int, by *mat.Dense) []float64 {
	if size == 1 {
		// A model may have thousands of such blocks, each too small to pay for a matrix.
		return []float64{square[0] * by.At(0, 0) * by.At(0, 0)}
	}
	var half, whole mat.Dense
	half.Mul(mat.NewDense(size, size, square), by)
	whole.Mul(by.T(), &half)
	return whole.RawMatrix().Data
}

func (p *Pencil) identity() (identity []float64) {
	for _, size := range p.Sizes {
		block := make([]float64, size*size)
		for i := range size {
			block[i*size+i] = 1
		}
		identity = append(identity, block...)
	}
	return identity
}

// whiten returns a matrix's least eigenvalue and, if that is positive, for each
// block the W that makes Wᵀ·block·W the identity.
func (p *Pencil) whiten(matrix []float64) (least float64, by []*mat.Dense) {
	least = math.Inf(1)
	for _, size := range p.Sizes {
		values, vectors := Eigen(mat.NewSymDense(size, matrix[:size*size]))
		if values == nil {
			return math.Inf(-1), nil
		}
		vectors.Apply(func(_, k int, entry float64) float64 { return entry / math.Sqrt(values[k]) }, vectors)
		least = min(least, values[0])
		by = append(by, vectors)
		matrix = matrix[size*size:]
	}
	return least, by
}
