package extrusion

import (
	"slices"

	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// loaded lists, ascending, the flats that contain a direction and that a copied
// geometry lies on or keeps a distance from. Tilting such a flat moves a point and
// its copy by different amounts, which no block of the matrix can hold.
func (s *Symmetry) loaded(d *Direction) []int {
	var flats []int
	for _, key := range s.bundles.Keys {
		if constraint.KindOf(key.Kind).OnlyTurns || !slices.ContainsFunc(key.Operands, func(g int32) bool { return d.side[g] != 0 }) {
			continue
		}
		for _, b := range key.Operands {
			if d.side[b] == 0 && shape.IsFlat(s.system.Geometries[b].Shape) {
				flats = append(flats, int(b))
			}
		}
	}
	slices.Sort(flats)
	return slices.Compact(flats)
}

// holding marks all the freedoms of the pinned hyperplane, and the tilts of the steadied.
func (s *Symmetry) holding(pinned int, steadied []int) []bool {
	if pinned < 0 && steadied == nil {
		return nil
	}
	held := make([]bool, s.system.Columns)
	for _, b := range append([]int{pinned}, steadied...) {
		for k := 0; b >= 0 && k < s.system.Geometries[b].Freedoms; k++ {
			held[s.system.Geometries[b].Column+k] = b == pinned || s.system.IsTilt(b, k)
		}
	}
	return held
}

// pin holds the first loaded hyperplane and the normals of those held parallel to
// it, and keeps the directions that need no more. If there are none, it keeps all
// and holds the axis of every loaded flat.
func (s *Symmetry) pin() {
	var all []int
	loaded := make([][]int, len(s.Directions))
	for i, d := range s.Directions {
		loaded[i] = s.loaded(d)
		all = append(all, loaded[i]...)
	}
	slices.Sort(all)
	s.Steadied = slices.Compact(all)
	if first := slices.IndexFunc(s.Steadied, s.isHyperplane); first >= 0 {
		s.pinHyperplane(s.Steadied[first], loaded)
	}
	s.held = s.holding(s.Pinned, s.Steadied)
}

// isHyperplane is false for a segment, which has no freedoms that pinning could hold.
func (s *Symmetry) isHyperplane(b int) bool {
	return s.system.Offers(b, shape.AsHyperplane) && s.system.Offers(b, shape.AsFlat)
}

// pinHyperplane pins one if any direction survives that: one that lies in the
// hyperplane, and loads only flats that are held parallel to it.
func (s *Symmetry) pinHyperplane(pinned int, loaded [][]int) {
	class := s.heldParallel(pinned)
	var kept []*Direction
	var breaks []Break
	for i, d := range s.Directions {
		outsider := slices.IndexFunc(loaded[i], func(b int) bool { return !class[b] })
		switch {
		case d.side[pinned] != 0:
			breaks = append(breaks, Break{d.Declared, PinnedAway, pinned})
		case outsider >= 0:
			breaks = append(breaks, Break{d.Declared, PinnedAway, loaded[i][outsider]})
		default:
			kept = append(kept, d)
		}
	}
	if kept == nil {
		return
	}
	s.Directions = kept
	s.Breaks = append(s.Breaks, breaks...)
	s.Pinned = pinned
	s.Steadied = nil
	slices.SortFunc(s.Breaks, func(a, b Break) int { return a.Declared - b.Declared })
	for b, member := range class {
		if member && b != pinned {
			s.Steadied = append(s.Steadied, b)
		}
	}
}

// heldParallel marks a hyperplane and those that a chain of parallels links it to.
func (s *Symmetry) heldParallel(first int) []bool {
	incidence := s.system.Incidence()
	class := make([]bool, len(s.system.Geometries))
	class[first] = true
	for queue := []int32{int32(first)}; len(queue) > 0; queue = queue[1:] {
		for _, e := range incidence[queue[0]] {
			c := s.system.Constraint(int(e))
			if !constraint.HoldsParallel(c) || !constraint.AxesAlike(c, s.system.Model.Geometries) {
				continue
			}
			for _, b := range s.system.Equations[e].Named() {
				if s.isHyperplane(int(b)) && !class[b] {
					class[b] = true
					queue = append(queue, b)
				}
			}
		}
	}
	return class
}
