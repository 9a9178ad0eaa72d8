package build

import (
	"iter"
	"slices"

	"riglint/analysis/internal/numeric/graph"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// holds answers the late forms' questions on what the other constraints hold. It
// indexes those on the first question, which most models never ask.
type holds struct {
	model *model.Model
	// decided yields the constraints that are not late.
	decided iter.Seq[*model.Constraint]
	// carriedOn holds each point of a body that its line or curve is declared through, with that.
	carriedOn [][2]int

	// places joins the geometries that a chain of coincidences makes one. The keys below are its classes.
	places graph.Sets
	// on lists the points that are held on a curve, and between those that are held between two points.
	on      map[int][]int
	between map[[2]int][]int
	// lengths is nil until a distance is asked for.
	lengths *heldLengths
}

func (h *holds) index() {
	if h.places != nil {
		return
	}
	h.places = graph.NewSets(len(h.model.Geometries))
	for c := range h.decided {
		if constraint.Of(c).Identifies {
			h.places.Join(c.Operands[0], c.Operands[1])
		}
	}
	h.on, h.between = map[int][]int{}, map[[2]int][]int{}
	for g := range h.model.Geometries {
		class := h.places.Find(g)
		h.on[class] = append(h.on[class], shape.Ends(&h.model.Geometries[g])...)
	}
	for _, pair := range h.carriedOn {
		curve := h.places.Find(pair[1])
		h.on[curve] = append(h.on[curve], pair[0])
	}
	for c := range h.decided {
		h.note(c)
	}
}

func (h *holds) note(c *model.Constraint) {
	first := c.Operands[0]
	switch kind := constraint.Of(c); {
	case kind.Touches != nil && c.Relation:
		curve := h.places.Find(c.Operands[1])
		h.on[curve] = append(h.on[curve], first)
	case kind.Between:
		ends := h.pair(c.Operands[1], c.Operands[2])
		h.between[ends] = append(h.between[ends], first)
	}
}

func (h *holds) pair(p, q int) [2]int {
	p, q = h.places.Find(p), h.places.Find(q)
	return [2]int{min(p, q), max(p, q)}
}

// SamePlace implements constraint.Holds.
func (h *holds) SamePlace(p, q int) bool {
	h.index()
	return h.places.Find(p) == h.places.Find(q)
}

// Distance implements constraint.Holds.
func (h *holds) Distance(p, q int) (float64, bool) {
	h.index()
	if h.lengths == nil {
		h.lengths = newHeldLengths(h)
	}
	return h.lengths.between(p, q)
}

// Shared implements constraint.Holds.
func (h *holds) Shared(first, second int) (pairs [][2]int) {
	h.index()
	onSecond := map[int]int{}
	// Going backwards leaves each place its first point, which is the curve's own end if it has one there.
	for _, q := range slices.Backward(h.pointsOn(second)) {
		onSecond[h.places.Find(q)] = q
	}
	for _, p := range h.pointsOn(first) {
		place := h.places.Find(p)
		if q, shared := onSecond[place]; shared {
			pairs = append(pairs, [2]int{p, q})
			delete(onSecond, place)
		}
	}
	return pairs
}

func (h *holds) pointsOn(curve int) []int {
	g := &h.model.Geometries[curve]
	points := slices.Concat(shape.Ends(g), h.on[h.places.Find(curve)])
	if shape.Offers(g, shape.AsSegment) {
		points = append(points, h.between[h.pair(g.BuiltOn[0], g.BuiltOn[1])]...)
	}
	return points
}
