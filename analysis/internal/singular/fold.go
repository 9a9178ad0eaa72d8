package singular

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/solver"
)

const (
	// foldTurn is the most, in radians, that a step to a fold may turn a constraint.
	foldTurn = 0.05
	// foldBalance is the share of its first size at which a stress's unbalanced force counts as gone.
	foldBalance = 1e-6
	// defaultSlack divides a tolerance that the file does not state. A fold is
	// further from the solution than the tolerance, so it must meet the values better.
	defaultSlack = 100
	// slackRoundings times the rounding of a coordinate is what floating point loses of a value.
	slackRoundings = 8
	// muchSmaller is the factor by which a dropped singular value must fall to count as progress.
	muchSmaller = 10
)

// Fold returns the part at a singular position beside the solved one that meets the
// values as well as that does, or else the solved part itself.
//
// Near a fold, such as a taut string, the position depends on the square root of
// the values. An error in their last digit puts a solved position far outside
// the tolerance, although the values describe a singular one.
//
// Seek needs a dense row for each pair of a motion and a stress, and so suits few of
// them. This balances each weak mode's stress by itself, and so straightens a cable
// of any length. But it cannot share a misfit out among rounded values, as Seek does.
func Fold(ctx context.Context, solved *rigidity.Part, options rigidity.Options) (*rigidity.Part, error) {
	s := solved.System
	slack := s.Tolerance
	if !s.Model.ToleranceStated {
		slack = min(slack, max(slack/defaultSlack, slackRoundings*s.Rounding))
	}
	best, trial := solved, solved
	if solved.Flexes() > 0 && solved.Dropped > s.Tolerance/muchSmaller {
		// Singular within the tolerance is not yet straight: a cable could still sag by more.
		var err error
		trial, err = rigidity.Analyze(ctx, s, solved.Position, rigidity.Options{Near: options.Near})
		if err != nil {
			return nil, err
		}
	}
	for range budget.FoldSteps {
		step := stepToFold(trial, slack)
		if step == nil {
			break
		}
		out, err := solver.NewDescent(s, trial.Position).Run(ctx, s.Move(trial.Position, 1, step))
		if err != nil || !out.Met {
			return best, err
		}
		trial, err = rigidity.Analyze(ctx, s, out.Position, options)
		if err != nil {
			return nil, err
		}
		if trial.Nullity > best.Nullity || trial.Nullity == best.Nullity && trial.Dropped < best.Dropped/muchSmaller {
			best = trial
		}
	}
	return best, nil
}

// stepToFold returns the step to a singular position nearby at which the values
// are still met within slack, or nil.
func stepToFold(p *rigidity.Part, slack float64) []float64 {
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
		way := wayToFold(p, mode, stress, rigid, sparse.Dot(stress, residual), slack)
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
func wayToFold(p *rigidity.Part, mode rigidity.Mode, stress []float64, rigid [][]float64, unmet, slack float64) []float64 {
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
