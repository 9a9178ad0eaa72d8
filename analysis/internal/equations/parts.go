package equations

import (
	"slices"

	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// Restrict returns the system of some bodies and equations, both ascending, and
// its share of x. The bodies must include every operand of the equations.
func (s *System) Restrict(x Position, bodies, equations []int32) (*System, Position) {
	sub := &System{Units: s.Units, Geometries: make([]Body, len(bodies)), Equations: make([]Equation, len(equations))}
	for k, b := range bodies {
		sub.Geometries[k] = s.Geometries[b]
	}
	for k, e := range equations {
		sub.Equations[k] = s.Equations[e]
		for n, b := range s.Equations[e].operands {
			if len(bodies) < len(s.Geometries) {
				local, _ := slices.BinarySearch(bodies, b)
				sub.Equations[k].operands[n] = int32(local)
			}
		}
	}
	sub.number()
	y := make(Position, 0, sub.size)
	for _, b := range bodies {
		y = append(y, x[s.Geometries[b].offset:][:s.poseSize(&s.Geometries[b])]...)
	}
	return sub, y
}

// Touched returns the operands of the given equations, ascending.
func (s *System) Touched(equations []int32) []int32 {
	var bodies []int32
	for _, e := range equations {
		bodies = append(bodies, s.Equations[e].Operands()...)
	}
	slices.Sort(bodies)
	return slices.Compact(bodies)
}

// Insert writes the position y of sub, a restriction of s to the given bodies, into x.
func (s *System) Insert(x Position, bodies []int32, sub *System, y Position) {
	for k, b := range bodies {
		copy(x[s.Geometries[b].offset:], y[sub.Geometries[k].offset:][:s.poseSize(&s.Geometries[b])])
	}
}

// Components splits the bodies that pass keep into the sets that equations
// connect, in the order of their first bodies, each with the equations that
// touch it. Every list is ascending. A nil keep passes all.
func (s *System) Components(keep func(b int32) bool) (bodies, equations [][]int32) {
	kept := func(b int32) bool { return keep == nil || keep(b) }
	sets, first := graph.NewSets(len(s.Geometries)), make([]int32, len(s.Equations))
	for e := range s.Equations {
		first[e] = -1
		for _, b := range s.Equations[e].Operands() {
			if !kept(b) {
				continue
			}
			if first[e] < 0 {
				first[e] = b
			}
			sets.Join(int(first[e]), int(b))
		}
	}
	component, count := make([]int32, len(s.Geometries)), int32(0)
	for b := range component {
		switch least := sets.Find(b); {
		case !kept(int32(b)):
			component[b] = -1
		case least == b:
			component[b], count = count, count+1
		default:
			component[b] = component[least]
		}
	}
	return sparse.Buckets(len(component), int(count), func(b int) int32 { return component[b] }),
		sparse.Buckets(len(first), int(count), func(e int) int32 {
			if first[e] < 0 {
				return -1
			}
			return component[first[e]]
		})
}

// Incidence returns each body's equations, ascending.
func (s *System) Incidence() [][]int32 {
	lists := sparse.Buckets(3*len(s.Equations), len(s.Geometries), func(slot int) int32 {
		if operands := s.Equations[slot/3].Operands(); slot%3 < len(operands) {
			return operands[slot%3]
		}
		return -1
	})
	for _, list := range lists {
		for k := range list {
			list[k] /= 3
		}
	}
	return lists
}

// Repeats reports whether two equations of a solved system say the same of the same bodies.
func (s *System) Repeats(e, other int) bool {
	a, b := &s.Equations[e], &s.Equations[other]
	if a.Kind != b.Kind || a.arity != b.arity {
		return false
	}
	mirrored := a.operands
	slices.Reverse(mirrored[:a.arity])
	same := a.operands == b.operands || mirrored == b.operands && a.Kind != model.CopyDistance
	return same && slices.Equal(s.Constraint(e).Axes, s.Constraint(other).Axes) && slices.Equal(s.Constraint(e).Shift, s.Constraint(other).Shift)
}
