package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/model"
	"riglint/analysis/internal/sparse"
)

// conflictWork bounds the search for one part's conflicts, beyond what a few
// descents of the whole part cost.
const conflictWork = 1e10

// inquiry tries sets of one system's equations.
type inquiry struct {
	ctx    context.Context
	system *equations.System
	drawn  equations.Position
	budget float64
}

// trial is an attempt to solve some equations, which are ascending.
type trial struct {
	Outcome
	equations []int32
	system    *equations.System
}

func (q *inquiry) try(set []int32) (trial, error) {
	sub, x := q.system.Restrict(q.drawn, q.system.Touched(set), set)
	d := NewDescent(sub, x)
	out, err := d.search(q.ctx, x, sub.Rows > smallSystem/10)
	q.budget -= d.Work
	return trial{out, set, sub}, err
}

func without(set []int32, dropped ...int32) []int32 {
	return slices.DeleteFunc(slices.Clone(set), func(member int32) bool { return slices.Contains(dropped, member) })
}

func (t trial) worst() int32 { return t.equations[t.Misfit.Equation] }

// findConflicts names one conflict after another, each time setting aside the
// constraint that most likely caused it, until the rest can be met.
func findConflicts(ctx context.Context, s *equations.System, drawn equations.Position, failed Outcome) ([]model.Conflict, error) {
	structure, err := s.Structure()
	if err != nil {
		return nil, err
	}
	q := &inquiry{ctx, s, drawn, conflictWork + 60*structure.Work()}
	whole := trial{Outcome: failed, system: s}
	for e := range int32(len(s.Equations)) {
		whole.equations = append(whole.equations, e)
	}
	var conflicts []model.Conflict
	for !whole.Met && q.budget > 0 {
		core, err := q.localise(whole)
		if err != nil {
			return nil, err
		}
		core, irreducible, err := q.reduce(core)
		if err != nil {
			return nil, err
		}
		conflict := q.describe(core, irreducible)
		if whole, err = q.remedy(&conflict, core, whole); err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(conflicts, func(c model.Conflict) bool { return c.Blamed() == conflict.Blamed() }) {
			conflicts = append(conflicts, conflict)
		}
	}
	return conflicts, nil
}

// localise looks for a failing set in growing neighbourhoods of the worst misfit.
func (q *inquiry) localise(whole trial) (trial, error) {
	const first = 48
	if len(whole.equations) <= 2*first {
		return whole, nil
	}
	incidence := whole.system.Incidence()
	queued, reached := make([]bool, len(whole.equations)), make([]bool, len(incidence))
	queue := []int32{int32(whole.Misfit.Equation)}
	queued[queue[0]] = true
	for k := 0; k < len(queue); k++ {
		for _, b := range whole.system.Equations[queue[k]].Operands() {
			for _, e := range incidence[b] {
				if reached[b] {
					break
				}
				if !queued[e] {
					queued[e], queue = true, append(queue, e)
				}
			}
			reached[b] = true
		}
	}
	for size := first; 2*size < len(queue) && q.budget > 0; size *= 4 {
		set := make([]int32, size)
		for k, e := range queue[:size] {
			set[k] = whole.equations[e]
		}
		slices.Sort(set)
		if near, err := q.try(set); err != nil || !near.Met && near.Settled {
			return near, err
		}
	}
	return whole, nil
}

// reduce drops members for as long as the rest still fail. The least strained go
// first, which leaves the plainest contradiction, nearest to its cause.
func (q *inquiry) reduce(core trial) (_ trial, irreducible bool, err error) {
	if core, err = q.keepStrained(core); err != nil || len(core.equations) > 4*smallSystem {
		return core, false, err
	}
	needed := map[int32]bool{}
	for batch := len(core.equations) / 4; len(core.equations) > 1; {
		loose := core.leastStrained(needed)
		if len(loose) == 0 {
			break
		}
		if q.budget <= 0 {
			return core, false, nil
		}
		batch = max(1, min(batch, len(loose)/4))
		rest, err := q.try(without(core.equations, loose[:batch]...))
		switch {
		case err == nil && !rest.Met:
			core, err = q.keepStrained(rest)
			batch *= 2
		case batch == 1:
			needed[loose[0]] = true
		default:
			batch /= 4
		}
		if err != nil {
			return core, false, err
		}
	}
	return core, true, nil
}

