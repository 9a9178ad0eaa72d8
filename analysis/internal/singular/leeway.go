// Package singular looks for a singular position that is as good a solution as
// the one that the solver reached.
//
// Where values are inexact, the exact solution of them says little. A taut string
// sags by the square root of their error, and a linkage that moves only thanks to
// equal lengths may run far along its path to the one place where the rounded ones
// fit. So the search starts near the drawing as well as at the solution, and asks
// only that each value be met within its leeway. It returns no estimates: what it
// finds is a position at which the residuals and the rank have been checked.
//
// That search is Seek. Fold is for values that are exact, and needs no leeway.
package singular

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

const (
	// heaviest bounds the weight of a row against the lightest. The normal equations
	// square it, and must keep some digits for the light rows.
	heaviest = 1e3
	// easing divides the damping from one round to the next.
	easing = 2
	// leastDamping keeps rounding error from growing into a step along a motion.
	leastDamping = 1e-4
)

// Leeway is how far each row of a system may be from met.
type Leeway struct {
	system  *equations.System
	allowed []float64
	// widest is the largest of allowed.
	widest float64
	// open marks the rows of the constraints whose written values are in question.
	open []bool
}

// OfTolerance is the leeway that the model's tolerance gives. The values in
// question are those that look rounded or, in a drawing that missed them, all.
func OfTolerance(s *equations.System, x equations.Position, moved bool) *Leeway {
	return newLeeway(s, x, moved, func(a equations.Allowance) float64 { return a.Tolerance })
}

// OfDigits is the leeway that the written digits give. It is nil if nothing is
// in question, or if they give no more than the tolerance does.
func OfDigits(s *equations.System, x equations.Position, moved bool) *Leeway {
	if !s.Has(func(c *model.Constraint) bool { return inQuestion(c, moved) }) {
		return nil
	}
	wider := false
	l := newLeeway(s, x, moved, func(a equations.Allowance) float64 {
		wider = wider || a.Rounding > a.Tolerance
		return max(a.Rounding, a.Tolerance)
	})
	if !wider {
		return nil
	}
	return l
}

// inQuestion reports whether a constraint may be met only thanks to rounding. A
// whole number or a relation is exact, but if the drawing missed it, the
// coordinates that it is set against may not be.
func inQuestion(c *model.Constraint, moved bool) bool { return c.Rounding > 0 || moved && c.Stated }

func newLeeway(s *equations.System, x equations.Position, moved bool, choose func(equations.Allowance) float64) *Leeway {
	l := &Leeway{system: s, allowed: make([]float64, s.Rows), open: make([]bool, s.Rows)}
	for i, allowance := range s.Allowances(x) {
		l.allowed[i] = choose(allowance)
		l.widest = max(l.widest, l.allowed[i])
		c := s.Constraint(int(s.EquationAt(int32(i))))
		l.open[i] = c.ValueSpan.End > 0 && inQuestion(c, moved)
	}
	return l
}

// used is the largest share of its leeway that any row takes. It is NaN if a residual is.
func (l *Leeway) used(residual []float64) float64 {
	most := 0.0
	for i, r := range residual {
		most = max(most, math.Abs(r)/l.allowed[i])
	}
	return most
}

// NearlyMeets reports whether a drawing is about as exact as the values are.
func (l *Leeway) NearlyMeets(x equations.Position) bool {
	// A length may be off by its own leeway, and by that of each end.
	const leeways = 3
	return sparse.MaxAbs(l.system.Residual(x)) <= leeways*l.widest
}

// weights make each row's leeway count the same.
func (l *Leeway) weights() []float64 {
	weights := make([]float64, len(l.allowed))
	for i, allowed := range l.allowed {
		weights[i] = min(l.widest/allowed, heaviest)
	}
	return weights
}

// Strained lists the equations with a value in question that x misses by at
// least a given part of the largest share of its leeway that any of them takes.
func (l *Leeway) Strained(x equations.Position, part float64) (strained []int32) {
	residual := l.system.Residual(x)
	for i := range residual {
		if !l.open[i] {
			residual[i] = 0
		}
	}
	least := part * l.used(residual)
	for i, r := range residual {
		if math.Abs(r)/l.allowed[i] > least {
			strained = append(strained, l.system.EquationAt(int32(i)))
		}
	}
	return slices.Compact(strained)
}

// Meets reports whether every value is met at x within its leeway.
func (l *Leeway) Meets(x equations.Position) bool { return l.used(l.system.Residual(x)) <= 1 }

// Approach moves the drawing only until it Meets the values. If it does not get
// there, it returns the position that came closest. That may be beside a fold which
// the rounded values just fail to reach, where the steps overshoot.
//
// It takes Gauss-Newton steps whose damping starts at one and falls. Each moves
// only in the directions that are stiffer than the damping, so it stops before
// it has used the weak ones, in which a small misfit costs a long way.
func (l *Leeway) Approach(ctx context.Context, drawn equations.Position) (equations.Position, error) {
	x := drawn
	weights := l.weights()
	damping := 1.0
	closest := drawn
	leastUsed := math.Inf(1)
	for range budget.ApproachRounds {
		residual := l.system.Residual(x)
		used := l.used(residual)
		if used < leastUsed {
			closest = x
			leastUsed = used
		}
		if used <= 1 {
			break
		}
		fit, err := l.linearise(ctx, x, weights, damping)
		if err != nil {
			return nil, err
		}
		x = l.system.Move(x, 1, fit.step(residual))
		damping = max(damping/easing, leastDamping)
	}
	return closest, nil
}

// linearFit is the damped, weighted least-squares problem at one position.
type linearFit struct {
	weights  []float64
	weighted *sparse.Matrix
	plan     *sparse.Structure
	factor   *sparse.QR
}

func (l *Leeway) linearise(ctx context.Context, x equations.Position, weights []float64, damping float64) (*linearFit, error) {
	fit := &linearFit{weights: weights, weighted: l.system.Jacobian(x)}
	for i, weight := range weights {
		_, values := fit.weighted.Row(i)
		floats.Scale(weight, values)
	}
	plan, err := l.system.Structure()
	if err != nil {
		return nil, err
	}
	fit.plan = plan
	fit.factor, err = plan.Factor(ctx, fit.weighted, damping)
	return fit, err
}

// step is the d that makes |W·(r + J·d)|² + λ²·|d|² least.
func (f *linearFit) step(residual []float64) []float64 {
	step := f.weighted.MulTransposed(floats.MulTo(make([]float64, len(residual)), f.weights, residual))
	f.factor.Solve(step)
	floats.Scale(-1, step)
	return step
}
