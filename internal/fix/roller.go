package fix

import (
	"context"
	"slices"
	"strings"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/syntax"
)

// mostPins is how many pins of one circuit are offered as rollers. More would bury the other fixes.
const mostPins = 12

// Rollers turn each pin of a dependency's circuit into a roller that lets go of an axis
// which the circuit loads. The dependent constraint comes first, and then the last pins.
func (f *Fixer) Rollers(ctx context.Context, d analysis.Dependency, implication model.Implication) []Fix {
	var pins []int
	reliefs := map[int][]model.Relief{}
	for _, relief := range slices.Backward(implication.Reliefs) {
		c := relief.Constraint
		if !f.isPin(c) {
			continue
		}
		if reliefs[c] == nil && c != d.Constraint {
			pins = append(pins, c)
		}
		reliefs[c] = append(reliefs[c], relief)
	}
	fixes := f.narrowRollers(ctx, d)
	for _, pin := range slices.Insert(pins[:min(len(pins), mostPins)], 0, d.Constraint) {
		fixes = append(fixes, f.rollersOf(ctx, pin, reliefs[pin])...)
	}
	return fixes
}

// isPin reports whether constraint c holds a point in all of two or more axes.
func (f *Fixer) isPin(c int) bool {
	pin := &f.model.Constraints[c]
	return pin.Fixes() && f.model.Geometries[pin.Operands[0]].IsPoint() && f.model.Dim > 1 && f.describe.Equations(c) == f.model.Dim
}

// rollersOf offers the reliefs of one pin that are proved or, if none is, all with a warning.
func (f *Fixer) rollersOf(ctx context.Context, pin int, reliefs []model.Relief) []Fix {
	var proved, unproved []Fix
	for _, relief := range reliefs {
		var held []int
		for axis := range f.model.Dim {
			if axis != relief.Equation {
				held = append(held, axis)
			}
		}
		roller := f.roller(pin, held)
		switch {
		case roller.Edits == nil:
		case relief.Proved && (!f.isDelicate() || f.relieves(ctx, roller)):
			proved = append(proved, roller)
		case !f.layout().hasDrops || f.IsSmall() && !f.edited(ctx, roller.Edits).broken():
			roller.Title += MayFree
			unproved = append(unproved, roller)
		}
	}
	if proved != nil {
		return proved
	}
	return unproved
}

// narrowRollers are for a dependent pin that needs only one of three or more axes.
// No one circuit says which, so each is tried.
func (f *Fixer) narrowRollers(ctx context.Context, d analysis.Dependency) (fixes []Fix) {
	if !f.isPin(d.Constraint) || !d.Local || d.Equations == 1 || d.Equations != f.model.Dim-1 {
		return nil
	}
	for axis := range f.model.Dim {
		roller := f.roller(d.Constraint, []int{axis})
		if roller.Edits != nil && f.relieves(ctx, roller) {
			fixes = append(fixes, roller)
		}
	}
	return fixes
}

// roller makes a pin hold only some axes. It has no edits if no drop can single the pin out.
func (f *Fixer) roller(c int, held []int) Fix {
	pin := &f.model.Constraints[c]
	names := make([]string, len(held))
	for i, axis := range held {
		names[i] = constraint.AxisName(axis)
	}
	axes := " in " + strings.Join(names, " ")
	unrestricted := *pin
	unrestricted.Axes = nil
	statement := f.describe.Statement(&unrestricted) + axes
	fix := Fix{Title: "Change to a roller: " + statement}
	line := pin.Span.Line
	written := syntax.ConstraintOf(f.file.Lines[line].Tree).Fix
	if !f.layout().inBlock(line) && len(written.Operands) == 1 && pin.Axes == nil {
		fix.Edits = []Edit{insert(line, pin.Span.End, axes)}
	} else if deletion := f.deletion([]int{c}); deletion != nil {
		fix.Edits = inOrder(append(deletion, f.insertAfter(f.layout().outerEnd[line], statement)))
	}
	return fix
}

// relieves tries whether a roller leaves a small model as it behaves, with less
// redundancy. The answer is kept, since one pin may be in every circuit.
func (f *Fixer) relieves(ctx context.Context, roller Fix) bool {
	if !f.IsSmall() {
		return false
	}
	key := trial{roller.Title, roller.Edits[0]}
	if known, tried := f.relieving.Load(key); tried {
		return known.(bool)
	}
	after, same := f.keepsBehaviour(ctx, roller.Edits)
	relieves := same && after.facts.Redundant < f.facts.Redundant
	if ctx.Err() == nil {
		f.relieving.Store(key, relieves)
	}
	return relieves
}

// trial tells one roller from another.
type trial struct {
	title string
	first Edit
}
