// Package solver moves a drawing onto its values, and finds the conflicts where it cannot.
package solver

import (
	"context"
	"math"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/sparse"
)

// Descent runs the Levenberg-Marquardt method on one system, reusing its storage.
type Descent struct {
	System *equations.System
	// Tolerance is the misfit at which an equation is met.
	Tolerance  float64
	Iterations int
	// Held lists freedoms that may not move.
	Held []int
	// Weights multiplies each row, if it is not nil. A row of weight 0 is ignored.
	Weights []float64
	// Work totals the cost of the factorisations so far.
	Work float64

	length   float64
	jacobian *sparse.Matrix
	factor   *sparse.QR
}

// Outcome is where a descent stopped.
type Outcome struct {
	Position equations.Position
	Residual []float64
	Misfit   equations.Misfit
	// Met is true within tolerance. Otherwise Settled tells a least misfit from giving up.
	Met, Settled bool
}

// NewDescent prepares to solve s from positions like x.
func NewDescent(s *equations.System, x equations.Position) *Descent {
	return &Descent{System: s, Tolerance: s.Tolerance, Iterations: 300, length: min(s.MedianLength(x), s.Size(x)), jacobian: s.Jacobian(x)}
}

func (d *Descent) outcome(x equations.Position) Outcome {
	out := Outcome{Position: x, Residual: d.System.Residual(x)}
	for i, weight := range d.Weights {
		out.Residual[i] *= weight
	}
	out.Misfit = d.System.Worst(out.Residual)
	out.Met = out.Misfit.Size <= d.Tolerance
	return out
}

// linearise factorises the weighted Jacobian at x, without the held freedoms.
func (d *Descent) linearise(ctx context.Context, x equations.Position, damping float64) error {
	d.System.Evaluate(x, make([]float64, d.System.Rows), d.jacobian)
	for i, weight := range d.Weights {
		_, values := d.jacobian.Row(i)
		sparse.Scale(weight, values)
	}
	if len(d.Held) > 0 {
		held := make([]bool, d.System.Columns)
		for _, j := range d.Held {
			held[j] = true
		}
		for k, j := range d.jacobian.Index {
			if held[j] {
				d.jacobian.Value[k] = 0
			}
		}
	}
	structure, err := d.System.Structure()
	if err != nil {
		return err
	}
	d.Work += structure.Work() + 500*float64(d.System.Rows+20)
	if d.factor == nil {
		d.factor, err = structure.Factor(ctx, d.jacobian, damping)
		return err
	}
	return d.factor.Refactor(ctx, d.jacobian, damping)
}

// Run descends from x.
//
// The damping is tied to the residual, so that a direction in which the system
// is singular to within that residual is left alone. Past the tolerance it goes
// on for as long as each step pays well: that takes a taut sketch all the way
// to its singular solution, but does not chase the rounding in a drawing.
func (d *Descent) Run(ctx context.Context, x equations.Position) (Outcome, error) {
	best := d.outcome(x)
	caution, stalls := 0.1, 0
	if best.Met {
		caution = 1
	}
	for range d.Iterations {
		largest, cost := sparse.MaxAbs(best.Residual), sparse.Dot(best.Residual, best.Residual)
		if best.Met && largest <= 0x1p-53*sparse.MaxAbs(best.Position) || math.IsNaN(cost) || math.IsInf(cost, 0) {
			break
		}
		damping := max(math.Sqrt(caution*min(largest/d.length, 1)), 1e-9)
		if err := d.linearise(ctx, best.Position, damping); err != nil {
			return best, err
		}
		step := d.jacobian.MulTransposed(best.Residual)
		d.factor.Solve(step)
		change := d.jacobian.Mul(step)
		promised := 2*sparse.Dot(change, best.Residual) - sparse.Dot(change, change)
		next := d.outcome(d.System.Move(best.Position, -1, step))
		gained := cost - sparse.Dot(next.Residual, next.Residual)
		if best.Met {
			if !next.Met || !(gained > cost/2) {
				break
			}
			best = next
			continue
		}
		if gained > 0 {
			best = next
		}
		if stalls++; promised > 1e-7*cost {
			stalls = 0
		}
		if !best.Met && (stalls == 3 || caution > 1e12) {
			best.Settled = true
			break
		}
		switch {
		case gained > promised*0.75:
			caution = max(caution/10, 1e-6)
		case gained > promised*0.25:
		case gained > 0:
			caution *= 3
		default:
			caution *= 10
		}
	}
	return best, ctx.Err()
}
