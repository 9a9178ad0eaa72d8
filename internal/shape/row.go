package shape

// Row gathers the derivatives of one number by the freedoms of some geometries.
//
// A constraint states its derivatives by what its operands offer: a place, or a
// vector of a frame. Each shape passes those on to the freedoms that move it. So
// the chain rule, and a geometry that is named twice, are dealt with here and not in any kind.
type Row struct {
	Space *Space
	X     Position
	// Geometries are distinct, and include all that any of them is built on.
	Geometries []int32
	// Values has an entry for each freedom of each of the Geometries in turn.
	Values []float64
}

// Of returns the entries for the freedoms of geometry g.
func (r *Row) Of(g int) []float64 {
	first := 0
	for _, other := range r.Geometries {
		if int(other) == g {
			break
		}
		first += r.Space.Geometries[other].Freedoms
	}
	return r.Values[first:][:r.Space.Geometries[g].Freedoms]
}

// ByPlace adds factor times a gradient by the place of geometry g.
func (r *Row) ByPlace(g int, factor float64, gradient []float64) {
	r.Space.chart(g).byPlace(r, g, factor, gradient)
}

// ByFrame adds factor times a gradient by vector k of the frame of geometry g.
func (r *Row) ByFrame(g, k int, factor float64, gradient []float64) {
	r.Space.chart(g).byFrame(r, g, k, factor, gradient)
}
