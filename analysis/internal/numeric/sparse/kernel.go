package sparse

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// panel is the number of columns that the dense kernels take at once: two AVX2
// registers, and one cache line.
const panel = 8

func padded(n int) int { return (n + panel - 1) / panel * panel }

// view is a dense matrix whose entry (i, j) is data[i*down+j*across]. One of
// the two strides is 1.
type view struct {
	data         []float64
	down, across int
}

// subtractProduct takes a·b from c, for a of m×k and b of k×n. The matrices b
// and c are stored by rows, and n is a multiple of panel.
func subtractProduct(m, n, k int, a view, b []float64, bStride int, c []float64, cStride int) {
	if m == 0 || n == 0 || k == 0 {
		return
	}
	if vectorised {
		subtractProductVectorised(m, n, k, a, b, bStride, c, cStride)
		return
	}
	transpose, stride := blas.NoTrans, a.down
	if a.across != 1 || a.down < k {
		transpose, stride = blas.Trans, a.across
	}
	blas64.Implementation().Dgemm(transpose, blas.NoTrans, m, n, k, -1, a.data, stride, b, bStride, 1, c, cStride)
}

// Dot returns the scalar product of two vectors of one length. It and AddScaled
// stand in for gonum's, which lack AVX2; BenchmarkVectors compares them.
func Dot(x, y []float64) float64 {
	if vectorised && len(x) > 0 {
		return dotVectorised(&x[0], &y[:len(x)][0], len(x))
	}
	return floats.Dot(x, y)
}

// AddScaled adds alpha·x to y, which has x's length.
func AddScaled(y []float64, alpha float64, x []float64) {
	if vectorised && len(x) > 0 {
		addScaledVectorised(&y[:len(x)][0], alpha, &x[0], len(x))
		return
	}
	floats.AddScaled(y, alpha, x)
}
