package unique

import (
	"slices"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/prime"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// Framework returns the model of n points with these lengths and then these directions.
func Framework(n, dim int, lengths, directions []graph.Edge) *model.Model {
	m := &model.Model{Dim: dim, Geometries: make([]model.Geometry, n)}
	for i, e := range slices.Concat(lengths, directions) {
		c := model.Constraint{Kind: constraint.PointDistance, Operands: []int{e.U, e.V}}
		if i >= len(lengths) {
			c.Kind = constraint.PointDirection
		}
		m.Constraints = append(m.Constraints, c)
	}
	return m
}

// randomStress returns a random self-stress at a random position.
func randomStress(m *model.Model, work *budget.Budget) (*prime.Field, []uint64, error) {
	x := general.NewMatrix(m)
	factor, err := x.Factor(m.Constraints, work)
	if err != nil {
		return nil, nil, err
	}
	return x.Field, factor.Stress(), nil
}

// support marks the bars that a stress loads. A random stress loads all that any does.
func support(stress []uint64) []bool {
	stressed := make([]bool, len(stress))
	for i, force := range stress {
		stressed[i] = force != 0
	}
	return stressed
}

// byStress decides by the stress matrix of a random stress at a random position.
// The graph is globally rigid just when its rank is the most possible, n - dim - 1.
func byStress(g *graph.Graph, dim int, work *budget.Budget) (model.Uniqueness, error) {
	field, stress, err := randomStress(Framework(g.Order(), dim, g.Edges, nil), work)
	if err != nil {
		return model.Uniqueness{}, err
	}
	answer := unlessEssential(support(stress), model.OneShape)
	if answer.Reason == model.OneShape {
		rows := stressMatrix(g, dim, field, stress)
		factor, err := field.Factor(rows, len(rows), work)
		if err != nil || factor.Rank == len(rows) {
			return answer, err
		}
		answer.Reason = model.StressRank
	}
	// The answer stands either way, but a flip is the plainest cause.
	if cut := g.Separator(dim, work); cut != nil {
		answer = flips(g, cut, nil)
	}
	return answer, work.Context().Err()
}

// stressMatrix returns the stress matrix without the rows and columns of dim + 1
// points. The coordinates and the constants lie in its kernel, so that loses no
// rank, whichever they are. Those with most bars would cause most fill.
func stressMatrix(g *graph.Graph, dim int, field *prime.Field, stress []uint64) []prime.Row {
	kept := g.ByFallingDegree()[dim+1:]
	place := slices.Repeat([]int{-1}, g.Order())
	for i, v := range kept {
		place[v] = i
	}
	rows := make([]prime.Row, len(kept))
	for i, v := range kept {
		var total uint64
		for _, e := range g.At(v) {
			total = field.Add(total, stress[e])
			if j := place[g.Edges[e].Other(v)]; j >= 0 {
				rows[i] = append(rows[i], prime.Entry{Index: j, Value: field.Neg(stress[e])})
			}
		}
		rows[i] = append(rows[i], prime.Entry{Index: i, Value: total})
	}
	return rows
}
