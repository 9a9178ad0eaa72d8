package rigidity

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// finestDamping is far above rounding error, and below the singular values of
	// all but the most ill-conditioned sound structures.
	finestDamping = 1e-9
	// blockStep is how many vectors a solve takes at once, and mostModes the most sought.
	blockStep, mostModes = 8, 24
	// guardModes is how many modes at the end of a block must be above zero. They
	// are its least accurate, and show that the whole kernel is in it.
	guardModes = 2
	// svdRounding, some twenty units in the last place, times the longest column
	// is what the factorisation's rounding may make of a singular value that is zero.
	svdRounding = 4e-15
	// resolvedGap is the factor above that from which a singular value is surely not zero.
	resolvedGap = 4
	// crowdedEnd and crowdedMode are factors above the damping. A mode under the second
	// is amplified much like the kernel, and a block that ends under the first leaves it unsorted.
	crowdedEnd, crowdedMode = 1000, 10
	// sensitiveDamping divides the gauge's limit, for a filter that passes the weak modes alone.
	sensitiveDamping = 3
	// vanishedImage is the length under which J·v is rounding error only.
	vanishedImage = 1e-17
	// mostPasses bounds the passes of Gram-Schmidt over one vector. Two are enough unless it is nearly dependent.
	mostPasses = 3
)

// decomposeSparse finds a small kernel outright, together with the weak modes,
// by inverse iteration on a block of vectors. A large kernel is only counted.
func decomposeSparse(ctx context.Context, m *sparse.Matrix, plan *sparse.Structure, gauge Gauge) (*Spectrum, error) {
	factor, err := plan.Factor(ctx, m, finestDamping)
	if err != nil {
		return nil, err
	}
	if m.Cols-m.Rows >= 2*blockStep {
		// The counts alone show that the kernel is large.
		return decomposeByCounting(ctx, m, plan, factor, gauge)
	}
	rounding := roundingOf(m)
	deep := false
	search := newSearch(m, func(vectors [][]float64) { factor.Solve(vectors...) })
	for len(search.block) < mostModes {
		modes, err := search.widen(ctx, m.Cols)
		if !deep && crowded(modes) {
			deep = true
			modes, err = search.deepen(ctx, plan, rounding)
		}
		if err != nil {
			return nil, err
		}
		s := &Spectrum{Matrix: m, factor: factor, Kept: 1}
		s.judge(modes, gauge, rounding)
		if s.Nullity <= len(modes)-guardModes {
			s.Blurred = deep && s.Kept < resolvedGap*rounding
			return s, s.seekSensitive(ctx, plan, modes, gauge)
		}
	}
	return decomposeByCounting(ctx, m, plan, factor, gauge)
}

// roundingOf bounds what rounding error makes of a singular value that is zero.
func roundingOf(m *sparse.Matrix) float64 {
	squares := make([]float64, m.Cols)
	for k, j := range m.Index {
		squares[j] += m.Value[k] * m.Value[k]
	}
	return svdRounding * math.Sqrt(max(1, sparse.MaxAbs(squares)))
}

// crowded reports whether the block ends too near the damping to have converged.
// Along chains of levers, singular values fall exponentially though none is zero.
func crowded(modes []Mode) bool {
	return len(modes) > 0 && modes[len(modes)-1].Sigma < crowdedEnd*finestDamping &&
		slices.ContainsFunc(modes, func(mode Mode) bool { return mode.Sigma > exactZero && mode.Sigma < crowdedMode*finestDamping })
}

// deepen iterates again with a damping at the level of rounding.
func (s *search) deepen(ctx context.Context, plan *sparse.Structure, damping float64) ([]Mode, error) {
	deep, err := plan.Factor(ctx, s.matrix, damping)
	if err != nil {
		return nil, err
	}
	s.amplify = func(vectors [][]float64) { deep.Solve(vectors...) }
	return s.iterate(ctx, 0)
}

