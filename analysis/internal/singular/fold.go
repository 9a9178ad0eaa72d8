package rigidity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// foldTurn is the most, in radians, that a step to a fold may turn a constraint.
	foldTurn = 0.05
	// foldBalance is the share of its first size at which a stress's unbalanced force counts as gone.
	foldBalance = 1e-6
)

// StepToFold returns the step to a singular position nearby at which the values
// are still met within slack, or nil.
//
// Near a fold, such as a taut string, the position depends on the square root of
// the values. An error in their last digit puts a solved position far outside
// the tolerance, although the values describe a singular one.
func (p *Part) StepToFold(slack float64) []float64 {
	if len(p.Weak) == 0 {
		return nil
	}
	var rigid [][]float64
	for _, field := range p.Rigid {
		rigid = sparse.Extend(rigid, slices.Clone(field), 0)
	}
	residual := p.System.Residual(p.Position)
	var step []float64
	for _, mode := range p.Weak {
		stress := p.Matrix.Mul(mode.Vector)
		floats.Scale(1/mode.Sigma, stress)
		way := p.wayToFold(mode, stress, rigid, sparse.Dot(stress, residual), slack)
		if way == nil {
			continue
		}
		if step == nil {
			step = make([]float64, p.System.Columns)
		}
		sparse.AddScaled(step, 1, way)
	}
	return step
}

// wayToFold finds where a stress is in equilibrium, by conjugate gradients among
// its weak mode and the flexes. The mode alone straightens a string of two links;
// one of many sags in ways that only the flexes undo. Rigid is an orthonormal basis
// of the rigid motions, and unmet the residual along the stress.
func (p *Part) wayToFold(mode Mode, stress []float64, rigid [][]float64, unmet, slack float64) []float64 {
	var way []float64
	next := make([]float64, len(mode.Vector))
	// The stress leaves the force σ·v unbalanced, and a move changes that by its stress form.
	force := slices.Clone(mode.Vector)
	floats.Scale(-mode.Sigma, force)
	heading := slices.Clone(force)
	// Exact arithmetic would need one round for the mode and one for each flex.
	rounds := 1 + min(2*p.Flexes(), budget.FoldColumns/(len(next)*len(p.Weak)))
	for range rounds {
		bend := p.System.Curvature(p.Position, heading).MulTransposed(stress)
		before := sparse.Dot(force, force)
		stride := before / sparse.Dot(heading, bend)
		sparse.AddScaled(next, stride, heading)
		if !(sparse.MaxAbs(p.System.Curvature(p.Position, next).Value) < foldTurn) {
			break
		}
		// The slope along the mode falls from σ to zero, so on average it is half of σ.
		if misfit := unmet + sparse.Dot(next, mode.Vector)*mode.Sigma/2; math.Abs(misfit)*sparse.MaxAbs(stress) <= slack {
			way = append(way[:0], next...)
		}
		// Keep of the force only what the mode and the flexes can answer.
		along := sparse.Dot(bend, mode.Vector)
		p.ProjectKernel(bend)
		sparse.Deflate(bend, rigid)
		sparse.AddScaled(bend, along-sparse.Dot(bend, mode.Vector), mode.Vector)
		sparse.AddScaled(force, -stride, bend)
		if sparse.Norm(force) < foldBalance*mode.Sigma {
			break
		}
		floats.Scale(sparse.Dot(force, force)/before, heading)
		sparse.AddScaled(heading, 1, force)
	}
	return way
}
