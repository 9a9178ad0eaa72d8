package scene

import (
	"math"
)

func degrees(a, b vector) float64 { return math.Acos(min(max(a.dot(b), -1), 1)) * 180 / math.Pi }

func (f *figure) Corner() {
	corner := pointAt(f.Operands[1])
	radius := math.Inf(1)
	var arms [2]spot
	for i, end := range []int{f.Operands[0], f.Operands[2]} {
		arms[i] = func(p poser) vector { return p(end).at.minus(corner(p)).unit() }
		radius = min(radius, f.rest[end].at.minus(corner(f.atRest)).length())
		f.mark(leaderStyle, -1, f.point(1), f.nodeOf[end])
	}
	radius = min(0.22*radius, 0.07*f.size) * (1 + 0.4*float64(f.tally.arcs[f.Operands[1]]))
	f.tally.arcs[f.Operands[1]]++
	f.arc(corner, arms, radius)
}

// arc draws the angle between two unit arms: as a square if it is a right one.
func (f *figure) arc(corner spot, arms [2]spot, radius float64) {
	at := func(fraction, reach float64) int {
		return f.node(func(p poser) vector {
			from, to := arms[0](p), arms[1](p)
			across := to.without(from)
			if across.length() < 1e-6 && f.dim == 2 {
				across = from.turned(math.Pi / 2)
			}
			sin, cos := math.Sincos(fraction * degrees(from, to) * math.Pi / 180)
			return corner(p).plus(reach*cos, from).plus(reach*sin, across.unit())
		})
	}
	if f.Stated && math.Abs(f.Value-90) < 1e-9 {
		side := 0.6 * radius
		nodes := []int{at(0, side), at(0.5, side*math.Sqrt2), at(1, side)}
		f.anchor = nodes[1:2]
		f.add(angleStyle, nodes...)
		return
	}
	const steps = 12
	nodes := make([]int, steps+1)
	for i := range nodes {
		nodes[i] = at(float64(i)/steps, radius)
	}
	f.anchor, f.value = nodes[steps/2:steps/2+1], shortNumber(f.Value)+"°"
	f.add(angleStyle, nodes...)
}

func (f *figure) Degrees() { f.value = shortNumber(f.Value) + "°" }

// Crossing draws the arc between two lines of the plane, unless they meet far from the model.
func (f *figure) Crossing() bool {
	if f.dim != 2 {
		return false
	}
	l, m := f.flat(0), f.flat(1)
	corner := func(p poser) vector {
		origin, along, normal := l.origin(p), l.along(p), p(m.g).axis
		slope := along.dot(normal)
		return origin.plus(p(m.g).at.minus(origin).dot(normal)/math.Copysign(max(math.Abs(slope), 1e-6), slope), along)
	}
	at := corner(f.atRest)
	if at.minus(f.centre).length() > 0.8*f.size {
		return false
	}
	// Of the four angles, take one of the stated size that opens towards the drawn pieces.
	var arms [2]spot
	best := math.Inf(-1)
	for _, signs := range [][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		a, b := l.u.times(signs[0]), m.u.times(signs[1])
		score := (l.origin(f.atRest).minus(at).dot(a) + m.origin(f.atRest).minus(at).dot(b)) / f.size
		if angle := degrees(a, b); f.Stated && math.Abs(angle-f.Value) > math.Abs(180-angle-f.Value)+1e-3 {
			score -= 100
		}
		if score > best+1e-6 {
			best = score
			arms[0] = func(p poser) vector { return l.along(p).times(signs[0]) }
			arms[1] = func(p poser) vector { return m.along(p).times(signs[1]) }
		}
	}
	radius := min(0.07*f.size, 0.25*f.Spacing)
	f.arc(corner, arms, radius)
	for i, line := range []*flat{l, m} {
		f.leader(line, corner)
		f.leader(line, func(p poser) vector { return corner(p).plus(radius, arms[i](p)) })
	}
	return true
}
