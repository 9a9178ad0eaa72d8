package general

import (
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
	kept := make([]model.Constraint, len(constraints))
	for i, c := range constraints {
		kept[i] = m.Constraints[c]
	}
	return model.Restrict(m, geometries, kept)
}

// operands lists, ascending, the geometries that the constraints depend on.
func operands(m *model.Model, constraints []int) (named []int) {
	for _, c := range constraints {
		named = append(named, m.Constraints[c].Operands...)
	}
	return model.Needed(m, named)
}

func countEquations(m *model.Model, constraints []int) (count int) {
	for _, c := range constraints {
		count += m.Equations(&m.Constraints[c])
	}
	return count
}
