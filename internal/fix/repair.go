package fix

import (
	"context"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

const (
	// smallModel is the most constraints for which a quick fix may cost an analysis.
	smallModel = 500
	// A repair may analyse the model leastTrials times, or until it has analysed trialBudget constraints.
	leastTrials, trialBudget = 40, 200_000
	// Two solutions are one shape if no point differs by more than so many tolerances and
	// this share of the solver's greatest move. Both are empirical: less would refuse
	// sound deletions in a mechanism, whose solved position shifts a little with its constraints.
	sameShapeTolerances, sameShapeShare = 10, 0.25
	// sameBodyShare of the extent caps that for a body. It is empirical in the same way.
	sameBodyShare = 0.05
)

// MayFree ends the title of a fix that is not proved to leave the motions as they are.
const MayFree = ", which may free the model"

// Repair deletes constraints that are proved redundant, but never a support: one
// that stops no motion still carries load. It analyses the file again, and keeps only
// deletions that leave its errors, motions, shape and expectations as they were.
// Repairing the new file may find more.
func (f *Fixer) Repair(ctx context.Context, redundant []int) (Rewrite, error) {
	var kept []int
	trials := max(leastTrials, trialBudget/(1+len(f.model.Constraints)))
	// Nearly always all can go at once. Halving finds the few that cannot.
	var try func(batch []int)
	try = func(batch []int) {
		trials--
		if trials < 0 || len(batch) == 0 || ctx.Err() != nil {
			return
		}
		all := slices.Concat(kept, batch)
		if f.survivesDeleting(ctx, all) {
			kept = all
		} else if half := len(batch) / 2; half > 0 {
			try(batch[:half])
			try(batch[half:])
		}
	}
	try(slices.DeleteFunc(slices.Clone(redundant), f.isSupport))
	if len(kept) == 0 || ctx.Err() != nil {
		return Rewrite{}, ctx.Err()
	}
	edits := f.deletion(kept)
	return Rewrite{Changed: len(kept), Edits: edits, Source: f.file.Apply(edits)}, nil
}

// DeleteRedundant deletes constraints that are proved redundant. The fix is Safe if
// Repair would make it. The implication is that of the first.
func (f *Fixer) DeleteRedundant(ctx context.Context, constraints []int, implication model.Implication) []Fix {
	fixes := f.Delete(ctx, constraints, "")
	if len(fixes) == 0 || !f.isWhole() || f.ExpectsRedundancy() || slices.ContainsFunc(constraints, f.isSupport) {
		return fixes
	}
	// Without a constraint that its circuit barely loads, the rest is nearly singular.
	isFirm := len(constraints) == 1 && !slices.ContainsFunc(implication.Reliefs, func(relief model.Relief) bool {
		return relief.Constraint == constraints[0] && !relief.Proved
	})
	isDelicate := f.isDelicate() || slices.ContainsFunc(constraints, f.MayHoldParallel)
	if f.IsSmall() && (isDelicate || !isFirm) {
		fixes[0].Safe = f.survivesDeleting(ctx, constraints)
	} else {
		fixes[0].Safe = !isDelicate
	}
	return fixes
}

// ExpectsRedundancy reports whether the author means some constraints to be spare. Only they know which.
func (f *Fixer) ExpectsRedundancy() bool {
	return slices.ContainsFunc(f.model.Expectations, func(e analysis.Expectation) bool {
		return e.Subject == "redundant" && e.Count > 0
	})
}

// isDelicate reports whether an edit that keeps the motions could still do harm: leave
// a drop with nothing to drop, lead the solver elsewhere, change what a tangency
// or a radius means, or break an expectation.
func (f *Fixer) isDelicate() bool {
	return f.layout().hasDrops || f.layout().borrows || f.greatestMove() > f.model.Tolerance ||
		slices.ContainsFunc(f.model.Expectations, func(e analysis.Expectation) bool {
			return e.Subject != "rigid" && e.Subject != "flexes" && e.Subject != "dof" && e.Subject != "redundant"
		})
}

func (f *Fixer) isSupport(c int) bool { return f.model.Constraints[c].Fixes() }

// IsSmall reports whether a quick fix may cost an analysis of the model.
func (f *Fixer) IsSmall() bool { return len(f.model.Constraints) <= smallModel }

// MayHoldParallel reports whether c could be a link in the chain that makes a distance valid.
func (f *Fixer) MayHoldParallel(c int) bool {
	return constraint.MayHoldParallel(&f.model.Constraints[c]) && f.layout().hasGaps
}

func (f *Fixer) survivesDeleting(ctx context.Context, constraints []int) bool {
	after, same := f.keepsBehaviour(ctx, f.deletion(constraints))
	return same && len(after.model.Constraints) == len(f.model.Constraints)-len(constraints)
}

// keepsBehaviour reports whether the model still stands, moves and meets its expectations as before.
func (f *Fixer) keepsBehaviour(ctx context.Context, edits []Edit) (*Fixer, bool) {
	after, err := f.tried(ctx, edits)
	if err != nil || !after.isWhole() || len(after.model.Geometries) != len(f.model.Geometries) ||
		!f.judge(ctx, after.file, after.program, after.facts) {
		return nil, false
	}
	was, is := f.facts, after.facts
	return after, is.Flexes == was.Flexes && is.RigidMotions == was.RigidMotions && is.Motion == was.Motion &&
		maps.Equal(freedomsByVerdict(is), freedomsByVerdict(was)) && len(is.Weaknesses) <= len(was.Weaknesses) &&
		f.hasSameShape(after)
}

func freedomsByVerdict(facts *analysis.Facts) map[analysis.Verdict]int {
	freedoms := map[analysis.Verdict]int{}
	for _, m := range facts.Mechanisms {
		freedoms[m.Verdict] += m.Freedoms
	}
	return freedoms
}

// hasSameShape guards against a rough drawing that, with one constraint less,
// solves to another of its shapes. That would differ by about as much as the solver moves.
func (f *Fixer) hasSameShape(after *Fixer) bool {
	slack := sameShapeTolerances*f.model.Tolerance + sameShapeShare*f.greatestMove()
	// A travel may take a body far, and leaves no doubt where to. So the move earns it no more than this.
	bodySlack := min(slack, sameShapeTolerances*f.model.Tolerance+sameBodyShare*f.model.Extent)
	for g := range f.model.Geometries {
		if f.model.Geometries[g].IsPoint() && floats.Distance(f.facts.Pose(g).At, after.facts.Pose(g).At, 2) > slack {
			return false
		}
		if isBody(f.model, g) && apart(placementOf(f.facts, g), placementOf(after.facts, g), f.model.Extent) > bodySlack {
			return false
		}
	}
	return true
}

// greatestMove is how far the solver took any point or body from where it is drawn.
func greatestMove(facts *analysis.Facts) float64 {
	most := 0.0
	for g := range facts.Model.Geometries {
		if drawn := &facts.Model.Geometries[g]; drawn.IsPoint() {
			most = max(most, floats.Distance(drawn.At, facts.Pose(g).At, 2))
		}
		if drawn := &facts.Model.Geometries[g]; isBody(facts.Model, g) {
			unmoved := shape.PlacementOf(drawn, analysis.Pose{At: drawn.At})
			most = max(most, apart(unmoved, placementOf(facts, g), facts.Model.Extent))
		}
	}
	return most
}

func isBody(m *analysis.Model, g int) bool { return shape.Offers(&m.Geometries[g], shape.AsBody) }

func placementOf(facts *analysis.Facts, body int) shape.Placement {
	return shape.PlacementOf(&facts.Model.Geometries[body], facts.Pose(body))
}

// apart is how differently two placements put the places within a reach of a body's origin.
// Their origins need not be drawn alike, since an origin depends on the body's joints.
func apart(a, b shape.Placement, reach float64) (most float64) {
	for _, offset := range []r3.Vec{{}, {X: reach}, {Y: reach}, {Z: reach}} {
		place := r3.Add(a.Home, offset)
		most = max(most, r3.Norm(r3.Sub(a.Place(place), b.Place(place))))
	}
	return most
}
