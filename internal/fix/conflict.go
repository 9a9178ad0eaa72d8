package fix

import (
	"context"
	"math"
	"slices"
	"sync"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/words"
	"riglint/internal/words/describe"
)

const (
	// Up to fewConflicts in a model of up to fewConstraints, each change is tried
	// by itself. That costs a search for the other conflicts, at every check.
	fewConflicts   = 4
	fewConstraints = 100
	// mostOthersTried is how many other members are offered a fix whose trial may be costly.
	mostOthersTried = 4
	// mostDeletions is how many members are offered for deletion, beyond which a menu is no help.
	mostDeletions = 50
	// roughValue is the share of a value that rounding may take where the others
	// leave it some play. It keeps two or three digits, as a drawing does.
	roughValue = 0.002
	// nearLimit is the share by which a fit may miss the value of a semicircle, for that to be what
	// was meant. Such an arc sweeps within 50 degrees of a half turn. The value is empirical.
	nearLimit = 0.1
)

// FittingValues returns a function that gives the source of a value for a conflict's
// slip, or nothing. Each value was written into the file, which was then built and
// solved from its drawing, and the conflict was gone.
//
// Where there are many conflicts, one trial serves for all: with every slip
// changed, or deleted if it has no value, the file has no conflict.
func (f *Fixer) FittingValues(ctx context.Context) func(analysis.Conflict) string {
	fitTogether := sync.OnceValue(func() bool { return f.fitTogether(ctx) })
	return func(conflict analysis.Conflict) string {
		switch {
		case describe.IsMisdrawn(conflict) || conflict.RemedyFit == nil:
			return ""
		case f.triesEachChange():
			return f.fittingValue(ctx, conflict.Slip, conflict.RemedyFit)
		}
		value := f.valueSource(conflict.Slip, conflict.RemedyFit)
		if len(f.SetValue(conflict.Slip, value)) == 0 || !fitTogether() {
			return ""
		}
		return value
	}
}

// Conflict gives the fixes for a conflict, the likeliest first. The value is the one from FittingValues.
func (f *Fixer) Conflict(ctx context.Context, conflict analysis.Conflict, value string) []Fix {
	redraw := f.redraw(ctx, conflict.Redrawing)
	if conflict.Remedy < 0 && conflict.Redrawing != nil {
		// Several constraints are misdrawn, and to delete one would leave the others.
		return redraw
	}
	own := slices.Concat(f.SetValue(conflict.Slip, value), f.deleteMember(ctx, conflict, conflict.Slip, ""))
	fixes := slices.Concat(redraw, own)
	if !describe.IsMisdrawn(conflict) {
		fixes = slices.Concat(own, redraw, f.otherValues(ctx, conflict))
	}
	for _, other := range f.otherDeletions(conflict) {
		fixes = append(fixes, f.deleteMember(ctx, conflict, other, " instead")...)
	}
	return fixes
}

// otherDeletions lists the members that might go instead of the slip.
func (f *Fixer) otherDeletions(conflict analysis.Conflict) []int {
	others := describe.Without(conflict.Constraints, conflict.Slip)
	most := mostDeletions
	if conflict.Remedy >= 0 {
		// To delete any other member would leave the slip in conflict with what is left.
		others = nil
		for _, other := range conflict.Alternatives {
			others = append(others, other.Constraint)
		}
		if len(f.facts.Conflicts) > 1 {
			most = mostOthersTried
		}
	}
	return others[:min(len(others), most)]
}

// deleteMember deletes a member of a conflict, unless a trial that is cheap enough shows that to be no help.
func (f *Fixer) deleteMember(ctx context.Context, conflict analysis.Conflict, c int, suffix string) []Fix {
	fixes := f.Delete(ctx, []int{c}, suffix)
	isCheap := conflict.Remedy >= 0 && f.triesEachChange() && len(f.model.Constraints) <= fewConstraints
	if len(fixes) > 0 && isCheap && !f.removesConflict(ctx, fixes[0].Edits) {
		return nil
	}
	return fixes
}

