package scene

import (
	"math"
)

// The radius of an angle's arc, chosen by eye: a share of the model's size, but at most
// a share of a corner's shorter arm or, between two lines, of the spacing.
const (
	arcOfSize, arcOfArm, arcOfSpacing = 0.07, 0.22, 0.25
	// arcGrowth sets each further arc at one corner outside the one before.
	arcGrowth = 0.4
	// squareOfArc is the side of the square that marks a right angle.
	squareOfArc = 0.6
)

// parallel is the sine below which two directions are drawn as parallel. As a least
// divisor, it also keeps the meeting point of such lines finite.
const parallel = 1e-6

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
	radius = min(arcOfArm*radius, arcOfSize*f.size) * (1 + arcGrowth*float64(f.tally.arcs[f.Operands[1]]))
	f.tally.arcs[f.Operands[1]]++
	f.arc(corner, arms, radius)
}

// arc draws the angle between two unit arms: as a square if it is a right one.
func (f *figure) arc(corner spot, arms [2]spot, radius float64) {
	at := func(fraction, reach float64) int {
		return f.node(func(p poser) vector {
			from, to := arms[0](p), arms[1](p)
			across := to.without(from)
			if across.length() < parallel && f.dim == 2 {
				across = from.turned(math.Pi / 2)
			}
			sin, cos := math.Sincos(fraction * degrees(from, to) * math.Pi / 180)
			return corner(p).plus(reach*cos, from).plus(reach*sin, across.unit())
		})
	}
	// A value that the file computes may miss 90 by rounding.
	const rounding = 1e-9
	if f.Stated && math.Abs(f.Value-90) < rounding {
		side := squareOfArc * radius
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
	f.anchor = nodes[steps/2 : steps/2+1]
	f.value = shortNumber(f.Value) + "°"
	if len(f.curves) > 0 {
		// In ink it would be taken for an arc of the outline.
		f.add(dimensionStyle, nodes...)
		return
	}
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
		origin, along := l.origin(p), l.along(p)
		normal := p(m.g).axis
		slope := along.dot(normal)
		return origin.plus(p(m.g).at.minus(origin).dot(normal)/math.Copysign(max(math.Abs(slope), parallel), slope), along)
	}
	at := corner(f.atRest)
	// The model ends within half its size of the centre, and the picture may grow a little past that.
	const farthest = 0.8
	if at.minus(f.centre).length() > farthest*f.size {
		return false
	}
	// Of the four angles, take one of the stated size that opens towards the drawn pieces.
	// A wrong size outweighs any opening. The slacks keep rounding from choosing between equals.
	const wrongSize, degreeSlack, scoreSlack = 100, 1e-3, 1e-6
	var arms [2]spot
	best := math.Inf(-1)
	for _, signs := range [][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		a, b := l.u.times(signs[0]), m.u.times(signs[1])
		score := (l.origin(f.atRest).minus(at).dot(a) + m.origin(f.atRest).minus(at).dot(b)) / f.size
		if angle := degrees(a, b); f.Stated && math.Abs(angle-f.Value) > math.Abs(180-angle-f.Value)+degreeSlack {
			score -= wrongSize
		}
		if score > best+scoreSlack {
			best = score
			arms[0] = func(p poser) vector { return l.along(p).times(signs[0]) }
			arms[1] = func(p poser) vector { return m.along(p).times(signs[1]) }
		}
	}
	radius := min(arcOfSize*f.size, arcOfSpacing*f.Spacing)
	f.arc(corner, arms, radius)
	for i, line := range []*flat{l, m} {
		f.leader(line, corner)
		f.leader(line, func(p poser) vector { return corner(p).plus(radius, arms[i](p)) })
	}
	return true
}
