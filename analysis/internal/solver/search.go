package solver

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	// mostTangles is the number of shakes in a row that may fail to undo a tangle,
	// and mostShakes their number in all. Both are empirical: a true conflict pays
	// for the first in full.
	mostTangles = 12
	mostShakes  = 60
	// rowsPerTangle spares a little sketch, in which a shake of the whole is as local as any.
	rowsPerTangle = 5
)

// A spread is how far a start is shaken, as a share of each geometry's Reach.
var (
	// briefSpreads are the drawing itself, and a nudge that takes it off a saddle.
	briefSpreads = []float64{0, 0.01}
	// drawnSpreads grow, so that a solution near the drawing is found before one far from it.
	drawnSpreads   = slices.Concat(briefSpreads, []float64{0.1, 0.3, 0.3, 0.6, 0.6, 1, 1, 1, 1, 1, 1, 1})
	generalSpreads = slices.Concat(briefSpreads, slices.Repeat([]float64{1}, generalStarts))
)

// search looks for a solution near start. It drives any travel there, and otherwise searches around.
func (d *Descent) search(ctx context.Context, start equations.Position, briefly bool) (Outcome, error) {
	if drivers := d.drivers(start); drivers != nil {
		return d.drive(ctx, start, drivers, briefly)
	}
	return d.searchAround(ctx, start, briefly)
}

// searchAround descends from start and, failing that, from further and further around
// it: a symmetric drawing can sit on a saddle, and a rough one in a false valley.
// It returns the first solution, or else the least misfit.
func (d *Descent) searchAround(ctx context.Context, start equations.Position, briefly bool) (Outcome, error) {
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
	var firstTry equations.Position
	collapses := false
	for round, spread := range spreads {
		if collapses {
			// A slight shake would leave the collapse all but complete.
			spread = 1
		}
		run := d.runHastily
		if round < len(briefSpreads) {
			run = d.runApart
		}
		out, err := run(ctx, s.Move(start, spread, s.Jitter(rng)))
		if round == 0 && err == nil && !out.Met && s.HasBodies() {
			out, err = d.runMated(ctx, start, out)
		}
		if err != nil || out.Met {
			out.avoidsCollapse = collapses
			out.firstTry = firstTry
			return out, err
		}
		if round == 0 {
			firstTry = out.Position
		}
		collapses = collapses || out.collapses()
		if round == 0 || out.isBetterThan(best) {
			best = out
		}
	}
	if briefly || best.collapses() {
		return best, nil
	}
	untangled, err := d.untangle(ctx, best, rng)
	if err != nil || untangled.Met || !untangled.isRough {
		return untangled, err
	}
	return d.runApart(ctx, untangled.Position)
}

// runMated descends from the bodies as mateInTurn leaves them, and returns the better of that and an outcome that failed.
func (d *Descent) runMated(ctx context.Context, start equations.Position, failed Outcome) (Outcome, error) {
	mated, err := d.mateInTurn(ctx, start)
	if err != nil {
		return failed, err
	}
	out, err := d.runApart(ctx, mated)
	if err != nil || out.Met || out.isBetterThan(failed) {
		return out, err
	}
	return failed, nil
}

// untangle shakes each geometry as hard as its equations are strained, and keeps
// whatever descends lower from there (basin hopping). A mesh that is drawn with some
// triangles inside out has a tangle at each. To shake all of it makes as many new
// ones as it undoes, but this leaves alone the places that have come right.
func (d *Descent) untangle(ctx context.Context, best Outcome, rng *rand.Rand) (Outcome, error) {
	s := d.System
	patience := min(mostTangles, s.Rows/rowsPerTangle)
	failures := 0
	for round := 0; round < mostShakes && failures < patience && !best.Met; round++ {
		shake := s.Jitter(rng)
		for g, share := range strainShares(s, best.Residual) {
			floats.Scale(share, s.Of(shake, g))
		}
		out, err := d.runHastily(ctx, s.Move(best.Position, 1, shake))
		if err != nil {
			return best, err
		}
		failures++
		if out.Met || !out.collapses() && out.isBetterThan(best) {
			best = out
			failures = 0
		}
	}
	return best, nil
}

// strainShares gives each geometry the largest residual of its equations, over the largest of all.
func strainShares(s *equations.System, residual []float64) []float64 {
	shares := make([]float64, len(s.Geometries))
	largest := sparse.MaxAbs(residual)
	for e := range s.Equations {
		share := sparse.MaxAbs(s.RowsOf(residual, e)) / largest
		for _, g := range s.Equations[e].Operands() {
			shares[g] = max(shares[g], share)
		}
	}
	return shares
}

// runApart is Run, but what is met only by a collapse counts as not met, with a misfit of zero.
func (d *Descent) runApart(ctx context.Context, x equations.Position) (Outcome, error) {
	out, err := d.Run(ctx, x)
	if err != nil || !out.Met {
		return out, err
	}
	if collapsed := d.System.Collapsed(out.Position); collapsed >= 0 {
		out.Met = false
		out.Settled = true
		out.Misfit = equations.Misfit{Equation: collapsed}
	}
	return out, nil
}

// runHastily is runApart, but stops as soon as it is plain that no solution lies ahead.
func (d *Descent) runHastily(ctx context.Context, x equations.Position) (Outcome, error) {
	d.hasty = true
	out, err := d.runApart(ctx, x)
	d.hasty = false
	out.isRough = !out.Met
	return out, err
}

// collapses reports whether an outcome is met but for a collapse.
func (o Outcome) collapses() bool { return !o.Met && o.Misfit.Size == 0 }

func (o Outcome) isBetterThan(other Outcome) bool {
	return sparse.Norm(o.Residual) < clearlyLess*sparse.Norm(other.Residual)
}
