package fix

import (
	"context"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/internal/constraint"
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
)

// Repair deletes constraints that are proved redundant.
// It analyses the file again, and keeps only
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
	try(redundant)
	if len(kept) == 0 || ctx.Err() != nil {
		return Rewrite{}, ctx.Err()
	}
	edits := f.deletion(kept)
	return Rewrite{Changed: len(kept), Edits: edits, Source: f.file.Apply(edits)}, nil
}

// IsSafe reports whether --fix would delete these constraints, which are proved
// redundant. It tries where something beyond that proof could go wrong.
func (f *Fixer) IsSafe(ctx context.Context, constraints []int) bool {
	if !f.isWhole() {
		return false
	}
	risky := f.layout().hasDrops || slices.ContainsFunc(constraints, f.MayHoldParallel) || f.greatestMove() > f.model.Tolerance
	for _, e := range f.model.Expectations {
		if e.Subject == "redundant" && e.Count > 0 {
			return false
		}
		risky = risky || e.Subject != "rigid" && e.Subject != "flexes" && e.Subject != "redundant"
	}
	return !risky || f.IsSmall() && f.survivesDeleting(ctx, constraints)
}

// IsSmall reports whether a quick fix may cost an analysis of the model.
func (f *Fixer) IsSmall() bool { return len(f.model.Constraints) <= smallModel }

// MayHoldParallel reports whether c could be a link in the chain that makes a distance valid.
func (f *Fixer) MayHoldParallel(c int) bool {
	return constraint.HoldsParallel(&f.model.Constraints[c]) && f.layout().hasGaps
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
	for g := range f.model.Geometries {
		if f.model.Geometries[g].IsPoint() && floats.Distance(f.facts.Pose(g).At, after.facts.Pose(g).At, 2) > slack {
			return false
		}
	}
	return true
}

// greatestMove is how far the solver took any point from where it is drawn.
func greatestMove(facts *analysis.Facts) float64 {
	most := 0.0
	for g := range facts.Model.Geometries {
		if drawn := &facts.Model.Geometries[g]; drawn.IsPoint() {
			most = max(most, floats.Distance(drawn.At, facts.Pose(g).At, 2))
		}
	}
	return most
}
