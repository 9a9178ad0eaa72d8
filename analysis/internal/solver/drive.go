package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// The limits of a drive. A swing is the largest turn of a step in radians, or the largest move over a Reach.
const (
	// mostSwing is well under the turn between two assemblies of a linkage, away from where they meet.
	mostSwing = 0.3
	// A stride aims at this share of that, so that few steps are taken back.
	aimedSwing = mostSwing / 2
	// leastStrideShare is the stride, over the shortest length, at which the way counts as blocked.
	// It is under the default tolerance, so a limit is found to more digits than are shown.
	leastStrideShare = 1e-8
	// leastSharedStride is the same for several drivers. Those that disagree come ever more
	// slowly to a compromise, whose digits nobody reads.
	leastSharedStride = 1e-3
	// leastProgress is the share of its stride that a step must gain, if it cannot gain all.
	leastProgress = 0.1
	// deadCentreShake takes a start off a dead centre, where the driver has no pull to first order.
	deadCentreShake = 0.01
)

// drivers lists the rows of the equations that read a travel, and that x does not meet.
func (d *Descent) drivers(x equations.Position) (rows []int) {
	s := d.System
	if !s.HasBodies() || !s.Has(constraint.ReadsTravel) {
		return nil
	}
	residual := d.outcome(x).Residual
	for e, equation := range s.Equations {
		if constraint.ReadsTravel(s.Constraint(e)) && math.Abs(residual[equation.Row]) > exactMisfit {
			rows = append(rows, equation.Row)
		}
	}
	return rows
}

// drive takes the drivers to their values by way of the positions between. So a
// linkage stays in the assembly that is drawn, and a gear counts whole turns.
//
// This is numerical continuation. Each step asks the drivers for one stride more,
// predicts along the last step, and corrects by a descent. A step that swings too far
// may have jumped to another assembly, and is taken again at half the stride. Where
// no stride is short enough, the mechanism has reached a limit, and is left there.
func (d *Descent) drive(ctx context.Context, start equations.Position, drivers []int, briefly bool) (Outcome, error) {
	s := d.System
	x, assembled, err := d.assemble(ctx, start, drivers, briefly)
	if err != nil || !assembled {
		// The fault is not the drivers'.
		return d.outcome(x), err
	}
	stride := aimedSwing * s.Shortest()
	// heading is the last step, for each unit of its stride.
	var heading []float64
	shortestStride := leastStrideShare * s.Shortest()
	if len(drivers) > 1 {
		shortestStride = leastSharedStride * s.Shortest()
	}
	rng := sparse.Seeded(1)
	workLimit := d.Work + budget.DriveFlops
	for failures := 0; d.Work < workLimit; {
		remaining := d.remaining(x, drivers)
		distance := sparse.MaxAbs(remaining)
		stride = min(stride, distance)
		from := x
		switch {
		case failures%2 == 1 && heading == nil:
			from = s.Move(x, deadCentreShake, s.Jitter(rng))
		case heading != nil:
			from = s.Move(x, stride, heading)
		}
		floats.Scale(1-stride/distance, remaining)
		next, err := d.stepTo(ctx, from, drivers, remaining)
		if err != nil {
			return next, err
		}
		swing := swingBetween(s, x, next.Position)
		if out := d.outcome(next.Position); out.Met && swing <= mostSwing {
			return d.runApart(ctx, next.Position)
		}
		gained := sparse.Norm(d.remaining(x, drivers)) - sparse.Norm(d.remaining(next.Position, drivers))
		if next.Met && swing <= mostSwing && gained >= leastProgress*stride {
			heading = s.Towards(x, next.Position)
			floats.Scale(1/stride, heading)
			x, failures = next.Position, 0
			stride *= min(2, aimedSwing/swing)
			continue
		}
		failures++
		stride /= 2
		if stride < shortestStride {
			blocked := d.outcome(x)
			blocked.Settled, blocked.isBlocked = true, !blocked.Met
			return blocked, nil
		}
	}
	return d.runApart(ctx, x)
}

// remaining gives the residuals of the drivers.
func (d *Descent) remaining(x equations.Position, drivers []int) []float64 {
	residual := d.outcome(x).Residual
	remaining := make([]float64, len(drivers))
	for k, row := range drivers {
		remaining[k] = residual[row]
	}
	return remaining
}

// assemble meets all but the drivers: with those where they are drawn if it can, and else wherever they must go.
func (d *Descent) assemble(ctx context.Context, start equations.Position, drivers []int, briefly bool) (equations.Position, bool, error) {
	out, err := d.stepTo(ctx, start, drivers, d.remaining(start, drivers))
	if err == nil && !out.Met {
		restore := d.release(drivers)
		out, err = d.searchAround(ctx, start, briefly)
		restore()
	}
	if err != nil {
		return start, false, err
	}
	return out.Position, out.Met, nil
}

// stepTo descends to where the drivers still have some residuals. Two drivers of one freedom
// may agree only at the end of their way, so failing that it meets the other equations alone.
func (d *Descent) stepTo(ctx context.Context, from equations.Position, drivers []int, remaining []float64) (Outcome, error) {
	d.offsets = make([]float64, d.System.Rows)
	for k, row := range drivers {
		d.offsets[row] = remaining[k]
	}
	out, err := d.runHastily(ctx, from)
	d.offsets = nil
	if err != nil || out.Met {
		return out, err
	}
	defer d.release(drivers)()
	return d.runHastily(ctx, out.Position)
}

// release ignores some rows, until the function that it returns is called.
func (d *Descent) release(rows []int) (restore func()) {
	weights := d.Weights
	d.Weights = slices.Clone(weights)
	if weights == nil {
		d.Weights = slices.Repeat([]float64{1}, d.System.Rows)
	}
	for _, row := range rows {
		d.Weights[row] = 0
	}
	return func() { d.Weights = weights }
}

// swingBetween leaves out the shifts of bodies, which change no joint's derivatives.
// It reads their turns from the windings, in which a whole turn shows.
func swingBetween(s *equations.System, x, y equations.Position) (swing float64) {
	step := s.Towards(x, y)
	for g := range s.Geometries {
		if s.Offers(g, shape.AsBody) {
			swing = max(swing, r3.Norm(r3.Sub(s.Placement(y, g).Winding, s.Placement(x, g).Winding)))
		} else {
			swing = max(swing, sparse.Norm(s.Of(step, g))/s.Geometries[g].Reach)
		}
	}
	return swing
}
