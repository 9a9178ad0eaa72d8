package graph

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
)

// QuickSeparator returns at most limit vertices, ascending, whose removal
// splits a simple connected graph, or nil. It takes linear time, and misses
// only separators of three or more that are not the neighbours of one vertex.
func (g *Graph) QuickSeparator(limit int) []int {
	cut := g.cutVertex()
	if cut == nil {
		cut = g.smallNeighbourhood(min(limit, 2))
	}
	if cut == nil && limit >= 2 && g.Order() > 3 {
		cut = g.separatingPair()
	}
	if cut == nil {
		cut = g.smallNeighbourhood(limit)
	}
	slices.Sort(cut)
	return cut
}

func (g *Graph) smallNeighbourhood(limit int) []int {
	for v := range g.Order() {
		if edges := g.At(v); len(edges) <= limit && len(edges)+1 < g.Order() {
			cut := make([]int, len(edges))
			for i, e := range edges {
				cut[i] = g.Edges[e].Other(v)
			}
			return cut
		}
	}
	return nil
}

// Separator is like QuickSeparator, but misses none unless the budget ends.
func (g *Graph) Separator(limit int, work *budget.Budget) []int {
	if cut := g.QuickSeparator(limit); cut != nil || limit <= 2 {
		return cut
	}
	// Of any limit+1 vertices one is outside the separator, and cut off from another.
	for source := range min(limit+1, g.Order()) {
		f := newFan(g, source, work)
		for _, v := range f.outward() {
			if work.Err() != nil {
				return nil
			}
			if cut := f.cutOff(v, limit); cut != nil {
				return cut
			}
		}
	}
	return nil
}

// fan looks for vertex-disjoint paths from one vertex to those already known
// not to be cut off from a source. Working outward keeps the paths short.
//
// By Menger's theorem, either limit+1 such paths exist or limit vertices block
// them all. The paths are a maximum flow in which each vertex carries one unit.
type fan struct {
	g      *Graph
	work   *budget.Budget
	source int
	linked []bool
	// before is the previous vertex on the path through each one, or -1.
	before, onPaths []int
	// The search runs over the way into each vertex, 2v, and the way out, 2v+1.
	seen, from, queue []int
	stamp             int
}

func newFan(g *Graph, source int, work *budget.Budget) *fan {
	n := g.Order()
	f := &fan{
		g: g, work: work, source: source, linked: make([]bool, n),
		before: slices.Repeat([]int{-1}, n), seen: make([]int, 2*n), from: make([]int, 2*n),
	}
	for _, e := range g.At(source) {
		f.linked[g.Edges[e].Other(source)] = true
	}
	return f
}

// outward lists the vertices beyond the source's neighbours, nearest first.
func (f *fan) outward() []int {
	order := []int{f.source}
	met := make([]bool, f.g.Order())
	met[f.source] = true
	for i := 0; i < len(order); i++ {
		for _, e := range f.g.At(order[i]) {
			if w := f.g.Edges[e].Other(order[i]); !met[w] {
				order = append(order, w)
				met[w] = true
			}
		}
	}
	return order[1+len(f.g.At(f.source)):]
}

// cutOff returns at most limit vertices that part v from the source, or nil.
// A vertex with limit+1 paths to linked ones is linked too, as a cut misses one of them.
func (f *fan) cutOff(v, limit int) []int {
	for _, w := range f.onPaths {
		f.before[w] = -1
	}
	f.onPaths = f.onPaths[:0]
	for range limit + 1 {
		if !f.addPath(v) {
			return f.bottleneck()
		}
	}
	f.linked[v] = true
	return nil
}

// addPath searches breadth first for an augmenting path, which may run backwards
// along the paths already found.
func (f *fan) addPath(start int) bool {
	f.stamp++
	f.queue = f.queue[:0]
	f.step(-1, 2*start+1)
	f.seen[2*start] = f.stamp
	for i := 0; i < len(f.queue); i++ {
		node := f.queue[i]
		switch v := node / 2; {
		case node%2 == 0 && f.before[v] >= 0:
			// The vertex is taken, so the path that holds it must give way.
			f.step(node, 2*f.before[v]+1)
		case node%2 == 0:
			f.step(node, node+1)
		case f.linked[v]:
			f.reroute(node)
			return true
		default:
			f.work.Spend(len(f.g.At(v)))
			f.step(node, node-1)
			for _, e := range f.g.At(v) {
				f.step(node, 2*f.g.Edges[e].Other(v))
			}
		}
	}
	return false
}

func (f *fan) step(from, to int) {
	if f.seen[to] != f.stamp {
		f.seen[to] = f.stamp
		f.from[to] = from
		f.queue = append(f.queue, to)
	}
}

// reroute records the path that the search took to end.
func (f *fan) reroute(end int) {
	for node := end; node >= 0; node = f.from[node] {
		if v, previous := node/2, f.from[node]/2; node%2 == 0 && previous == v {
			f.before[v] = -1
		} else if node%2 == 0 {
			f.before[v] = previous
			f.onPaths = append(f.onPaths, v)
		}
	}
}

// bottleneck lists the vertices that the failed search entered and could not leave.
func (f *fan) bottleneck() []int {
	var cut []int
	for _, node := range f.queue {
		if node%2 == 0 && f.seen[node+1] != f.stamp {
			cut = append(cut, node/2)
		}
	}
	slices.Sort(cut)
	return cut
}
