package sparse

import (
	"errors"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/crash"
)

// ErrTooDense is returned for a pattern whose factorisation would pass
// budget.FactorEntries or budget.FactorFlops.
var ErrTooDense = errors.New("the constraints are too densely interwoven to factorise")

const (
	// dissectionNodes is the size above which nested dissection is tried too. It
	// is empirical: on a small graph a second order costs more than it can save.
	dissectionNodes = 3000
	// entriesPerZero lets a merged front store one needless zero in this many
	// entries. It is empirical, and trades memory for fewer, wider dense products.
	entriesPerZero = 8
)

// Structure is the plan for factorising any matrix of one pattern: a tree of
// dense fronts, each of which eliminates a run of the reordered columns.
//
// This is the multifrontal method. Eliminating a column touches only the rows
// that have it and what its descendants in the elimination tree left over, so a
// front needs nothing but its own rows and its children's remainders.
type Structure struct {
	// place[j] is the position of column j in the order of elimination.
	place []int32
	// fronts come after their children, each subtree in one run.
	fronts []front
	crown  crown
	fill   int
	work   float64
	// widest is the most columns of a front, and largest the most entries.
	widest, largest int
}

type front struct {
	// columns are ascending places, of which the first pivots are eliminated here.
	columns []int32
	pivots  int
	// rows are the matrix's rows whose first place is a pivot.
	rows     []int32
	children []int32
	// subtree is the first front below this one, and work that subtree's cost.
	subtree int32
	work    float64
	// offset is where the front's rows of the triangular factor are stored.
	offset int
}

// Work estimates the floating-point operations of one factorisation.
func (s *Structure) Work() float64 { return s.work }

// Analyze orders m's columns and plans its factorisation. It ignores m's values.
// A large matrix gets the cheaper of two orders.
func Analyze(m *Matrix) (*Structure, error) {
	g := newColumnGraph(m)
	var dissected *Structure
	var group crash.Group
	if len(g.neighbours) > dissectionNodes {
		group.Go(func() error {
			dissected = g.plan(m, dissect(g.neighbours))
			return nil
		})
	}
	best := g.plan(m, Order(g.neighbours))
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if best == nil || dissected != nil && dissected.work < best.work {
		best = dissected
	}
	if best == nil {
		return nil, ErrTooDense
	}
	return best, nil
}

// plan returns nil past the limits.
func (g columnGraph) plan(m *Matrix, order []int32) *Structure {
	nodes := g.supernodes(order)
	if nodes == nil {
		return nil
	}
	s := &Structure{place: make([]int32, m.Cols)}
	s.layOut(g, order, nodes)
	s.assignRows(m)
	if max(s.fill, s.largest) > budget.FactorEntries || s.work > budget.FactorFlops {
		return nil
	}
	s.findCrown()
	return s
}

// supernode is a set of steps of the order that one front eliminates.
type supernode struct {
	steps, beyond, children []int32
	// pivots and rest count the columns of steps and beyond; zeros counts the
	// entries that are stored only because nodes were merged.
	pivots, rest, zeros int
	merged, root        bool
}

// supernodes finds each step's pattern in the factor, and merges a step with
// its children wherever that stores few zeros. It is nil past the limit on entries.
//
// A step's pattern is the later steps among its neighbours and in its children's
// patterns, since eliminating a child joins all that it reaches.
func (g columnGraph) supernodes(order []int32) []supernode {
	step := inverse(order)
	parent := g.eliminationTree(order, step)
	children := Buckets(len(order), len(order), func(k int) int32 { return parent[k] })
	nodes := make([]supernode, len(order))
	seen := filled(len(order), -1)
	var beyond []int32
	fill := 0
	for k, v := range order {
		node := &nodes[k]
		node.pivots = int(g.width(v))
		node.root = parent[k] < 0
		beyond = beyond[:0]
		reach := func(i int32) {
			if i > int32(k) && seen[i] != int32(k) {
				seen[i] = int32(k)
				beyond = append(beyond, i)
				node.rest += int(g.width(order[i]))
			}
		}
		for _, u := range g.neighbours[v] {
			reach(step[u])
		}
		for _, child := range children[k] {
			for _, i := range nodes[child].beyond {
				reach(i)
			}
		}
		fill += node.pivots * node.rest
		if fill > budget.FactorEntries {
			return nil
		}
		for _, child := range children[k] {
			node.adopt(&nodes[child], child)
		}
		node.steps = append(node.steps, int32(k))
		node.beyond = append(node.beyond[:0], beyond...)
	}
	return nodes
}

