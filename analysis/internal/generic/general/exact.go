package general

import (
	"errors"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/prime"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// playOut plays a model's pebble game. The game is nil if there is none, or it is too slow.
func playOut(m *model.Model, work *budget.Budget) (*game, []int, error) {
	share := budget.New(work.Context(), budget.GameSteps+budget.GameStepsPerConstraint*int64(len(m.Constraints)))
	g := newGame(m, share)
	if g == nil {
		return nil, nil, nil
	}
	gains, err := g.play(m.Constraints, share)
	if errors.Is(err, budget.ErrSpent) {
		return nil, nil, nil
	}
	return g, gains, err
}

// exactRank is the rank in general position of a model that has a Matrix.
func exactRank(m *model.Model, work *budget.Budget) (int, error) {
	g, gains, err := playOut(m, work)
	if g != nil || err != nil {
		return total(gains), err
	}
	factor, err := NewMatrix(m).Factor(m.Constraints, work)
	if err != nil {
		return 0, err
	}
	return factor.Rank, nil
}

// IsRigid reports whether a model of points and distances has no flex in general position.
func IsRigid(m *model.Model, work *budget.Budget) (bool, error) {
	rank, err := exactRank(m, work)
	return err == nil && rank == m.Dim*len(m.Geometries)-freeMotions(m, len(m.Geometries)), err
}

// exactGains returns by how much each constraint from the given one on raises
// the rank, or -1 if that is left open. Together they raise it by missing.
//
// A row is independent of the earlier ones just when it strains their motions in
// a new way. As many random motions as the rank that is missing show all of those.
func exactGains(m *model.Model, from, missing int, work *budget.Budget) ([]int, error) {
	g, played, err := playOut(m, work)
	if err != nil {
		return nil, err
	}
	if g != nil {
		return played[from:], nil
	}
	x := NewMatrix(m)
	motions, err := randomMotions(x, m.Constraints[:from], min(missing, budget.GainProbes), work)
	if err != nil {
		return nil, err
	}
	span := x.Field.NewSpan()
	gains := slices.Repeat([]int{-1}, len(m.Constraints)-from)
	for i := 0; i < len(gains) && work.Err() == nil; i++ {
		before := span.Rank()
		for _, row := range x.Rows(m.Constraints[from+i:][:1]) {
			work.Spend(len(motions) * (len(row) + span.Rank()))
			span.Add(strains(x.Field, row, motions))
		}
		// Once the probes are used up they show nothing more.
		if missing > budget.GainProbes && span.Rank() == budget.GainProbes {
			break
		}
		gains[i] = span.Rank() - before
	}
	return gains, work.Context().Err()
}

func randomMotions(x *Matrix, constraints []model.Constraint, count int, work *budget.Budget) ([][]uint64, error) {
	factor, err := x.Factor(constraints, work)
	if err != nil {
		return nil, err
	}
	work.Spend(count * factor.SolveCost())
	motions := make([][]uint64, count)
	for i := 0; i < count && work.Err() == nil; i++ {
		motions[i] = factor.Motion()
	}
	return motions, work.Err()
}

func strains(f *prime.Field, row prime.Row, motions [][]uint64) []uint64 {
	values := make([]uint64, len(motions))
	for i, motion := range motions {
		values[i] = f.Apply(row, motion)
	}
	return values
}

// core returns the constraints that are left once each point has gone that only
// hangs by bars from at most Dim others. Those bars are independent of all the rest.
func core(m *model.Model) (constraints []int) {
	n := len(m.Geometries)
	// A slot joins a point to a constraint on it. The constraints are numbered after the points.
	var slots []graph.Edge
	for c := range m.Constraints {
		for _, g := range m.Constraints[c].Operands {
			slots = append(slots, graph.Edge{U: g, V: n + c})
		}
	}
	incidence := graph.New(n+len(m.Constraints), slots)
	gone := make([]bool, len(m.Constraints))
	degree := make([]int, n)
	queue := make([]int, n)
	for g := range n {
		degree[g] = len(incidence.At(g))
		queue[g] = g
	}
	for ; len(queue) > 0; queue = queue[1:] {
		g := queue[0]
		if degree[g] == 0 || degree[g] > m.Dim {
			continue
		}
		var left []int
		for _, slot := range incidence.At(g) {
			if c := slots[slot].V - n; !gone[c] {
				left = append(left, c)
			}
		}
		for i, other := range hangers(m, g, left) {
			gone[left[i]] = true
			queue = append(queue, other)
			degree[g]--
			degree[other]--
		}
	}
	for c := range gone {
		if !gone[c] {
			constraints = append(constraints, c)
		}
	}
	return constraints
}

// hangers returns the far end of each constraint at g, if all are bars to different points.
func hangers(m *model.Model, g int, constraints []int) (others []int) {
	for _, i := range constraints {
		c := &m.Constraints[i]
		if model.TieOf(m, c) != constraint.Bar || c.Shift != nil {
			return nil
		}
		other := graph.Edge{U: c.Operands[0], V: c.Operands[1]}.Other(g)
		if slices.Contains(others, other) {
			return nil
		}
		others = append(others, other)
	}
	return others
}

func total(counts []int) (sum int) {
	for _, count := range counts {
		sum += count
	}
	return sum
}
