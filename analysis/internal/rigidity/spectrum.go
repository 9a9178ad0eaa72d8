// Package rigidity finds what the rigidity matrix of one connected part says to
// first order: its rank, rigid motions, flexes, stresses and circuits.
package rigidity

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
)

const (
	// exactZero is the singular value up to which a mode is zero unless a gauge finds it sound.
	exactZero = 1e-11
	// denseColumns is the size up to which a dense SVD is the faster way.
	denseColumns = 32
	// clearOfDamping is the factor above the damping from which J·v over σ is an accurate left vector.
	clearOfDamping = 100
	// bestShrink is the most that a round of refinement gains, since it rounds too.
	// The rounds end at an error of fullyRefined, or after mostRefinements.
	bestShrink, fullyRefined, mostRefinements = 1e-8, 1e-15, 8
	// spareMotions and spareStresses are random vectors beyond a space's dimension.
	// They keep a chance near-dependence from magnifying the rounding in its basis.
	spareMotions, spareStresses = 4, 3
)

// Mode is a singular value with its unit right singular vector.
type Mode struct {
	Sigma  float64
	Vector []float64
	// Distance estimates how far the geometry must move to make Sigma zero.
	Distance float64
	// left is the unit left singular vector, where a dense SVD gave it.
	left []float64
}

// Gauge decides which small singular values count as zero.
type Gauge struct {
	// Limit bounds the singular values of interest, and Ceiling those that may count as zero.
	Limit, Ceiling float64
	// IsZero is asked of a mode below Limit, with its unit left singular vector.
	// It may set the mode's Distance, and is asked of several at once.
	IsZero func(mode *Mode, left []float64) bool
	// Sensitivity is how the matrix changes under some random change of position.
	// If it is nil, no mode is sought beyond the smallest few.
	Sensitivity func() *sparse.Matrix
}

// Threshold is the gauge that takes every singular value up to sigma for zero.
func Threshold(sigma float64) Gauge {
	return Gauge{Limit: sigma, Ceiling: sigma, IsZero: func(*Mode, []float64) bool { return true }}
}

// Spectrum is the small end of a matrix's singular values. It is safe for concurrent use.
type Spectrum struct {
	Matrix        *sparse.Matrix
	Rank, Nullity int
	// Weak holds modes below the gauge's limit that are not zero: the smallest,
	// and of the others those most sensitive to position.
	Weak []Mode
	// Blurred is true where no gap parts the singular values that count as zero
	// from the others, so that the rank is an estimate.
	Blurred bool
	// Dropped is the largest singular value taken for zero, and Kept a rough
	// value of the least that was not.
	Dropped, Kept float64
	// offSingular is the greatest Distance of a mode that was taken for zero.
	offSingular float64

	// null is an orthonormal basis of the kernel. If filtered, it is only of the
	// part that the factor's damping does not pass.
	null     [][]float64
	filtered bool
	factor   *sparse.QR
	// image is an orthonormal basis of the column space, where there is no factor.
	image [][]float64
}

// Decompose finds the spectrum of m. A nil structure is made if it is needed.
func Decompose(ctx context.Context, m *sparse.Matrix, structure func() (*sparse.Structure, error), gauge Gauge) (*Spectrum, error) {
	if m.Cols <= denseColumns || m.Rows == 0 {
		return decomposeDense(m, gauge)
	}
	if structure == nil {
		structure = func() (*sparse.Structure, error) { return sparse.Analyze(m) }
	}
	plan, err := structure()
	if err != nil {
		return nil, err
	}
	return decomposeSparse(ctx, m, plan, gauge)
}

var errNoSVD = errors.New("the singular value decomposition did not converge")

// decomposeDense takes every mode from a full SVD. A wide matrix has a mode of
// value zero for each column beyond its rows.
func decomposeDense(m *sparse.Matrix, gauge Gauge) (*Spectrum, error) {
	modes := make([]Mode, m.Cols)
	var svd mat.SVD
	var left, right mat.Dense
	if m.Rows == 0 || m.Cols == 0 {
		for j := range modes {
			modes[j].Vector = make([]float64, m.Cols)
			modes[j].Vector[j] = 1
		}
	} else {
		if !svd.Factorize(m.Dense(), mat.SVDThinU|mat.SVDFullV) {
			return nil, errNoSVD
		}
		svd.UTo(&left)
		svd.VTo(&right)
		values := make([]float64, m.Cols)
		copy(values, svd.Values(nil))
		for j := range modes {
			modes[m.Cols-1-j] = Mode{Sigma: values[j], Vector: mat.Col(nil, j, &right)}
			if j < m.Rows {
				modes[m.Cols-1-j].left = mat.Col(nil, j, &left)
			}
		}
	}
	s := &Spectrum{Matrix: m, Kept: 1}
	for k, zero := range s.judge(modes, gauge, roundingOf(m)) {
		if !zero {
			s.image = append(s.image, modes[k].left)
		}
	}
	return s, nil
}

