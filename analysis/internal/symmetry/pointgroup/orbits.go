package pointgroup

import (
	"iter"
	"slices"

	"riglint/analysis/internal/symmetry/schoenflies"
)

// permutations is how a group moves a set of items. It keeps only the generators'
// cycles, since a large ring has as many operations as points.
type permutations struct {
	group *schoenflies.Group
	// cycles has one entry a generator.
	cycles []cycles
}

// cycles lists the items cycle by cycle, and where in that list each item is.
type cycles struct {
	items  []int32
	places []place
}

type place struct{ begin, length, offset int32 }

// add appends the next generator. It fails unless the images have that generator's period.
func (p *permutations) add(images []int32) bool {
	period := int32(p.group.Periods[len(p.cycles)])
	c := cycles{make([]int32, 0, len(images)), make([]place, len(images))}
	for first := range images {
		if c.places[first].length > 0 {
			continue
		}
		begin := int32(len(c.items))
		c.items = append(c.items, int32(first))
		for item := images[first]; int(item) != first; item = images[item] {
			c.items = append(c.items, item)
		}
		length := int32(len(c.items)) - begin
		if period%length != 0 {
			return false
		}
		for offset, item := range c.items[begin:] {
			c.places[item] = place{begin, length, int32(offset)}
		}
	}
	p.cycles = append(p.cycles, c)
	return true
}

// image is where element e takes an item.
func (p *permutations) image(e, item int) int {
	for i := 0; e > 0; i++ {
		period := p.group.Periods[i]
		if power := int32(e % period); power > 0 {
			at := p.cycles[i].places[item]
			item = int(p.cycles[i].items[at.begin+(at.offset+power)%at.length])
		}
		e /= period
	}
	return item
}

const (
	// largeGroup is the number of steps above which the sample, of eight, spares over half the work.
	largeGroup = 16
	quarters   = 4
)

// onAxis reports whether an item lies on the main axis of a large group, where
// nearly every element keeps it.
func (p *permutations) onAxis(item int) bool {
	return p.group.Periods[0] > largeGroup && p.cycles[0].places[item].length <= 2
}

// sample lists a few elements of a large group that show all it does to an item on
// its axis: two steps in each quarter of the turn, in every coset.
func (p *permutations) sample() []int {
	var elements []int
	steps := p.group.Periods[0]
	for coset := 0; coset < p.group.Order; coset += steps {
		for quarter := range quarters {
			// An even step and an odd one, as the steps may reflect in turn.
			e := coset + quarter*steps/(2*quarters)*2
			elements = append(elements, e, e+1)
		}
	}
	return elements
}

// An orbit is what some elements do to its first item: all of them, or the
// sample if the item is on the axis.
type orbit struct {
	first            int
	elements, images []int
	size             int
}

// orbits yields each orbit once. The slices are reused.
func (p *permutations) orbits() iter.Seq[orbit] {
	return func(yield func(orbit) bool) {
		all := p.elements()
		sample := p.sample()
		seen := make([]bool, len(p.cycles[0].places))
		var images []int
		for first := range seen {
			if seen[first] {
				continue
			}
			o := orbit{first: first, elements: all, images: images[:0]}
			if p.onAxis(first) {
				o.elements = sample
			}
			for _, e := range o.elements {
				image := p.image(e, first)
				o.images = append(o.images, image)
				if !seen[image] {
					seen[image] = true
					o.size++
				}
			}
			images = o.images
			if !yield(o) {
				return
			}
		}
	}
}

func (p *permutations) elements() []int {
	all := make([]int, p.group.Order)
	for e := range all {
		all[e] = e
	}
	return all
}

// orbitOf gives the items that the group takes one to, ascending, and the elements that keep it.
func (p *permutations) orbitOf(item int) (items, keeping []int) {
	for e := range p.group.Order {
		image := p.image(e, item)
		items = append(items, image)
		if image == item {
			keeping = append(keeping, e)
		}
	}
	slices.Sort(items)
	return slices.Compact(items), keeping
}
