package sparse

import "golang.org/x/sys/cpu"

// vectorised selects the AVX2 kernels over gonum's.
var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

const (
	// Down a tall b that is wider than streamedWidth, each step would be on another
	// page. So it is taken a few rows at a time, which the processor can prefetch.
	streams       = 16
	streamedWidth = 8 * panel
	// blockRows is how many rows subtractFourRows takes.
	blockRows = 4
)

func subtractProductVectorised(m, n, k int, a view, b []float64, bStride int, c []float64, cStride int) {
	// The assembly checks no bounds.
	_ = a.data[(m-1)*a.down+(k-1)*a.across]
	_ = b[(k-1)*bStride+n-1]
	_ = c[(m-1)*cStride+n-1]
	if k > streams && n > streamedWidth {
		for from := 0; from < k; from += streams {
			subtractProductVectorised(m, n, min(streams, k-from), view{a.data[from*a.across:], a.down, a.across}, b[from*bStride:], bStride, c, cStride)
		}
		return
	}
	i := 0
	for ; i+blockRows <= m; i += blockRows {
		subtractFourRows(n, k, &a.data[i*a.down], a.down, a.across, &b[0], bStride, &c[i*cStride], cStride)
	}
	for ; i < m; i++ {
		subtractOneRow(n, k, &a.data[i*a.down], a.across, &b[0], bStride, &c[i*cStride])
	}
}

//go:noescape
func subtractFourRows(n, k int, a *float64, down, across int, b *float64, bStride int, c *float64, cStride int)

//go:noescape
func subtractOneRow(n, k int, a *float64, across int, b *float64, bStride int, c *float64)

//go:noescape
func dotVectorised(x, y *float64, n int) float64

//go:noescape
func addScaledVectorised(y *float64, alpha float64, x *float64, n int)
