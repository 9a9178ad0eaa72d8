package build

import (
	"math"
	"slices"

	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/vector"
)

// A dropKey is the same for constraints with one keyword and the same operands in
// any order. A few others share it too, so it only narrows the search.
type dropKey struct {
	keyword            string
	least, most, total int
}

func keyOf(c *model.Constraint) dropKey {
	operands := constraint.AsWritten(c)
	key := dropKey{keyword: c.Keyword, least: slices.Min(operands), most: slices.Max(operands)}
	for _, g := range operands {
		key.total += g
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
		case !matches(wanted, &b.model.Constraints[c], b.model):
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
func matches(wanted, c *model.Constraint, m *model.Model) bool {
	if !slices.Equal(wanted.Axes, c.Axes) || wanted.Stated && !sameValue(wanted, c, m) {
		return false
	}
	if wanted.Joint != nil && !wanted.Joint.Names(c.Joint, dropSlack) {
		return false
	}
	if wanted.Shift == nil && c.Shift == nil {
		return constraint.SameOperands(wanted, c, m.Geometries)
	}
	// A bar to a copy, read from its other end, has the opposite shift.
	forwards := slices.Equal(wanted.Operands, c.Operands)
	backwards := slices.Equal(wanted.Operands, []int{c.Operands[1], c.Operands[0]})
	return forwards && sameShift(wanted.Shift, c.Shift, 1, m.Cone) || backwards && sameShift(wanted.Shift, c.Shift, -1, m.Cone)
}

// dropSlack is the relative error up to which a drop's value is a constraint's. It
// passes the twelve digits with which a fix writes a value.
const dropSlack = 1e-9

func sameValue(x, y *model.Constraint, m *model.Model) bool {
	if constraint.HasFormula(x) || constraint.HasFormula(y) {
		return constraint.SameFormula(x, y, m.Geometries, dropSlack)
	}
	if x.Stated != y.Stated || math.Abs(x.Value-y.Value) > dropSlack*math.Abs(x.Value) {
		return false
	}
	return x.Vector == nil || vector.AcuteAngle(x.Vector, y.Vector) <= dropSlack
}
