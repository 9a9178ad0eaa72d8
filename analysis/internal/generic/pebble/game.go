// Package pebble plays the (k, l) pebble game, which grows a graph in which
// any n vertices span at most kn - l edges. With (2, 3) those are the bars that
// are independent in the plane in general position.
package pebble

import "riglint/analysis/internal/numeric/budget"

// Game is a (k, l)-sparse graph, oriented so that no vertex has more than k
// arcs out. Each arc that a vertex lacks is a free pebble on it.
//
// The arcs out of a set and the pebbles on it number k for each vertex, less the
// edges that it spans. So an edge fits just when l+1 pebbles can be brought to its
// ends, by turning paths round (Jacobs and Hendrickson; Lee and Streinu).
type Game struct {
	k, l int
	work *budget.Budget
	// arcs has k places for each vertex, of which the first out[v] are used.
	arcs        []arc
	out, degree []int
	// A search marks what it has seen with its stamp, and via holds the arc that led there.
	seen, via, queue []int
	stamp            int
}

type arc struct{ head, edge int }

// standIn is the edge of an arc that Condense made.
const standIn = -1

// New starts a game on n vertices, for 0 < l < 2k. The game records its steps
// in work; no one move takes more than linear time, and callers check between moves.
func New(n, k, l int, work *budget.Budget) *Game {
	return &Game{
		k: k, l: l, work: work, arcs: make([]arc, n*k),
		out: make([]int, n), degree: make([]int, n), seen: make([]int, n), via: make([]int, n),
	}
}

// Fits reports whether the graph would stay sparse with an edge from u to v.
// If so, Insert may follow; if not, Circuit and Condense.
func (g *Game) Fits(u, v int) bool {
	g.work.Spend(1)
	// A tight set of three or more has no vertex of degree below k.
	if u != v && min(g.degree[u], g.degree[v]) < g.k && g.between(u, v) < 2*g.k-g.l {
		return true
	}
	return g.gather(u, v)
}

// Insert adds the edge that was last found to fit, under a number of the caller's.
func (g *Game) Insert(u, v, edge int) {
	// The arc leaves the end of lower degree if it can, which keeps searches away from hubs.
	if g.free(u) == 0 || g.free(v) > 0 && g.degree[v] < g.degree[u] {
		u, v = v, u
	}
	g.link(u, arc{v, edge})
	g.degree[u]++
	g.degree[v]++
}

// Circuit lists the edges that make a circuit with the one that last did not
// fit: those spanned by the least tight set that holds its ends. Those that
// Condense replaced are left out.
func (g *Game) Circuit() []int {
	var edges []int
	for _, v := range g.queue {
		for _, a := range g.from(v) {
			if a.edge != standIn {
				edges = append(edges, a.edge)
			}
		}
	}
	return edges
}

// Condense replaces the tight set that kept the edge from u to v out by one in
// which every vertex hangs from u and v. The same edges fit afterwards, and
// searches through the set take one step. It needs 2l <= 3k.
func (g *Game) Condense(u, v int) {
	if u == v {
		return
	}
	for _, w := range g.queue {
		arcs := g.from(w)
		for i := range arcs {
			arcs[i] = arc{u, standIn}
			// The arcs of u go to v, those of v to u, and any other's to each in turn.
			if w == u || w != v && i%2 == 1 {
				arcs[i].head = v
			}
		}
	}
}

// Admits is Fits for a caller that needs no circuits: it condenses on failure.
func (g *Game) Admits(u, v int) bool {
	if g.Fits(u, v) {
		return true
	}
	g.Condense(u, v)
	return false
}

// Add inserts an edge if the game admits it.
func (g *Game) Add(u, v int) bool {
	if !g.Admits(u, v) {
		return false
	}
	g.Insert(u, v, standIn)
	return true
}

func (g *Game) from(v int) []arc { return g.arcs[v*g.k:][:g.out[v]] }
func (g *Game) free(v int) int   { return g.k - g.out[v] }

func (g *Game) link(v int, a arc) {
	g.arcs[v*g.k+g.out[v]] = a
	g.out[v]++
}

func (g *Game) between(u, v int) (edges int) {
	for _, ends := range [2][2]int{{u, v}, {v, u}} {
		for _, a := range g.from(ends[0]) {
			if a.head == ends[1] {
				edges++
			}
		}
	}
	return edges
}

// gather brings l+1 pebbles to u and v. If it cannot, the queue is left
// holding the least tight set that contains them.
func (g *Game) gather(u, v int) bool {
	for {
		pebbles := g.free(u)
		if v != u {
			pebbles += g.free(v)
		}
		if pebbles > g.l {
			return true
		}
		if !g.pull(u, v) {
			return false
		}
	}
}

// pull moves the nearest other free pebble to u or v. It passes no vertex
// whose mark is above the stamp.
func (g *Game) pull(u, v int) bool {
	g.stamp++
	g.queue = append(g.queue[:0], u)
	if v != u {
		g.queue = append(g.queue, v)
	}
	g.seen[u] = g.stamp
	g.seen[v] = g.stamp
	g.via[u] = -1
	g.via[v] = -1
	defer func() { g.work.Spend(g.k * len(g.queue)) }()
	for i := 0; i < len(g.queue); i++ {
		tail := g.queue[i]
		for j, a := range g.from(tail) {
			if g.seen[a.head] >= g.stamp {
				continue
			}
			g.seen[a.head] = g.stamp
			g.via[a.head] = tail*g.k + j
			if g.free(a.head) > 0 {
				g.reverse(a.head)
				return true
			}
			g.queue = append(g.queue, a.head)
		}
	}
	return false
}

// reverse turns round the path that the search took to v.
func (g *Game) reverse(v int) {
	for g.via[v] >= 0 {
		place := g.via[v]
		tail := place / g.k
		g.link(v, arc{tail, g.arcs[place].edge})
		g.out[tail]--
		g.arcs[place] = g.arcs[tail*g.k+g.out[tail]]
		v = tail
	}
}
