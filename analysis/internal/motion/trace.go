package motion

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// traceWay is how far a motion is traced each way: about 50 degrees.
	traceWay = 15 * stride
	// fewestPositions is the shortest path that is worth showing.
	fewestPositions = 3
	// longestCycle is the way after which a motion is taken not to come round: about three turns.
	longestCycle = 300 * stride
	// A path has come round when its start is less than closingSteps ahead, and the
	// cosine between its last step and its first is above closingCosine. One step
	// would do but that their lengths vary.
	closingSteps, closingCosine = 1.5, 0.9
)

// Trace returns positions along a finite motion of one group, or for -1 of the
// whole part. They run through the solved position. A motion that comes round
// begins and ends there. along may give the direction to set out in. It is nil if none is found.
func Trace(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, group int, along []float64) ([]equations.Position, error) {
	return TraceWithin(ctx, p, layout, group, along, nil)
}

// TraceWithin is Trace for a part with limits, which the path does not pass.
func TraceWithin(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, group int, along []float64, limits *Limits) ([]equations.Position, error) {
	j := &judge{ctx: ctx, part: p, layout: layout, limits: limits, rounded: p.System.Model.ToleranceStated}
	j.allow(budget.MotionTrace)
	f := j.followerFor(group)
	directions := [][]float64{along}
	if along == nil {
		directions = j.waysOut(group)
	}
	mayCycle := group != wholePart && layout.Groups[group].Freedoms == 1 && p.System.Columns <= budget.MotionCycleFreedoms
	for _, v := range directions {
		ahead, err := f.leg(v)
		if err != nil {
			return nil, err
		}
		if len(ahead) < fewestPositions {
			if errors.Is(j.work.Err(), budget.ErrSpent) {
				break
			}
			continue
		}
		if mayCycle {
			cycle := f.cycle(p.Position, v)
			if cycle != nil {
				return cycle, nil
			}
		}
		back := p.System.Towards(p.Position, ahead[0])
		floats.Scale(-1, back)
		j.allow(budget.MotionTrace)
		behind, err := f.leg(back)
		slices.Reverse(behind)
		return slices.Concat(behind, []equations.Position{p.Position}, ahead), err
	}
	return nil, nil
}

// leg follows one way from the solved position. A spent budget only makes it shorter.
func (f *follower) leg(v []float64) ([]equations.Position, error) {
	path, _, err := f.follow(f.part.Position, v, traceWay)
	if errors.Is(err, budget.ErrSpent) {
		return path, nil
	}
	return path, err
}

// cycle follows a motion of one freedom from start, along v, until it comes round. The
// positions begin and end with start. It returns nil for a motion that does not close.
func (f *follower) cycle(start equations.Position, v []float64) []equations.Position {
	var first []float64
	closed := false
	f.until = func(x equations.Position, step []float64) bool {
		if first == nil {
			first = step
		}
		home := f.descent.System.Towards(x, start)
		justAhead := sparse.MaxAbs(home) < closingSteps*sparse.MaxAbs(step) && floats.Dot(home, step) > 0
		// A path may cross itself, so it must also arrive the way that it left.
		sameWay := floats.Dot(step, first) > closingCosine*floats.Norm(step, 2)*floats.Norm(first, 2)
		closed = justAhead && sameWay
		return closed
	}
	path, _, err := f.follow(start, v, longestCycle)
	f.until = nil
	if err != nil || !closed {
		return nil
	}
	return slices.Concat([]equations.Position{start}, path, []equations.Position{start})
}
