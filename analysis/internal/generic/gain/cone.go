package gain

import (
	"riglint/analysis/internal/generic/pebble"
	"riglint/analysis/internal/numeric/budget"
)

// threefold is the order for which one Laman game on the whole framework decides.
const threefold = 3

// NewCone starts a basis for n points under a rotation of the given order, on
// which the cost does not depend.
func NewCone(n, order int, work *budget.Budget) Basis {
	if order == threefold {
		return development{pebble.Laman(threefold*n, work)}
	}
	return newCone(n, order, work)
}

// cone holds a cone-Laman-sparse graph: any n points carry at most 2n - 1 bars,
// and at most 2n - 3 that are balanced.
type cone struct {
	all *pebble.Game
	// basis is a (2, 2)-basis of all. An edge is offered to it only if it fits
	// that game, which the paper's step (B) takes for granted.
	basis *ross
}

func newCone(n, order int, work *budget.Budget) *cone {
	return &cone{pebble.New(n, 2, 1, work), newRoss(n, order, work)}
}

// Add takes a bar that keeps the (2, 1) count and closes no balanced Laman circuit.
func (c *cone) Add(e Edge) bool {
	if !c.all.Admits(e.U, e.V) {
		return false
	}
	if c.basis.all.Fits(e.U, e.V) {
		if !c.basis.addFitting(e) {
			return false
		}
	} else if c.closesBalancedCircuit(e) {
		return false
	}
	return c.all.Add(e.U, e.V)
}

func (c *cone) Components() [][]int { return c.all.Components() }

// closesBalancedCircuit follows the (2, 2) game's refusal of e. Any Laman
// circuit through e lies in its (2, 2)-circuit, and a balanced one misses some
// edge of each unbalanced cycle, so only those edges need be left out in turn.
func (c *cone) closesBalancedCircuit(e Edge) bool {
	r := c.basis
	block := r.all.Circuit()
	if !r.laman.Fits(e.U, e.V) && r.circuitIsBalanced(e) {
		return true
	}
	n, circuit := compact(closed(r.edges, block, e))
	r.work.Spend(imageCost * len(circuit))
	// The block without e is a Ross graph, so it has an unbalanced cycle unless it is empty.
	e, rest := circuit[0], circuit[1:]
	for _, omitted := range unbalancedCycle(n, rest, r.order) {
		trial := newRoss(n, r.order, r.work)
		for i := 0; i < len(rest) && r.work.Err() == nil; i++ {
			if i != omitted {
				trial.Add(rest[i])
			}
		}
		if r.work.Err() != nil || !trial.Add(e) {
			return true
		}
	}
	return false
}

// development is the whole framework of a threefold rotation, which is Laman
// sparse just when its sector is independent. Copy t of point v is vertex 3v + t.
type development struct{ game *pebble.Game }

func (d development) Add(e Edge) bool {
	// The three copies of a bar are independent together, or each is dependent.
	for t := range threefold {
		// The gain may be negative, and Go's remainder keeps the sign.
		reached := (t + e.Gain[0]%threefold + threefold) % threefold
		if !d.game.Add(threefold*e.U+t, threefold*e.V+reached) {
			return false
		}
	}
	return true
}

// Components keeps the components that hold all three copies of their points.
func (d development) Components() [][]int {
	var symmetric [][]int
	for _, component := range d.game.Components() {
		// One that holds two copies of a point is its own image, and so holds the third.
		if component[0]/threefold != component[1]/threefold {
			continue
		}
		points := make([]int, len(component)/threefold)
		for i := range points {
			points[i] = component[threefold*i] / threefold
		}
		symmetric = append(symmetric, points)
	}
	return symmetric
}
