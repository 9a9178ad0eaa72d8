package solver

import (
	"context"
	"errors"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/internal/model"
)

const (
	// mostConflicts is as many as anyone mends at one go.
	mostConflicts = 100
	// fewFaults is as many as are likely to be slips. More point to a common cause,
	// such as rounding, and do not each repay trials of the whole.
	fewFaults = 3
)

// inquiry finds out why one system fails, by trying sets of its equations. Its
// budget may end at any step, so what it has written down is always true as it stands.
type inquiry struct {
	ctx    context.Context
	system *equations.System
	work   *budget.Budget
	// drawn is where each search starts. scaled is the same as evidence, and has the scaledResidual.
	drawn, scaled  equations.Position
	scaledResidual []float64

	faults []*fault
	// rest is the trial of all but the faults' slips.
	rest trial
}

// fault is one conflict while the inquiry lasts.
type fault struct {
	// slip is the equation that is set aside for it.
	slip int32
	// core is a set that fails, and has the slip.
	core        trial
	irreducible bool
	// cures are the equations without which the rest was met, other slips aside. The likeliest is first.
	cures     []suspect
	redrawing *redrawing
}

// isSureOf reports whether e is the slip, and was seen to cure the conflict. Every set that truly fails then has it.
func (f *fault) isSureOf(e int32) bool {
	return e == f.slip && slices.ContainsFunc(f.cures, func(s suspect) bool { return s.equation == e })
}

func (q *inquiry) isSmall() bool { return q.system.Rows <= smallSystem }

// weighsEach reports whether each fault is worth trials of the whole by itself.
func (q *inquiry) weighsEach() bool {
	return q.system.Rows <= smallTrial || q.isSmall() && len(q.faults) <= fewFaults
}

// inquire explains why the search of s failed. It returns the conflicts, or else
// a solution that it came upon.
func inquire(ctx context.Context, s *equations.System, drawn equations.Position, failed Outcome) (Outcome, []model.Conflict, error) {
	structure, err := s.Structure()
	if err != nil {
		return failed, nil, err
	}
	flops := budget.ConflictFlops + budget.ConflictFactorisations*structure.Work()
	q := &inquiry{ctx: ctx, system: s, drawn: drawn, work: budget.New(ctx, int64(flops))}
	q.scaled = toScale(s, drawn, failed.Position)
	q.scaledResidual = s.Residual(q.scaled)
	err = q.run(trial{Outcome: failed, equations: lists.UpTo[int32](len(s.Equations)), system: s})
	if err != nil && !errors.Is(err, budget.ErrSpent) {
		return failed, nil, err
	}
	if len(q.faults) == 0 && q.rest.Met {
		return q.rest.Outcome, nil, nil
	}
	if len(q.faults) == 0 {
		// The budget ended before any trial did.
		q.faults = []*fault{{slip: q.byDrawing(q.rest.equations)[0], core: q.rest}}
	}
	conflicts, err := q.conflicts()
	return failed, conflicts, err
}

// run sets one slip after another aside until the rest can be met. With that
// solution in hand it looks at each again, asks whether the drawing is to blame,
// and only then pays for the least sets that are still to be found.
func (q *inquiry) run(whole trial) error {
	q.rest = whole
	for !q.rest.Met {
		if len(q.faults) >= mostConflicts {
			return nil
		}
		if err := q.takeFault(); err != nil {
			return err
		}
	}
	if err := q.review(); err != nil {
		return err
	}
	// A travel counts from the drawing, so with another drawing it would be another value.
	if !whole.isBlocked {
		if err := q.blameDrawing(whole); err != nil {
			return err
		}
	}
	for _, f := range q.faults {
		isNew := !f.irreducible && (f.isSureOf(f.slip) || f.redrawing != nil)
		if isNew || !f.core.has(f.slip) {
			if err := q.findCore(f); err != nil {
				return err
			}
		}
	}
	return q.acquit()
}

// takeFault adds a fault of the rest, and sets its slip aside.
func (q *inquiry) takeFault() error {
	failed := q.rest
	suspects, err := q.weigh(failed)
	if err != nil {
		return err
	}
	f := &fault{slip: suspects[0].equation, core: failed, cures: curesAmong(suspects)}
	q.faults = append(q.faults, f)
	// Where every equation was weighed, the first is as good a choice as a core could give.
	if len(f.cures) > 0 || len(suspects) == len(failed.equations) {
		q.rest = suspects[0].rest
		return nil
	}
	// No one equation cures, so there are several slips. A core has one of them.
	if err := q.findCore(f); err != nil {
		return err
	}
	k := slices.IndexFunc(suspects, func(s suspect) bool { return s.equation == f.slip })
	if k >= 0 {
		q.rest = suspects[k].rest
	} else if err := q.setAside(f.slip); err != nil {
		return err
	}
	// With a third conflict there may be many, too many to solve the part for each.
	if !q.rest.Met && len(q.faults) > 1 && !q.weighsEach() {
		return q.harvest()
	}
	return nil
}

