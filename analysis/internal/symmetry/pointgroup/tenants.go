package pointgroup

import (
	"slices"

	"riglint/internal/constraint"
)

// This file matches the geometries of a model that may lack the symmetry. Colours
// would spread one flaw over all of it, so each choice is made from close by.

// mostCompared is the most geometries in one place that are told apart by their
// neighbours, at a cost of its square. More are matched in their order. It is empirical.
const mostCompared = 32

// images says where an operation takes each geometry, or -1.
func (in *inspection) images(at placement, op matrix) []int32 {
	m := matching{
		inspection: in, reflects: !op.Proper(), landings: make([]int32, len(in.tenants)),
		images: slices.Repeat([]int32{-1}, len(in.placeOf)), taken: make([]bool, len(in.placeOf)),
	}
	for place, tenants := range in.tenants {
		radius := 2 * in.tol
		if len(tenants) > 0 && in.siteOf[tenants[0]] < 0 {
			radius = max(radius, min(mostFlatMiss, placedFlatMiss*in.tol))
		}
		m.landings[place] = int32(in.places.nearest(at.move(op, in.places.marks[place]), radius))
	}
	m.matchBodies()
	// Going in order matches each geometry after those that it is built on.
	for g := range in.system.Geometries {
		if len(in.system.Geometries[g].BuiltOn) > 0 {
			m.matchByBases(g)
		} else if in.placeOf[g] >= 0 {
			m.matchByPlace(g)
		}
	}
	return m.images
}

// A matching is what is known so far of where one operation takes the geometries.
type matching struct {
	*inspection
	reflects bool
	// landings is where it takes each place, or -1.
	landings []int32
	images   []int32
	taken    []bool
}

func (m *matching) assign(g int, image int32) {
	m.images[g] = image
	m.taken[image] = true
}

// matchByBases takes the first free geometry that is built on the images of g's bases.
func (m *matching) matchByBases(g int) {
	move := func(base int32) int32 { return m.images[base] }
	first := move(m.system.Geometries[g].BuiltOn[0])
	if first < 0 {
		return
	}
	candidates := m.dependants[first]
	// A body may carry thousands of points, and few of them are in one place.
	if place := m.placeOf[g]; place >= 0 && m.system.Geometries[g].Carried {
		if m.landings[place] < 0 {
			return
		}
		candidates = m.tenants[m.landings[place]]
	}
	for _, image := range candidates {
		inPlace := m.placeOf[g] < 0 || m.landings[m.placeOf[g]] == m.placeOf[image]
		if inPlace && !m.taken[image] && m.system.BuiltAlike(g, int(image), m.reflects, move) {
			m.assign(g, image)
			return
		}
	}
}

// matchByPlace takes, of the free geometries where g lands, the first that has the most neighbours where g's land.
func (m *matching) matchByPlace(g int) {
	landing := m.landings[m.placeOf[g]]
	if landing < 0 {
		return
	}
	// What a body carries is matched with that body.
	tenants := m.uncarried[landing]
	if len(tenants) == 1 || len(tenants) > mostCompared {
		rank, _ := slices.BinarySearch(m.uncarried[m.placeOf[g]], int32(g))
		if rank < len(tenants) {
			m.assign(g, tenants[rank])
		}
		return
	}
	best, most := int32(-1), -1
	for _, image := range tenants {
		if shared := m.sharedNeighbours(g, image); !m.taken[image] && shared > most {
			best, most = image, shared
		}
	}
	if best >= 0 {
		m.assign(g, best)
	}
}

func (m *matching) sharedNeighbours(g int, image int32) (shared int) {
	for _, place := range m.neighbours[g] {
		if _, found := slices.BinarySearch(m.neighbours[image], m.landings[place]); found {
			shared++
		}
	}
	return shared
}

// neighbourPlaces lists, ascending, for each geometry that shares its place, the places
// of those that it shares a constraint with, or that something is built on together with it.
func (in *inspection) neighbourPlaces() [][]int32 {
	neighbours := make([][]int32, len(in.placeOf))
	link := func(members []int32) {
		for _, g := range members {
			if in.placeOf[g] < 0 || len(in.tenants[in.placeOf[g]]) == 1 {
				continue
			}
			for _, other := range members {
				if in.placeOf[other] >= 0 {
					neighbours[g] = append(neighbours[g], in.placeOf[other])
				}
			}
		}
	}
	for e := range in.system.Equations {
		link(in.system.Equations[e].Operands())
	}
	var space [constraint.UsualOperands]int32
	for g, entry := range in.system.Geometries {
		link(append(append(space[:0], int32(g)), entry.BuiltOn...))
	}
	for g := range neighbours {
		slices.Sort(neighbours[g])
		neighbours[g] = slices.Compact(neighbours[g])
	}
	return neighbours
}
