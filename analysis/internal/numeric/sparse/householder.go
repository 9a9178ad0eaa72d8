package sparse

import "math"

const (
	// cacheEntries is how many numbers fit a second-level cache with room to spare.
	cacheEntries = 1 << 16
	// narrowestStrip keeps the kernels' rows long enough to repay a call, however tall the front.
	narrowestStrip = 16 * panel
	// negligibleSquare is far below the square of any damping, and near enough to
	// underflow that a smaller sum of squares cannot be trusted.
	negligibleSquare = 1e-200
)

// staircase is a dense front stored by rows, whose rows are sorted by their
// first column. Its buffers are reused from one front to the next.
type staircase struct {
	height, width, stride int
	data                  []float64
	// steps[j] counts the rows that start in column j or before.
	steps []int
	// reflectors holds a panel's columns, one after another.
	reflectors, product, scaled []float64
}

// zeroed returns n zeros, in buffer's storage if there is room.
func zeroed[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n, n+n/2)
	}
	buffer = buffer[:n]
	clear(buffer)
	return buffer
}

func (s *staircase) row(i int) []float64 { return s.data[i*s.stride : i*s.stride+s.width] }

// triangulate overwrites the upper triangle with R of the QR factorisation.
// What it leaves below the diagonal has no meaning.
//
// It uses Householder reflections, a panel of columns at a time. They are
// orthogonal, so RᵀR stays the front's Gram matrix and no error grows. The rows
// below a panel's step are zero in its columns, and are left alone.
func (s *staircase) triangulate() {
	for from := 0; from < min(s.width, s.height-1); from += panel {
		count := min(panel, s.width-from)
		height := s.steps[from+count-1] - from
		if height < 2 {
			continue
		}
		count = min(count, height)
		corner := s.data[from*s.stride+from:]
		scales := s.reflectPanel(corner, height, min(panel, s.width-from))
		if from+panel < s.width {
			s.applyPanel(corner[panel:], height, s.stride-from-panel, scales[:count])
		}
	}
}

// reflectPanel triangulates a panel in place and leaves its reflectors, each
// with a leading 1, in s.reflectors. It returns their scale factors.
func (s *staircase) reflectPanel(corner []float64, height, width int) (scales [panel]float64) {
	s.reflectors = zeroed(s.reflectors, panel*height)
	columns := s.reflectors
	for i := range height {
		for j, value := range corner[i*s.stride : i*s.stride+width] {
			columns[j*height+i] = value
		}
	}
	for j := range width {
		column := columns[j*height : (j+1)*height]
		for i := range min(j, height) {
			corner[i*s.stride+j] = column[i]
			column[i] = 0
		}
		if j >= height {
			continue
		}
		v := column[j:]
		corner[j*s.stride+j], scales[j] = reflector(v)
		for k := j + 1; k < width && scales[j] != 0; k++ {
			other := columns[k*height+j : (k+1)*height]
			AddScaled(other, -scales[j]*Dot(v, other), v)
		}
	}
	return scales
}

// reflector replaces v by the vector u for which I - scale·u·uᵀ takes v to
// (diagonal, 0, 0, …).
func reflector(v []float64) (diagonal, scale float64) {
	head := v[0]
	tail := v[1:]
	v[0] = 1
	squares := Dot(tail, tail)
	if squares < negligibleSquare {
		return head, 0
	}
	// The sign opposite to the head's keeps head - diagonal from cancelling.
	diagonal = -math.Copysign(math.Sqrt(head*head+squares), head)
	factor := 1 / (head - diagonal)
	for i := range tail {
		tail[i] *= factor
	}
	return diagonal, (diagonal - head) / diagonal
}

// applyPanel applies the panel's reflectors to the block on its right, as
// block - V·Tᵀ·Vᵀ·block with T triangular (Schreiber and Van Loan).
func (s *staircase) applyPanel(block []float64, height, width int, scales []float64) {
	count := len(scales)
	v := s.reflectors
	var t [panel * panel]float64
	for j, scale := range scales {
		t[j*panel+j] = scale
		for k := range j {
			overlap := -scale * Dot(v[k*height+j:(k+1)*height], v[j*height+j:(j+1)*height])
			for i := range k + 1 {
				t[i*panel+j] += t[i*panel+k] * overlap
			}
		}
	}
	s.product, s.scaled = zeroed(s.product, count*width+len(t)), zeroed(s.scaled, count*width)
	// A copy on the heap keeps t itself from escaping there on every call.
	triangle := s.product[count*width:]
	copy(triangle, t[:])
	// A strip that fits the cache is read from memory only once.
	strip := max(narrowestStrip, cacheEntries/height/panel*panel)
	shareOut((width+strip-1)/strip, height*width, func(k int) {
		from := k * strip
		n := min(strip, width-from)
		subtractProduct(count, n, height, view{v, height, 1}, block[from:], s.stride, s.product[from:], width)
		subtractProduct(count, n, count, view{triangle, 1, panel}, s.product[from:], width, s.scaled[from:], width)
		subtractProduct(height, n, count, view{v, 1, height}, s.scaled[from:], width, block[from:], s.stride)
	})
}
