package extrusion

import (
	"slices"

	"riglint/analysis/internal/numeric/sparse"
)

// Blocks gives the diagonal block of the pinned rigidity matrix for each irrep.
// Its columns are the freedoms of the first geometry of each orbit, with the rest of
// the orbit moving as the irrep demands. Its rows are those of the first constraint
// of each orbit, since the others only repeat them. There must be a direction.
func (s *Symmetry) Blocks() []*sparse.Matrix {
	blocks := make([]*sparse.Matrix, s.Order())
	for irrep := range blocks {
		blocks[irrep] = &sparse.Matrix{Start: []int32{0}}
	}
	basis := s.adaptedBasis(blocks)
	for o := range s.bundleOrbits() {
		for irrep, block := range blocks {
			if o.size == 0 || !o.spans(irrep) {
				continue
			}
			for _, e := range s.bundles.Members(int(o.images[0])) {
				for row := range s.system.Equations[e].Rows {
					s.appendRow(block, irrep, basis, int(e), row)
				}
			}
		}
	}
	return blocks
}

// A follower is how a geometry moves with the first of its orbit.
type follower struct {
	// element takes the first geometry to this one.
	element int
	// carried is what that element makes of each unheld freedom of the first.
	carried [][]float64
	// columns is where the orbit's columns begin in each block, or -1.
	columns []int32
}

// adaptedBasis numbers the columns of the blocks.
func (s *Symmetry) adaptedBasis(blocks []*sparse.Matrix) []follower {
	basis := make([]follower, len(s.system.Geometries))
	// A translation leaves a point's freedoms as they are, so all points share one table.
	var ofPoints [][]float64
	for o := range s.geometryOrbits() {
		columns := slices.Repeat([]int32{-1}, len(blocks))
		for irrep, block := range blocks {
			if o.spans(irrep) {
				columns[irrep] = int32(block.Cols)
				block.Cols += o.size
			}
		}
		for element, b := range slices.Backward(o.images) {
			basis[b] = follower{element, ofPoints, columns}
			if ofPoints == nil || !s.isPoint(int(b)) {
				basis[b].carried = s.carried(element, int(o.images[0]))
			}
			if s.isPoint(int(b)) {
				ofPoints = basis[b].carried
			}
		}
	}
	return basis
}

// carried is what an element makes of each unheld freedom of geometry b.
func (s *Symmetry) carried(element, b int) [][]float64 {
	op := s.operation(s.Directions, element)
	geometry := &s.system.Geometries[b]
	var images [][]float64
	for k := range geometry.Freedoms {
		if !s.Holds(geometry.Column + k) {
			unit, image := make([]float64, geometry.Freedoms), make([]float64, geometry.Freedoms)
			unit[k] = 1
			op.Carry(image, unit, s.system, s.x, b, op.Image(b))
			images = append(images, image)
		}
	}
	return images
}

// appendRow writes one row of equation e in the adapted basis of an irrep.
func (s *Symmetry) appendRow(block *sparse.Matrix, irrep int, basis []follower, e, row int) {
	equation := &s.system.Equations[e]
	_, entries := s.jacobian.Row(equation.Row + row)
	begin := len(block.Index)
	for _, b := range equation.Operands() {
		f := &basis[b]
		n := s.system.Geometries[b].Freedoms
		for k := 0; f.columns[irrep] >= 0 && k < len(f.carried); k++ {
			column := f.columns[irrep] + int32(k)
			value := float64(character(irrep, f.element)) * sparse.Dot(entries[:n], f.carried[k])
			// The two ends of a join share their columns.
			if at := slices.Index(block.Index[begin:], column); at >= 0 {
				block.Value[begin+at] += value
			} else {
				block.Index = append(block.Index, column)
				block.Value = append(block.Value, value)
			}
		}
		entries = entries[n:]
	}
	block.Start = append(block.Start, int32(len(block.Index)))
	block.Rows++
}
