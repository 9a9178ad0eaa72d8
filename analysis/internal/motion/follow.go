package motion

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/solver"
	"riglint/internal/model"
)

const (
	// stride is about the angle, in radians, that a step turns the fastest constraint by.
	stride = 0.06
	// convincing is the way that a motion must be followed. A contact of order n
	// leaves a misfit near convincing^n, which shows up to an order of ten or so.
	convincing = 0.36
	// starts is how many directions are tried, since only some may lead on.
	starts = 8
)

// paceOf is how fast a motion turns the constraints, or else crosses the system.
func paceOf(s *equations.System, x equations.Position, v []float64) float64 {
	return max(sparse.MaxAbs(s.Curvature(x, v).Value), sparse.MaxAbs(v)/s.Size(x))
}

// follower continues a motion by prediction and correction.
type follower struct {
	*judge
	descent *solver.Descent
	pins    []int
	// until, if set, sees each position with the step that led to it, and may end the way there.
	until func(x equations.Position, step []float64) bool
}

// slack is the misfit that following may leave: rounding error, or what the
// inexactness of the position explains.
func (j *judge) slack() float64 {
	p, s := j.part, j.part.System
	inexact := max(p.Dropped*s.Size(p.Position), s.Worst(s.Residual(p.Position)).Size)
	if j.rounded {
		inexact = max(inexact, s.Tolerance/300)
	}
	return max(1e-14/min(s.Shortest(), 0.01), min(30*inexact, 3*s.Tolerance))
}

func (j *judge) newFollower(s *equations.System, x equations.Position, pins []int, slack float64) *follower {
	f := &follower{judge: j, descent: solver.NewDescent(s, x), pins: pins}
	f.descent.Tolerance, f.descent.Iterations = slack, 40
	return f
}

// step drives the fastest freedom of v on by a way, and solves for the others.
func (f *follower) step(x equations.Position, v []float64, way float64) (equations.Position, error) {
	s := f.descent.System
	driver, speed := sparse.Largest(v)
	if speed == 0 {
		return nil, nil
	}
	factor := way / paceOf(s, x, v)
	predicted := s.Move(x, factor, v)
	f.descent.Held, f.descent.Work = append(f.pins[:len(f.pins):len(f.pins)], driver), 0
	out, err := f.descent.Run(f.ctx, predicted)
	if err == nil {
		err = f.spend(f.descent.Work)
	}
	// A long correction has jumped to some other assembly.
	if err != nil || !out.Met || sparse.MaxAbs(s.Towards(predicted, out.Position)) > 3*factor*speed {
		return nil, err
	}
	return out.Position, nil
}

// follow sets out from x along v. It returns the positions after x, and whether it went the whole way.
func (f *follower) follow(x equations.Position, v []float64, way float64) (path []equations.Position, arrived bool, err error) {
	s := f.descent.System
	for size, failures := stride, 0; way > 1e-9; {
		next, err := f.step(x, v, size)
		if err != nil {
			return path, false, err
		}
		if next == nil {
			if failures++; failures > 4 || failures > 1 && path == nil {
				return path, false, nil
			}
			size /= 3
			continue
		}
		v = s.Towards(next, x)
		floats.Scale(-1, v)
		for _, column := range f.pins {
			v[column] = 0
		}
		x, path, way, size = next, append(path, next), way-size, min(stride, 2*size)
		if f.until != nil && f.until(x, v) {
			break
		}
	}
	return path, true, nil
}

// directions returns flexes of a group, or rigid motions for -1, to set out along.
func (j *judge) directions(group int) [][]float64 {
	var directions [][]float64
	if group < 0 {
		for _, weights := range sparse.Random(sparse.Seeded(6), min(starts, len(j.part.Rigid)), len(j.part.Rigid)) {
			directions = append(directions, sparse.Combine(j.part.Rigid, weights))
		}
	} else {
		directions = j.part.GroupMotions(j.layout, group, min(starts, 3*j.layout.Groups[group].Freedoms-2), 6)
	}
	// A motion may leave by a cusp, on one side only.
	reversed := slices.Clone(directions[0])
	floats.Scale(-1, reversed)
	return append(directions, reversed)
}

func (j *judge) followerFor(group int) *follower {
	pins := j.layout.Pins
	if group < 0 {
		pins = nil
	}
	// Seven decimals meet the default tolerance, and may leave no other trace of their rounding.
	s := j.part.System
	return j.newFollower(s, j.part.Position, pins, max(j.slack(), min(s.Tolerance, 1e-6*s.Shortest())/2))
}

// followEach follows each open mechanism.
func (j *judge) followEach() error {
	open := j.openGroups()
	if j.Whole.Verdict == model.Unknown {
		open = append(open, -1)
	}
	for _, g := range open {
		finding := &j.Whole
		if g >= 0 {
			finding = &j.Groups[g]
		}
		if err := j.spend(j.factorWork); err != nil {
			return err
		}
		f := j.followerFor(g)
		for _, v := range j.directions(g) {
			_, arrived, err := f.follow(j.part.Position, v, convincing)
			if err != nil {
				return err
			}
			if arrived {
				finding.moves(model.Followed)
				break
			}
		}
	}
	return nil
}

// Trace returns positions along a finite motion of one group, or for -1 of the
// whole part. They run through the solved position. A motion that comes round
// begins and ends there. along may give the direction to set out in. It is nil if none is found.
func Trace(ctx context.Context, p *rigidity.Part, layout *rigidity.Layout, group int, along []float64) ([]equations.Position, error) {
	const way = 15 * stride
	j := &judge{ctx: ctx, part: p, layout: layout, rounded: p.System.Model.ToleranceStated}
	f := j.followerFor(group)
	leg := func(v []float64) ([]equations.Position, error) {
		path, _, err := f.follow(p.Position, v, way)
		if errors.Is(err, errBudget) {
			err = nil
		}
		return path, err
	}
	j.budget = 40 * workBudget
	directions := [][]float64{along}
	if along == nil {
		directions = j.directions(group)
	}
	for _, v := range directions {
		ahead, err := leg(v)
		if err != nil || j.budget < 0 && len(ahead) < 3 {
			return nil, err
		}
		if len(ahead) < 3 {
			continue
		}
		if group >= 0 && layout.Groups[group].Freedoms == 1 && p.System.Columns <= mostCycled {
			if cycle := f.cycle(p.Position, v); cycle != nil {
				return cycle, nil
			}
		}
		back := p.System.Towards(p.Position, ahead[0])
		floats.Scale(-1, back)
		j.budget = 40 * workBudget
		behind, err := leg(back)
		slices.Reverse(behind)
		return slices.Concat(behind, []equations.Position{p.Position}, ahead), err
	}
	return nil, nil
}
