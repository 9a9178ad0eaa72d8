package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// unsettled is the Reach of a geometry that Settle has not come to yet.
var unsettled = math.Inf(1)

// Settle slides the anchor of each flat in x to where the flat is in use, and sets
// the lengths that scale turns and angles. It moves no geometry. Its choices share
// any symmetry that the system has at x.
func (s *System) Settle(x Position) {
	for g := range s.Geometries {
		s.Geometries[g].Reach = unsettled
	}
	if !s.OnlyPoints() {
		s.reachOverSizes(x)
		s.reachOverBodies(x)
		s.anchorFlats(x)
	}
	ev := s.evaluatorAt(x)
	for e := range s.Equations {
		if lever := ev.lever(e); lever > 0 {
			s.limitReach(s.Equations[e].Operands(), max(lever, s.Rounding))
		}
	}
	for g := range s.Geometries {
		if s.Geometries[g].Reach == unsettled {
			s.Geometries[g].Reach = s.Typical
		}
	}
	for e := range s.Equations {
		if kind := s.Equations[e].Kind(); kind.Weigh != nil {
			ev.start(e)
			ev.Target.Weight = kind.Weigh(&ev.Evaluation)
		} else if kind.Angular != nil {
			s.weigh(&s.Equations[e], ev.lever(e))
		}
	}
}

// reachOverSizes gives each geometry with a size of its own that Reach, and what it is built on no more.
func (s *System) reachOverSizes(x Position) {
	for g := range s.Geometries {
		if size, sized := s.SizeOf(x, g); sized {
			s.Geometries[g].Reach = max(size, s.Rounding)
			s.limitReach(s.Geometries[g].BuiltOn, s.Geometries[g].Reach)
		}
	}
}

// limitReach notes that some geometries are in use over a length. A flat's Reach comes
// from its anchoring, a body's from its radius, and that of a geometry without freedoms from its size.
func (s *System) limitReach(geometries []int32, length float64) {
	for _, g := range geometries {
		if entry := &s.Geometries[g]; entry.Freedoms > 0 && !s.isFlat(g) && !shape.IsBody(entry.Shape) {
			entry.Reach = min(entry.Reach, length)
		}
	}
}

// weigh sets the length that multiplies an equation's angles: its own lever, or else
// the least Reach of its operands. Then its derivatives are at most about one.
func (s *System) weigh(e *Equation, lever float64) {
	if e.Kind().Lever != nil {
		e.target.Weight = max(lever, s.Rounding)
		return
	}
	e.target.Weight = math.Inf(1)
	for _, g := range e.Named() {
		e.target.Weight = min(e.target.Weight, s.Geometries[g].Reach)
	}
}

// isFlat reports whether geometry g is a flat that moves by itself, and so has an anchor to slide.
func (s *System) isFlat(g int32) bool {
	return !s.OnlyPoints() && shape.IsFlat(s.Geometries[g].Shape) && !s.Geometries[g].Carried
}

// anchorFlats anchors each flat among the places of its neighbours, then in waves
// among the flats anchored so far, and what is left nearest the model's centre.
// A wave is anchored all at once, so the order of the file plays no part.
func (s *System) anchorFlats(x Position) {
	incidence := s.Incidence()
	anchored := func(g int32) bool { return !s.isFlat(g) || s.Geometries[g].Reach != unsettled }
	neighbours := func(g int32, wanted bool) []int32 {
		return slices.DeleteFunc(s.Touched(incidence[g]), func(other int32) bool { return other == g || anchored(other) != wanted })
	}
	var flats []int32
	for g := range int32(len(s.Geometries)) {
		if !anchored(g) {
			flats = append(flats, g)
		}
	}
	for wave := flats; len(wave) > 0; {
		near := make([][]int32, len(wave))
		for k, g := range wave {
			near[k] = neighbours(g, true)
		}
		for k, g := range wave {
			if len(near[k]) > 0 {
				s.anchor(x, int(g), near[k])
			}
		}
		var next []int32
		for _, g := range wave {
			if anchored(g) {
				next = append(next, neighbours(g, false)...)
			}
		}
		slices.Sort(next)
		wave = slices.Compact(next)
	}
	for _, g := range flats {
		if !anchored(g) {
			s.anchor(x, int(g), nil)
		}
	}
}

// anchor puts the anchor of flat g at the foot of the centroid of some geometries.
// Its Reach is their root mean square distance from there, or a typical length if that is more.
func (s *System) anchor(x Position, g int, near []int32) {
	centroid := make([]float64, s.Dim)
	for _, other := range near {
		floats.AddScaled(centroid, 1/float64(len(near)), s.At(x, int(other)))
	}
	flat, _ := shape.FlatOf(s.Geometries[g].Shape)
	at := s.At(x, g)
	copy(at, flat.Foot(s.PoseIn(x, g), centroid))
	meanSquare := 0.0
	for _, other := range near {
		distance := floats.Distance(at, s.At(x, int(other)), 2)
		meanSquare += distance * distance / float64(len(near))
	}
	s.Geometries[g].Reach = max(math.Sqrt(meanSquare), s.Typical)
}

// MedianLength is the median of the constraints' levers, the geometries' sizes and the bodies' radii, or 1 if there are none.
func (s *System) MedianLength(x Position) float64 {
	ev := s.evaluatorAt(x)
	lengths := make([]float64, 0, len(s.Equations))
	for e := range s.Equations {
		if lever := ev.lever(e); lever > s.Tolerance {
			lengths = append(lengths, lever)
		}
	}
	for g := range s.Geometries {
		if size, sized := s.SizeOf(x, g); sized && size > s.Tolerance {
			lengths = append(lengths, size)
		}
	}
	for _, radius := range s.bodyRadii(x) {
		if radius > s.Tolerance {
			lengths = append(lengths, radius)
		}
	}
	if len(lengths) == 0 {
		return 1
	}
	slices.Sort(lengths)
	return (lengths[len(lengths)/2] + lengths[(len(lengths)-1)/2]) / 2
}

// Shortest is the least Reach of the system's geometries.
func (s *System) Shortest() float64 {
	least := math.Inf(1)
	for g := range s.Geometries {
		least = min(least, s.Geometries[g].Reach)
	}
	return least
}

// Size is the diagonal of the box around the geometries' places, and at least their Reach.
func (s *System) Size(x Position) float64 {
	low := slices.Repeat([]float64{math.Inf(1)}, s.Dim)
	high := slices.Repeat([]float64{math.Inf(-1)}, s.Dim)
	reach := 0.0
	for g := range s.Geometries {
		for k, coordinate := range s.At(x, g) {
			low[k], high[k] = min(low[k], coordinate), max(high[k], coordinate)
		}
		reach = max(reach, s.Geometries[g].Reach)
	}
	return max(vector.Length(vector.Difference(high, low)), reach)
}
