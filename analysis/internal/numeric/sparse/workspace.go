package sparse

import "math/bits"

// workspace is a dense matrix under Gaussian elimination. Up to a panel of row
// operations is held back, to be applied as one matrix product.
type workspace struct {
	// active names the row in each slot; only those slots are in use.
	active         []int32
	height, stride int
	data           []float64
	// The matrix is data less the product of the first pending columns of lower
	// and rows of upper. The columns before cleared are zero.
	lower, upper     []float64
	pending, cleared int
	column           []float64
	spare            pool
}

func (w *workspace) reset(height, width int) {
	w.height = height
	w.stride = padded(width)
	w.pending = 0
	w.cleared = 0
	w.data = zeroed(w.data, height*w.stride)
	w.column = zeroed(w.column, height)
	w.lower = zeroed(w.lower, panel*height)
	w.upper = zeroed(w.upper, panel*w.stride)
	w.active = w.active[:0]
	for i := range int32(height) {
		w.active = append(w.active, i)
	}
}

func (w *workspace) row(k int) []float64         { return w.data[k*w.stride:][:w.stride] }
func (w *workspace) multipliers(q int) []float64 { return w.lower[q*w.height:][:len(w.active)] }

// update applies the pending operations to count rows from slot k on.
func (w *workspace) update(k, count int) {
	if count > 0 {
		subtractProduct(count, w.stride-w.cleared, w.pending, view{w.lower[k:], 1, w.height},
			w.upper[w.cleared:], w.stride, w.data[k*w.stride+w.cleared:], w.stride)
	}
}

func (w *workspace) flush() {
	w.update(0, len(w.active))
	w.pending = 0
}

// loadRow brings a row up to date and returns it.
func (w *workspace) loadRow(k int) []float64 {
	w.update(k, 1)
	for q := range w.pending {
		w.lower[q*w.height+k] = 0
	}
	return w.row(k)
}

// loadColumn returns an up-to-date copy of a column.
func (w *workspace) loadColumn(j int) []float64 {
	column := w.column[:len(w.active)]
	for k := range column {
		column[k] = w.data[k*w.stride+j]
	}
	for q := range w.pending {
		AddScaled(column, -w.upper[q*w.stride+j], w.multipliers(q))
	}
	return column
}

func (w *workspace) clearColumn(j int) {
	for k := range w.active {
		w.data[k*w.stride+j] = 0
	}
	for q := range w.pending {
		w.upper[q*w.stride+j] = 0
	}
}

// retire gives slot k to the last active row.
func (w *workspace) retire(k int) {
	last := len(w.active) - 1
	copy(w.row(k), w.row(last))
	for q := range w.pending {
		w.lower[q*w.height+k] = w.lower[q*w.height+last]
	}
	w.column[k] = w.column[last]
	w.active[k] = w.active[last]
	w.active = w.active[:last]
}

// pivot retires the row in slot k and clears with it column j, which is the one
// last loaded. It returns the multiple taken from each active row.
func (w *workspace) pivot(k, j int) []float64 {
	if w.pending == panel {
		w.flush()
	}
	copy(w.upper[w.pending*w.stride:], w.loadRow(k))
	factor := 1 / w.column[k]
	w.retire(k)
	multipliers := w.multipliers(w.pending)
	for n := range multipliers {
		multipliers[n] = factor * w.column[n]
	}
	w.pending++
	w.clearColumn(j)
	return multipliers
}

// pool keeps used buffers by the bit length of their capacity.
type pool [bits.UintSize][][]float64

func (p *pool) borrow(size int) []float64 {
	class := bits.Len(uint(size))
	if n := len(p[class]); n > 0 {
		data := p[class][n-1]
		p[class] = p[class][:n-1]
		return data[:0]
	}
	return make([]float64, 0, 1<<class-1)
}

func (p *pool) giveBack(data []float64) {
	class := bits.Len(uint(cap(data)))
	p[class] = append(p[class], data)
}