// otherValues change a member that is less likely to be the slip.
func (f *Fixer) otherValues(ctx context.Context, conflict analysis.Conflict) (fixes []Fix) {
	if !f.triesEachChange() || !f.IsSmall() {
		return nil
	}
	for _, other := range conflict.Alternatives[:min(len(conflict.Alternatives), mostOthersTried)] {
		fixes = append(fixes, f.SetValue(other.Constraint, f.fittingValue(ctx, other.Constraint, other.Fit))...)
	}
	return fixes
}

func (f *Fixer) triesEachChange() bool {
	conflicts := len(f.facts.Conflicts)
	return conflicts == 1 || conflicts <= fewConflicts && len(f.model.Constraints) <= fewConstraints
}

func (f *Fixer) valueSource(c int, fit []float64) string {
	if fit == nil {
		return ""
	}
	return f.describe.ValueSource(fit, f.facts.Value(c).IsAngle)
}

// fittingValue gives the source of a fit for constraint c if that removes a conflict, with few digits if those do.
func (f *Fixer) fittingValue(ctx context.Context, c int, fit []float64) string {
	value := f.valueSource(c, fit)
	exact := f.SetValue(c, value)
	if len(exact) == 0 {
		return ""
	}
	if limit := f.limitingValue(ctx, c, fit[0]); limit != "" {
		return limit
	}
	// A cable that is rounded up would fit, and hang slack.
	if len(fit) == 1 && !constraint.IsLimit(&f.model.Constraints[c]) && len(f.facts.Conflicts) == 1 && len(f.model.Constraints) <= fewConstraints {
		rough := words.Literal(fit[0], roughValue*fit[0])
		if len(rough) < len(value) && f.solves(ctx, f.edited(ctx, f.SetValue(c, rough)[0].Edits)) {
			return rough
		}
	}
	if f.removesConflict(ctx, exact[0].Edits) {
		return value
	}
	return ""
}

// limitingValue gives the source of a value near the fit that makes an arc a semicircle, if that removes a conflict.
func (f *Fixer) limitingValue(ctx context.Context, c int, fit float64) string {
	limits := constraint.LimitingValues(f.model.Constraints, c)
	near := slices.IndexFunc(limits, func(limit float64) bool { return math.Abs(fit-limit) <= nearLimit*limit })
	if near < 0 {
		return ""
	}
	value := f.valueSource(c, limits[near:near+1])
	if set := f.SetValue(c, value); len(set) == 0 || !f.removesConflict(ctx, set[0].Edits) {
		return ""
	}
	return value
}

// fitTogether reports whether the file can be solved once every conflict's slip has its fit, or is deleted.
func (f *Fixer) fitTogether(ctx context.Context) bool {
	var edits []Edit
	var doomed []int
	for _, conflict := range f.facts.Conflicts {
		if conflict.Remedy < 0 {
			return false
		}
		set := f.SetValue(conflict.Slip, f.valueSource(conflict.Slip, conflict.RemedyFit))
		if len(set) == 0 {
			doomed = append(doomed, conflict.Slip)
		} else {
			edits = append(edits, set[0].Edits...)
		}
	}
	return f.solves(ctx, f.edited(ctx, inOrder(append(edits, f.deletion(doomed)...))))
}

// removesConflict reports whether the file has fewer conflicts after some edits, and no new error.
func (f *Fixer) removesConflict(ctx context.Context, edits []Edit) bool {
	after := f.edited(ctx, edits)
	if len(f.facts.Conflicts) == 1 && f.solves(ctx, after) {
		return true
	}
	// The search for a conflict may yet come upon a solution, so even a sole conflict is worth the count.
	if len(f.model.Constraints) > fewConstraints || !f.isAsSound(after) {
		return false
	}
	facts, err := analysis.Analyze(ctx, after.model)
	return err == nil && len(facts.Conflicts) < len(f.facts.Conflicts)
}

// solves reports whether an edited file has no new error and no conflict.
func (f *Fixer) solves(ctx context.Context, after *Fixer) bool {
	if !f.isAsSound(after) {
		return false
	}
	solvable, err := analysis.Solvable(ctx, after.model)
	return err == nil && solvable
}

func (f *Fixer) isAsSound(after *Fixer) bool {
	return !after.program.Abandoned && len(after.program.Problems) <= len(f.program.Problems)
}
