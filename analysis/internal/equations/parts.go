package equations

import (
	"slices"

	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/shape"
)

// Restrict returns the system of some geometries, ascending, and equations, and
// its share of x. The geometries must include every operand of the equations, and
// all that they are built on.
func (s *System) Restrict(x Position, geometries, equations []int32) (*System, Position) {
	var slab []int32
	renumbered := func(list []int32) []int32 {
		if len(geometries) == len(s.Geometries) {
			return list
		}
		first := len(slab)
		for _, g := range list {
			local, _ := slices.BinarySearch(geometries, g)
			slab = append(slab, int32(local))
		}
		return slices.Clip(slab[first:])
	}
	entries := make([]shape.Entry, len(geometries))
	for k, g := range geometries {
		entries[k] = s.Geometries[g]
		entries[k].BuiltOn = renumbered(entries[k].BuiltOn)
	}
	kept := make([]Equation, len(equations))
	for k, e := range equations {
		kept[k] = s.Equations[e]
		kept[k].geometries = renumbered(kept[k].geometries)
	}
	sub := assemble(s.Units, entries, kept)
	sub.asBars = s.asBars
	y := sub.NewPosition()
	for k, g := range geometries {
		copy(sub.Share(y, k), s.Share(x, int(g)))
	}
	return sub, y
}

// Touched returns the operands of the given equations, ascending.
func (s *System) Touched(equations []int32) []int32 {
	var geometries []int32
	for _, e := range equations {
		geometries = append(geometries, s.Equations[e].Operands()...)
	}
	slices.Sort(geometries)
	return slices.Compact(geometries)
}

// Insert writes the position y of sub, a restriction of s to the given geometries, into x.
func (s *System) Insert(x Position, geometries []int32, sub *System, y Position) {
	for k, g := range geometries {
		copy(s.Share(x, int(g)), sub.Share(y, k))
	}
}

// Components splits the geometries that pass keep into connected sets, in the order
// of their first members, each with the equations that touch it. An equation connects
// its operands, and a geometry connects what it is built on. Every list is
// ascending. A nil keep passes all.
func (s *System) Components(keep func(g int32) bool) (geometries, equations [][]int32) {
	kept := func(g int32) bool { return keep == nil || keep(g) }
	sets := graph.NewSets(len(s.Geometries))
	for g := range s.Geometries {
		for _, base := range s.Geometries[g].BuiltOn {
			if kept(int32(g)) && kept(base) {
				sets.Join(g, int(base))
			}
		}
	}
	// firstKept is each equation's first operand that is kept, or -1.
	firstKept := slices.Repeat([]int32{-1}, len(s.Equations))
	for e := range s.Equations {
		for _, g := range s.Equations[e].Operands() {
			if !kept(g) {
				continue
			}
			if firstKept[e] < 0 {
				firstKept[e] = g
			}
			sets.Join(int(firstKept[e]), int(g))
		}
	}
	// A set is known by its least member, which is therefore numbered before the others.
	component := make([]int32, len(s.Geometries))
	count := 0
	for g := range component {
		switch least := sets.Find(g); {
		case !kept(int32(g)):
			component[g] = -1
		case least == g:
			component[g] = int32(count)
			count++
		default:
			component[g] = component[least]
		}
	}
	geometries = sparse.Buckets(len(component), count, func(g int) int32 { return component[g] })
	equations = sparse.Buckets(len(firstKept), count, func(e int) int32 {
		if firstKept[e] < 0 {
			return -1
		}
		return component[firstKept[e]]
	})
	return geometries, equations
}

// Incidence returns each geometry's equations, ascending.
func (s *System) Incidence() [][]int32 {
	counts := make([]int32, len(s.Geometries))
	total := 0
	for e := range s.Equations {
		for _, g := range s.Equations[e].Operands() {
			counts[g]++
			total++
		}
	}
	// All the lists are cut from one slab.
	lists := make([][]int32, len(s.Geometries))
	slab := make([]int32, total)
	for g, count := range counts {
		lists[g] = slab[:0:count]
		slab = slab[count:]
	}
	for e := range s.Equations {
		for _, g := range s.Equations[e].Operands() {
			lists[g] = append(lists[g], int32(e))
		}
	}
	return lists
}
