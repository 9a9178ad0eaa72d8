package unique

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/model"
)

// Mixed applies section 8 of Jackson and Keevash to a simple graph of lengths
// that with the directions is rigid in general position. Placements count as
// one if they differ by a translation or a reflection in a point.
func Mixed(lengths *graph.Graph, directions []graph.Edge, dim int, work *budget.Budget) (model.Uniqueness, error) {
	// The directions alone then fix the shape, by linear equations, and the length its size.
	if len(lengths.Edges) == 1 {
		return model.Uniqueness{Reason: model.OneShape}, nil
	}
	n := lengths.Order()
	whole, _ := graph.New(n, slices.Concat(lengths.Edges, directions)).Simple()
	if cut := whole.QuickSeparator(1); cut != nil {
		return flips(whole, cut, nil), nil
	}
	// With the directed points braced together, any separator has a side with lengths only.
	directed, points := ends(n, directions)
	braced, _ := graph.New(n, slices.Concat(whole.Edges, Brace(points, dim))).Simple()
	if cut := braced.Separator(dim, work); cut != nil {
		return flips(whole, cut, directed), nil
	}
	_, stress, err := randomStress(Framework(n, dim, lengths.Edges, directions), work)
	if err != nil {
		return model.Uniqueness{}, err
	}
	return unlessEssential(support(stress[:len(lengths.Edges)]), model.NecessaryOnly), nil
}

// ends marks and lists the vertices that have an edge.
func ends(n int, edges []graph.Edge) (isEnd []bool, list []int) {
	isEnd = make([]bool, n)
	for _, e := range edges {
		isEnd[e.U], isEnd[e.V] = true, true
	}
	for v := range n {
		if isEnd[v] {
			list = append(list, v)
		}
	}
	return isEnd, list
}
