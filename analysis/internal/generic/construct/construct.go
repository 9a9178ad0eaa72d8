// Package construct decides whether ruler and compasses can draw a plane
// framework as triangles of triangles.
//
// Such a framework splits at separating pairs, again and again, until only
// triangles are left. The package runs the splits backwards, which needs no
// choice of an independent set of bars: each bar starts as a cluster, and three
// clusters that meet two by two at three points become one. So do two that share
// two points, since one of them can then be built onto the other piece by piece
// with its spare bars left out. The order of the merges makes no difference.
package construct

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
)

// Possible reports whether some independent set of the bars spans the simple
// graph and splits into triangles. It means nothing if the budget ends.
func Possible(g *graph.Graph, work *budget.Budget) bool {
	m := newMerger(g, work)
	for seed := range g.Edges {
		if m.sets[seed] == seed && work.Err() == nil {
			m.grow(seed)
		}
	}
	isolated := slices.ContainsFunc(m.at, func(clusters []int) bool { return len(clusters) == 0 })
	return g.Order() < 2 || m.left == 1 && !isolated
}

// merger grows one cluster at a time. A cluster has the number of its first bar.
type merger struct {
	work *budget.Budget
	// left counts the clusters.
	left int
	// sets leads from a merged cluster to the one that took it in.
	sets graph.Sets
	// hinges holds the points of each cluster that others may share, and at the clusters of each point.
	hinges, at [][]int

	// The rest describes the cluster that is growing. An entry counts if its seed is that cluster.
	seed int
	// inside marks its points, which pending lists.
	inside, pending []int
	// touches says where each other cluster meets it, and reaches which of those
	// clusters leads to each point outside it.
	touches, reaches []touch
}

// touch says that a cluster meets the growing one at a hinge.
type touch struct{ seed, cluster, hinge int }

func newMerger(g *graph.Graph, work *budget.Budget) *merger {
	n := g.Order()
	bars := len(g.Edges)
	none := []touch{{seed: -1}}
	m := &merger{
		work: work, left: bars, sets: graph.NewSets(bars), hinges: make([][]int, bars), at: make([][]int, n),
		inside: slices.Repeat([]int{-1}, n), touches: slices.Repeat(none, bars), reaches: slices.Repeat(none, n),
	}
	for i, e := range g.Edges {
		m.hinges[i] = []int{e.U, e.V}
	}
	for v := range n {
		m.at[v] = slices.Clone(g.At(v))
	}
	return m
}

// grow merges into a cluster all that it can take, and then keeps only its hinges.
func (m *merger) grow(seed int) {
	m.seed = seed
	m.pending = m.pending[:0]
	m.enter(seed)
	for i := 0; i < len(m.pending) && m.work.Err() == nil; i++ {
		v := m.pending[i]
		m.work.Spend(len(m.at[v]))
		for _, former := range m.at[v] {
			if cluster := m.sets.Find(former); cluster != seed {
				m.meet(cluster, v)
			}
		}
	}
	m.hinges[seed] = nil
	for _, v := range m.pending {
		m.at[v] = append(slices.DeleteFunc(m.at[v], func(c int) bool { return m.sets.Find(c) == seed }), seed)
		if len(m.at[v]) > 1 {
			m.hinges[seed] = append(m.hinges[seed], v)
		}
	}
}

// meet notes that a cluster shares a hinge with the growing one, and merges what that allows.
func (m *merger) meet(cluster, hinge int) {
	if t := m.touches[cluster]; t.seed == m.seed {
		if t.hinge != hinge {
			// The two share two points.
			m.absorb(cluster)
		}
		return
	}
	here := touch{m.seed, cluster, hinge}
	m.touches[cluster] = here
	m.work.Spend(len(m.hinges[cluster]))
	for _, v := range m.hinges[cluster] {
		switch other := m.reaches[v]; {
		case m.inside[v] == m.seed:
		case other.seed != m.seed:
			m.reaches[v] = here
		case other.hinge != hinge:
			// Two clusters leave the growing one at different hinges and meet at v: a triangle.
			m.absorb(other.cluster)
			m.absorb(cluster)
			return
		}
	}
}

func (m *merger) absorb(cluster int) {
	m.sets[cluster] = m.seed
	m.left--
	m.enter(cluster)
}

func (m *merger) enter(cluster int) {
	m.work.Spend(len(m.hinges[cluster]))
	for _, v := range m.hinges[cluster] {
		if m.inside[v] != m.seed {
			m.inside[v] = m.seed
			m.pending = append(m.pending, v)
		}
	}
}
