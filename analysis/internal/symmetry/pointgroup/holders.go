package pointgroup

import (
	"slices"

	"riglint/internal/shape"
)

// This file matches the bodies of a model that may lack the symmetry. Every body gets
// an image, so that the blame falls on the joint or the carried geometry that does not fit.

// holdings says at which places each body has a joint or carries something.
type holdings struct {
	bodies []int32
	// places has a list for each geometry, and holders one for each place. Both ascend.
	places, holders [][]int32
}

// newHoldings takes the places of the seatings' endMarks.
func (in *inspection) newHoldings(seatings []seating, ends []int32) holdings {
	if !in.system.HasBodies() {
		return holdings{}
	}
	h := holdings{places: make([][]int32, len(in.placeOf)), holders: make([][]int32, len(in.tenants))}
	for i, place := range ends {
		body := in.system.Equations[seatings[i/2].equation].Named()[i%2]
		h.places[body] = append(h.places[body], place)
	}
	for g, place := range in.placeOf {
		if in.system.Offers(g, shape.AsBody) {
			h.bodies = append(h.bodies, int32(g))
		} else if in.system.Geometries[g].Carried && place >= 0 {
			body := in.system.BodyOf(g)
			h.places[body] = append(h.places[body], place)
		}
	}
	for _, body := range h.bodies {
		slices.Sort(h.places[body])
		h.places[body] = slices.Compact(h.places[body])
		for _, place := range h.places[body] {
			h.holders[place] = append(h.holders[place], body)
		}
	}
	return h
}

// matchBodies takes the sure matches first, so that a flawed body cannot take the image of a sound one.
func (m *matching) matchBodies() {
	for _, onlySure := range []bool{true, false} {
		for _, body := range m.held.bodies {
			if m.images[body] >= 0 {
				continue
			}
			if image, differences := m.likestBody(body); image >= 0 && (differences == 0 || !onlySure) {
				m.assign(int(body), image)
			}
		}
	}
	spare := slices.DeleteFunc(slices.Clone(m.held.bodies), func(body int32) bool { return m.taken[body] })
	for _, body := range m.held.bodies {
		if m.images[body] < 0 {
			m.assign(int(body), spare[0])
			spare = spare[1:]
		}
	}
}

// likestBody is the free body whose places differ in the fewest from where a body's land, or -1 if none has any of them.
func (m *matching) likestBody(body int32) (best int32, fewest int) {
	shared := map[int32]int{}
	// common counts the landings that too many bodies hold to tell any of them apart.
	common := 0
	for _, place := range m.held.places[body] {
		landing := m.landings[place]
		if landing < 0 {
			continue
		}
		if len(m.held.holders[landing]) > mostCompared {
			common++
			continue
		}
		for _, holder := range m.held.holders[landing] {
			shared[holder]++
		}
	}
	best = -1
	for image, count := range shared {
		differences := len(m.held.places[body]) + len(m.held.places[image]) - 2*(count+common)
		if !m.taken[image] && (best < 0 || differences < fewest || differences == fewest && image < best) {
			best, fewest = image, differences
		}
	}
	return best, fewest
}
