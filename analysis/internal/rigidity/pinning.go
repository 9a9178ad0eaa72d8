package rigidity

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

// Pinning stops a part's allowed rigid motions by holding one freedom for each.
type Pinning struct {
	Pins []int
	// fields[k] is the rigid motion that is 1 at Pins[k] and 0 at the other pins.
	fields [][]float64
}

// Relative subtracts from a motion the rigid one that brings the pins to rest.
func (p Pinning) Relative(v []float64) []float64 {
	for k, j := range p.Pins {
		sparse.AddScaled(v, -v[j], p.fields[k])
	}
	return v
}

// Lever is how much Relative can magnify the noise in a motion.
func (p Pinning) Lever() float64 {
	lever := 1.0
	for _, field := range p.fields {
		lever = max(lever, sparse.MaxAbs(field))
	}
	return lever
}

// Pin chooses pins among the first set of geometries as far as it can, then the
// next, and last among all.
func (p *Part) Pin(preferred ...[]int32) Pinning { return p.PinFields(p.Rigid, preferred...) }

// PinFields is Pin for other rigid motions than those that the part allows.
func (p *Part) PinFields(fields [][]float64, preferred ...[]int32) Pinning {
	pinning := Pinning{fields: cloneAll(fields)}
	sets := append(slices.Clone(preferred), lists.UpTo[int32](len(p.System.Geometries)))
	for n, set := range sets {
		least := p.Noise
		if n == len(sets)-1 {
			// Every field needs a pin, however poor.
			least = 0
		}
		for len(pinning.Pins) < len(pinning.fields) {
			if pinned := pinning.pinOne(p, set, least); !pinned {
				break
			}
		}
	}
	pinning.fields = pinning.fields[:len(pinning.Pins)]
	return pinning
}

// pinOne takes one step of elimination with complete pivoting. It reports
// false if no field that is left moves the set by more than least.
func (p *Pinning) pinOne(part *Part, set []int32, least float64) bool {
	next := len(p.Pins)
	field, column := -1, 0
	for k := next; k < len(p.fields); k++ {
		for _, b := range set {
			if f, size := sparse.Largest(part.System.Of(p.fields[k], int(b))); size > least {
				least = size
				field, column = k, part.System.Geometries[b].Column+f
			}
		}
	}
	if field < 0 {
		return false
	}
	p.fields[next], p.fields[field] = p.fields[field], p.fields[next]
	floats.Scale(1/p.fields[next][column], p.fields[next])
	for k, other := range p.fields {
		if k != next {
			sparse.AddScaled(other, -other[column], p.fields[next])
		}
	}
	p.Pins = append(p.Pins, column)
	return true
}
