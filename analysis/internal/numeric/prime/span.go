package prime

// Span is the span of some short dense vectors.
type Span struct {
	field *Field
	// Each row has a 1 at its pivot, where all later rows have 0.
	rows   [][]uint64
	pivots []int
}

// NewSpan returns the span of nothing.
func (f *Field) NewSpan() *Span { return &Span{field: f} }

// Rank is the dimension of the span.
func (s *Span) Rank() int { return len(s.rows) }

// Add reports whether v lay outside the span, which now holds it. It takes v over.
// Gaussian elimination clears v at every pivot, and what is left lies outside.
func (s *Span) Add(v []uint64) bool {
	f := s.field
	for i, row := range s.rows {
		if factor := v[s.pivots[i]]; factor != 0 {
			for j, x := range row {
				v[j] = f.Sub(v[j], f.Mul(factor, x))
			}
		}
	}
	for pivot, x := range v {
		if x != 0 {
			inverse := f.Inverse(x)
			for j := range v {
				v[j] = f.Mul(v[j], inverse)
			}
			s.rows = append(s.rows, v)
			s.pivots = append(s.pivots, pivot)
			return true
		}
	}
	return false
}
