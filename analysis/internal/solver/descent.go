// Package solver moves a drawing onto its values, and finds the conflicts where it cannot.
package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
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
	// avoidsCollapse is true where the least movement would put two ends of a constraint in one place.
	avoidsCollapse bool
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
		floats.Scale(weight, values)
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

func (o Outcome) cost() float64 { return sparse.Dot(o.Residual, o.Residual) }

// step takes one damped Gauss-Newton step, and returns the gain in cost that the linear model promised.
func (d *Descent) step(ctx context.Context, from Outcome, caution float64) (next Outcome, promised float64, err error) {
	damping := max(math.Sqrt(caution*min(sparse.MaxAbs(from.Residual)/d.length, 1)), 1e-9)
	if err := d.linearise(ctx, from.Position, damping); err != nil {
		return from, 0, err
	}
	step := d.jacobian.MulTransposed(from.Residual)
	d.factor.Solve(step)
	change := d.jacobian.Mul(step)
	return d.outcome(d.System.Move(from.Position, -1, step)), 2*sparse.Dot(change, from.Residual) - sparse.Dot(change, change), nil
}

// correctedStep follows a disappointing step with a cautious one. The way to a
// singular solution is a narrow, curved valley, which any long step leaves.
func (d *Descent) correctedStep(ctx context.Context, from Outcome, caution float64) (Outcome, float64, error) {
	next, promised, err := d.step(ctx, from, caution)
	if cost := from.cost(); err != nil || promised < cost/100 || cost-next.cost() > 0.75*promised || !(next.cost() < 1e9*cost) {
		return next, promised, err
	}
	corrected, _, err := d.step(ctx, next, 1)
	if corrected.cost() < next.cost() {
		next = corrected
	}
	return next, promised, err
}

// Run descends from x.
//
// The damping is tied to the residual, so that a direction in which the system
// is singular to within that residual is left alone. Past the tolerance it goes
// on for as long as the steps pay well: that takes a taut sketch all the way to
// its singular solution, but does not chase the rounding in a drawing.
func (d *Descent) Run(ctx context.Context, x equations.Position) (Outcome, error) {
	best := d.outcome(x)
	polishing, caution, stalls := best.Met, 0.1, 0
	if polishing {
		caution = 1
	}
	for range d.Iterations {
		cost, floor := best.cost(), 0x1p-53*sparse.MaxAbs(best.Position)
		largest := sparse.MaxAbs(best.Residual)
		if best.Met && largest <= floor || math.IsNaN(cost) || math.IsInf(cost, 0) {
			break
		}
		// With so little left to gain, the first poor step is the last.
		impatient, step := polishing || best.Met && largest < 100*floor, d.correctedStep
		if impatient {
			step = d.step
		}
		next, promised, err := step(ctx, best, caution)
		if err != nil {
			return best, err
		}
		gained, stalled := cost-next.cost(), promised <= 1e-7*cost
		if best.Met {
			if stalled = !next.Met || !(gained > cost/2); stalled && impatient {
				break
			}
		}
		if gained > 0 && (next.Met || !best.Met) {
			best = next
		}
		if stalls++; !stalled {
			stalls = 0
		}
		if stalls == 3 || caution > 1e12 {
			best.Settled = true
			break
		}
		if !polishing {
			caution = adjusted(caution, gained/promised)
		}
	}
	return best, ctx.Err()
}

func adjusted(caution, kept float64) float64 {
	switch {
	case kept > 0.75:
		return max(caution/10, 1e-6)
	case kept > 0.25:
		return caution
	case kept > 0:
		return 3 * caution
	default:
		return 10 * caution
	}
}
