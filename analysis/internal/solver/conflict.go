package solver

import (
	"context"
	"errors"
	"math"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// degreesPerRadian converts a misfit to the file's unit of angle.
const degreesPerRadian = 180 / math.Pi

// fadingWeights let go of an equation in steps, each of which starts near its own solution.
var fadingWeights = []float64{0.1, 0.01, 0.001, 0}

// conflicts puts the faults in the model's terms.
func (q *inquiry) conflicts() ([]model.Conflict, error) {
	var conflicts []model.Conflict
	for _, f := range q.faults {
		conflict := q.describe(f)
		fit, err := q.nearestFit(f.core, f.core.last())
		if err != nil && !errors.Is(err, budget.ErrSpent) {
			return nil, err
		}
		conflict.Fit = fit
		if err := q.tightenFits(&conflict, f); err != nil && !errors.Is(err, budget.ErrSpent) {
			return nil, err
		}
		conflicts = append(conflicts, conflict)
	}
	slices.SortStableFunc(conflicts, func(a, b model.Conflict) int { return a.Blamed() - b.Blamed() })
	conflicts[len(conflicts)-1].More = !q.rest.Met
	return conflicts, nil
}

func (q *inquiry) describe(f *fault) model.Conflict {
	constraintOf := func(e int32) int { return q.system.Equations[e].Constraint }
	conflict := model.Conflict{
		Slip:          constraintOf(f.slip),
		Irreducible:   f.irreducible,
		Settled:       f.core.Settled,
		Collapses:     f.core.collapses(),
		Misfit:        f.core.Misfit.Size * q.system.Scale,
		MisfitIsAngle: f.core.Misfit.IsAngle,
		Worst:         constraintOf(f.core.worst()),
		Remedy:        -1,
	}
	if conflict.MisfitIsAngle {
		conflict.Misfit = f.core.Misfit.Size * degreesPerRadian
	}
	for _, e := range f.core.equations {
		conflict.Constraints = append(conflict.Constraints, constraintOf(e))
	}
	// The values of several slips are read at one position, so that they also fit together.
	lacksOnlySlips := len(q.rest.equations)+len(q.faults) == len(q.system.Equations)
	if q.rest.Met && lacksOnlySlips && !q.rest.has(f.slip) {
		conflict.Remedy = conflict.Slip
		conflict.RemedyFit = q.valueAt(q.rest.Position, f.slip)
	}
	for _, cure := range f.cures {
		fit := q.valueAt(cure.rest.Position, cure.equation)
		switch {
		case cure.equation != f.slip && f.core.has(cure.equation):
			conflict.Alternatives = append(conflict.Alternatives, model.Alternative{Constraint: constraintOf(cure.equation), Fit: fit})
		case cure.equation == f.slip && conflict.Remedy < 0:
			conflict.Remedy = conflict.Slip
			conflict.RemedyFit = fit
		}
	}
	if f.redrawing != nil {
		conflict.Redrawing = q.describeRedrawing(f.redrawing)
	}
	return conflict
}

// valueAt returns the value that would hold equation e as it is at x, or nil.
func (q *inquiry) valueAt(x equations.Position, e int32) []float64 {
	return newValue(q.system, q.drawn, q.drivenOn(q.system, x, int(e)), int(e))
}

// drivenOn takes a position that meets all but equation e of s as far towards its value as
// it goes, if that is a travel. It returns x where it cannot, or where the budget is spent.
func (q *inquiry) drivenOn(s *equations.System, x equations.Position, e int) equations.Position {
	d := q.descent(s, x)
	drivers := d.drivers(x)
	if !slices.Contains(drivers, s.Equations[e].Row) {
		return x
	}
	out, err := d.drive(q.ctx, x, []int{s.Equations[e].Row}, true)
	if err != nil || !out.isBlocked {
		return x
	}
	return out.Position
}

// newValue returns what equation e of s measures at x. It is nil if that is the value
// that e already has, or if the drawing would give it another side than it has at x.
func newValue(s *equations.System, drawn, x equations.Position, e int) []float64 {
	if c := s.Constraint(e); c.Relation || c.Fixes() || isMet(s, x, int32(e)) {
		return nil
	}
	value := s.Value(x, e)
	if value == nil {
		return nil
	}
	if constraint.HasFormula(s.Constraint(e)) {
		// No number takes the place of a formula, so there is no side to lose.
		return value
	}
	restated, y := s.Restated(e, value, drawn, x)
	if !isMet(restated, y, 0) {
		return nil
	}
	return value
}

// nearestFit returns the value of e, nearest its own, that the others of a failed
// trial allow. It lets e pull more and more weakly, and then not at all: a penalty
// method, whose limit is the solution of the others that strains e least.
func (q *inquiry) nearestFit(failed trial, e int32) ([]float64, error) {
	s := failed.system
	k := failed.index(e)
	_, drawn := q.cutOut(failed.equations)
	if len(s.Geometries) == len(q.system.Geometries) {
		drawn = q.drawn
	}
	x := failed.Position
	weights := []float64{0}
	switch {
	case failed.collapses():
		// Nothing pulls a collapse apart again.
		x = drawn
	case failed.isBlocked:
		// Even a weak pull could tear the mechanism past its limit.
	case s.Rows <= smallSystem || s.Equations[k].Kind().Sense != constraint.Exactly:
		weights = fadingWeights
	}
	d := q.descent(s, x)
	d.Weights = slices.Repeat([]float64{1}, s.Rows)
	met := false
	for _, weight := range weights {
		d.setWeight(k, weight)
		run := d.runApart
		if failed.isBlocked {
			run = func(ctx context.Context, x equations.Position) (Outcome, error) { return d.search(ctx, x, true) }
		}
		out, err := run(q.ctx, x)
		if err != nil {
			return nil, err
		}
		x = out.Position
		met = out.Met
	}
	if !met {
		return nil, nil
	}
	return newValue(s, drawn, x, k), nil
}

// tightenFits gives a sole conflict's cables and struts the lengths that just reach. A solution
// without one of them has some length that would do, but no reason to have the nearest.
func (q *inquiry) tightenFits(conflict *model.Conflict, f *fault) error {
	if len(q.faults) > 1 {
		return nil
	}
	for _, cure := range f.cures {
		equation := &q.system.Equations[cure.equation]
		fit := &conflict.RemedyFit
		if k := slices.IndexFunc(conflict.Alternatives, func(a model.Alternative) bool { return a.Constraint == equation.Constraint }); k >= 0 {
			fit = &conflict.Alternatives[k].Fit
		} else if conflict.Remedy != equation.Constraint {
			continue
		}
		if equation.Kind().Sense == constraint.Exactly {
			continue
		}
		failed, err := q.tryFrom(with(cure.rest.equations, cure.equation), cure.rest.Position)
		if err != nil {
			return err
		}
		nearest, err := q.nearestFit(failed, cure.equation)
		if err != nil {
			return err
		}
		if nearest != nil {
			*fit = nearest
		}
	}
	return nil
}
