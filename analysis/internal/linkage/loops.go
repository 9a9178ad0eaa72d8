package linkage

import (
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
)

// visitSteps is the cost of one edge of a search, which goes through a map.
const visitSteps = 30

// tieGraph joins each of some equations to the geometry whose freedoms it holds, and to the
// ground if it holds that in space. Vertex k is the equation at k, and the rest come after.
func tieGraph(s *equations.System, among []int32) *graph.Graph {
	const ground = -1
	vertices := map[int32]int{}
	var edges []graph.Edge
	for k, e := range among {
		held := slices.DeleteFunc(slices.Clone(s.Equations[e].Operands()), func(g int32) bool { return s.Geometries[g].Freedoms == 0 })
		if c := s.Constraint(int(e)); c.Fixes() || constraint.TiesToSpace(c) {
			held = append(held, ground)
		}
		for _, g := range held {
			if _, known := vertices[g]; !known {
				vertices[g] = len(among) + len(vertices)
			}
			edges = append(edges, graph.Edge{U: k, V: vertices[g]})
		}
	}
	return graph.New(len(among)+len(vertices), edges)
}

// equationsAt returns the equations among some vertices of a tieGraph, ascending.
func equationsAt(vertices []int, among []int32) (equations []int32) {
	for _, v := range vertices {
		if v < len(among) {
			equations = append(equations, among[v])
		}
	}
	slices.Sort(equations)
	return equations
}

// blocksOf returns the sets of equations that lie on common loops. A stress
// cannot pass through a single body into another such set, since that body would not be in balance.
func blocksOf(s *equations.System, among []int32) (blocks [][]int32) {
	for _, vertices := range tieGraph(s, among).Blocks() {
		if block := equationsAt(vertices, among); len(block) > 1 {
			blocks = append(blocks, block)
		}
	}
	return blocks
}

// loopsOf returns a basis of the loops of a block: for each tie that closes one, the shortest through earlier ties.
func loopsOf(s *equations.System, block []int32, work *budget.Budget) (loops [][]int32) {
	ties := tieGraph(s, block)
	joined := graph.NewSets(ties.Order())
	for k, edge := range ties.Edges {
		if joined.Find(edge.U) == joined.Find(edge.V) && work.Err() == nil {
			loops = append(loops, equationsAt(pathBefore(ties, k, work), block))
		}
		joined.Join(edge.U, edge.V)
	}
	return loops
}

// pathBefore returns the vertices of a shortest path between the ends of an edge
// by earlier edges, of which there must be one. It is breadth-first search.
func pathBefore(ties *graph.Graph, edge int, work *budget.Budget) []int {
	start, goal := ties.Edges[edge].U, ties.Edges[edge].V
	cameFrom := map[int]int{start: start}
	queue := []int{start}
	for next := 0; queue[next] != goal; next++ {
		for _, k := range ties.At(queue[next]) {
			if k >= edge {
				break
			}
			work.Spend(visitSteps)
			v := ties.Edges[k].Other(queue[next])
			if _, seen := cameFrom[v]; !seen {
				cameFrom[v] = queue[next]
				queue = append(queue, v)
			}
		}
	}
	path := []int{goal}
	for v := goal; v != start; v = cameFrom[v] {
		path = append(path, cameFrom[v])
	}
	return path
}
