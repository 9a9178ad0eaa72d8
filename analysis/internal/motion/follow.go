package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/solver"
	"riglint/internal/model"
)

// A way along a motion is about the angle, in radians, that it turns the fastest constraint by.
const (
	// stride is the way of one step, short enough for the corrector to converge in a few rounds.
	stride = 0.06
	// convincing is the way that a motion must be followed. A contact of order n
	// leaves a misfit near convincing^n, which shows up to an order of ten or so.
	convincing = 0.36
	// noWay is what rounding may leave of a way once its steps are subtracted.
	noWay = 1e-9
)

// These are empirical, and trade the motions that are found against the time lost on those that are blocked.
const (
	// starts is how many directions are tried, since only some may lead on.
	starts = 8
	// startsPerFreedom is how many more there are for each freedom after the first.
	startsPerFreedom = 3
	// corrections bounds the rounds of the solver in one step. It converges only
	// linearly where the position is singular.
	corrections = 40
	// longestCorrection is in steps. A longer one has jumped to some other assembly.
	longestCorrection = 3
	// A step that fails is tried again, retreat times shorter. mostFailures end a path.
	retreat, mostFailures = 3, 4
)

// What following may leave unmet. The factors are empirical: larger ones follow
// more roughly rounded mechanisms, and let more blockages pass for motions.
const (
	// roundingMisfit is what floating point leaves of an angle at a lever of one.
	// longestLever is the most that is counted on.
	roundingMisfit, longestLever = 1e-14, 0.01
	// inexactGrowth is how much a position's inexactness may grow along a motion,
	// up to mostTolerances.
	inexactGrowth, mostTolerances = 30, 3
	// roundedShare of the tolerance is the least inexactness of a model that is known to be rounded.
	roundedShare = 1.0 / 300
	// sevenDecimals bounds their rounding, against the shortest length. They meet
	// the default tolerance, and may leave no other trace of it.
	sevenDecimals = 1e-6
)

// paceOf is how fast a motion turns the constraints, or else crosses the system.
func paceOf(s *equations.System, x equations.Position, v []float64) float64 {
	return max(sparse.MaxAbs(s.Curvature(x, v).Value), sparse.MaxAbs(v)/s.Size(x))
}

// follower continues a motion by prediction and correction. It predicts along the
// last step, and corrects with the fastest freedom held, so that the solver cannot
// slide back. It needs no tangent, and so passes through singular positions.
type follower struct {
	*judge
	descent *solver.Descent
	// pins are the freedoms that are held to stop the rigid motions.
	pins []int
	// until, if set, sees each position with the step that led to it, and may end the way there.
	until func(x equations.Position, step []float64) bool
}

// slack is the misfit that following may leave: rounding error, or what the
// inexactness of the position explains.
func (j *judge) slack() float64 {
	p := j.part
	s := p.System
	inexact := max(p.Dropped*s.Size(p.Position), s.Worst(s.Residual(p.Position)).Size)
	if j.rounded {
		inexact = max(inexact, roundedShare*s.Tolerance)
	}
	rounding := roundingMisfit / min(s.Shortest(), longestLever)
	return max(rounding, min(inexactGrowth*inexact, mostTolerances*s.Tolerance))
}

func (j *judge) newFollower(s *equations.System, x equations.Position, pins []int, slack float64) *follower {
	descent := solver.NewDescent(s, x)
	descent.Tolerance = slack
	return &follower{judge: j, descent: descent, pins: pins}
}

// followerFor returns the follower of a group, or of wholePart.
func (j *judge) followerFor(group int) *follower {
	pins := j.layout.Pins
	if group == wholePart {
		pins = nil
	}
	s := j.part.System
	if j.limits != nil {
		s = j.limits.System
	}
	untraced := min(s.Tolerance, sevenDecimals*s.Shortest()) / 2
	return j.newFollower(s, j.part.Position, pins, max(j.slack(), untraced))
}

// step drives the fastest freedom of v on by a way, and solves for the others.
// It returns nil if they cannot be met nearby.
func (f *follower) step(x equations.Position, v []float64, way float64) (equations.Position, error) {
	s := f.descent.System
	driver, speed := sparse.Largest(v)
	if speed == 0 {
		return nil, nil
	}
	factor := way / paceOf(s, x, v)
	predicted := s.Move(x, factor, v)
	f.descent.Held = append(slices.Clip(f.pins), driver)
	f.descent.Work = 0
	// A descent is paid for when it ends, so it gets only the rounds that will spend the budget.
	plan, err := s.Structure()
	if err != nil {
		return nil, err
	}
	f.descent.Iterations = int(min(corrections, 1+float64(f.work.Left())/(1+plan.Work())/f.descent.FactorsPerRound()))
	out, err := f.descent.Run(f.ctx, predicted)
	if err == nil {
		err = f.spend(f.descent.Work)
	}
	if err != nil || !out.Met {
		return nil, err
	}
	correction := sparse.MaxAbs(s.Towards(predicted, out.Position))
	if correction > longestCorrection*factor*speed {
		return nil, nil
	}
	return out.Position, nil
}

// follow sets out from x along v. It returns the positions after x, and whether it went the whole way.
func (f *follower) follow(x equations.Position, v []float64, way float64) (path []equations.Position, arrived bool, err error) {
	size := stride
	failures := 0
	for way > noWay {
		next, err := f.step(x, v, size)
		if err != nil {
			return path, false, err
		}
		if next == nil {
			failures++
			// A direction that fails twice at the very start is most likely blocked.
			if failures > mostFailures || failures > 1 && path == nil {
				return path, false, nil
			}
			size /= retreat
			continue
		}
		// The step is wanted in the chart at its end, so it is measured backwards.
		v = f.descent.System.Towards(next, x)
		floats.Scale(-1, v)
		for _, column := range f.pins {
			v[column] = 0
		}
		x = next
		path = append(path, x)
		way -= size
		size = min(stride, 2*size)
		if f.until != nil && f.until(x, v) {
			break
		}
	}
	return path, true, nil
}

// directions returns flexes of a group, or rigid motions for wholePart, to set out along.
func (j *judge) directions(group int) [][]float64 {
	var directions [][]float64
	if group == wholePart {
		rigid := j.part.Rigid
		for _, weights := range sparse.Random(sparse.Seeded(seedDirections), min(starts, len(rigid)), len(rigid)) {
			directions = append(directions, sparse.Combine(rigid, weights))
		}
	} else {
		count := min(starts, 1+startsPerFreedom*(j.layout.Groups[group].Freedoms-1))
		directions = j.part.GroupMotions(j.layout, group, count, seedDirections)
	}
	// A motion may leave by a cusp, on one side only.
	reversed := slices.Clone(directions[0])
	floats.Scale(-1, reversed)
	return append(directions, reversed)
}

// followEach follows each open mechanism. To get a convincing way is evidence that it is finite.
func (j *judge) followEach() error {
	open := j.openGroups()
	if j.Whole.Verdict == model.Unknown {
		open = append(open, wholePart)
	}
	for _, g := range open {
		err := j.spend(j.factorFlops)
		if err != nil {
			return err
		}
		f := j.followerFor(g)
		for _, v := range j.waysOut(g) {
			_, arrived, err := f.follow(j.part.Position, v, convincing)
			if err != nil {
				return err
			}
			if arrived {
				j.finding(g).moves(model.Followed)
				break
			}
		}
	}
	return nil
}