// adopt merges a child into the node, or else records it as a child. A node
// narrower than a panel always merges, as the kernels pad it to one anyway.
func (node *supernode) adopt(child *supernode, index int32) {
	pivots := node.pivots + child.pivots
	zeros := node.zeros + child.zeros + child.pivots*(node.pivots+node.rest-child.rest)
	entries := pivots * (pivots/2 + node.rest)
	if pivots > panel && entriesPerZero*zeros > entries {
		node.children = append(node.children, index)
		return
	}
	node.pivots = pivots
	node.zeros = zeros
	node.steps = append(child.steps, node.steps...)
	node.children = append(child.children, node.children...)
	// Only the storage is taken over: the caller writes the node's own pattern into it.
	node.beyond = child.beyond
	*child = supernode{merged: true}
}

// layOut numbers the fronts and the columns in postorder.
func (s *Structure) layOut(g columnGraph, order []int32, nodes []supernode) {
	var pending, post []int32
	for k := range nodes {
		if nodes[k].root {
			pending = append(pending, int32(k))
		}
	}
	for len(pending) > 0 {
		k := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], nodes[k].children...)
		post = append(post, k)
	}
	// Parents were listed before their children, each subtree in one run.
	slices.Reverse(post)
	number := make([]int32, len(nodes))
	next := int32(0)
	total := 0
	for f, k := range post {
		number[k] = int32(f)
		total += nodes[k].pivots + nodes[k].rest
		for _, i := range nodes[k].steps {
			for j := g.first[order[i]]; j < g.first[order[i]+1]; j++ {
				s.place[j] = next
				next++
			}
		}
	}
	s.fronts = make([]front, len(post))
	store := make([]int32, 0, total)
	for f, k := range post {
		node := &nodes[k]
		from := len(store)
		for _, list := range [][]int32{node.steps, node.beyond} {
			for _, i := range list {
				store = append(store, s.place[g.first[order[i]]:g.first[order[i]+1]]...)
			}
		}
		slices.Sort(store[from+node.pivots:])
		for c, child := range node.children {
			node.children[c] = number[child]
		}
		s.fronts[f] = front{columns: store[from:], pivots: node.pivots, children: node.children}
	}
}

// assignRows gives each row to a front, and totals the storage and the work.
func (s *Structure) assignRows(m *Matrix) {
	owner := make([]int32, m.Cols)
	for f, front := range s.fronts {
		for _, place := range front.columns[:front.pivots] {
			owner[place] = int32(f)
		}
	}
	rows := Buckets(m.Rows, len(s.fronts), func(i int) int32 {
		if m.Start[i] == m.Start[i+1] {
			return -1
		}
		return owner[s.leading(m, int32(i))]
	})
	passed := make([]int, len(s.fronts))
	for f := range s.fronts {
		front := &s.fronts[f]
		front.rows = rows[f]
		front.offset = s.fill
		front.subtree = int32(f)
		width := len(front.columns)
		height := len(front.rows)
		tallest := 0
		for _, child := range front.children {
			height += passed[child]
			tallest = max(tallest, passed[child])
			front.work += s.fronts[child].work
			front.subtree = min(front.subtree, s.fronts[child].subtree)
		}
		passed[f] = min(height, width-front.pivots)
		// Each reflection spans the rows that are not yet triangular, and the
		// tallest child's remainder comes triangular already.
		own := float64(width*min(width, height+front.pivots)) * float64(height-tallest+front.pivots+panel)
		front.work += own
		s.work += own
		s.largest = max(s.largest, (height+front.pivots)*width)
		s.fill += front.pivots * width
		s.widest = max(s.widest, width)
	}
}

// leading returns the first place among the columns of row i.
func (s *Structure) leading(m *Matrix, i int32) int32 {
	least := int32(m.Cols)
	for _, j := range m.Index[m.Start[i]:m.Start[i+1]] {
		least = min(least, s.place[j])
	}
	return least
}
