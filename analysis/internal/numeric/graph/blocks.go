package graph

// forest is a depth-first search of a whole graph.
type forest struct {
	// visits lists the vertices as they were reached, and time is its inverse.
	visits, time []int
	// parent is -1 at a root. size counts a vertex and its descendants.
	parent, size []int
	// low and nextLow are the two earliest times among a vertex and those that
	// an edge outside the forest joins to it or its descendants.
	low, nextLow []int
}

// search keeps its place in scanned and not on the call stack, which a long chain would deepen.
func (g *Graph) search() *forest {
	n := g.Order()
	f := &forest{
		time: make([]int, n), parent: make([]int, n), size: make([]int, n),
		low: make([]int, n), nextLow: make([]int, n),
	}
	scanned := make([]int, n)
	for root := range n {
		if f.size[root] > 0 {
			continue
		}
		f.reach(root, -1)
		for v := root; v >= 0; {
			if scanned[v] == len(g.At(v)) {
				v = f.leave(v)
				continue
			}
			w := g.Edges[g.At(v)[scanned[v]]].Other(v)
			scanned[v]++
			if f.size[w] == 0 {
				f.reach(w, v)
				v = w
			} else if w != f.parent[v] {
				f.lower(v, f.time[w])
			}
		}
	}
	return f
}

func (f *forest) reach(v, parent int) {
	now := len(f.visits)
	f.visits = append(f.visits, v)
	f.time[v] = now
	f.low[v] = now
	f.nextLow[v] = now
	f.parent[v] = parent
	f.size[v] = 1
}

func (f *forest) leave(v int) (parent int) {
	parent = f.parent[v]
	if parent >= 0 {
		f.size[parent] += f.size[v]
		f.lower(parent, f.low[v])
		f.lower(parent, f.nextLow[v])
	}
	return parent
}

func (f *forest) lower(v, time int) {
	if time < f.low[v] {
		f.low[v], f.nextLow[v] = time, f.low[v]
	} else if time > f.low[v] {
		f.nextLow[v] = min(f.nextLow[v], time)
	}
}

// Blocks lists the vertices of each maximal subgraph that has an edge and that
// no one vertex separates. It is Hopcroft and Tarjan's method, in linear time: a
// vertex starts a new block just when nothing below it reaches above its parent.
func (g *Graph) Blocks() [][]int {
	f := g.search()
	var blocks [][]int
	blockOf := make([]int, g.Order())
	for _, v := range f.visits {
		switch parent := f.parent[v]; {
		case parent < 0:
		case f.low[v] >= f.time[parent]:
			blockOf[v] = len(blocks)
			blocks = append(blocks, []int{parent, v})
		default:
			blockOf[v] = blockOf[parent]
			blocks[blockOf[v]] = append(blocks[blockOf[v]], v)
		}
	}
	return blocks
}

// cutVertex returns a vertex that lies in two blocks, or nil.
func (g *Graph) cutVertex() []int {
	met := make([]bool, g.Order())
	for _, block := range g.Blocks() {
		for _, v := range block {
			if met[v] {
				return []int{v}
			}
			met[v] = true
		}
	}
	return nil
}
