package scene

import (
	"math"
	"slices"
)

const (
	// mostGhosts bounds the marks of all neighbouring copies.
	mostGhosts = 40_000
	// mostSectors is the highest order of a cone that is drawn all the way round.
	mostSectors = 24
	// nearSectors is how many are drawn on each side for a higher order.
	nearSectors = 4
	// In the plane, the neighbours fill a block of cells that is wider than high, as a picture is.
	cellsAcross, cellsUp = 3, 2
	// framedCells is the width of the frame in cells, so that it shows some of the neighbours.
	framedCells = 1.7
)

// copyOf is a spot in another cell or sector.
func (b *builder) copyOf(s spot, shift []int) spot {
	return func(p poser) vector {
		at := s(p)
		if b.model.Cone > 0 {
			return at.turned(2 * math.Pi * float64(shift[0]%b.model.Cone) / float64(b.model.Cone))
		}
		for i, steps := range shift {
			at = at.plus(float64(steps), b.vector(b.model.Lattice[i]))
		}
		return at
	}
}

// addNeighbours ends the framed nodes, and repeats a periodic model faintly around itself.
func (b *builder) addNeighbours() {
	switch {
	case b.model.Cone > 0:
		b.mark(apexStyle, -1, b.fixedNode(vector{0, 0}))
		if b.model.Cone <= mostSectors {
			b.addGhosts(b.sectors(1, b.model.Cone-1))
			b.Framed = len(b.Nodes)
			return
		}
		b.Framed = len(b.Nodes)
		b.addGhosts(slices.Concat(b.sectors(1, nearSectors), b.sectors(-nearSectors, -1)))
	case b.model.Periodic():
		b.addCell()
		b.Framed = len(b.Nodes)
		b.addGhosts(b.cells())
	default:
		b.Framed = len(b.Nodes)
	}
}

func (b *builder) sectors(first, last int) (shifts [][]int) {
	for steps := first; steps <= last; steps++ {
		shifts = append(shifts, []int{steps})
	}
	return shifts
}

// cells lists the neighbours, the nearest first: those that share a face, and in the plane further rings.
func (b *builder) cells() (shifts [][]int) {
	dim := b.model.Dim
	for axis := range dim {
		for _, steps := range []int{1, -1} {
			shift := make([]int, dim)
			shift[axis] = steps
			shifts = append(shifts, shift)
		}
	}
	for ring := 2; ring <= cellsAcross+cellsUp && dim == 2; ring++ {
		for i := -cellsAcross; i <= cellsAcross; i++ {
			for j := -cellsUp; j <= cellsUp; j++ {
				if max(i, -i)+max(j, -j) == ring {
					shifts = append(shifts, []int{i, j})
				}
			}
		}
	}
	return shifts
}

// addCell outlines one cell about the middle of the points, along up to three of its vectors.
func (b *builder) addCell() {
	edges := b.model.Lattice[:min(len(b.model.Lattice), 3)]
	corner := func(bits int, reach float64) int {
		at := b.centre
		for i, edge := range edges {
			at = at.plus(reach*(float64(bits>>i&1)-0.5), b.vector(edge))
		}
		return b.fixedNode(at)
	}
	nodes := make([]int, 1<<len(edges))
	for bits := range nodes {
		nodes[bits] = corner(bits, 1)
		corner(bits, framedCells)
		for i := range edges {
			if bits>>i&1 == 1 {
				b.mark(cellStyle, -1, nodes[bits&^(1<<i)], nodes[bits])
			}
		}
	}
}

func (b *builder) addGhosts(shifts [][]int) {
	each := b.points + len(b.model.Constraints)
	for _, shift := range shifts[:min(len(shifts), mostGhosts/max(each, 1))] {
		copies := map[int]int{}
		ghost := func(node int) int {
			if _, ok := copies[node]; !ok {
				copies[node] = b.node(b.copyOf(b.spots[node], shift))
			}
			return copies[node]
		}
		for node := range b.points {
			b.mark(ghostPoint, -1, ghost(node))
		}
		for _, strokes := range b.strokes {
			if strokes[0].style != barStyle {
				continue
			}
			var nodes []int
			for _, node := range strokes[0].nodes {
				nodes = append(nodes, ghost(node))
			}
			b.mark(ghostBar, -1, nodes...)
		}
	}
}
