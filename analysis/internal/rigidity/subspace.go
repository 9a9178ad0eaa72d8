package rigidity

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/sparse"
)

const (
	// finestDamping is far above rounding error and below the singular values of
	// the most slender sound structures.
	finestDamping = 1e-9
	// blockStep is how many vectors a solve takes at once, and mostModes the most sought.
	blockStep, mostModes = 8, 40
)

// decomposeSparse finds a small kernel outright, together with the weak modes,
// by inverse iteration on a block of vectors. A large kernel is only counted.
func decomposeSparse(ctx context.Context, m *sparse.Matrix, plan *sparse.Structure, gauge Gauge) (*Spectrum, error) {
	factor, err := plan.Factor(ctx, m, finestDamping)
	if err != nil {
		return nil, err
	}
	if m.Cols-m.Rows < 2*blockStep {
		search := newSearch(m, func(vectors [][]float64) { factor.Solve(vectors...) })
		modes, err := search.grow(ctx, m.Cols, gauge.Limit, func(modes []Mode) bool {
			return len(modes) >= 2*blockStep && modes[len(modes)-2].Sigma <= exactZero
		})
		if err != nil {
			return nil, err
		}
		s := &Spectrum{Matrix: m, factor: factor, Partial: modes[len(modes)-1].Sigma <= gauge.Limit && len(modes) < m.Cols}
		if s.judge(modes, gauge); s.Nullity <= len(modes)-2 || len(modes) == m.Cols {
			return s, nil
		}
	}
	return decomposeByCounting(ctx, m, plan, factor, gauge)
}

// search is a block of orthonormal vectors on its way to the smallest singular vectors.
type search struct {
	matrix *sparse.Matrix
	// amplify magnifies the wanted directions. If there is a confine, it removes the unwanted ones.
	amplify, confine func([][]float64)
	rng              *rand.Rand
	block            [][]float64
}

func newSearch(m *sparse.Matrix, amplify func([][]float64)) *search {
	return &search{matrix: m, amplify: amplify, rng: sparse.Seeded(3)}
}

// grow widens the block until it reaches past limit, holds most vectors, or is
// enough, and returns its modes in ascending order.
func (s *search) grow(ctx context.Context, most int, limit float64, enough func([]Mode) bool) ([]Mode, error) {
	most = min(most, mostModes)
	for size := blockStep; ; size *= 2 {
		if size > most*3/4 {
			size = most
		}
		s.block = append(s.block, sparse.Random(s.rng, size-len(s.block), s.matrix.Cols)...)
		for range 3 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			s.orthonormalise()
			s.amplify(s.block)
		}
		if s.orthonormalise(); s.confine != nil {
			s.confine(s.block)
			s.orthonormalise()
		}
		modes, err := s.ritz()
		// The last vector of a block is the least accurate, so two must be past the limit.
		if err != nil || size == most || modes[size-2].Sigma > 2*limit || enough(modes) {
			return modes, err
		}
	}
}

func (s *search) orthonormalise() {
	basis := make([][]float64, 0, len(s.block))
	for k, v := range s.block {
		for basis = sparse.Extend(basis, v, 0); len(basis) == k; {
			basis = sparse.Extend(basis, sparse.Random(s.rng, 1, len(v))[0], 0)
		}
	}
	s.block = basis
}

// ritz turns the block into the singular vectors of the matrix restricted to it.
// It works on J·X and not its square, which would lose the small values.
func (s *search) ritz() ([]Mode, error) {
	size := len(s.block)
	triangle := mat.NewDense(size, size, nil)
	var images [][]float64
	for k, v := range s.block {
		image := s.matrix.Mul(v)
		for range 2 {
			for i, q := range images {
				overlap := sparse.Dot(q, image)
				triangle.Set(i, k, triangle.At(i, k)+overlap)
				sparse.AddScaled(image, -overlap, q)
			}
		}
		if norm := sparse.Norm(image); norm > exactZero/1000 {
			triangle.Set(len(images), k, norm)
			sparse.Scale(1/norm, image)
			images = append(images, image)
		}
	}
	var svd mat.SVD
	if !svd.Factorize(triangle, mat.SVDFullV) {
		return nil, errNoSVD
	}
	var right mat.Dense
	svd.VTo(&right)
	modes := make([]Mode, size)
	for k, sigma := range svd.Values(nil) {
		modes[k] = Mode{Sigma: sigma, Vector: sparse.Combine(s.block, mat.Col(nil, k, &right))}
	}
	slices.Reverse(modes)
	for k, mode := range modes {
		s.block[k] = mode.Vector
	}
	return modes, nil
}
