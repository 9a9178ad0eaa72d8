package graph

import (
	"cmp"
	"slices"
)

// separatingPair returns two vertices whose removal splits the graph, or nil.
// The graph is simple, has no cut vertex and no vertex of degree below 3.
//
// This is Hopcroft and Tarjan's path search for triconnected components,
// stopped at the first pair, so that it never has to alter the graph.
func (g *Graph) separatingPair() []int {
	s := &pairSearch{forest: g.search()}
	s.orient(g)
	s.renumber()
	s.open = []candidate{pathEnd}
	return s.walk(0)
}

type pairSearch struct {
	*forest
	arcs [][]palmArc
	// number falls from each vertex's first child to its last; vertex is its inverse.
	number, vertex []int
	// high is the number of the first vertex from which the walk steps back to each one.
	high []int
	open []candidate
}

// palmArc leads down to a child or back to an ancestor.
type palmArc struct {
	head, order      int
	down, startsPath bool
}

// candidate is a pair a, b that may cut off the numbers between a and top.
type candidate struct{ top, a, b int }

// pathEnd keeps the candidates of one path from those of the path it left.
var pathEnd = candidate{a: -1}

// orient orders each vertex's arcs so that paths return as near the root as they can.
// Among arcs that return equally far, a back arc goes between the children that
// also return to a second ancestor and those that do not.
func (s *pairSearch) orient(g *Graph) {
	const branching, back, single, ranks = 0, 1, 2, 3
	s.arcs = make([][]palmArc, g.Order())
	for v := range s.arcs {
		for _, e := range g.At(v) {
			switch w := g.Edges[e].Other(v); {
			case s.parent[w] == v && s.nextLow[w] < s.time[v]:
				s.arcs[v] = append(s.arcs[v], palmArc{head: w, order: ranks*s.low[w] + branching, down: true})
			case s.parent[w] == v:
				s.arcs[v] = append(s.arcs[v], palmArc{head: w, order: ranks*s.low[w] + single, down: true})
			case s.time[w] < s.time[v] && w != s.parent[v]:
				s.arcs[v] = append(s.arcs[v], palmArc{head: w, order: ranks*s.time[w] + back})
			}
		}
		slices.SortStableFunc(s.arcs[v], func(a, b palmArc) int { return cmp.Compare(a.order, b.order) })
	}
}

// renumber gives each subtree one run of numbers, and marks where each path starts.
func (s *pairSearch) renumber() {
	n := len(s.arcs)
	s.number = make([]int, n)
	s.vertex = make([]int, n)
	s.high = make([]int, n)
	unused := n
	fresh := true
	var visit func(v int)
	visit = func(v int) {
		s.number[v] = unused - s.size[v]
		s.vertex[s.number[v]] = v
		for i := range s.arcs[v] {
			arc := &s.arcs[v][i]
			arc.startsPath = fresh
			fresh = !arc.down
			if arc.down {
				visit(arc.head)
				unused--
			} else if s.high[arc.head] == 0 {
				s.high[arc.head] = s.number[v]
			}
		}
	}
	visit(0)
}

func (s *pairSearch) walk(v int) []int {
	for _, arc := range s.arcs[v] {
		if arc.down {
			if pair := s.descend(v, arc); pair != nil {
				return pair
			}
		} else if arc.startsPath {
			s.propose(candidate{top: s.number[v], a: s.number[arc.head], b: s.number[v]})
		}
	}
	return nil
}

// descend walks the subtree below an arc, and then looks for a pair that holds v.
func (s *pairSearch) descend(v int, arc palmArc) []int {
	w := arc.head
	lowest := s.visits[s.low[arc.head]]
	if arc.startsPath {
		s.propose(candidate{top: s.number[w] + s.size[w] - 1, a: s.number[lowest], b: s.number[v]})
		s.open = append(s.open, pathEnd)
	}
	if pair := s.walk(w); pair != nil {
		return pair
	}
	// A candidate that no path has jumped over cuts off what lies between its two vertices.
	for ; v != 0 && s.last().a == s.number[v]; s.drop() {
		if b := s.vertex[s.last().b]; s.parent[b] != v {
			return []int{v, b}
		}
	}
	// So do v and one ancestor, if the subtree returns to no other and something else is left.
	if s.low[w] < s.time[v] && s.nextLow[w] >= s.time[v] && s.size[w]+2 < len(s.arcs) {
		return []int{lowest, v}
	}
	if arc.startsPath {
		for s.last() != pathEnd {
			s.drop()
		}
		s.drop()
	}
	// An arc back to v from beyond a candidate's range joins its two sides.
	for c := s.last(); c != pathEnd && c.a != s.number[v] && c.b != s.number[v] && s.high[v] > c.top; c = s.last() {
		s.drop()
	}
	return nil
}

// propose opens a candidate, which swallows those that its path jumps over.
func (s *pairSearch) propose(c candidate) {
	for ; s.last().a > c.a; s.drop() {
		c.top = max(c.top, s.last().top)
		c.b = s.last().b
	}
	s.open = append(s.open, c)
}

func (s *pairSearch) last() candidate { return s.open[len(s.open)-1] }
func (s *pairSearch) drop()           { s.open = s.open[:len(s.open)-1] }
