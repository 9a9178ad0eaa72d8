package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

const (
	// mostAims is how often the sides are taken afresh from where a descent ended.
	// A descent from a wrong side mostly ends on the right one, so few are needed.
	mostAims = 3
	// redrawnOdds is how many times further from the drawing than the likeliest
	// slip's a position may be, and still be the likelier. It is above 1 because such
	// a position meets one more equation. The value is empirical.
	redrawnOdds = 3
	// shakesPerSpread is how many drawings are made at each of drawnSpreads.
	shakesPerSpread = 3
)

// redrawing is a position that meets the values of a failed trial, on other sides than are drawn.
type redrawing struct {
	position equations.Position
	// system is aimed at the position, and changed lists the equations that this alters.
	system   *equations.System
	changed  []int32
	movement float64
	likely   bool
}

// hasSide reports whether the drawing may choose a side for a constraint, but not its value.
func hasSide(c *model.Constraint) bool { return c.Stated && !c.Fixes() }

// blameDrawing looks for a redrawing that answers every fault, as where one point
// on the wrong side reverses several angles, and failing that for one for each.
func (q *inquiry) blameDrawing(whole trial) error {
	if len(q.faults) == 0 {
		return nil
	}
	found, err := q.redraw(whole, q.faults)
	if err != nil {
		return err
	}
	switch {
	case found != nil && q.isUndrawn(found.changed):
		// Chance chose these sides, so any will do.
		q.system.Aim(found.position, hasSide)
		q.faults = nil
		q.rest.Position = found.position
		return nil
	case found != nil && len(q.faults) == 1:
		q.faults[0].adopt(found)
		return nil
	case found != nil && found.likely:
		merged := &fault{slip: found.changed[0], core: whole}
		merged.adopt(found)
		q.faults = []*fault{merged}
		return nil
	case len(q.faults) == 1 || !q.weighsEach():
		return nil
	}
	for _, f := range q.faults {
		if err := q.blameDrawingFor(f); err != nil {
			return err
		}
	}
	return nil
}

// blameDrawingFor looks for a redrawing that answers one of several faults, with the others' slips aside.
func (q *inquiry) blameDrawingFor(f *fault) error {
	failed, err := q.tryFrom(with(q.rest.equations, f.slip), q.rest.Position)
	if err != nil {
		return err
	}
	found, err := q.redraw(failed, []*fault{f})
	if err != nil || found == nil {
		return err
	}
	f.redrawing = found
	if !found.likely || slices.Contains(found.changed, f.slip) {
		return nil
	}
	// A misdrawn equation can take the slip's place only if the rest is met without it instead.
	found.likely = false
	for _, cure := range f.cures {
		if !slices.Contains(found.changed, cure.equation) || !f.core.has(cure.equation) {
			continue
		}
		rest, err := q.tryFrom(without(failed.equations, cure.equation), cure.rest.Position)
		if err != nil {
			return err
		}
		if rest.Met {
			found.likely = true
			f.slip = cure.equation
			q.rest = rest
			break
		}
	}
	return nil
}

// adopt gives a sole fault its redrawing and, if that is the likelier cause, a slip that it changes.
func (f *fault) adopt(found *redrawing) {
	f.redrawing = found
	if !found.likely || slices.Contains(found.changed, f.slip) {
		return
	}
	f.slip = found.changed[0]
	for _, cure := range slices.Backward(f.cures) {
		if slices.Contains(found.changed, cure.equation) {
			f.slip = cure.equation
		}
	}
}

// isUndrawn reports whether each of the equations has a point without coordinates.
func (q *inquiry) isUndrawn(set []int32) bool {
	return !slices.ContainsFunc(set, func(e int32) bool { return !slices.ContainsFunc(q.system.Equations[e].Operands(), q.isGeneral) })
}

