package solver

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/internal/model"
)

const (
	// conflictWork bounds the search for one part's conflicts, beyond what a few
	// descents of the whole part cost.
	conflictWork = 1e10
	// mostConflicts is as many as anyone mends at one go.
	mostConflicts = 100
	// firstWindow is the number of equations around a misfit that is tried first.
	firstWindow = 48
)

// inquiry tries sets of one system's equations.
type inquiry struct {
	ctx       context.Context
	system    *equations.System
	drawn     equations.Position
	budget    float64
	conflicts []model.Conflict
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
	q := &inquiry{ctx: ctx, system: s, drawn: drawn, budget: conflictWork + 200*structure.Work()}
	whole := trial{Outcome: failed, system: s}
	for e := range int32(len(s.Equations)) {
		whole.equations = append(whole.equations, e)
	}
	for !whole.Met && q.mayGoOn() {
		core, found, err := q.localise(whole, nil, len(whole.equations)/2)
		if !found {
			core = whole
		}
		if err != nil {
			return nil, err
		}
		conflict, core, err := q.describe(core)
		if err != nil {
			return nil, err
		}
		if whole, err = q.remedy(&conflict, core, whole); err != nil {
			return nil, err
		}
		if q.note(conflict); found && !whole.Met && len(q.conflicts) > 1 {
			if whole, err = q.harvest(whole); err != nil {
				return nil, err
			}
		}
	}
	slices.SortFunc(q.conflicts, func(a, b model.Conflict) int { return a.Blamed() - b.Blamed() })
	q.conflicts[len(q.conflicts)-1].More = !whole.Met
	return q.conflicts, nil
}

func (q *inquiry) mayGoOn() bool { return q.budget > 0 && len(q.conflicts) < mostConflicts }

func (q *inquiry) note(conflict model.Conflict) {
	if !slices.ContainsFunc(q.conflicts, func(c model.Conflict) bool { return c.Blamed() == conflict.Blamed() }) {
		q.conflicts = append(q.conflicts, conflict)
	}
}

// harvest takes a conflict from each place where the misfit is large, and only
// then solves the whole again.
func (q *inquiry) harvest(whole trial) (trial, error) {
	var aside []int32
	probe, level := whole, whole.Misfit.Size/2
	for probe.Residual = slices.Clone(whole.Residual); probe.Misfit.Size > level && q.mayGoOn(); probe.Misfit = whole.system.Worst(probe.Residual) {
		near, found, err := q.localise(probe, aside, 4*firstWindow)
		if err != nil {
			return whole, err
		}
		clear(whole.system.RowsOf(probe.Residual, probe.Misfit.Equation))
		if !found {
			continue
		}
		conflict, core, err := q.describe(near)
		if err == nil {
			conflict.Fit, err = q.fit(core, core.equations[len(core.equations)-1])
		}
		if err != nil {
			return whole, err
		}
		q.note(conflict)
		aside = append(aside, q.worstDrawn(core))
		for _, e := range core.equations {
			k, _ := slices.BinarySearch(whole.equations, e)
			clear(whole.system.RowsOf(probe.Residual, k))
		}
	}
	if aside == nil {
		return whole, nil
	}
	return q.try(without(whole.equations, aside...))
}

// localise looks for a failing set in growing neighbourhoods of the worst
// misfit, of up to most equations and without those set aside.
func (q *inquiry) localise(whole trial, aside []int32, most int) (near trial, found bool, err error) {
	if most < firstWindow {
		return near, false, nil
	}
	incidence := whole.system.Incidence()
	queued, reached := make([]bool, len(whole.equations)), make([]bool, len(incidence))
	queue := []int32{int32(whole.Misfit.Equation)}
	queued[queue[0]] = true
	for k := 0; k < len(queue) && len(queue) < most; k++ {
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
	q.budget -= 100 * float64(len(whole.equations))
	for size := firstWindow; size <= most && q.budget > 0; size *= 4 {
		var set []int32
		for _, e := range queue[:min(size, len(queue))] {
			set = append(set, whole.equations[e])
		}
		if set = without(slices.Sorted(slices.Values(set)), aside...); len(set) == 0 {
			continue
		}
		if near, err = q.try(set); err != nil || !near.Met && near.Settled {
			return near, err == nil, err
		}
	}
	return near, false, nil
}

// describe reduces a failing set, and returns it with its conflict.
func (q *inquiry) describe(failed trial) (model.Conflict, trial, error) {
	core, irreducible, err := q.reduce(failed)
	if err != nil {
		return model.Conflict{}, core, err
	}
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
	return conflict, core, nil
}
