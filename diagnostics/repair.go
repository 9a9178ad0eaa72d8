package diagnostics

import (
	"context"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
)

// Rewrite is a change to a whole file.
type Rewrite struct {
	// Changed counts the constraints deleted, or the positions rewritten. If it
	// is 0 there are no Edits and no Source.
	Changed int
	Edits   []Edit
	// Source is the file after the edits, in its own encoding.
	Source []byte
	// Notes say what was left as it was, and why.
	Notes []string
}

const (
	// smallModel is the most constraints for which a quick fix may cost an analysis.
	smallModel = 500
	// A repair may analyse the model leastTrials times, or until it has analysed trialBudget constraints.
	leastTrials, trialBudget = 40, 200_000
)

// Repair deletes the constraints that are proved redundant and not silenced,
// past the cap on findings too. It analyses the file again, and keeps only
// deletions that leave its errors, motions, shape and expectations as they were.
// Repairing the new file may find more.
func (r *Result) Repair(ctx context.Context) (Rewrite, error) {
	var kept []int
	trials := max(leastTrials, trialBudget/(1+len(r.model().Constraints)))
	// Nearly always all can go at once. Halving finds the few that cannot.
	var try func(batch []int)
	try = func(batch []int) {
		if trials--; trials < 0 || len(batch) == 0 || ctx.Err() != nil {
			return
		}
		all := slices.Concat(kept, batch)
		if r.survivesDeleting(ctx, all) {
			kept = all
		} else if half := len(batch) / 2; half > 0 {
			try(batch[:half])
			try(batch[half:])
		}
	}
	try(r.repairable())
	if len(kept) == 0 || ctx.Err() != nil {
		return Rewrite{}, ctx.Err()
	}
	edits := r.deletion(kept)
	return Rewrite{Changed: len(kept), Edits: edits, Source: r.File.Apply(edits)}, nil
}

func (r *Result) repairable() []int {
	silenced := newSilencer(r)
	// Where the author expects some redundancy, only they know which.
	expectsSome := slices.ContainsFunc(r.model().Expectations, func(e analysis.Expectation) bool {
		return e.Subject == "redundant" && e.Count > 0
	})
	if !r.meets(wholeModel) || silenced.skips(redundantRule.Code) || expectsSome {
		return nil
	}
	return slices.DeleteFunc(r.deletable(r.redundancies()), func(c int) bool {
		return silenced.silences(redundantRule.Code, r.model().Constraints[c].Span.Line)
	})
}

// isSafe reports whether --fix would delete these constraints, which are proved
// redundant. It tries where something beyond that proof could go wrong.
func (r *Result) isSafe(ctx context.Context, constraints []int) bool {
	if !r.meets(wholeModel) {
		return false
	}
	risky := r.layout().hasDrops || slices.ContainsFunc(constraints, r.mayHoldParallel) || r.greatestMove() > r.model().Tolerance
	for _, e := range r.model().Expectations {
		if e.Subject == "redundant" && e.Count > 0 {
			return false
		}
		risky = risky || e.Subject != "rigid" && e.Subject != "flexes" && e.Subject != "redundant"
	}
	return !risky || r.isSmall() && r.survivesDeleting(ctx, constraints)
}

func (r *Result) isSmall() bool { return len(r.model().Constraints) <= smallModel }

// mayHoldParallel reports whether c could be a link in the chain that makes a distance valid.
func (r *Result) mayHoldParallel(c int) bool {
	constraint := &r.model().Constraints[c]
	return constraint.Relation && (constraint.Kind == analysis.AxesAligned || constraint.Kind == analysis.AxisAngle) && r.layout().hasGaps
}

func (r *Result) survivesDeleting(ctx context.Context, constraints []int) bool {
	after, same := r.keepsBehaviour(ctx, r.deletion(constraints))
	return same && len(after.model().Constraints) == len(r.model().Constraints)-len(constraints)
}

// edited builds the file as it would be.
func (r *Result) edited(ctx context.Context, edits []Edit) *Result {
	return build(ctx, r.File.Reparse(r.File.Apply(edits)), Options{})
}

// keepsBehaviour reports whether the model still stands, moves and meets its expectations as before.
func (r *Result) keepsBehaviour(ctx context.Context, edits []Edit) (*Result, bool) {
	after := r.edited(ctx, edits)
	if after.Broken() || after.analyze(ctx) != nil || !after.meets(wholeModel) ||
		len(after.model().Geometries) != len(r.model().Geometries) || len(after.failed) != len(r.failed) {
		return nil, false
	}
	for i, failure := range after.failed {
		if failure != nil && r.failed[i] == nil {
			return nil, false
		}
	}
	was, is := r.Facts, after.Facts
	return after, is.Flexes == was.Flexes && is.RigidMotions == was.RigidMotions && is.Motion == was.Motion &&
		maps.Equal(freedomsByVerdict(is), freedomsByVerdict(was)) && len(is.Weaknesses) <= len(was.Weaknesses) &&
		r.hasSameShape(after)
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
func (r *Result) hasSameShape(after *Result) bool {
	slack := 10*r.model().Tolerance + r.greatestMove()/4
	for g := range r.model().Geometries {
		if r.model().Geometries[g].IsPoint() && floats.Distance(r.Facts.Pose(g).At, after.Facts.Pose(g).At, 2) > slack {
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
