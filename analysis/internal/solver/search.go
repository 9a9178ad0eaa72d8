package solver

import (
	"context"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// briefIterations bounds each descent of a brief search. Few that succeed take more.
	briefIterations = 100
	// clearlyLess is the share of a misfit that another must stay under to count
	// as better. Two descents into one valley differ by less, and the earlier stands.
	clearlyLess = 0.99
	// generalStarts is the number of random starts for points without coordinates,
	// whose drawing is no hint at all. It is empirical.
	generalStarts = 38
)

// A spread is how far a start is shaken, as a share of each geometry's Reach.
var (
	// briefSpreads are the drawing itself, and a nudge that takes it off a saddle.
	briefSpreads = []float64{0, 0.01}
	// drawnSpreads grow, so that a solution near the drawing is found before one far from it.
	drawnSpreads   = slices.Concat(briefSpreads, []float64{0.1, 0.3, 0.3, 0.6, 0.6, 1, 1, 1, 1, 1, 1, 1})
	generalSpreads = slices.Concat(briefSpreads, slices.Repeat([]float64{1}, generalStarts))
)

// search descends from start and, failing that, from further and further around
// it: a symmetric drawing can sit on a saddle, and a rough one in a false valley.
// It returns the first solution, or else the least misfit. An outcome that is met
// only by a collapse counts as not met, with a misfit of zero.
func (d *Descent) search(ctx context.Context, start equations.Position, briefly bool) (Outcome, error) {
	s := d.System
	spreads := drawnSpreads
	switch {
	case briefly:
		spreads = briefSpreads
		d.Iterations = briefIterations
	case s.HasGeneral():
		spreads = generalSpreads
	}
	rng := sparse.Seeded(1)
	var best Outcome
	collapses := false
	for round, spread := range spreads {
		if collapses {
			// A slight shake would leave the collapse all but complete.
			spread = 1
		}
		out, err := d.Run(ctx, s.Move(start, spread, s.Jitter(rng)))
		if err != nil {
			return out, err
		}
		if out.Met {
			collapsed := s.Collapsed(out.Position)
			if collapsed < 0 {
				out.avoidsCollapse = collapses
				return out, nil
			}
			collapses = true
			out.Met = false
			out.Settled = true
			out.Misfit = equations.Misfit{Equation: collapsed}
		}
		if round == 0 || out.isBetterThan(best) {
			best = out
		}
	}
	return best, nil
}

func (o Outcome) isBetterThan(other Outcome) bool {
	return sparse.Norm(o.Residual) < clearlyLess*sparse.Norm(other.Residual)
}
