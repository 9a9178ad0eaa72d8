package sparse

// solveOne is Solve for a single vector.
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
