package general

import (
	"riglint/analysis/internal/generic/gain"
	"riglint/analysis/internal/generic/pebble"
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// game decides independence by counting, where a theorem says how.
type game struct {
	add        func(*model.Constraint) bool
	components func() [][]int
}

// newGame returns the pebble game for a model of points, or nil if it has none.
func newGame(m *model.Model, work *budget.Budget) *game {
	n := len(m.Geometries)
	switch {
	case m.Dim != 2 || !model.OnlyTies(m, constraint.Bar, constraint.Slide):
		return nil
	case m.Cone > 0:
		return gainGame(gain.NewCone(n, m.Cone, work))
	case m.Periodic():
		return gainGame(gain.NewLattice(n, work))
	case model.OnlyTies(m, constraint.Bar):
		laman := pebble.Laman(n, work)
		return &game{func(c *model.Constraint) bool { return laman.Add(c.Operands[0], c.Operands[1]) }, laman.Components}
	}
	mixed := pebble.NewDirectionLength(n, work)
	return &game{func(c *model.Constraint) bool {
		if c.Directs() {
			return mixed.AddDirection(c.Operands[0], c.Operands[1])
		}
		return mixed.AddLength(c.Operands[0], c.Operands[1])
	}, mixed.Components}
}

func gainGame(basis gain.Basis) *game {
	return &game{func(c *model.Constraint) bool { return basis.Add(gainEdge(c, 0)) }, basis.Components}
}

// play returns 1 for each constraint that is independent of those before it, and 0 for the others.
func (g *game) play(constraints []model.Constraint, work *budget.Budget) ([]int, error) {
	gains := make([]int, len(constraints))
	for i := range constraints {
		independent := g.add(&constraints[i])
		if independent {
			gains[i] = 1
		}
		if err := work.Err(); err != nil {
			return nil, err
		}
	}
	return gains, nil
}

func gainOf(c *model.Constraint, axis int) int {
	if axis < len(c.Shift) {
		return c.Shift[axis]
	}
	return 0
}

// gainEdge is a bar with two axes of its shift, from the given one on.
func gainEdge(c *model.Constraint, axis int) gain.Edge {
	return gain.Edge{U: c.Operands[0], V: c.Operands[1], Gain: [2]int{gainOf(c, axis), gainOf(c, axis+1)}}
}

// Closes reports whether every cycle of these bars of a lattice or cone model
// returns to the cell or sector that it left.
func Closes(m *model.Model, constraints []int) bool {
	edges := make([]gain.Edge, len(constraints))
	// A gain has room for two axes, and a cycle closes if it does so on each pair.
	for axis := 0; axis < m.Dim; axis += 2 {
		for i, c := range constraints {
			edges[i] = gainEdge(&m.Constraints[c], axis)
		}
		if !gain.Balanced(edges, m.Cone) {
			return false
		}
	}
	return true
}
