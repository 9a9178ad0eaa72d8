package solver

import (
	"slices"

	"riglint/internal/model"
)

// fadingWeights let go of an equation in steps, each of which starts near its own solution.
var fadingWeights = []float64{0.1, 0.01, 0.001, 0}

// remedy finds the values that would fit, and returns the whole less the member
// whose absence helps it most.
func (q *inquiry) remedy(conflict *model.Conflict, core, whole trial) (rest trial, err error) {
	for k, e := range q.suspects(core, whole) {
		if len(whole.equations) == 1 {
			rest.Met = true
			break
		}
		attempt, err := q.try(without(whole.equations, e))
		if err != nil {
			return rest, err
		}
		if k == 0 || attempt.Met || attempt.isBetterThan(rest.Outcome) {
			rest = attempt
		}
		if !attempt.Met {
			continue
		}
		conflict.Remedy = q.system.Equations[e].Constraint
		conflict.RemedyFit, err = q.fit(whole, e)
		if err != nil || e == core.last() {
			conflict.Fit = conflict.RemedyFit
			return rest, err
		}
		break
	}
	conflict.Fit, err = q.fit(core, core.last())
	return rest, err
}

// suspects lists the members of a core that are worth a trial of the whole: the
// last, the one that is most strained, and the one that is furthest from its drawing.
func (q *inquiry) suspects(core, whole trial) []int32 {
	suspects := []int32{core.last()}
	for _, e := range []int32{whole.worst(), q.worstDrawn(core)} {
		if slices.Contains(core.equations, e) && !slices.Contains(suspects, e) {
			suspects = append(suspects, e)
		}
	}
	return suspects
}

// worstDrawn returns the member that the drawing is furthest from meeting.
func (q *inquiry) worstDrawn(t trial) int32 {
	sub, x := q.restrict(t.equations)
	return t.equations[sub.Worst(sub.Residual(x)).Equation]
}

// fit returns the value of e, nearest its own, that the others of a failed trial
// allow. It lets e pull more and more weakly, and then not at all: a penalty
// method, whose limit is the solution of the others that strains e least.
func (q *inquiry) fit(failed trial, e int32) ([]float64, error) {
	s := failed.system
	k := failed.index(e)
	if c := s.Constraint(k); c.Relation || c.Fixes() {
		return nil, nil
	}
	x := failed.Position
	if failed.collapses() {
		// Nothing pulls a collapse apart again.
		_, x = q.restrict(failed.equations)
	}
	weights := []float64{0}
	if s.Rows <= smallSystem && !failed.collapses() {
		weights = fadingWeights
	}
	d := NewDescent(s, x)
	d.Weights = slices.Repeat([]float64{1}, s.Rows)
	met := false
	for _, weight := range weights {
		d.setWeight(k, weight)
		out, err := d.Run(q.ctx, x)
		if err != nil {
			return nil, err
		}
		x = out.Position
		met = out.Met
	}
	q.work.SpendFlops(d.Work)
	if !met || s.Collapsed(x) >= 0 || s.Crossed(x, k) {
		return nil, nil
	}
	return s.Value(x, k), nil
}
