package solver

import (
	"context"
	"math"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

const (
	// tightening changes the lengths in each round while they can be met. It is gentle
	// enough for the form to follow, and mostTightenings of it change them a hundredfold.
	tightening      = 0.95
	mostTightenings = 90
	// shortOfRoot is the share of a Newton step that is taken, so that the lengths stay too
	// tight to be met. Each round then gains a digit, and mostEasings leave room for a slow start.
	shortOfRoot = 0.9
	mostEasings = 40
	// fineMisfit is the misfit from which one whole step leaves only rounding error.
	fineMisfit = 1e-9
)

// Tighten changes all the limits of one sense by one factor, from the solution x, as far as
// the system can still be met: cables get shorter, and struts longer. It returns that factor
// and the position there, which is nil if nothing stops them.
//
// Past that factor, the residuals at the least misfit are a proper self-stress, and their
// norm falls to zero nearly linearly as the lengths are eased. Newton's method finds where.
// The position comes from that side too, since it is there a regular least of the misfit,
// while a solution depends on the square root of its values.
func Tighten(ctx context.Context, s *equations.System, x equations.Position, sense constraint.Sense) (float64, equations.Position, error) {
	factor := 1.0
	out := Outcome{Position: x, Met: true}
	descend := func() (err error) {
		d := NewDescent(s.Scaled(sense, factor), out.Position)
		if !out.Met {
			// From here on every misfit is to be made least, however small it is.
			d.Tolerance = 0
			out, err = d.Run(ctx, out.Position)
			return err
		}
		out, err = d.search(ctx, out.Position, true)
		return err
	}
	for round := 0; out.Met; round++ {
		if round == mostTightenings {
			return 1, nil, nil
		}
		factor *= math.Pow(tightening, float64(sense))
		if err := descend(); err != nil {
			return 1, nil, err
		}
	}
	for range mostEasings {
		// By the envelope theorem, the cost changes with the factor as if the position did not.
		slope := 0.0
		for e := range s.Equations {
			if equation := &s.Equations[e]; equation.Kind().Sense == sense {
				slope += out.Residual[equation.Row] * s.Limit(e)
			}
		}
		if slope == 0 {
			break
		}
		easing := out.cost() / slope
		if sparse.MaxAbs(out.Residual) < fineMisfit {
			return factor + easing, out.Position, nil
		}
		factor += shortOfRoot * easing
		before := out
		if err := descend(); err != nil {
			return 1, nil, err
		}
		if sparse.MaxAbs(out.Residual) < exactMisfit {
			// The step went too far after all, so half of it is taken back.
			factor -= shortOfRoot * easing / 2
			out = before
			if err := descend(); err != nil {
				return 1, nil, err
			}
		}
	}
	return 1, nil, nil
}
