package action

import (
	"cmp"
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/internal/constraint"
)

// Bundles sorts a system's equations into sets of duplicates, and finds the set
// that an operation takes each to. Spelling plays no part. Nor do values: a solved
// model meets them, so constraints of one kind on congruent operands agree in them.
type Bundles struct {
	// Keys has one entry a bundle.
	Keys []Key
	// members lists the equations bundle by bundle, and bundle b begins at begins[b].
	members, begins []int32
	// byOperand[g] is the first bundle whose first operand is g or later.
	byOperand []int32
	system    *equations.System
	// seats has one entry an equation, or is nil.
	seats []Seat
}

// Key is what duplicates share.
type Key struct {
	// Operands are in the standard order of their kind.
	Operands []int32
	Kind     constraint.ID
	// Touches tells a point on a geometry from one at a distance.
	Touches bool
	// Axes has a bit for each of the constraint's axes.
	Axes uint16
	// Seat is where a joint lies, or the joint that a travel holds.
	Seat Seat
	// Signature is what a formula says of the Operands, which are then ascending. It is empty for any other constraint.
	Signature string
	// Slack tells a slack cable or strut from an engaged one, and from one with another gap.
	Slack int32
}

// NewBundles bundles the equations of a system in a solved position. It takes no two joints for duplicates.
func NewBundles(s *equations.System, x equations.Position) *Bundles {
	return NewSeatedBundles(s, x, nil)
}

// NewSeatedBundles is NewBundles where each equation's Seat is known.
// It sorts them by their first operand with a counting sort, and then each
// operand's few by the rest of the key, so that duplicates lie side by side.
func NewSeatedBundles(s *equations.System, x equations.Position, seats []Seat) *Bundles {
	b := &Bundles{system: s, seats: seats, members: make([]int32, len(s.Equations)), Keys: make([]Key, 0, len(s.Equations))}
	keys := make([]Key, len(s.Equations))
	ends := make([]int32, len(s.Geometries)+1)
	// All the operands are cut from one slab. Most constraints have two.
	slab := make([]int32, 0, 2*len(keys))
	for c := range keys {
		first := len(slab)
		slab = append(slab, s.Equations[c].Named()...)
		keys[c] = b.keyOf(s, x, c, slices.Clip(slab[first:]))
		ends[keys[c].Operands[0]+1]++
	}
	for g := range s.Geometries {
		ends[g+1] += ends[g]
	}
	for c, key := range keys {
		b.members[ends[key.Operands[0]]] = int32(c)
		ends[key.Operands[0]]++
	}
	// Filling has moved each entry of ends from its run's beginning to its end.
	var begin int32
	for _, end := range ends {
		b.byOperand = append(b.byOperand, int32(len(b.Keys)))
		slices.SortStableFunc(b.members[begin:end], func(p, q int32) int { return compare(keys[p], keys[q]) })
		for ; begin < end; begin++ {
			if key := keys[b.members[begin]]; len(b.Keys) == 0 || compare(key, b.Keys[len(b.Keys)-1]) != 0 {
				b.Keys = append(b.Keys, key)
				b.begins = append(b.begins, begin)
			}
		}
	}
	b.begins = append(b.begins, begin)
	return b
}

// keyOf makes the key of equation e, with a copy of its named operands, which it reorders.
func (b *Bundles) keyOf(s *equations.System, x equations.Position, e int, operands []int32) Key {
	c := s.Constraint(e)
	kind := s.Equations[e].Kind()
	key := Key{Operands: operands, Kind: kind.ID, Touches: s.Touches(x, e), Slack: s.Equations[e].SlackClass()}
	if kind.Plainly != nil {
		key.Kind = kind.Plainly(c, s.Dim)
	}
	// A plainer kind says the same without axes.
	if key.Kind == kind.ID {
		for _, axis := range c.Axes {
			key.Axes |= 1 << axis
		}
	}
	if b.seats != nil {
		key.Seat = b.seats[e]
	} else if c.Joint != nil && !constraint.HasFormula(c) {
		key.Seat = SeatAt(int32(e), int32(e))
	}
	key.standardise()
	if constraint.HasFormula(c) {
		key.Signature = constraint.Signature(c, operands, constraint.Substitution{})
		slices.Sort(key.Operands)
	}
	return key
}

// Sort is a number that only keys of the same kind and axes share. It does not tell formulas apart.
func (k Key) Sort() int {
	// The kind lies above the bits of Axes, and those above the one of Touches. Slack lies above them all.
	const axesBits, kindBits = 16, 8
	sort := ((int(k.Slack)<<kindBits|int(k.Kind))<<axesBits | int(k.Axes)) << 1
	if k.Touches {
		sort++
	}
	return sort
}

func compare(a, b Key) int {
	return cmp.Or(slices.Compare(a.Operands, b.Operands), a.Sort()-b.Sort(), a.Seat.compare(b.Seat), cmp.Compare(a.Signature, b.Signature))
}

// Members lists a bundle's equations in ascending order.
func (b *Bundles) Members(bundle int) []int32 { return b.members[b.begins[bundle]:b.begins[bundle+1]] }

// First is a bundle's first equation.
func (b *Bundles) First(bundle int) int { return int(b.members[b.begins[bundle]]) }

// Of is the bundle of equation e of the system that was bundled.
func (b *Bundles) Of(s *equations.System, x equations.Position, e int) int {
	return b.Find(b.keyOf(s, x, e, slices.Clone(s.Equations[e].Named())))
}

// Find is the bundle with this key, or -1. It may reorder the key's operands.
func (b *Bundles) Find(key Key) int {
	key.standardise()
	begin, end := b.byOperand[key.Operands[0]], b.byOperand[key.Operands[0]+1]
	if i, ok := slices.BinarySearchFunc(b.Keys[begin:end], key, compare); ok {
		return int(begin) + i
	}
	return -1
}

// Image is the bundle of equal size that results where each operand g becomes
// move(g) and the held axes become axes, or -1. Move may give -1 as well.
func (b *Bundles) Image(bundle int, axes uint16, move func(g int32) int32) int {
	return b.ImageUnder(bundle, axes, constraint.Substitution{}, move)
}

// ImageUnder is Image for an operation that changes the coordinates and travels that a formula
// may read. The substitution gives those of a point or a joint in terms of its image's.
func (b *Bundles) ImageUnder(bundle int, axes uint16, by constraint.Substitution, move func(g int32) int32) int {
	key := b.Keys[bundle]
	if key.Signature != "" {
		key.Operands = b.system.Equations[b.First(bundle)].Named()
	}
	var space [constraint.UsualOperands]int32
	moved := space[:0]
	for _, g := range key.Operands {
		moved = append(moved, move(g))
	}
	if slices.Contains(moved, -1) {
		return -1
	}
	if key.Signature != "" {
		key.Signature = constraint.Signature(b.system.Constraint(b.First(bundle)), moved, by)
		slices.Sort(moved)
	}
	key.Operands = moved
	key.Axes = axes
	return b.findAsMany(key, bundle)
}

// findAsMany is the bundle with this key, if that has as many members as another, or else -1.
func (b *Bundles) findAsMany(key Key, bundle int) int {
	image := b.Find(key)
	if image < 0 || len(b.Members(image)) != len(b.Members(bundle)) {
		return -1
	}
	return image
}

// Equations lists the members of some bundles in ascending order.
func (b *Bundles) Equations(bundles []int) []int {
	var all []int
	for _, bundle := range bundles {
		for _, e := range b.Members(bundle) {
			all = append(all, int(e))
		}
	}
	slices.Sort(all)
	return all
}