// redraw returns the redrawing of a failed trial that is nearest to the drawing, or nil.
//
// It needs to know no kind of constraint. It takes other positions for the drawing,
// lets each equation aim at its side there, and solves. The best such positions are
// the solutions without the slips, where a constraint that the others determine
// already lies on its true side.
func (q *inquiry) redraw(failed trial, faults []*fault) (*redrawing, error) {
	starts := []equations.Position{q.rest.Position, failed.Position}
	for _, f := range faults {
		for _, cure := range f.cures {
			starts = append(starts, cure.rest.Position)
		}
	}
	if q.isSmall() {
		rng := sparse.Seeded(1)
		for _, spread := range slices.Repeat(drawnSpreads[1:], shakesPerSpread) {
			starts = append(starts, q.system.Move(q.drawn, spread, q.system.Jitter(rng)))
		}
	}
	var best *redrawing
	for _, start := range starts {
		found, err := q.solveAsDrawnAt(failed, start)
		if err != nil {
			return nil, err
		}
		if found != nil && (best == nil || found.movement < clearlyLess*best.movement) {
			best = found
		}
	}
	if best == nil {
		return nil, nil
	}
	return best, q.judge(best, failed)
}

// solveAsDrawnAt solves a failed trial's equations with the sides that they have at x. It returns
// nil if that fails, or if they are the drawn sides.
func (q *inquiry) solveAsDrawnAt(failed trial, x equations.Position) (*redrawing, error) {
	s := q.only(failed.equations)
	for range mostAims {
		before := s.Residual(x)
		s.Aim(x, hasSide)
		if floats.EqualApprox(before, s.Residual(x), s.Tolerance*s.Shortest()) {
			return nil, nil
		}
		d := q.descent(s, x)
		d.Iterations = briefIterations
		out, err := d.runHastily(q.ctx, x)
		if err != nil {
			return nil, err
		}
		x = out.Position
		if !out.Met {
			continue
		}
		x, err = d.approach(q.ctx, x, q.drawn)
		if err != nil {
			return nil, err
		}
		changed := slices.DeleteFunc(slices.Clone(failed.equations), func(e int32) bool { return isMet(q.system, x, e) })
		if len(changed) == 0 {
			return nil, nil
		}
		return &redrawing{position: x, system: s, changed: changed, movement: q.movement(x)}, nil
	}
	return nil, nil
}

// judge decides whether a redrawing is likelier than the slips. It is if it lies about
// as near to the drawing, or if it meets a redundant value, which a slip would do only by chance.
func (q *inquiry) judge(r *redrawing, failed trial) error {
	r.likely = r.movement <= redrawnOdds*q.movement(q.rest.Position)
	d := q.descent(r.system, r.position)
	if err := d.linearise(q.ctx, r.position, slideDamping); err != nil {
		return err
	}
	for _, e := range r.changed {
		row := r.system.Equations[failed.index(e)].Row
		r.likely = r.likely || d.redundancy(row) > leastRedundancy
	}
	return nil
}

// describeRedrawing puts a redrawing in the model's terms.
func (q *inquiry) describeRedrawing(r *redrawing) *model.Redrawing {
	s := q.system
	described := &model.Redrawing{Likely: r.likely}
	for _, e := range r.changed {
		c := s.Equations[e].Constraint
		if q.isSupplement(r.position, int(e)) {
			described.Supplements = append(described.Supplements, c)
		} else {
			described.Reversed = append(described.Reversed, c)
		}
	}
	for g := range s.Geometries {
		described.Geometries = append(described.Geometries, s.Geometries[g].Index)
		described.Poses = append(described.Poses, s.Pose(r.position, g))
	}
	return described
}

// isSupplement reports whether an angle, read as it is drawn, is nearer at x to the supplement
// of its value than to that value. A change of sense alone would leave the reading as it is.
func (q *inquiry) isSupplement(x equations.Position, e int) bool {
	const straight = 180
	// A formula chose its supplement for good when it was decided.
	if !q.system.IsAngle(e) || q.system.Constraint(e).Formula != nil {
		return false
	}
	stated := q.system.Constraint(e).Value
	reading := q.system.Value(x, e)[0]
	return math.Abs(straight-stated-reading) < math.Abs(stated-reading)
}