// seekSensitive looks past a full block of weak modes. A slender structure has
// hundreds of harmless ways to bend, and a joint near its dead point would hide
// behind them. What tells it apart is that it turns its constraints fast.
// So this is power iteration with the matrix's sensitivity, among the weak modes
// that are not yet known.
func (s *Spectrum) seekSensitive(ctx context.Context, plan *sparse.Structure, found []Mode, gauge Gauge) error {
	if gauge.Sensitivity == nil || len(found) == 0 || found[len(found)-1].Sigma > gauge.Limit {
		return nil
	}
	weak, err := plan.Factor(ctx, s.Matrix, gauge.Limit/sensitiveDamping)
	if err != nil {
		return err
	}
	var known [][]float64
	for _, mode := range found {
		known = append(known, mode.Vector)
	}
	confine := func(vectors [][]float64) {
		filter(weak, vectors)
		if s.filtered {
			removePassed(s.factor, vectors)
		}
		sparse.ForEach(vectors, func(_ int, v []float64) { sparse.Deflate(v, known) })
	}
	sensitivity := gauge.Sensitivity()
	search := newSearch(s.Matrix, func(vectors [][]float64) {
		sparse.ForEach(vectors, func(_ int, v []float64) { copy(v, sensitivity.MulTransposed(sensitivity.Mul(v))) })
		confine(vectors)
	})
	search.confine = confine
	for round := 0; s.Rank-len(known) >= blockStep; round++ {
		if round == budget.SensitiveRounds {
			s.Blurred = true
			break
		}
		search.block = sparse.Random(search.rng, blockStep, s.Matrix.Cols)
		modes, err := search.iterate(ctx, 0)
		if err != nil {
			return err
		}
		// Every smaller mode has been found, so a smaller value is the kernel leaking in.
		modes = slices.DeleteFunc(modes, func(mode Mode) bool { return mode.Sigma < found[len(found)/2].Sigma })
		before := s.Nullity
		s.judge(modes, gauge, 0)
		if s.Nullity-before < blockStep/2 {
			// A block that is mostly sound has room for every zero that was left.
			break
		}
		known = append(known, search.block...)
	}
	return nil
}

// search is a block of orthonormal vectors on its way to the smallest singular
// vectors, by subspace iteration with a Rayleigh-Ritz step at the end.
type search struct {
	matrix *sparse.Matrix
	// amplify magnifies the wanted directions. If there is a confine, it removes the unwanted ones.
	amplify, confine func([][]float64)
	rng              *rand.Rand
	block            [][]float64
}

func newSearch(m *sparse.Matrix, amplify func([][]float64)) *search {
	return &search{matrix: m, amplify: amplify, rng: sparse.Seeded(searchSeed)}
}

// widen adds vectors to the block, up to most, and returns its modes in ascending order.
func (s *search) widen(ctx context.Context, most int) ([]Mode, error) {
	settled := len(s.block)
	s.block = append(s.block, sparse.Random(s.rng, min(blockStep, most-settled), s.matrix.Cols)...)
	return s.iterate(ctx, settled)
}

// iterate amplifies the block three times, its settled vectors only the last time.
func (s *search) iterate(ctx context.Context, settled int) ([]Mode, error) {
	for _, from := range []int{settled, settled, 0} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.orthonormalise(settled)
		s.amplify(s.block[from:])
	}
	s.orthonormalise(0)
	if s.confine != nil {
		s.confine(s.block)
		s.orthonormalise(0)
	}
	return s.ritz()
}

// orthonormalise mends the block from one vector on. A vector that the earlier
// ones span is replaced by a random one.
func (s *search) orthonormalise(from int) {
	basis := slices.Clone(s.block[:from])
	for k, v := range s.block[from:] {
		basis = sparse.Extend(basis, v, 0)
		for len(basis) == from+k {
			basis = sparse.Extend(basis, sparse.Random(s.rng, 1, len(v))[0], 0)
		}
	}
	s.block = basis
}

// ritz turns the block into the singular vectors of the matrix restricted to it.
// It works on J·X and not its square, which would lose the small values.
func (s *search) ritz() ([]Mode, error) {
	size := len(s.block)
	// Gram-Schmidt factors J·X as Q·R, and R has the same singular values.
	triangle := mat.NewDense(size, size, nil)
	var images [][]float64
	products := make([][]float64, size)
	sparse.ForEach(s.block, func(k int, v []float64) { products[k] = s.matrix.Mul(v) })
	for k, image := range products {
		for pass, before := 0, math.Inf(1); pass < mostPasses && sparse.Norm(image) < before/2; pass++ {
			before = sparse.Norm(image)
			for i, q := range images {
				overlap := sparse.Dot(q, image)
				triangle.Set(i, k, triangle.At(i, k)+overlap)
				sparse.AddScaled(image, -overlap, q)
			}
		}
		if norm := sparse.Norm(image); norm > vanishedImage {
			triangle.Set(len(images), k, norm)
			floats.Scale(1/norm, image)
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
	values := svd.Values(nil)
	sparse.ForEach(s.block, func(k int, _ []float64) {
		modes[k] = Mode{Sigma: values[k], Vector: sparse.Combine(s.block, mat.Col(nil, k, &right))}
	})
	slices.Reverse(modes)
	for k, mode := range modes {
		s.block[k] = mode.Vector
	}
	return modes, nil
}
