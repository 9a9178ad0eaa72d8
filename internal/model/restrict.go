package model

import "slices"

// Needed lists, ascending, the given geometries and all that they are built on.
func Needed(m *Model, geometries []int) []int {
	needed := slices.Clone(geometries)
	// The list grows as it is read, since a base may have bases of its own.
	for k := 0; k < len(needed); k++ {
		needed = append(needed, m.Geometries[needed[k]].BuiltOn...)
	}
	slices.Sort(needed)
	return slices.Compact(needed)
}

// Restrict returns a model of some of m's geometries, which are ascending, and of some
// constraints on m. The geometries must include all that those need. The result is for
// computing with: it has no extrusions or expectations, and its constraints no Source.
func Restrict(m *Model, geometries []int, constraints []Constraint) *Model {
	renumbered := func(list []int) []int {
		list = slices.Clone(list)
		for k, g := range list {
			list[k], _ = slices.BinarySearch(geometries, g)
		}
		return list
	}
	sub := &Model{
		Dim: m.Dim, Lattice: m.Lattice, Cone: m.Cone, Extent: m.Extent, Tolerance: m.Tolerance,
		Geometries: make([]Geometry, len(geometries)), Constraints: slices.Clone(constraints),
	}
	for i, g := range geometries {
		sub.Geometries[i] = m.Geometries[g]
		sub.Geometries[i].BuiltOn = renumbered(m.Geometries[g].BuiltOn)
	}
	for i := range constraints {
		sub.Constraints[i].Operands = renumbered(constraints[i].Operands)
	}
	return sub
}
