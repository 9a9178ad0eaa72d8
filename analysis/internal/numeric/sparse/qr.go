package sparse

import (
	"context"
	"math"
)

// QR is the triangular factor R of a matrix J stacked on damping·I, so that
// RᵀR = JᵀJ + damping²·I. JᵀJ itself is never formed. It is safe for concurrent use.
type QR struct {
	Damping   float64
	structure *Structure
	// upper holds each front's pivot rows, over that front's columns.
	upper []float64
}

// Factor factorises m, which has the pattern that s was made from. Damping is positive.
func (s *Structure) Factor(ctx context.Context, m *Matrix, damping float64) (*QR, error) {
	qr := &QR{structure: s, upper: make([]float64, s.fill)}
	return qr, qr.Refactor(ctx, m, damping)
}

// Refactor replaces the factor by that of another matrix of the same pattern.
func (qr *QR) Refactor(ctx context.Context, m *Matrix, damping float64) error {
	qr.Damping = damping
	passed := make([]trapezoid, len(qr.structure.fronts))
	return qr.structure.climb(ctx, func() func(int) {
		w := &frontWorker{qr: qr, matrix: m, passed: passed, local: make([]int32, m.Cols)}
		return w.factor
	})
}

// trapezoid holds the rows that a front passes to its parent, one after
// another. Row i starts in column i.
type trapezoid struct {
	height int
	data   []float64
}

type frontWorker struct {
	staircase
	qr     *QR
	matrix *Matrix
	passed []trapezoid
	// local maps a place to its column in the current front.
	local, leading, targets []int32
	spare                   pool
}

// factor triangulates one front, keeps its pivot rows and passes the rest up.
func (w *frontWorker) factor(f int) {
	front := &w.qr.structure.fronts[f]
	for k, place := range front.columns {
		w.local[place] = int32(k)
	}
	w.countRows(front)
	w.assemble(front)
	w.triangulate()
	for i := range front.pivots {
		copy(w.qr.upper[front.offset+i*w.width+i:], w.row(i)[i:])
	}
	height, rest := min(w.height, w.width)-front.pivots, w.width-front.pivots
	data := w.spare.borrow(height*rest - height*(height-1)/2)
	for i := front.pivots; i < front.pivots+height; i++ {
		data = append(data, w.row(i)[i:]...)
	}
	w.passed[f] = trapezoid{height, data}
}

// countRows sizes the front, and sets each step to the first row that starts in its column.
func (w *frontWorker) countRows(front *front) {
	s := w.qr.structure
	w.width = len(front.columns)
	w.stride = padded(len(front.columns))
	w.steps = zeroed(w.steps, w.width)
	w.leading = w.leading[:0]
	for _, i := range front.rows {
		column := w.local[s.leading(w.matrix, i)]
		w.leading = append(w.leading, column)
		w.steps[column]++
	}
	for k := range front.pivots {
		w.steps[k]++
	}
	for _, c := range front.children {
		child := &s.fronts[c]
		for _, place := range child.columns[child.pivots:][:w.passed[c].height] {
			w.steps[w.local[place]]++
		}
	}
	w.height = 0
	for k, count := range w.steps {
		w.steps[k] = w.height
		w.height += count
	}
	w.data = zeroed(w.data, w.height*w.stride)
}

func (w *frontWorker) nextRow(column int32) []float64 {
	w.steps[column]++
	return w.row(w.steps[column] - 1)
}

// assemble fills the front with its own rows, its children's remainders, and
// the row of damping·I for each of its pivots.
func (w *frontWorker) assemble(front *front) {
	s := w.qr.structure
	for k, i := range front.rows {
		row := w.nextRow(w.leading[k])
		index, value := w.matrix.Row(int(i))
		for n, j := range index {
			row[w.local[s.place[j]]] = value[n]
		}
	}
	for _, c := range front.children {
		child := &s.fronts[c]
		w.targets = w.targets[:0]
		for _, place := range child.columns[child.pivots:] {
			w.targets = append(w.targets, w.local[place])
		}
		data := w.passed[c].data
		for i := range w.passed[c].height {
			row := w.nextRow(w.targets[i])
			targets := w.targets[i:]
			for n, value := range data[:len(targets)] {
				row[targets[n]] = value
			}
			data = data[len(targets):]
		}
		w.spare.giveBack(w.passed[c].data)
		w.passed[c] = trapezoid{}
	}
	for k := range front.pivots {
		w.nextRow(int32(k))[k] = w.qr.Damping
	}
}

// LogDeterminant returns the sum of ½·log(σ² + damping²) over the matrix's
// singular values, one for each column. That is log |det R|, and R is triangular.
func (qr *QR) LogDeterminant() float64 {
	sum := 0.0
	for _, front := range qr.structure.fronts {
		for i := range front.pivots {
			sum += math.Log(math.Abs(qr.upper[front.offset+i*len(front.columns)+i]))
		}
	}
	return sum
}
