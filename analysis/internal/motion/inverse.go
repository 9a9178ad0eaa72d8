package motion

import (
	"context"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// dampingShare of the least singular value that is kept is the damping of the
	// factor, which then spoils a solve by its square. Less would magnify the
	// rounding error that leaks into the kernel.
	dampingShare = 1e-3
	// solveShare is about the cost of a solve or a Jacobian, in factorisations.
	solveShare = 0.1
)

// inverse is the pseudo-inverse J⁺ of a rigidity matrix, in which the singular
// values that were taken for zero are zero.
type inverse struct {
	*rigidity.Spectrum
	factor *sparse.QR
}

func newInverse(ctx context.Context, spectrum *rigidity.Spectrum, plan *sparse.Structure) (*inverse, error) {
	factor, err := plan.Factor(ctx, spectrum.Matrix, dampingShare*spectrum.Kept)
	return &inverse{Spectrum: spectrum, factor: factor}, err
}

// normal returns (JᵀJ)⁺·force. The factor magnifies whatever lies in the kernel,
// so that is removed before and after.
func (inv *inverse) normal(force []float64) []float64 {
	x := inv.outsideKernel(force)
	inv.factor.Solve(x)
	return inv.outsideKernel(x)
}

func (inv *inverse) outsideKernel(v []float64) []float64 {
	outside := make([]float64, len(v))
	sparse.AddScaled(outside, -1, v)
	inv.ProjectKernel(outside)
	sparse.AddScaled(outside, 1, v)
	return outside
}

// movement returns J⁺·strain: the least movement that comes nearest to straining the rows so.
func (inv *inverse) movement(strain []float64) []float64 {
	return inv.normal(inv.Matrix.MulTransposed(strain))
}

// stress returns J⁺ᵀ·force: the least stress that comes nearest to exerting that force.
func (inv *inverse) stress(force []float64) []float64 {
	return inv.Matrix.Mul(inv.normal(force))
}
