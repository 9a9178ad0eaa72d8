package action

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/internal/model"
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
}

// Key is what duplicates share.
type Key struct {
	// Operands are in a standard order, and filled up with -1.
	Operands [3]int32
	Kind     model.Kind
	// Touches tells a point on a hyperplane from one at a distance.
	Touches bool
	// Axes has a bit for each axis that a roller holds.
	Axes uint16
}

// NewBundles bundles the equations of a system in a solved position.
func NewBundles(s *equations.System, x equations.Position) *Bundles {
	keys := make([]Key, len(s.Equations))
	ends := make([]int32, len(s.Geometries)+1)
	for c := range keys {
		keys[c] = keyOf(s, x, c)
		ends[keys[c].Operands[0]+1]++
	}
	for g := range s.Geometries {
		ends[g+1] += ends[g]
	}
	b := &Bundles{members: make([]int32, len(keys)), Keys: make([]Key, 0, len(keys))}
	for c, key := range keys {
		b.members[ends[key.Operands[0]]] = int32(c)
		ends[key.Operands[0]]++
	}
	var begin int32
	for _, end := range ends {
		b.byOperand = append(b.byOperand, int32(len(b.Keys)))
		slices.SortStableFunc(b.members[begin:end], func(p, q int32) int { return compare(keys[p], keys[q]) })
		for ; begin < end; begin++ {
			if key := keys[b.members[begin]]; len(b.Keys) == 0 || key != b.Keys[len(b.Keys)-1] {
				b.Keys, b.begins = append(b.Keys, key), append(b.begins, begin)
			}
		}
	}
	b.begins = append(b.begins, begin)
	return b
}

func keyOf(s *equations.System, x equations.Position, e int) Key {
	equation := &s.Equations[e]
	key := Key{Operands: [3]int32{-1, -1, -1}, Kind: equation.Kind}
	copy(key.Operands[:], equation.Operands())
	switch {
	case key.Kind == model.FixAxes && equation.Rows == s.Dim:
		key.Kind = model.Fix
	case key.Kind == model.FixAxes:
		for _, axis := range s.Constraint(e).Axes {
			key.Axes |= 1 << axis
		}
	case key.Kind == model.HyperplaneOffset:
		point, flat := int(key.Operands[0]), int(key.Operands[1])
		offset := floats.Dot(s.At(x, point), s.Frame(x, flat, 0)) - floats.Dot(s.At(x, flat), s.Frame(x, flat, 0))
		key.Touches = s.Constraint(e).Relation || math.Abs(offset) <= s.Tolerance
	}
	return key.ordered()
}

// ordered sorts the two operands, or the two arms of an angle.
func (k Key) ordered() Key {
	last := len(k.Used()) - 1
	if k.Operands[0] > k.Operands[last] {
		k.Operands[0], k.Operands[last] = k.Operands[last], k.Operands[0]
	}
	return k
}

// Used is the operands without their filling.
func (k *Key) Used() []int32 {
	n := 1
	for n < len(k.Operands) && k.Operands[n] >= 0 {
		n++
	}
	return k.Operands[:n]
}

// Sort is a number that only keys of the same kind and axes share.
func (k Key) Sort() int {
	sort := int(k.Kind)<<17 | int(k.Axes)<<1
	if k.Touches {
		sort++
	}
	return sort
}

func compare(a, b Key) int {
	return cmp.Or(int(a.Operands[1]-b.Operands[1]), int(a.Operands[2]-b.Operands[2]), a.Sort()-b.Sort())
}

// Members lists a bundle's equations in ascending order.
func (b *Bundles) Members(bundle int) []int32 { return b.members[b.begins[bundle]:b.begins[bundle+1]] }

// First is a bundle's first equation.
func (b *Bundles) First(bundle int) int { return int(b.members[b.begins[bundle]]) }

// Of is the bundle of equation e of the system that was bundled.
func (b *Bundles) Of(s *equations.System, x equations.Position, e int) int {
	return b.Find(keyOf(s, x, e))
}

// Find is the bundle with this key, or -1.
func (b *Bundles) Find(key Key) int {
	key = key.ordered()
	begin, end := b.byOperand[key.Operands[0]], b.byOperand[key.Operands[0]+1]
	if i, ok := slices.BinarySearchFunc(b.Keys[begin:end], key, compare); ok {
		return int(begin) + i
	}
	return -1
}

// Image is the bundle of equal size that results where each operand g becomes
// move(g) and the held axes become axes, or -1. Move may give -1 as well.
func (b *Bundles) Image(bundle int, axes uint16, move func(g int32) int32) int {
	key := b.Keys[bundle]
	key.Axes = axes
	for i, g := range key.Used() {
		if key.Operands[i] = move(g); key.Operands[i] < 0 {
			return -1
		}
	}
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
