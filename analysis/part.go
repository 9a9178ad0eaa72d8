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

const (
	// generalNear is the share of the shortest length within which weak modes are
	// sought among points in general position. They serve only to recondition the part.
	generalNear = 1e-5
)

// part is one connected part of a model, as it passes through the stages.
type part struct {
	// geometries and constraints give the model's index of each geometry and equation.
	geometries, constraints []int32
	system                  *equations.System
	drawn, position         equations.Position
	// moved is true where the drawing did not meet the values, and snapped where
	// the position has changed again since the solver gave it.
	moved, snapped bool
	conflicts      []model.Conflict

	*rigidity.Part
	layout      *rigidity.Layout
	dependence  *rigidity.Dependence
	judgement   *motion.Judgement
	weaknesses  []rigidity.Weakness
	roundedFlex *roundedFlex
	stillness   stillness
	// limits is nil without cables or struts.
	limits *limits
}

// geometry is the part's own index of the model's geometry g.
func (p *part) geometry(g int) int {
	b, _ := slices.BinarySearch(p.geometries, int32(g))
	return b
}

// equation is the part's own index of the model's constraint c.
func (p *part) equation(c int) int {
	e, _ := slices.BinarySearch(p.constraints, int32(c))
	return e
}

func (p *part) solve(ctx context.Context) error {
	p.drawn = p.position
	solution, err := solver.Solve(ctx, p.system, p.drawn)
	p.position = solution.Position
	p.moved = solution.Moved
	p.conflicts = solution.Conflicts
	return err
}

// rankOptions says how the part's position is to be judged.
func (p *part) rankOptions(near float64) rigidity.Options {
	options := rigidity.Options{Tolerance: p.system.Tolerance, Near: near}
	if p.system.HasGeneral() {
		// How near chance has put such points to a singular position says nothing.
		options.Near = generalNear * p.system.Shortest()
		if !p.moved {
			options.Tolerance = 0
		}
	}
	if p.moved && p.system.Model.ToleranceStated {
		// A fold within the tolerance of the values lies about its square root away.
		options.Near = max(options.Near, math.Sqrt(p.system.Tolerance*p.system.Shortest()))
	}
	return options
}

// findRank decomposes the part's rigidity matrix, at a better position than the solver's if there is one.
func (p *part) findRank(ctx context.Context, near float64) (err error) {
	options := p.rankOptions(near)
	p.Part, err = rigidity.Analyze(ctx, p.system, p.position, options)
	if err != nil {
		return err
	}
	if p.moved {
		err = p.snapToFold(ctx, options)
	} else {
		err = p.recondition(ctx, options)
	}
	if err != nil {
		return err
	}
	return p.snapWithinTolerance(ctx, options)
}

// judge finds what moves, what is dependent, what is nearly singular, and which motions are finite.
func (p *part) judge(ctx context.Context, near float64) (err error) {
	p.layout, err = p.Layout(ctx)
	if err != nil {
		return err
	}
	p.dependence, err = p.Dependence(ctx)
	if err != nil {
		return err
	}
	if !p.system.HasGeneral() || p.Blurred {
		p.weaknesses = p.Weaknesses(near)
	}
	if err := p.findRoundedFlex(ctx); err != nil {
		return err
	}
	p.judgement, err = motion.JudgeWithin(ctx, p.Part, p.layout, p.dependence, p.reachedLimits())
	if err != nil {
		return err
	}
	if err := p.judgeLimits(ctx, near); err != nil {
		return err
	}
	return p.proveStillness(ctx)
}
