package rigidity

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// spareColumns is room for the last geometry, which may pass the bound on columns.
	spareColumns = 16
	// leastNew is how much of a row must lie outside the span for it to be taken
	// in. Less would magnify the noise in the circuit by its inverse.
	leastNew = 1e-4
)

// neighbourhood is the span of the rows around a target row.
type neighbourhood struct {
	part *Part
	// queue holds the geometries in the order of a breadth-first search.
	queue []int32
	// offset is where each geometry taken in has its columns, and width their number.
	offset map[int32]int
	width  int
	// basis is orthonormal. Row rows[k] is the sum of its vectors times weights[k].
	basis, weights [][]float64
	rows           []int32
	// left is the target less shares of the basis.
	left, shares []float64
}

// NearbyCircuit looks for a circuit through a row among the equations closest
// to it, which reads better than one across the part and is cheaper to find.
//
// It orthogonalises the rows by Gram-Schmidt, nearest first, until they span the
// target. They are independent, so the combination that gives it is a circuit.
func (p *Part) NearbyCircuit(row int32) (sparse.Vector, bool) {
	s := p.System
	n := &neighbourhood{part: p, offset: map[int32]int{}}
	n.queue = slices.Clone(s.Equations[s.EquationAt(row)].Operands())
	for _, b := range n.queue {
		n.takeIn(b)
	}
	n.left = append(n.dense(row), make([]float64, budget.NearbyColumns+spareColumns)...)
	done := map[int32]bool{}
	work := 0
	for k := 0; k < len(n.queue) && n.width <= budget.NearbyColumns; k++ {
		n.takeIn(n.queue[k])
		for _, e := range p.incidence()[n.queue[k]] {
			work++
			if work > budget.NearbyEquations {
				return sparse.Vector{}, false
			}
			if inside := n.enqueueOperands(e); !inside || done[e] {
				continue
			}
			done[e] = true
			for i := range s.Equations[e].Rows {
				next := int32(s.Equations[e].Row + i)
				if next == row {
					continue
				}
				if spanned := n.add(next); spanned {
					return denoised(n.circuit(row), row, p.Noise), true
				}
			}
		}
	}
	return sparse.Vector{}, false
}

// takeIn gives a geometry its columns, unless it has them.
func (n *neighbourhood) takeIn(b int32) {
	if _, taken := n.offset[b]; !taken {
		n.offset[b] = n.width
		n.width += n.part.System.Geometries[b].Freedoms
	}
}

// enqueueOperands queues the operands of an equation that are not yet taken in,
// and reports whether there are none.
func (n *neighbourhood) enqueueOperands(e int32) (inside bool) {
	inside = true
	for _, b := range n.part.System.Equations[e].Operands() {
		if _, taken := n.offset[b]; taken {
			continue
		}
		inside = false
		if len(n.queue) < budget.NearbyColumns && !slices.Contains(n.queue, b) {
			n.queue = append(n.queue, b)
		}
	}
	return inside
}

// dense returns a row of the matrix in the neighbourhood's columns.
func (n *neighbourhood) dense(row int32) []float64 {
	s := n.part.System
	v := make([]float64, n.width)
	_, values := n.part.Matrix.Row(int(row))
	for _, b := range s.Equations[s.EquationAt(row)].Operands() {
		freedoms := s.Geometries[b].Freedoms
		copy(v[n.offset[b]:], values[:freedoms])
		values = values[freedoms:]
	}
	return v
}

// add takes in a row unless it is close to dependent, and reports whether the target is now spanned.
func (n *neighbourhood) add(row int32) bool {
	v := n.dense(row)
	weights := make([]float64, len(n.basis)+1)
	// The second pass removes the rounding error of the first.
	for range 2 {
		for k, q := range n.basis {
			share := sparse.Dot(q, v[:len(q)])
			sparse.AddScaled(v[:len(q)], -share, q)
			weights[k] += share
		}
	}
	norm := sparse.Norm(v)
	if norm < max(leastNew, n.part.Noise) {
		return false
	}
	floats.Scale(1/norm, v)
	weights[len(n.basis)] = norm
	share := sparse.Dot(v, n.left[:len(v)])
	sparse.AddScaled(n.left[:len(v)], -share, v)
	n.basis = append(n.basis, v)
	n.weights = append(n.weights, weights)
	n.rows = append(n.rows, row)
	n.shares = append(n.shares, share)
	return sparse.Norm(n.left[:len(v)]) <= max(exactZero, droppedMargin*n.part.Dropped)
}

// circuit turns the target's shares of the basis into amounts of the rows, by back-substitution.
func (n *neighbourhood) circuit(target int32) sparse.Vector {
	type term struct {
		row   int32
		value float64
	}
	terms := []term{{target, 1}}
	for k, weights := range slices.Backward(n.weights) {
		amount := n.shares[k] / weights[k]
		sparse.AddScaled(n.shares[:k], -amount, weights[:k])
		terms = append(terms, term{n.rows[k], -amount})
	}
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.row, b.row) })
	var circuit sparse.Vector
	for _, t := range terms {
		circuit.Index = append(circuit.Index, t.row)
		circuit.Value = append(circuit.Value, t.value)
	}
	return circuit
}

// EquationsOn returns the equations that touch a geometry, ascending. The list is read-only.
func (p *Part) EquationsOn(geometry int32) []int32 { return p.incidence()[geometry] }
