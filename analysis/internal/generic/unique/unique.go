// Package unique decides global rigidity in general position: whether a model's
// lengths allow it only one placement, up to congruence.
package unique

import (
	"slices"

	"riglint/analysis/internal/generic/pebble"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/model"
)

// Bars decides for a simple graph of bars that is rigid in general position.
// An edge's number stands for it in the answer.
//
// Hendrickson's conditions are necessary: no dim points separate the graph,
// and it stays rigid without any one bar. On the line and in the plane they
// suffice (Jackson and Jordán). Above that, the rank of a stress matrix decides
// (Connelly; Gortler, Healy and Thurston).
func Bars(g *graph.Graph, dim int, work *budget.Budget) (model.Uniqueness, error) {
	if g.Order() <= dim+1 {
		return model.Uniqueness{Reason: model.OneShape}, nil
	}
	if cut := g.QuickSeparator(dim); cut != nil {
		return flips(g, cut, nil), nil
	}
	switch dim {
	case 1:
		return model.Uniqueness{Reason: model.OneShape}, nil
	case 2:
		return unlessEssential(pebble.Stressed(g, work), model.OneShape), work.Err()
	default:
		return byStress(g, dim, work)
	}
}

// flips names the smallest side of a cut that has none of the held points.
func flips(g *graph.Graph, cut []int, held []bool) model.Uniqueness {
	sides := slices.DeleteFunc(g.Parts(cut...), func(side []int) bool {
		return held != nil && slices.ContainsFunc(side, func(v int) bool { return held[v] })
	})
	// Of equal sides the last is the one just added.
	slices.Reverse(sides)
	side := slices.MinFunc(sides, func(a, b []int) int { return len(a) - len(b) })
	return model.Uniqueness{Reason: model.Flips, Across: cut, Side: side}
}

// unlessEssential blames the bars that carry no stress, if there are any.
func unlessEssential(stressed []bool, otherwise model.Reason) model.Uniqueness {
	answer := model.Uniqueness{Reason: otherwise}
	for bar, spare := range stressed {
		if !spare {
			answer.Reason = model.EssentialBars
			answer.Bars = append(answer.Bars, bar)
		}
	}
	return answer
}

// Brace returns edges that give the points one shape, as all the edges among
// them would: each is joined to the first dim + 1.
func Brace(points []int, dim int) (edges []graph.Edge) {
	for i, v := range points {
		for _, u := range points[:min(i, dim+1)] {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	return edges
}
