package solver

import (
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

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
