package rigidity

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
)

// nearbyColumns bounds the neighbourhood in which a circuit is sought.
const nearbyColumns = 240

// neighbourhood is the span of the rows around a target row.
type neighbourhood struct {
	part *Part
	// offset is where each body taken in has its columns, and width their number.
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
func (p *Part) NearbyCircuit(row int32) (sparse.Vector, bool) {
	s := p.System
	n := &neighbourhood{part: p, offset: map[int32]int{}}
	queue := slices.Clone(s.Equations[s.EquationAt(row)].Operands())
	for _, b := range queue {
		n.offset[b], n.width = n.width, n.width+s.Geometries[b].Freedoms
	}
	n.left = append(n.dense(row), make([]float64, nearbyColumns+16)...)
	done := map[int32]bool{}
	for k, work := 0, 0; k < len(queue) && n.width <= nearbyColumns && work < 20*nearbyColumns; k++ {
		b := queue[k]
		if _, taken := n.offset[b]; !taken {
			n.offset[b], n.width = n.width, n.width+s.Geometries[b].Freedoms
		}
		for _, e := range p.incidence()[b] {
			if work++; work > 20*nearbyColumns {
				break
			}
			inside := !done[e]
			for _, other := range s.Equations[e].Operands() {
				if _, taken := n.offset[other]; !taken {
					if inside = false; len(queue) < nearbyColumns && !slices.Contains(queue, other) {
						queue = append(queue, other)
					}
				}
			}
			for i := 0; inside && i < s.Equations[e].Rows; i++ {
				done[e] = true
				if next := int32(s.Equations[e].Row + i); next != row && n.add(next) {
					return denoised(n.circuit(row), row, p.Noise), true
				}
			}
		}
	}
	return sparse.Vector{}, false
}

func (n *neighbourhood) dense(row int32) []float64 {
	s, v := n.part.System, make([]float64, n.width)
	_, values := n.part.Matrix.Row(int(row))
	for _, b := range s.Equations[s.EquationAt(row)].Operands() {
		values = values[copy(v[n.offset[b]:], values[:s.Geometries[b].Freedoms]):]
	}
	return v
}

// add takes in a row unless it is close to dependent, and reports whether the target is now spanned.
func (n *neighbourhood) add(row int32) bool {
	v, weights := n.dense(row), make([]float64, len(n.basis)+1)
	for range 2 {
		for k, q := range n.basis {
			share := sparse.Dot(q, v[:len(q)])
			sparse.AddScaled(v[:len(q)], -share, q)
			weights[k] += share
		}
	}
	norm := sparse.Norm(v)
	if norm < max(1e-4, n.part.Noise) {
		return false
	}
	floats.Scale(1/norm, v)
	weights[len(n.basis)] = norm
	share := sparse.Dot(v, n.left[:len(v)])
	sparse.AddScaled(n.left[:len(v)], -share, v)
	n.basis, n.weights, n.rows, n.shares = append(n.basis, v), append(n.weights, weights), append(n.rows, row), append(n.shares, share)
	return sparse.Norm(n.left[:len(v)]) <= max(1e-11, 10*n.part.Dropped)
}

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
		circuit.Index, circuit.Value = append(circuit.Index, t.row), append(circuit.Value, t.value)
	}
	return circuit
}