// leastStrained sorts the members that are not known to be needed. Of equals, the later comes first.
func (t trial) leastStrained(needed map[int32]bool) (loose []int32) {
	level := map[int32]float64{}
	for k, e := range slices.Backward(t.equations) {
		if !needed[e] {
			loose, level[e] = append(loose, e), math.Round(20*math.Log(t.strain(k)+1e-300))
		}
	}
	slices.SortStableFunc(loose, func(a, b int32) int { return cmp.Compare(level[a], level[b]) })
	return loose
}

func (t trial) strain(k int) float64 { return sparse.MaxAbs(t.system.RowsOf(t.Residual, k)) }

// keepStrained tries only the equations that bear the misfit. At a least misfit
// the residuals are a self-stress, so those alone usually fail as well.
func (q *inquiry) keepStrained(t trial) (trial, error) {
	var strained []int32
	least := 1e-6 * sparse.MaxAbs(t.Residual)
	for k, e := range t.equations {
		if t.strain(k) > least {
			strained = append(strained, e)
		}
	}
	if len(strained) == 0 || len(strained) == len(t.equations) {
		return t, nil
	}
	fewer, err := q.try(strained)
	if fewer.Met {
		return t, err
	}
	return fewer, err
}

func (q *inquiry) describe(core trial, irreducible bool) model.Conflict {
	conflict := model.Conflict{
		Irreducible: irreducible, Settled: core.Settled, Collapses: core.Misfit.Size == 0,
		Misfit: core.Misfit.Size * q.system.Scale, MisfitIsAngle: core.Misfit.IsAngle,
		Worst: q.system.Equations[core.worst()].Constraint, Remedy: -1,
	}
	if conflict.MisfitIsAngle {
		conflict.Misfit = core.Misfit.Size * 180 / math.Pi
	}
	for _, e := range core.equations {
		conflict.Constraints = append(conflict.Constraints, q.system.Equations[e].Constraint)
	}
	return conflict
}

// remedy finds the values that would fit, and returns the whole less the member
// whose absence helps it most.
func (q *inquiry) remedy(conflict *model.Conflict, core, whole trial) (rest trial, err error) {
	last := core.equations[len(core.equations)-1]
	suspects := []int32{last}
	for _, e := range []int32{whole.worst(), q.worstDrawn(core)} {
		if slices.Contains(core.equations, e) && !slices.Contains(suspects, e) {
			suspects = append(suspects, e)
		}
	}
	for k, e := range suspects {
		if len(whole.equations) == 1 {
			rest.Met = true
			break
		}
		attempt, err := q.try(without(whole.equations, e))
		if err != nil {
			return rest, err
		}
		if k == 0 || attempt.Met || sparse.Norm(attempt.Residual) < 0.99*sparse.Norm(rest.Residual) {
			rest = attempt
		}
		if attempt.Met {
			conflict.Remedy = q.system.Equations[e].Constraint
			if conflict.RemedyFit, err = q.fit(whole, e); err != nil || e == last {
				conflict.Fit = conflict.RemedyFit
				return rest, err
			}
			break
		}
	}
	conflict.Fit, err = q.fit(core, last)
	return rest, err
}

func (q *inquiry) worstDrawn(t trial) int32 {
	sub, x := q.system.Restrict(q.drawn, q.system.Touched(t.equations), t.equations)
	return t.equations[sub.Worst(sub.Residual(x)).Equation]
}

// fit returns the value of e, nearest its own, that the others of a failed trial
// allow. It lets e pull more and more weakly, and then not at all.
func (q *inquiry) fit(failed trial, e int32) ([]float64, error) {
	s, x := failed.system, failed.Position
	k, _ := slices.BinarySearch(failed.equations, e)
	if c := s.Constraint(k); c.Relation || c.Fixes() {
		return nil, nil
	}
	if failed.Misfit.Size == 0 {
		_, x = q.system.Restrict(q.drawn, q.system.Touched(failed.equations), failed.equations)
	}
	d := NewDescent(s, x)
	d.Weights = slices.Repeat([]float64{1}, s.Rows)
	weights := []float64{0}
	if s.Rows <= smallSystem && failed.Misfit.Size > 0 {
		weights = []float64{0.1, 0.01, 0.001, 0}
	}
	var out Outcome
	for _, weight := range weights {
		var err error
		setWeight(d, k, weight)
		if out, err = d.Run(q.ctx, x); err != nil {
			return nil, err
		}
		x = out.Position
	}
	if q.budget -= d.Work; !out.Met || s.Collapsed(x) >= 0 || s.Crossed(x, k) {
		return nil, nil
	}
	return s.Value(x, k), nil
}
