package quadratic

import (
	"container/heap"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
)

// cellFlops is what it costs to make and queue a cell, beside its arithmetic.
const cellFlops = 2000

// cell is a box of directions.
type cell struct {
	centre, halfWidths []float64
	// size is the length of the forms' values at the centre, scaled to a unit direction.
	size float64
	// widest is the coordinate that costs the cell's bound most.
	widest int
}

// cellQueue is a heap with the cell nearest to a common zero on top.
type cellQueue []*cell

func (q cellQueue) Len() int           { return len(q) }
func (q cellQueue) Less(a, b int) bool { return q[a].size < q[b].size }
func (q cellQueue) Swap(a, b int)      { q[a], q[b] = q[b], q[a] }
func (q *cellQueue) Push(c any)        { *q = append(*q, c.(*cell)) }
func (q *cellQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// subdivision is the state of NoCommonZero.
type subdivision struct {
	// forms are the pencil's, each as one square matrix of this side.
	forms  [][]float64
	side   int
	margin float64
	open   cellQueue
	// leaning has for each form the witness that needs most of it for a value of
	// one, and lean how much that is.
	leaning []Witness
	lean    []float64
}

// NoCommonZero proves that on every unit direction some member of unit norm is
// above margin. It returns for each form the witness that leans on it most, or nil
// where it finds a direction that fails.
//
// The method is branch and bound. A form is even and homogeneous, so it is enough
// to cover the faces of a cube on which one coordinate is 1. A box is done when one
// member has a positive lower bound on all of it, and else it is halved. The boxes
// nearest to a common zero come first, so that one is soon found if it exists.
func (p *Pencil) NoCommonZero(margin float64, work *budget.Budget) ([]Witness, error) {
	s := &subdivision{margin: margin, leaning: make([]Witness, len(p.Forms)), lean: make([]float64, len(p.Forms))}
	s.forms, s.side = p.wholeForms()
	for face := range s.side {
		c := &cell{centre: make([]float64, s.side), halfWidths: slices.Repeat([]float64{1}, s.side)}
		c.centre[face] = 1
		c.halfWidths[face] = 0
		s.examine(c)
	}
	for len(s.open) > 0 {
		work.SpendFlops(2 * float64(cellFlops+4*len(s.forms)*s.side*s.side))
		if work.Err() != nil {
			return nil, work.Err()
		}
		c := heap.Pop(&s.open).(*cell)
		// No box around a centre this near to zero could clear the margin by much.
		if !(c.size > 2*margin) {
			return nil, nil
		}
		c.halfWidths[c.widest] /= 2
		for _, sign := range []float64{-1, 1} {
			half := &cell{centre: slices.Clone(c.centre), halfWidths: slices.Clone(c.halfWidths)}
			half.centre[c.widest] += sign * c.halfWidths[c.widest]
			s.examine(half)
		}
	}
	return slices.DeleteFunc(s.leaning, func(w Witness) bool { return w.Weights == nil }), nil
}

// Order is the side of the pencil's matrices.
func (p *Pencil) Order() (order int) {
	for _, size := range p.Sizes {
		order += size
	}
	return order
}

// wholeForms returns each form as one square matrix, with zeros between its blocks.
func (p *Pencil) wholeForms() (forms [][]float64, side int) {
	side = p.Order()
	for _, form := range p.Forms {
		whole := make([]float64, side*side)
		start := 0
		for _, size := range p.Sizes {
			for i := range size {
				copy(whole[(start+i)*side+start:], form[i*size:][:size])
			}
			form = form[size*size:]
			start += size
		}
		forms = append(forms, whole)
	}
	return forms, side
}

// examine queues a cell unless the member that is largest at its centre clears the margin on all of it.
func (s *subdivision) examine(c *cell) {
	weights := make([]float64, len(s.forms))
	for k, form := range s.forms {
		for i, coordinate := range c.centre {
			weights[k] += coordinate * sparse.Dot(form[i*s.side:][:s.side], c.centre)
		}
	}
	value := sparse.Norm(weights)
	c.size = value / sparse.Dot(c.centre, c.centre)
	if value > 0 {
		floats.Scale(1/value, weights)
	}
	losses := s.losses(sparse.Combine(s.forms, weights), c)
	for i, coordinate := range c.centre {
		reach := math.Abs(coordinate) + c.halfWidths[i]
		// The margin grows with the direction's length, and so is a loss too.
		losses[i] += s.margin * (reach*reach - coordinate*coordinate)
	}
	if value-floats.Sum(losses) > s.margin*sparse.Dot(c.centre, c.centre) {
		s.noteWitness(weights, c)
		return
	}
	c.widest = floats.MaxIdx(losses)
	heap.Push(&s.open, c)
}

// losses bounds, by coordinate, how far a member Q falls within a cell. At the centre
// c plus d it is cᵀQc + 2·dᵀQc + dᵀQd, and each term is taken at its worst.
func (s *subdivision) losses(member []float64, c *cell) []float64 {
	losses := make([]float64, s.side)
	for i, half := range c.halfWidths {
		row := member[i*s.side:][:s.side]
		loss := 2 * math.Abs(sparse.Dot(row, c.centre))
		for k, entry := range row {
			if k != i || entry < 0 {
				loss += math.Abs(entry) * c.halfWidths[k]
			}
		}
		losses[i] = loss * half
	}
	return losses
}

func (s *subdivision) noteWitness(weights []float64, c *cell) {
	for k, weight := range weights {
		lean := math.Abs(weight) / c.size
		if lean > s.lean[k] {
			s.lean[k] = lean
			s.leaning[k] = Witness{Weights: weights, Direction: c.centre}
		}
	}
}
