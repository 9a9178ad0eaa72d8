package gain

import (
	"riglint/analysis/internal/generic/pebble"
	"riglint/analysis/internal/numeric/budget"
)

// ross holds a Ross-sparse graph: any n points carry at most 2n - 2 bars, and
// at most 2n - 3 that are balanced.
type ross struct {
	order int
	work  *budget.Budget
	edges []Edge
	// all holds every edge and laman a basis of them. The Laman circuits of a
	// (2, 2)-sparse graph share no edge, so each is fundamental for any basis.
	all, laman *pebble.Game
}

// NewLattice starts a basis for n points on a fixed lattice. Adding a bar takes linear time.
func NewLattice(n int, work *budget.Budget) Basis { return newRoss(n, 0, work) }

func newRoss(n, order int, work *budget.Budget) *ross {
	return &ross{order: order, work: work, all: pebble.New(n, 2, 2, work), laman: pebble.Laman(n, work)}
}

func (r *ross) Add(e Edge) bool { return r.all.Admits(e.U, e.V) && r.addFitting(e) }

func (r *ross) Components() [][]int { return r.all.Components() }

// addFitting adds an edge that fits the (2, 2) game, unless it closes a balanced circuit.
func (r *ross) addFitting(e Edge) bool {
	if r.laman.Fits(e.U, e.V) {
		r.laman.Insert(e.U, e.V, len(r.edges))
	} else if r.circuitIsBalanced(e) {
		return false
	}
	r.all.Insert(e.U, e.V, len(r.edges))
	r.edges = append(r.edges, e)
	return true
}

// imageCost is what taking the image costs for each edge, in steps of the game.
const imageCost = 8

// circuitIsBalanced follows the Laman game's refusal of e.
func (r *ross) circuitIsBalanced(e Edge) bool {
	circuit := closed(r.edges, r.laman.Circuit(), e)
	r.work.Spend(imageCost * len(circuit))
	return Balanced(circuit, r.order)
}
