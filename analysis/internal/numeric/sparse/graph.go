package sparse

import "slices"

// columnGraph links the groups of columns that share a row. A group is a run of
// columns with one pattern, such as the coordinates of a point.
type columnGraph struct {
	// first[g] is the first column of group g; one more entry ends the last.
	first      []int32
	neighbours [][]int32
}

// Buckets sorts the numbers below n by key, keeping their order within a key.
// Keys run from 0 up to count; a negative key leaves its number out.
func Buckets(n, count int, key func(int) int32) [][]int32 {
	sizes := make([]int32, count)
	for i := range n {
		if k := key(i); k >= 0 {
			sizes[k]++
		}
	}
	lists := carve(sizes)
	for i := range n {
		if k := key(i); k >= 0 {
			lists[k] = append(lists[k], int32(i))
		}
	}
	return lists
}

// carve returns empty lists of the given capacities, from one allocation.
func carve(sizes []int32) [][]int32 {
	total := 0
	for _, size := range sizes {
		total += int(size)
	}
	store := make([]int32, total)
	lists := make([][]int32, len(sizes))
	for k, size := range sizes {
		lists[k], store = store[:0:size], store[size:]
	}
	return lists
}

func newColumnGraph(m *Matrix) columnGraph {
	sizes := make([]int32, m.Cols)
	for _, j := range m.Index {
		sizes[j]++
	}
	rowsOf := carve(sizes)
	for i := range m.Rows {
		for _, j := range m.Index[m.Start[i]:m.Start[i+1]] {
			rowsOf[j] = append(rowsOf[j], int32(i))
		}
	}
	var g columnGraph
	group := make([]int32, m.Cols)
	for j := range m.Cols {
		if j == 0 || len(rowsOf[j]) == 0 || !slices.Equal(rowsOf[j], rowsOf[j-1]) {
			g.first = append(g.first, int32(j))
		}
		group[j] = int32(len(g.first) - 1)
	}
	g.neighbours = make([][]int32, len(g.first))
	seen := filled(len(g.first), -1)
	store := make([]int32, 0, 2*m.Rows)
	for v, j := range g.first {
		seen[v] = int32(v)
		from := len(store)
		for _, i := range rowsOf[j] {
			for _, k := range m.Index[m.Start[i]:m.Start[i+1]] {
				if u := group[k]; seen[u] != int32(v) {
					seen[u] = int32(v)
					store = append(store, u)
				}
			}
		}
		g.neighbours[v] = store[from:len(store):len(store)]
	}
	g.first = append(g.first, int32(m.Cols))
	return g
}

func (g columnGraph) width(v int32) int32 { return g.first[v+1] - g.first[v] }

// eliminationTree returns each step's parent, or -1, for the order given.
//
// It is Liu's algorithm: a step becomes the parent of the root of each tree that
// holds an earlier neighbour. The ancestors are shortcuts towards those roots.
func (g columnGraph) eliminationTree(order, step []int32) []int32 {
	parent, ancestor := filled(len(order), -1), filled(len(order), -1)
	for k, v := range order {
		for _, u := range g.neighbours[v] {
			for i := step[u]; i >= 0 && i < int32(k); {
				above := ancestor[i]
				ancestor[i] = int32(k)
				if above < 0 {
					parent[i] = int32(k)
				}
				i = above
			}
		}
	}
	return parent
}

func inverse(permutation []int32) []int32 {
	back := make([]int32, len(permutation))
	for k, v := range permutation {
		back[v] = int32(k)
	}
	return back
}
