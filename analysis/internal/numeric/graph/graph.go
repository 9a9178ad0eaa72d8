// Package graph answers questions of connectivity: connected parts, blocks,
// and the few vertices whose removal splits a graph. Vertices count from 0.
package graph

import (
	"cmp"
	"slices"
)

// Edge joins two vertices.
type Edge struct{ U, V int }

// Other is the end that is not v.
func (e Edge) Other(v int) int { return e.U + e.V - v }

// Graph is an undirected multigraph that does not change.
type Graph struct {
	Edges           []Edge
	start, incident []int
}

// New indexes the edges of a graph on n vertices.
func New(n int, edges []Edge) *Graph {
	g := &Graph{Edges: edges, start: make([]int, n+1), incident: make([]int, 2*len(edges))}
	for _, e := range edges {
		g.start[e.U+1]++
		g.start[e.V+1]++
	}
	for v := range n {
		g.start[v+1] += g.start[v]
	}
	next := slices.Clone(g.start)
	for i, e := range edges {
		for _, v := range [2]int{e.U, e.V} {
			g.incident[next[v]] = i
			next[v]++
		}
	}
	return g
}

// Order is the number of vertices.
func (g *Graph) Order() int { return len(g.start) - 1 }

// At lists the edges at v in ascending order, a loop twice.
func (g *Graph) At(v int) []int { return g.incident[g.start[v]:g.start[v+1]] }

// ByFallingDegree lists the vertices, those with most edges first.
func (g *Graph) ByFallingDegree() []int {
	order := make([]int, g.Order())
	for v := range order {
		order[v] = v
	}
	slices.SortFunc(order, func(u, v int) int { return cmp.Or(len(g.At(v))-len(g.At(u)), u-v) })
	return order
}

// Simple returns the graph without loops and with the first of each set of
// parallel edges, and for each of its edges the index it had.
func (g *Graph) Simple() (simple *Graph, kept []int) {
	first := make([]bool, len(g.Edges))
	metFrom := make([]int, g.Order())
	for v := range g.Order() {
		for _, e := range g.At(v) {
			if w := g.Edges[e].Other(v); w > v && metFrom[w] != v+1 {
				metFrom[w] = v + 1
				first[e] = true
			}
		}
	}
	var edges []Edge
	for i, e := range g.Edges {
		if first[i] {
			edges = append(edges, e)
			kept = append(kept, i)
		}
	}
	return New(g.Order(), edges), kept
}

// Parts lists the connected parts that are left without the given vertices.
// Each is ascending, and they are in the order of their first vertices.
func (g *Graph) Parts(without ...int) [][]int {
	gone := make([]bool, g.Order())
	for _, v := range without {
		gone[v] = true
	}
	sets := NewSets(g.Order())
	for _, e := range g.Edges {
		if !gone[e.U] && !gone[e.V] {
			sets.Join(e.U, e.V)
		}
	}
	return slices.DeleteFunc(Groups(sets.Labels()), func(part []int) bool { return gone[part[0]] })
}
