package solver

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// The limits of an approach. They trade its cost only against the last digits of
// the least movement, since every position on the way is a solution.
const (
	// mostSlides lets an error that halves each round vanish altogether.
	mostSlides = 60
	// mostLargeSlides is for a large system, where each round costs several factorisations.
	mostLargeSlides = 6
	// slideDamping parts the singular values: a direction with a smaller one counts as free.
	slideDamping = 1e-6
	// A slide that fails is cut by strideCut, and given up under leastStride: after four failures.
	strideCut   = 3
	leastStride = 0.02
	// A slide that is toleranceParts times less than the tolerance changes no digit that matters.
	toleranceParts = 10
	// sufficientGain is the share of |slide|² by which the squared distance must fall
	// (Armijo's rule). On a flat set of solutions it would fall by all of that.
	sufficientGain = 0.25
	// A slide may raise the misfit to misfitGrowth times what it was, or to
	// roundingErrors times the rounding: no more than two polished solutions differ.
	misfitGrowth   = 3
	roundingErrors = 10
)

// approach slides a solution along the constraints towards the drawing, until
// no motion brings it nearer.
//
// This is gradient projection. For a small λ, λ²(JᵀJ + λ²I)⁻¹ projects the way to
// the drawing on to the kernel of the Jacobian J, and a descent then returns from
// that tangent to the solutions. Where the projection vanishes, the way is square to
// every motion, which is the condition for a least distance.
func (d *Descent) approach(ctx context.Context, x, drawn equations.Position) (equations.Position, error) {
	s := d.System
	rounds := mostSlides
	if s.Rows > smallSystem {
		rounds = mostLargeSlides
	}
	way := s.Towards(x, drawn)
	stride := 1.0
	negligible := min(s.Tolerance, model.DefaultTolerance) / toleranceParts
	// Not the tolerance: a taut cable would sag by the square root of any misfit that it is allowed.
	allowed := max(misfitGrowth*d.outcome(x).Misfit.Size, roundingErrors*s.Rounding)
	for range rounds {
		slide, err := d.slide(ctx, x, way)
		if err != nil {
			return nil, err
		}
		if stride*sparse.MaxAbs(slide) < negligible {
			break
		}
		out, err := d.Run(ctx, s.Move(x, stride, slide))
		if err != nil {
			return nil, err
		}
		wayLeft := s.Towards(out.Position, drawn)
		isSolution := out.Met && out.Misfit.Size <= allowed && s.Collapsed(out.Position) < 0
		isNearer := sparse.Dot(wayLeft, wayLeft) < sparse.Dot(way, way)-stride*sparse.Dot(slide, slide)*sufficientGain
		if isSolution && isNearer {
			x = out.Position
			way = wayLeft
			continue
		}
		stride /= strideCut
		if stride < leastStride {
			break
		}
	}
	return x, nil
}

// slide projects a way on to the motions at the solution x.
func (d *Descent) slide(ctx context.Context, x equations.Position, way []float64) ([]float64, error) {
	if d.System.IsOneSided() {
		return d.slideWithinLimits(ctx, x, way)
	}
	if err := d.linearise(ctx, x, slideDamping); err != nil {
		return nil, err
	}
	slide := slices.Clone(way)
	d.factor.Solve(slide)
	floats.Scale(slideDamping*slideDamping, slide)
	return slide, nil
}
