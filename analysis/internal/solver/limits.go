package solver

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

// The rounds of one step among limits. Each costs a factorisation, and a step that
// ends early is only a poorer one, so the numbers are empirical.
const (
	// boldRounds take the whole of each Newton step. That changes many limits at once
	// and mostly settles in a few rounds, but it can cycle.
	boldRounds = 6
	// The rounds after those go only as far as the cost falls, which cannot cycle.
	smallRounds, largeRounds = 40, 10
	// halvings finds a share of a step to the last bit.
	halvings = 52
)

// linearModel is a one-sided system to first order: after a step s its residuals are
// r + J·s, of which those of the limits count only where they are passed.
type linearModel struct {
	jacobian *sparse.Matrix
	residual []float64
	senses   []float64
	// The cost of a step is its squared residuals, plus damping² times its squared distance from wanted.
	wanted  []float64
	damping float64
}

// modelAt gives the weighted linear model at x, in which no step is wanted.
func (d *Descent) modelAt(x equations.Position, damping float64) *linearModel {
	s := d.System
	m := &linearModel{
		jacobian: d.jacobian.Like(), residual: make([]float64, s.Rows), senses: s.Senses(),
		wanted: make([]float64, s.Columns), damping: damping,
	}
	s.AsBars().Evaluate(x, m.residual, m.jacobian)
	for i, weight := range d.Weights {
		_, values := m.jacobian.Row(i)
		floats.Scale(weight, values)
		m.residual[i] *= weight
	}
	return m
}

// after gives the residuals after a step, with every limit as a bar.
func (m *linearModel) after(step []float64) []float64 {
	residual := m.jacobian.Mul(step)
	floats.Add(residual, m.residual)
	return residual
}

// active tells which rows count, if a limit does so from a margin before it is reached.
func (m *linearModel) active(step []float64, margin float64) []bool {
	active := make([]bool, len(m.senses))
	for i, r := range m.after(step) {
		active[i] = m.senses[i]*r >= -margin
	}
	return active
}

// misfit is the sum of the squared residuals that count after a step.
func (m *linearModel) misfit(step []float64) (sum float64) {
	for i, r := range m.after(step) {
		if m.senses[i]*r >= 0 {
			sum += r * r
		}
	}
	return sum
}

func (m *linearModel) cost(step []float64) float64 {
	away := m.damping * floats.Distance(step, m.wanted, 2)
	return m.misfit(step) + away*away
}

// leastBetween returns the step of least cost on the way from one to another. The cost is
// convex, so bisection finds where its slope turns. It ends just past that place, and so
// beyond any limit that has stopped it.
func (m *linearModel) leastBetween(from, to []float64) []float64 {
	way := floats.SubTo(make([]float64, len(to)), to, from)
	start, change := m.after(from), m.jacobian.Mul(way)
	pull := sparse.Dot(way, from) - sparse.Dot(way, m.wanted)
	length := sparse.Dot(way, way)
	low, high := 0.0, 1.0
	for range halvings {
		share := (low + high) / 2
		slope := m.damping * m.damping * (pull + share*length)
		for i := range start {
			if r := start[i] + share*change[i]; m.senses[i]*r >= 0 {
				slope += r * change[i]
			}
		}
		if slope < 0 {
			low = share
		} else {
			high = share
		}
	}
	return floats.AddScaledTo(way, from, high, way)
}

// leastStep returns the step of least cost.
//
// The cost is convex and piecewise quadratic, and this is Newton's method on it: solve
// the least squares of the active rows, and see which are active there. Once those
// are the same, the gradient of the cost is zero.
func (d *Descent) leastStep(ctx context.Context, m *linearModel) ([]float64, error) {
	rounds := smallRounds
	if d.System.Rows > smallSystem {
		rounds = largeRounds
	}
	best := make([]float64, d.System.Columns)
	least := m.cost(best)
	// A limit that is reached now most likely stays so.
	active := m.active(best, d.System.Tolerance)
	for round := range rounds {
		if round >= boldRounds {
			active = m.active(best, 0)
		}
		step, err := d.solveActive(ctx, m, active)
		if err != nil {
			return nil, err
		}
		there := m.active(step, 0)
		if slices.Equal(there, active) {
			return step, nil
		}
		active = there
		if round >= boldRounds {
			step = m.leastBetween(best, step)
		}
		cost := m.cost(step)
		if cost < least {
			best, least = step, cost
		} else if round >= boldRounds {
			break
		}
	}
	return best, nil
}

// solveActive solves (JᵀJ + λ²I)·s = λ²·wanted - Jᵀr, with only the active rows of J.
func (d *Descent) solveActive(ctx context.Context, m *linearModel, active []bool) ([]float64, error) {
	copy(d.jacobian.Value, m.jacobian.Value)
	for i, counts := range active {
		if !counts {
			_, values := d.jacobian.Row(i)
			clear(values)
		}
	}
	if err := d.factorise(ctx, m.damping); err != nil {
		return nil, err
	}
	step := d.jacobian.MulTransposed(m.residual)
	floats.Scale(-1, step)
	sparse.AddScaled(step, m.damping*m.damping, m.wanted)
	d.factor.Solve(step)
	return step, nil
}

// stepWithinLimits is step for a one-sided system. It foresees the limits that it reaches and leaves.
func (d *Descent) stepWithinLimits(ctx context.Context, from Outcome, damping float64) (next Outcome, promised float64, err error) {
	m := d.modelAt(from.Position, damping)
	step, err := d.leastStep(ctx, m)
	if err != nil {
		return from, 0, err
	}
	return d.outcome(d.System.Move(from.Position, 1, step)), from.cost() - m.misfit(step), nil
}

// slideWithinLimits projects a way on to the steps from the solution x that, to first
// order, keep every equation and pass no limit.
func (d *Descent) slideWithinLimits(ctx context.Context, x equations.Position, way []float64) ([]float64, error) {
	m := d.modelAt(x, slideDamping)
	m.wanted = way
	// What is left unmet at a solution is no reason to move.
	floats.Sub(m.residual, d.outcome(x).Residual)
	return d.leastStep(ctx, m)
}

// FactorsPerRound is about how many factorisations one round of a run may take.
func (d *Descent) FactorsPerRound() float64 {
	if d.System.IsOneSided() {
		return largeRounds
	}
	return 1
}
