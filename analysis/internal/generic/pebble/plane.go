package pebble

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
)

// Laman starts the game for bars in the plane.
func Laman(n int, work *budget.Budget) *Game { return New(n, 2, 3, work) }

// Stressed reports for each bar of a plane framework whether it lies in some
// circuit, so that the others keep its length in general position.
// A bar in any circuit is in the fundamental circuit of some rejected bar, or is rejected itself.
func Stressed(g *graph.Graph, work *budget.Budget) []bool {
	game := Laman(g.Order(), work)
	stressed := make([]bool, len(g.Edges))
	for i, e := range g.Edges {
		if work.Err() != nil {
			break
		}
		if game.Fits(e.U, e.V) {
			game.Insert(e.U, e.V, i)
			continue
		}
		stressed[i] = true
		for _, other := range game.Circuit() {
			stressed[other] = true
		}
		game.Condense(e.U, e.V)
	}
	return stressed
}

// DirectionLength holds independent directions and lengths in the plane. By the
// theorem of Servatius and Whiteley, n points carry at most 2n - 2 of them, and
// at most 2n - 3 of either kind alone.
type DirectionLength struct {
	mixed, lengths, directions *Game
}

// NewDirectionLength starts with n points and no constraints.
func NewDirectionLength(n int, work *budget.Budget) *DirectionLength {
	return &DirectionLength{New(n, 2, 2, work), Laman(n, work), Laman(n, work)}
}

// AddLength adds a length if it is independent.
func (d *DirectionLength) AddLength(u, v int) bool { return d.add(d.lengths, u, v) }

// AddDirection adds a direction if it is independent.
func (d *DirectionLength) AddDirection(u, v int) bool { return d.add(d.directions, u, v) }

func (d *DirectionLength) add(pure *Game, u, v int) bool {
	if !d.mixed.Admits(u, v) || !pure.Add(u, v) {
		return false
	}
	d.mixed.Insert(u, v, standIn)
	return true
}

// Components lists the maximal rigid sets: those that can only translate, and
// those of lengths alone that can turn as well.
func (d *DirectionLength) Components() [][]int {
	sets := d.mixed.Components()
	// within is one more than the index of each point's set, or 0.
	within := make([]int, len(d.mixed.out))
	for i, set := range sets {
		for _, v := range set {
			within[v] = i + 1
		}
	}
	for _, set := range d.lengths.Components() {
		// A set that shares two points with one that cannot turn lies within it.
		if within[set[0]] == 0 || within[set[0]] != within[set[1]] {
			sets = append(sets, set)
		}
	}
	slices.SortFunc(sets, slices.Compare)
	return sets
}