func curesAmong(suspects []suspect) []suspect {
	return slices.DeleteFunc(slices.Clone(suspects), func(s suspect) bool { return !s.cures() })
}

// setAside solves the rest again, without some more of its equations.
func (q *inquiry) setAside(slips ...int32) error {
	rest, err := q.tryFrom(without(q.rest.equations, slips...), q.drawn, q.rest.Position)
	if err == nil {
		q.rest = rest
	}
	return err
}

// findCore narrows a fault's core to a neighbourhood of its slip, and reduces that.
func (q *inquiry) findCore(f *fault) error {
	// A window of more than half the set would save nothing.
	near, found, err := q.localise(f.core, f.slip, nil, len(f.core.equations)/2)
	if err != nil {
		return err
	}
	if found {
		f.core = near
	}
	err = q.reduce(f)
	if f.core.has(f.slip) {
		return err
	}
	ranked := q.byDrawing(f.core.equations)
	if f.redrawing != nil && f.redrawing.likely {
		ranked = slices.Concat(f.redrawing.changed, ranked)
	}
	f.slip = ranked[slices.IndexFunc(ranked, f.core.has)]
	return err
}

// harvest takes a fault from each place where the misfit is large, and only
// then solves the rest again.
func (q *inquiry) harvest() error {
	var aside []int32
	// The residuals of unseen are struck out as their places are looked at.
	unseen := q.rest
	unseen.Residual = slices.Clone(unseen.Residual)
	// A lesser misfit may be only the echo of a large one nearby.
	large := unseen.Misfit.Size / 2
	for unseen.Misfit.Size > large && len(q.faults) < mostConflicts {
		near, found, err := q.localise(unseen, unseen.worst(), aside, windowGrowth*firstWindow)
		if err != nil {
			return err
		}
		seen := []int32{unseen.worst()}
		if found {
			f, err := q.takeLocalFault(near)
			if err != nil {
				return err
			}
			aside = append(aside, f.slip)
			seen = append(seen, f.core.equations...)
		}
		for _, e := range seen {
			clear(unseen.system.RowsOf(unseen.Residual, unseen.index(e)))
		}
		unseen.Misfit = unseen.system.Worst(unseen.Residual)
	}
	if aside == nil {
		return nil
	}
	return q.setAside(aside...)
}

// takeLocalFault adds the fault of a failing window, whose slip it judges by that window alone.
func (q *inquiry) takeLocalFault(window trial) (*fault, error) {
	ranked, err := q.byRelief(window)
	if err != nil {
		return nil, err
	}
	f := &fault{slip: ranked[0], core: window}
	q.faults = append(q.faults, f)
	err = q.reduce(f)
	// The core may have no ranked member with a number, and then any member will do.
	ranked = slices.DeleteFunc(ranked, func(e int32) bool { return !q.hasNumber(e) })
	ranked = append(ranked, f.core.equations...)
	f.slip = ranked[slices.IndexFunc(ranked, f.core.has)]
	return f, err
}

// review puts each slip back in turn. One that can then be met was none: the solver
// had been in a false valley, or a later slip was the cause. Where that is cheap, the
// others are weighed again, since with all but one aside each is a sole slip.
func (q *inquiry) review() error {
	for _, f := range slices.Clone(q.faults) {
		restored := with(q.rest.equations, f.slip)
		if !q.isSmall() && !isMet(q.system, q.rest.Position, f.slip) {
			continue
		}
		t, err := q.tryFrom(restored, q.rest.Position, q.drawn)
		if err != nil {
			return err
		}
		if t.Met {
			q.rest = t
			q.faults = slices.DeleteFunc(q.faults, func(other *fault) bool { return other == f })
			continue
		}
		isWeighed := f.isSureOf(f.slip) && slices.Equal(f.core.equations, restored)
		if isWeighed || !q.weighsEach() {
			continue
		}
		if err := q.weighAgain(f, t); err != nil {
			return err
		}
	}
	return nil
}

// weighAgain finds the likeliest slip of failed, which is the rest with the fault's slip.
func (q *inquiry) weighAgain(f *fault, failed trial) error {
	suspects, err := q.weigh(failed)
	if err != nil {
		return err
	}
	f.cures = curesAmong(suspects)
	if !f.isSureOf(f.slip) {
		f.cures = append(f.cures, suspect{equation: f.slip, rest: q.rest, movement: q.movement(q.rest.Position)})
		slices.SortFunc(f.cures, q.compare)
	}
	f.slip = f.cures[0].equation
	q.rest = f.cures[0].rest
	hasOtherSlip := slices.ContainsFunc(f.core.equations, func(e int32) bool { return !failed.has(e) })
	if hasOtherSlip || !f.core.has(f.slip) {
		f.core = failed
		f.irreducible = false
	}
	return nil
}
