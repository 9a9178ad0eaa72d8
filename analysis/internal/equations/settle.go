package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

// Settle slides each anchor in x to where its line or hyperplane is in use, and
// sets the lengths that scale tilts and angles. It moves no geometry. Its
// choices share any symmetry that the system has at x.
func (s *System) Settle(x Position) {
	for b := range s.Geometries {
		s.Geometries[b].Reach = math.Inf(1)
	}
	if slices.ContainsFunc(s.Geometries, func(b Body) bool { return b.Shape != model.Point }) {
		s.anchorFlats(x)
	}
	ev := s.newEvaluation(x)
	for i := range s.Equations {
		e := ev.start(i)
		length := ev.length()
		if length > 0 {
			length = max(length, s.Rounding)
			for _, b := range e.Operands() {
				if body := &s.Geometries[b]; body.Shape == model.Point {
					body.Reach = min(body.Reach, length)
				}
			}
		}
		switch e.Kind {
		case model.CornerAngle:
			e.weight = max(length, s.Rounding)
		case model.AxisAngle, model.AxesAligned, model.LineDirection, model.LineOnPlane, model.Fix:
			e.weight = math.Inf(1)
			for _, b := range e.Operands() {
				e.weight = min(e.weight, s.Geometries[b].Reach)
			}
		}
	}
	for b := range s.Geometries {
		if math.IsInf(s.Geometries[b].Reach, 1) {
			s.Geometries[b].Reach = s.Typical
		}
	}
}

// anchorFlats anchors each flat among its points, then in waves among the flats
// anchored so far, and what is left nearest the model's centre.
func (s *System) anchorFlats(x Position) {
	incidence := s.Incidence()
	anchored := func(b int32) bool {
		return s.Geometries[b].Shape == model.Point || !math.IsInf(s.Geometries[b].Reach, 1)
	}
	neighbours := func(b int32, wanted bool) (list []int32) {
		for _, e := range incidence[b] {
			for _, other := range s.Equations[e].Operands() {
				if other != b && anchored(other) == wanted {
					list = append(list, other)
				}
			}
		}
		slices.Sort(list)
		return slices.Compact(list)
	}
	var flats []int32
	for b := range int32(len(s.Geometries)) {
		if !anchored(b) {
			flats = append(flats, b)
		}
	}
	for wave := flats; len(wave) > 0; {
		near := make([][]int32, len(wave))
		for k, b := range wave {
			near[k] = neighbours(b, true)
		}
		for k, b := range wave {
			if len(near[k]) > 0 {
				s.anchor(x, int(b), near[k])
			}
		}
		var next []int32
		for _, b := range wave {
			if anchored(b) {
				next = append(next, neighbours(b, false)...)
			}
		}
		slices.Sort(next)
		wave = slices.Compact(next)
	}
	for _, b := range flats {
		if !anchored(b) {
			s.anchor(x, int(b), nil)
		}
	}
}

func (s *System) anchor(x Position, b int, near []int32) {
	centroid := make([]float64, s.Dim)
	for _, other := range near {
		floats.AddScaled(centroid, 1/float64(len(near)), s.At(x, int(other)))
	}
	at, axis := s.At(x, b), s.Frame(x, b, 0)
	along := floats.Dot(centroid, axis) - floats.Dot(at, axis)
	if s.Geometries[b].Shape == model.SpaceLine {
		floats.AddScaled(at, along, axis)
	} else {
		floats.AddScaledTo(at, centroid, -along, axis)
	}
	squares := 0.0
	for _, other := range near {
		squares += math.Pow(floats.Distance(at, s.At(x, int(other)), 2), 2) / float64(len(near))
	}
	s.Geometries[b].Reach = max(math.Sqrt(squares), s.Typical)
}

// length is the distance over which the constraint's derivatives change
// wholly, or 0 where it has none.
func (ev *evaluation) length() float64 {
	switch ev.equation.Kind {
	case model.PointDistance, model.PointDirection:
		return distance(ev.at(0), ev.at(1))
	case model.CornerAngle:
		return min(distance(ev.at(0), ev.at(1)), distance(ev.at(2), ev.at(1)))
	case model.CopyDistance, model.LineOffset, model.LineGap:
		return kinds[ev.equation.Kind].(length)(ev)
	default:
		return 0
	}
}

// MedianLength is the median length of the constraints that have one, or else 1.
func (s *System) MedianLength(x Position) float64 {
	ev := s.newEvaluation(x)
	lengths := make([]float64, 0, len(s.Equations))
	for e := range s.Equations {
		ev.start(e)
		if l := ev.length(); l > s.Tolerance {
			lengths = append(lengths, l)
		}
	}
	if len(lengths) == 0 {
		return 1
	}
	slices.Sort(lengths)
	return (lengths[len(lengths)/2] + lengths[(len(lengths)-1)/2]) / 2
}

// Shortest is the least Reach of the system's bodies.
func (s *System) Shortest() float64 {
	least := math.Inf(1)
	for _, body := range s.Geometries {
		least = min(least, body.Reach)
	}
	return least
}

// Size is the diagonal of the box around the bodies, and at least their Reach.
func (s *System) Size(x Position) float64 {
	squares, reach := 0.0, 0.0
	for k := range s.Dim {
		low, high := math.Inf(1), math.Inf(-1)
		for _, body := range s.Geometries {
			low, high, reach = min(low, x[body.offset+k]), max(high, x[body.offset+k]), max(reach, body.Reach)
		}
		squares += (high - low) * (high - low)
	}
	return max(math.Sqrt(squares), reach)
}
