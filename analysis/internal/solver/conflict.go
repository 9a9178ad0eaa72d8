package solver

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/model"
)

const (
	// mostConflicts is as many as anyone mends at one go.
	mostConflicts = 100
	// degreesPerRadian converts a misfit to the file's unit of angle.
	degreesPerRadian = 180 / math.Pi
)

// findConflicts names one conflict after another, each time setting aside the
// constraint that most likely caused it, until the rest can be met.
func findConflicts(ctx context.Context, s *equations.System, drawn equations.Position, failed Outcome) ([]model.Conflict, error) {
	structure, err := s.Structure()
	if err != nil {
		return nil, err
	}
	flops := budget.ConflictFlops + budget.ConflictFactorisations*structure.Work()
	q := &inquiry{ctx: ctx, system: s, drawn: drawn, work: budget.New(ctx, int64(flops))}
	whole := trial{Outcome: failed, system: s}
	for e := range int32(len(s.Equations)) {
		whole.equations = append(whole.equations, e)
	}
	for !whole.Met && q.mayGoOn() {
		whole, err = q.takeConflict(whole)
		if err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	slices.SortFunc(q.conflicts, func(a, b model.Conflict) int { return a.Blamed() - b.Blamed() })
	q.conflicts[len(q.conflicts)-1].More = !whole.Met
	return q.conflicts, nil
}

// takeConflict notes a conflict of the failed whole, and returns what is left without its cause.
func (q *inquiry) takeConflict(whole trial) (trial, error) {
	// A window of more than half the whole would save nothing.
	failed, isLocal, err := q.localise(whole, nil, len(whole.equations)/2)
	if err != nil {
		return whole, err
	}
	if !isLocal {
		failed = whole
	}
	conflict, core, err := q.describe(failed)
	if err != nil {
		return whole, err
	}
	rest, err := q.remedy(&conflict, core, whole)
	if err != nil {
		return whole, err
	}
	q.note(conflict)
	// A third local conflict suggests many, too many to solve the whole for each.
	if isLocal && !rest.Met && len(q.conflicts) > 1 {
		return q.harvest(rest)
	}
	return rest, nil
}

func (q *inquiry) mayGoOn() bool { return q.hasBudget() && len(q.conflicts) < mostConflicts }

// note keeps a conflict, unless another already marks the same constraint.
func (q *inquiry) note(conflict model.Conflict) {
	if !slices.ContainsFunc(q.conflicts, func(c model.Conflict) bool { return c.Blamed() == conflict.Blamed() }) {
		q.conflicts = append(q.conflicts, conflict)
	}
}

// harvest takes a conflict from each place where the misfit is large, and only
// then solves the whole again.
func (q *inquiry) harvest(whole trial) (trial, error) {
	var aside []int32
	// The residuals of unseen are struck out as their places are looked at.
	unseen := whole
	unseen.Residual = slices.Clone(whole.Residual)
	// A lesser misfit may be only the echo of a large one nearby.
	large := whole.Misfit.Size / 2
	for unseen.Misfit.Size > large && q.mayGoOn() {
		near, found, err := q.localise(unseen, aside, windowGrowth*firstWindow)
		if err != nil {
			return whole, err
		}
		seen := []int32{unseen.worst()}
		if found {
			core, err := q.noteLocal(near)
			if err != nil {
				return whole, err
			}
			aside = append(aside, q.worstDrawn(core))
			seen = append(seen, core.equations...)
		}
		for _, e := range seen {
			clear(whole.system.RowsOf(unseen.Residual, whole.index(e)))
		}
		unseen.Misfit = whole.system.Worst(unseen.Residual)
	}
	if aside == nil {
		return whole, nil
	}
	return q.try(without(whole.equations, aside...))
}

// noteLocal notes the conflict of a failing set without a look at the whole, and returns its core.
func (q *inquiry) noteLocal(failed trial) (trial, error) {
	conflict, core, err := q.describe(failed)
	if err != nil {
		return core, err
	}
	conflict.Fit, err = q.fit(core, core.last())
	q.note(conflict)
	return core, err
}

// describe reduces a failing set to its core, and returns that with its conflict.
func (q *inquiry) describe(failed trial) (model.Conflict, trial, error) {
	core, irreducible, err := q.reduce(failed)
	if err != nil {
		return model.Conflict{}, core, err
	}
	conflict := model.Conflict{
		Irreducible:   irreducible,
		Settled:       core.Settled,
		Collapses:     core.collapses(),
		Misfit:        core.Misfit.Size * q.system.Scale,
		MisfitIsAngle: core.Misfit.IsAngle,
		Worst:         q.system.Equations[core.worst()].Constraint,
		Remedy:        -1,
	}
	if conflict.MisfitIsAngle {
		conflict.Misfit = core.Misfit.Size * degreesPerRadian
	}
	for _, e := range core.equations {
		conflict.Constraints = append(conflict.Constraints, q.system.Equations[e].Constraint)
	}
	return conflict, core, nil
}
