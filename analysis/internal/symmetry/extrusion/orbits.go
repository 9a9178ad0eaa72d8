package extrusion

import (
	"iter"
	"math"
	"slices"

	"riglint/analysis/internal/symmetry/action"
)

// An orbit is a set of geometries or bundles that the group takes to one another.
type orbit struct {
	// images is where each element takes the first, images[0].
	images []int32
	// size is the number of freedoms or rows of each member.
	size int
	// keeping is the elements that keep the first, and signs what they multiply its rows by.
	keeping, signs []int
}

// spans reports whether the orbit has size dimensions in an irrep. Otherwise it has none.
// By Frobenius reciprocity it has them just when the irrep gives the same signs.
func (o *orbit) spans(irrep int) bool {
	for i, element := range o.keeping {
		if character(irrep, element) != o.signs[i] {
			return false
		}
	}
	return true
}

// trace fills in the orbit of one item. It keeps a basis of the elements that keep it.
func (s *Symmetry) trace(o *orbit, item int, images func(*Direction) []int32) {
	o.images = append(o.images[:0], int32(item))
	o.keeping = o.keeping[:0]
	o.signs = o.signs[:0]
	for _, d := range s.Directions {
		begin := len(o.images)
		for _, image := range o.images[:begin] {
			o.images = append(o.images, images(d)[image])
		}
		if i := slices.Index(o.images[begin:], int32(item)); i >= 0 {
			o.keeping = append(o.keeping, begin+i)
			o.signs = append(o.signs, 1)
		}
	}
}

// orbits yields the orbit of each item that is the first of its own. The orbit is reused.
func (s *Symmetry) orbits(items int, fill func(o *orbit, item int)) iter.Seq[*orbit] {
	return func(yield func(*orbit) bool) {
		var o orbit
		seen := make([]bool, items)
		for item := range seen {
			if seen[item] {
				continue
			}
			fill(&o, item)
			for _, image := range o.images {
				seen[image] = true
			}
			if !yield(&o) {
				return
			}
		}
	}
}

func (s *Symmetry) geometryOrbits() iter.Seq[*orbit] {
	return s.orbits(len(s.system.Geometries), func(o *orbit, b int) {
		s.trace(o, b, func(d *Direction) []int32 { return d.partner })
		o.size = 0
		for k := range s.system.Geometries[b].Freedoms {
			if !s.Holds(s.system.Geometries[b].Column + k) {
				o.size++
			}
		}
	})
}

func (s *Symmetry) bundleOrbits() iter.Seq[*orbit] {
	rows := s.rows(s.held)
	return s.orbits(len(s.bundles.Keys), func(o *orbit, bundle int) { s.traceBundle(o, bundle, rows) })
}

// traceBundle reads a bundle's signs from its rows: a join changes sign with its
// own direction. Rows that pinning has emptied are not counted.
func (s *Symmetry) traceBundle(o *orbit, bundle int, rows *action.Rows) {
	s.trace(o, bundle, func(d *Direction) []int32 { return d.images })
	e := s.bundles.First(bundle)
	o.size = s.system.Equations[e].Rows
	if s.held != nil {
		o.size = rows.Compare(s.operation(s.Directions, 0), e, e).Rank
	}
	o.size *= len(s.bundles.Members(bundle))
	for i, element := range o.keeping {
		o.signs[i] = int(math.Copysign(1, rows.Compare(s.operation(s.Directions, element), e, e).Trace))
	}
}

// Orbit gives the equations that the group takes equation e to, ascending, and the
// number of their rows in each irrep. There must be a direction.
func (s *Symmetry) Orbit(e int) (members, spans []int) {
	var o orbit
	s.traceBundle(&o, s.bundles.Of(s.system, s.x, e), s.rows(s.held))
	spans = make([]int, s.Order())
	o.addTo(spans)
	var bundles []int
	for _, bundle := range slices.Compact(slices.Sorted(slices.Values(o.images))) {
		bundles = append(bundles, int(bundle))
	}
	return s.bundles.Equations(bundles), spans
}

func (o *orbit) addTo(counts []int) {
	for irrep := range counts {
		if o.spans(irrep) {
			counts[irrep] += o.size
		}
	}
}
