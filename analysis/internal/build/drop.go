package build

import (
	"math"
	"slices"

	"riglint/grammar"
	"riglint/internal/model"
)

// A dropKey is the same for constraints that differ at most in their values,
// axes and shifts, and in the order of their operands.
type dropKey struct {
	keyword            string
	low, high, between int
}

func keyOf(c *model.Constraint) dropKey {
	first, last := c.Operands[0], c.Operands[len(c.Operands)-1]
	key := dropKey{c.Keyword, min(first, last), max(first, last), -len(c.Operands)}
	if len(c.Operands) == 3 {
		key.between = c.Operands[1]
	}
	return key
}

// dropIndex lists the constraints by key. It is filled only as drops need it.
type dropIndex struct {
	byKey   map[dropKey][]int
	indexed int
}

func (d *dropIndex) update(constraints []model.Constraint) {
	if d.byKey == nil {
		d.byKey = map[dropKey][]int{}
	}
	for ; d.indexed < len(constraints); d.indexed++ {
		key := keyOf(&constraints[d.indexed])
		d.byKey[key] = append(d.byKey[key], d.indexed)
	}
}

func (b *builder) drop(s *grammar.Constraint) bool {
	b.drops.update(b.model.Constraints)
	return b.readConstraints(s, func(c model.Constraint) bool { return b.dropOne(&c) })
}

// dropOne removes the last constraint that matches.
func (b *builder) dropOne(wanted *model.Constraint) bool {
	key := keyOf(wanted)
	candidates := b.drops.byKey[key]
	written := -1
	for i, c := range slices.Backward(candidates) {
		b.work++
		switch {
		case !matches(wanted, &b.model.Constraints[c], b.model.Cone):
		case !b.makings[c].droppable:
			written = c
		default:
			b.makings[c].removed = true
			b.drops.byKey[key] = slices.Delete(candidates, i, i+1)
			return true
		}
	}
	if written >= 0 {
		b.report(dropOfWritten, wanted.Span, b.model.Source(wanted)).relate(b.model.Constraints[written].Span, writtenHere)
	} else if p := b.report(nothingToDrop, wanted.Span, b.model.Source(wanted)); p != nil {
		p.excusedBy = wanted.Operands
	}
	return false
}

// matches compares two constraints of the same key. A value counts only if wanted states one.
func matches(wanted, c *model.Constraint, cone int) bool {
	if !slices.Equal(wanted.Axes, c.Axes) || wanted.Stated && !sameValue(wanted, c) {
		return false
	}
	forwards, backwards := wanted.Operands[0] == c.Operands[0], wanted.Operands[0] == c.Operands[len(c.Operands)-1]
	return forwards && sameShift(wanted.Shift, c.Shift, 1, cone) || backwards && sameShift(wanted.Shift, c.Shift, -1, cone)
}

func sameValue(x, y *model.Constraint) bool {
	const slack = 1e-9
	if x.Stated != y.Stated || math.Abs(x.Value-y.Value) > slack*x.Value {
		return false
	}
	return x.Vector == nil || acuteAngle(x.Vector, y.Vector) <= slack
}

func sameShift(x, y []int, sign, cone int) bool {
	if x != nil && y != nil && len(x) != len(y) {
		return false
	}
	for i := range max(len(x), len(y)) {
		gap := 0
		if x != nil {
			gap += x[i]
		}
		if y != nil {
			gap -= sign * y[i]
		}
		if gap != 0 && (cone == 0 || gap%cone != 0) {
			return false
		}
	}
	return true
}
