package sparse

import "slices"

// Solve replaces each vector b by (JᵀJ + damping²·I)⁻¹·b. Eight vectors cost
// little more than two.
func (qr *QR) Solve(vectors ...[]float64) {
	if len(vectors) == 1 {
		qr.solveOne(vectors[0])
		return
	}
	s := qr.structure
	x, scratch := make([]float64, len(s.place)*panel), make([]float64, s.widest*panel)
	for batch := range slices.Chunk(vectors, panel) {
		clear(x)
		for k, b := range batch {
			for j, place := range s.place {
				x[int(place)*panel+k] = b[j]
			}
		}
		qr.forward(x, scratch)
		qr.backward(x, scratch)
		for k, b := range batch {
			for j, place := range s.place {
				b[j] = x[int(place)*panel+k]
			}
		}
	}
}

func lanes(x []float64, i int) *[panel]float64 { return (*[panel]float64)(x[i*panel:]) }

func (qr *QR) forward(x, scratch []float64) {
	for f := range qr.structure.fronts {
		front := &qr.structure.fronts[f]
		width, upper := len(front.columns), qr.upper[front.offset:]
		own := x[int(front.columns[0])*panel:]
		for i := range front.pivots {
			subtractProduct(1, panel, i, view{upper[i:], 1, width}, own, panel, own[i*panel:], panel)
			divide(lanes(own, i), upper[i*width+i])
		}
		rest := front.columns[front.pivots:]
		for k, place := range rest {
			*lanes(scratch, k) = *lanes(x, int(place))
		}
		subtractProduct(len(rest), panel, front.pivots, view{upper[front.pivots:], 1, width}, own, panel, scratch, panel)
		for k, place := range rest {
			*lanes(x, int(place)) = *lanes(scratch, k)
		}
	}
}

func (qr *QR) backward(x, scratch []float64) {
	for f := len(qr.structure.fronts) - 1; f >= 0; f-- {
		front := &qr.structure.fronts[f]
		width, upper := len(front.columns), qr.upper[front.offset:]
		own, rest := x[int(front.columns[0])*panel:], front.columns[front.pivots:]
		for k, place := range rest {
			*lanes(scratch, k) = *lanes(x, int(place))
		}
		subtractProduct(front.pivots, panel, len(rest), view{upper[front.pivots:], width, 1}, scratch, panel, own, panel)
		for i := front.pivots - 1; i >= 0; i-- {
			later := view{upper[i*width+i+1:], width, 1}
			subtractProduct(1, panel, front.pivots-i-1, later, own[(i+1)*panel:], panel, own[i*panel:], panel)
			divide(lanes(own, i), upper[i*width+i])
		}
	}
}

func divide(x *[panel]float64, by float64) {
	factor := 1 / by
	for k := range x {
		x[k] *= factor
	}
}

func (qr *QR) solveOne(b []float64) {
	s := qr.structure
	x, scratch := make([]float64, len(b)), make([]float64, s.widest)
	for j, place := range s.place {
		x[place] = b[j]
	}
	sweep := func(front *front, apply func(local, upper []float64)) {
		local := scratch[:len(front.columns)]
		for k, place := range front.columns {
			local[k] = x[place]
		}
		apply(local, qr.upper[front.offset:][:front.pivots*len(local)])
		for k, place := range front.columns {
			x[place] = local[k]
		}
	}
	for f := range s.fronts {
		sweep(&s.fronts[f], forwardOne)
	}
	for f := len(s.fronts) - 1; f >= 0; f-- {
		sweep(&s.fronts[f], backwardOne)
	}
	for j, place := range s.place {
		b[j] = x[place]
	}
}

func forwardOne(x, upper []float64) {
	for i := range len(upper) / len(x) {
		row := upper[i*len(x) : (i+1)*len(x)]
		x[i] /= row[i]
		AddScaled(x[i+1:], -x[i], row[i+1:])
	}
}

func backwardOne(x, upper []float64) {
	for i := len(upper)/len(x) - 1; i >= 0; i-- {
		row := upper[i*len(x) : (i+1)*len(x)]
		x[i] = (x[i] - Dot(row[i+1:], x[i+1:])) / row[i]
	}
}
