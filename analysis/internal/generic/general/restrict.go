package general

import (
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/internal/model"
)

// members lists the geometries and constraints of a system, ascending.
func members(s *equations.System) (geometries, constraints []int) {
	geometries, constraints = make([]int, len(s.Geometries)), make([]int, len(s.Equations))
	for b := range geometries {
		geometries[b] = s.Geometries[b].Index
	}
	for e := range constraints {
		constraints[e] = s.Equations[e].Constraint
	}
	return geometries, constraints
}

// restrict returns the model of some constraints, in the order given, and the geometries they name.
func restrict(m *model.Model, constraints []int) *model.Model {
	return restrictTo(m, operands(m, constraints), constraints)
}

func restrictTo(m *model.Model, geometries, constraints []int) *model.Model {
	sub := &model.Model{
		Dim: m.Dim, Lattice: m.Lattice, Cone: m.Cone, Extent: m.Extent, Tolerance: m.Tolerance,
		Geometries: make([]model.Geometry, len(geometries)), Constraints: make([]model.Constraint, len(constraints)),
	}
	for i, g := range geometries {
		sub.Geometries[i] = m.Geometries[g]
	}
	for i, index := range constraints {
		c := m.Constraints[index]
		c.Operands = slices.Clone(c.Operands)
		for k, g := range c.Operands {
			c.Operands[k], _ = slices.BinarySearch(geometries, g)
		}
		sub.Constraints[i] = c
	}
	return sub
}

// operands lists, ascending, the geometries that the constraints name.
func operands(m *model.Model, constraints []int) (named []int) {
	for _, c := range constraints {
		named = append(named, m.Constraints[c].Operands...)
	}
	slices.Sort(named)
	return slices.Compact(named)
}

func countEquations(m *model.Model, constraints []int) (count int) {
	for _, c := range constraints {
		count += m.Equations(&m.Constraints[c])
	}
	return count
}
