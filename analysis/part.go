package analysis

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/solver"
	"riglint/internal/model"
)

// part is one connected part of a model, as it passes through the stages.
type part struct {
	// geometries and constraints give the model's index of each body and equation.
	geometries, constraints []int32
	system                  *equations.System
	position                equations.Position
	moved, snapped          bool
	conflicts               []model.Conflict

	*rigidity.Part
	layout     *rigidity.Layout
	dependence *rigidity.Dependence
	judgement  *motion.Judgement
	weaknesses []rigidity.Weakness
}

func (p *part) body(g int) int {
	b, _ := slices.BinarySearch(p.geometries, int32(g))
	return b
}

func (p *part) equation(c int) int {
	e, _ := slices.BinarySearch(p.constraints, int32(c))
	return e
}

func (p *part) solve(ctx context.Context) error {
	solution, err := solver.Solve(ctx, p.system, p.position)
	p.position, p.moved, p.conflicts = solution.Position, solution.Moved, solution.Conflicts
	return err
}

func (p *part) findRank(ctx context.Context, near float64) (err error) {
	options := rigidity.Options{Tolerance: p.system.Tolerance, Near: near}
	if p.system.HasGeneral() {
		// How near chance has put such points to a singular position says nothing.
		if options.Near = 1e-5 * p.system.Shortest(); !p.moved {
			options.Tolerance = 0
		}
	}
	if p.moved && p.system.Model.ToleranceStated {
		// A fold within the tolerance of the values lies about its square root away.
		options.Near = max(options.Near, math.Sqrt(p.system.Tolerance*p.system.Shortest()))
	}
	if p.Part, err = rigidity.Analyze(ctx, p.system, p.position, options); err != nil {
		return err
	}
	if p.moved {
		return p.snapToFold(ctx, options)
	}
	return p.recondition(ctx, options)
}

// snapToFold takes a solved position on to the singular one that its values describe, if they do.
func (p *part) snapToFold(ctx context.Context, options rigidity.Options) error {
	s := p.system
	slack := s.Tolerance
	if !s.Model.ToleranceStated {
		slack = min(slack, max(slack/100, 8*s.Rounding))
	}
	trial := p.Part
	if p.Flexes() > 0 && p.Dropped > s.Tolerance/10 {
		// Singular within the tolerance is not yet straight: a cable could still sag by more.
		var err error
		if trial, err = rigidity.Analyze(ctx, s, p.position, rigidity.Options{Near: options.Near}); err != nil {
			return err
		}
	}
	for range 4 {
		step := trial.StepToFold(slack)
		if step == nil {
			break
		}
		out, err := solver.NewDescent(s, trial.Position).Run(ctx, s.Move(trial.Position, 1, step))
		if err != nil || !out.Met {
			return err
		}
		if trial, err = rigidity.Analyze(ctx, s, out.Position, options); err != nil {
			return err
		}
		if trial.Nullity > p.Nullity || trial.Nullity == p.Nullity && trial.Dropped < p.Dropped/10 {
			p.Part, p.position, p.snapped = trial, trial.Position, true
		}
	}
	return nil
}

func (p *part) judge(ctx context.Context, near float64) (err error) {
	if p.layout, err = p.Layout(ctx); err != nil {
		return err
	}
	if p.dependence, err = p.Dependence(ctx); err != nil {
		return err
	}
	if !p.system.HasGeneral() || p.Blurred {
		p.weaknesses = p.Weaknesses(near)
	}
	p.judgement, err = motion.Judge(ctx, p.Part, p.layout, p.dependence)
	return err
}
