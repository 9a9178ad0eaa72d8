package sparse

import "slices"

const (
	// leafNodes is the size at which dissection stops. It is empirical: the order
	// within so small a piece hardly changes the fill.
	leafNodes = 12
	// deepestSplit stops a graph that keeps splitting unevenly, which has no good
	// dissection and would take quadratic time. Even splits never come near it.
	deepestSplit = 48
)

// dissection orders a graph by nested dissection (George): a small separator
// goes last, after the two sides. No edge joins the sides, so eliminating one
// fills nothing in the other. On meshes it beats minimum degree.
//
// Each separator is a level of a breadth-first search, which no edge can jump.
type dissection struct {
	neighbours [][]int32
	// region tells which piece each node is in, and level how far from the search's root.
	region, level, queue []int32
	regions              int32
}

func dissect(neighbours [][]int32) []int32 {
	n := len(neighbours)
	d := &dissection{neighbours: neighbours, region: make([]int32, n), level: make([]int32, n), queue: make([]int32, 0, n)}
	order := make([]int32, n)
	for v := range order {
		order[v] = int32(v)
	}
	type piece struct {
		nodes []int32
		depth int
	}
	for pending := []piece{{order, 0}}; len(pending) > 0; {
		p := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if len(p.nodes) > leafNodes && p.depth < deepestSplit {
			for _, nodes := range d.split(p.nodes) {
				pending = append(pending, piece{nodes, p.depth + 1})
			}
		}
	}
	return order
}

// search visits the root's region breadth first, and gives what it reaches a new region.
func (d *dissection) search(root int32) []int32 {
	old := d.region[root]
	d.regions++
	d.region[root] = d.regions
	d.level[root] = 0
	d.queue = append(d.queue[:0], root)
	for k := 0; k < len(d.queue); k++ {
		v := d.queue[k]
		for _, u := range d.neighbours[v] {
			if d.region[u] == old {
				d.region[u] = d.regions
				d.level[u] = d.level[v] + 1
				d.queue = append(d.queue, u)
			}
		}
	}
	return d.queue
}

// split rearranges one region's nodes, and returns the pieces that are still to be ordered.
func (d *dissection) split(nodes []int32) (pieces [][]int32) {
	old := d.region[nodes[0]]
	reached := d.search(nodes[0])
	if len(reached) < len(nodes) {
		// The region is not connected, so its parts need no separator.
		all := slices.Clone(nodes)
		next := copy(nodes, reached)
		pieces = append(pieces, nodes[:next])
		for _, v := range all {
			if d.region[v] == old {
				count := copy(nodes[next:], d.search(v))
				pieces = append(pieces, nodes[next:next+count])
				next += count
			}
		}
		return pieces
	}
	// The levels seen from a far corner, or from the corner across its middle level.
	bestRoot := int32(-1)
	bestCost := 0.0
	var from, to int
	for try, root := 0, reached[len(reached)-1]; try < 2; try++ {
		var cost float64
		from, to, cost = d.thinnestLevel(d.search(root))
		if bestRoot < 0 || cost < bestCost {
			bestRoot, bestCost = root, cost
		}
		root = d.queue[from]
	}
	if bestRoot != d.queue[0] {
		from, to, _ = d.thinnestLevel(d.search(bestRoot))
	}
	if from == 0 {
		return nil
	}
	return d.separate(nodes, from, to)
}

// thinnestLevel returns the run of the queue that best separates the rest, or from 0 if none does.
// A level costs its size over the product of the sides', which favours thin and even cuts.
func (d *dissection) thinnestLevel(queue []int32) (from, to int, least float64) {
	least = float64(len(queue))
	for start, end := 1, 1; start < len(queue); start = end {
		for end < len(queue) && d.level[queue[end]] == d.level[queue[start]] {
			end++
		}
		if cost := float64(end-start) / (float64(start) * float64(len(queue)-end)); cost < least {
			from = start
			to = end
			least = cost
		}
	}
	return from, to, least
}

// separate puts the near side first, then the far side, and last the level from
// from to to. A node of that level with no farther neighbour joins the near side.
func (d *dissection) separate(nodes []int32, from, to int) [][]int32 {
	near := copy(nodes, d.queue[:from])
	last := len(nodes)
	own := d.regions
	for _, v := range d.queue[from:to] {
		if slices.ContainsFunc(d.neighbours[v], func(u int32) bool { return d.region[u] == own && d.level[u] > d.level[v] }) {
			last--
			nodes[last] = v
		} else {
			nodes[near] = v
			near++
		}
	}
	copy(nodes[near:], d.queue[to:])
	for _, side := range [][]int32{nodes[:near], nodes[near:last]} {
		d.regions++
		for _, v := range side {
			d.region[v] = d.regions
		}
	}
	return [][]int32{nodes[:near], nodes[near:last]}
}