// judge sorts modes into the kernel and the rest, and tells which were zero.
// Those up to floor are zero without asking.
func (s *Spectrum) judge(modes []Mode, gauge Gauge, floor float64) (zero []bool) {
	zero = make([]bool, len(modes))
	vectors := make([][]float64, len(modes))
	for k, mode := range modes {
		vectors[k] = mode.Vector
	}
	sparse.ForEach(vectors, func(k int, _ []float64) {
		mode := &modes[k]
		zero[k] = mode.Sigma <= exactZero
		if mode.Sigma > floor && mode.Sigma <= gauge.Limit {
			zero[k] = gauge.IsZero(mode, s.Left(mode))
		}
	})
	for k := range modes {
		mode := &modes[k]
		if zero[k] {
			s.null = append(s.null, mode.Vector)
			s.Dropped = max(s.Dropped, mode.Sigma)
			s.offSingular = max(s.offSingular, mode.Distance)
			s.Nullity++
			continue
		}
		s.Kept = min(s.Kept, mode.Sigma)
		if mode.Sigma <= gauge.Limit {
			s.Weak = append(s.Weak, *mode)
		}
	}
	s.Rank = s.Matrix.Cols - s.Nullity
	return zero
}

// Left returns a mode's unit left singular vector.
func (s *Spectrum) Left(mode *Mode) []float64 {
	if mode.left != nil {
		return mode.left
	}
	if mode.Sigma > clearOfDamping*s.factor.Damping {
		return unit(s.Matrix.Mul(mode.Vector))
	}
	// Dividing by so small a value magnifies the stiff modes in the vector's
	// rounding. The damped least-squares fit holds just those, so it is taken out.
	left := s.Matrix.MulExactly(mode.Vector)
	for range 2 {
		load := s.Matrix.MulTransposed(unit(left))
		s.factor.Solve(load)
		sparse.AddScaled(left, -1, s.Matrix.MulExactly(load))
	}
	return unit(left)
}

func unit(v []float64) []float64 {
	floats.Scale(1/sparse.Norm(v), v)
	return v
}

// Stresses is the dimension of the space of self-stresses.
func (s *Spectrum) Stresses() int { return s.Matrix.Rows - s.Rank }

// ProjectKernel replaces each vector of freedoms by its orthogonal projection on the kernel.
func (s *Spectrum) ProjectKernel(vectors ...[]float64) {
	explicit := make([][]float64, len(vectors))
	for k, v := range vectors {
		explicit[k] = make([]float64, len(v))
		for _, basis := range s.null {
			sparse.AddScaled(explicit[k], sparse.Dot(v, basis), basis)
		}
		if !s.filtered {
			clear(v)
		}
	}
	if s.filtered {
		// Twice, to square what is left of the modes above the damping.
		filter(s.factor, vectors)
		filter(s.factor, vectors)
	}
	for k, v := range vectors {
		if s.filtered {
			sparse.Deflate(v, s.null)
		}
		sparse.AddScaled(v, 1, explicit[k])
	}
}

// filter scales each singular direction by damping² / (σ² + damping²).
func filter(factor *sparse.QR, vectors [][]float64) {
	factor.Solve(vectors...)
	for _, v := range vectors {
		floats.Scale(factor.Damping*factor.Damping, v)
	}
}

// ProjectStresses replaces each vector of rows by its orthogonal projection on the
// self-stresses: the residual of a least-squares fit by the columns. With a damped
// factor that takes iterative refinement.
func (s *Spectrum) ProjectStresses(vectors ...[]float64) {
	if s.factor == nil {
		for _, w := range vectors {
			// The second pass removes the rounding error of the first.
			sparse.Deflate(w, s.image)
			sparse.Deflate(w, s.image)
		}
		return
	}
	// Each round of refinement shrinks the error by this factor, or to rounding.
	shrink := max(bestShrink, math.Pow(s.factor.Damping/math.Hypot(s.Kept, s.factor.Damping), 2))
	remaining := 1.0
	for round := 0; round < mostRefinements && remaining > fullyRefined; round++ {
		remaining *= shrink
		loads := make([][]float64, len(vectors))
		for k, w := range vectors {
			loads[k] = s.Matrix.MulTransposed(w)
			sparse.Deflate(loads[k], s.null)
		}
		s.factor.Solve(loads...)
		for k, w := range vectors {
			sparse.Deflate(loads[k], s.null)
			sparse.AddScaled(w, -1, s.Matrix.Mul(loads[k]))
		}
	}
}

// Motions returns count random vectors of the kernel, the same for the same seed.
func (s *Spectrum) Motions(count int, seed uint64) [][]float64 {
	vectors := sparse.Random(sparse.Seeded(seed), count, s.Matrix.Cols)
	s.ProjectKernel(vectors...)
	return vectors
}

// KernelBasis returns an orthonormal basis of the kernel. It is dense, so the caller bounds its size.
func (s *Spectrum) KernelBasis() [][]float64 {
	if !s.filtered {
		return cloneAll(s.null)
	}
	basis := sparse.Span(s.Motions(s.Nullity+spareMotions, kernelSeed), 0)
	return basis[:min(len(basis), s.Nullity)]
}

// StressBasis returns an orthonormal basis of the self-stresses. It is dense, so the caller bounds its size.
func (s *Spectrum) StressBasis() [][]float64 {
	if s.Stresses() <= 0 {
		return nil
	}
	vectors := sparse.Random(sparse.Seeded(stressSeed), s.Stresses()+spareStresses, s.Matrix.Rows)
	s.ProjectStresses(vectors...)
	basis := sparse.Span(vectors, 0)
	return basis[:min(len(basis), s.Stresses())]
}

func cloneAll(vectors [][]float64) [][]float64 {
	clones := make([][]float64, len(vectors))
	for k, v := range vectors {
		clones[k] = slices.Clone(v)
	}
	return clones
}
