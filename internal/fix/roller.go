package fix

import (
	"context"

	"riglint/analysis"
	"riglint/internal/syntax"
)

// Rollers turn a pin that partly repeats other constraints into a roller that does not.
func (f *Fixer) Rollers(ctx context.Context, d analysis.Dependency) []Fix {
	c, model := d.Constraint, f.model
	pin := &model.Constraints[c]
	axes := [][]string{1: {"x", "y", "z"}, 2: {"x y", "x z", "y z"}}
	needed := f.describe.Equations(c) - d.Equations
	if !pin.Fixes() || pin.Axes != nil || !model.Geometries[pin.Operands[0]].IsPoint() || model.Dim > 3 || needed == 0 || !f.IsSmall() {
		return nil
	}
	var fixes []Fix
	for _, held := range axes[needed] {
		roller := f.describe.Statement(pin) + " in " + held
		edits := []Edit{insert(pin.Span.Line, pin.Span.End, " in "+held)}
		if line := pin.Span.Line; f.layout().inBlock(line) || len(syntax.ConstraintOf(f.file.Lines[line].Tree).Fix.Operands) > 1 {
			edits = inOrder(append(f.deletion([]int{c}), f.insertAfter(f.layout().outerEnd[line], roller)))
		}
		if after, same := f.keepsBehaviour(ctx, edits); same && after.facts.Redundant < f.facts.Redundant {
			fixes = append(fixes, Fix{Title: "Change to a roller: " + roller, Edits: edits})
		}
	}
	return fixes
}
