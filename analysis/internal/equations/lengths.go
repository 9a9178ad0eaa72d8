package equations

import (
	"math"

	"riglint/internal/model"
)

// length is a kind of one equation that measures a length, signed where it has
// a side, and gives that length's derivatives.
type length func(ev *evaluation) float64

func (l length) aim(ev *evaluation) {
	ev.equation.target = l(ev)
	if c := ev.constraint(); c.Stated {
		ev.equation.target = math.Copysign(c.Value/ev.Scale, ev.equation.target)
	}
}

func (l length) evaluate(ev *evaluation)        { ev.residual[0] = l(ev) - ev.equation.target }
func (l length) value(ev *evaluation) []float64 { return []float64{math.Abs(l(ev)) * ev.Scale} }
func (length) angular(*evaluation, int) bool    { return false }

// Side is the sign by which a stress in equation e becomes tension.
func (s *System) Side(e int) float64 { return math.Copysign(1, s.Equations[e].target) }

func pointDistance(ev *evaluation) float64 {
	along := ev.combine(0, ev.at(1), -1, ev.at(0))
	size := normalise(along)
	ev.shift(0, 0, -1, along)
	ev.shift(0, 1, 1, along)
	return size
}

func copyDistance(ev *evaluation) float64 {
	shift, along := ev.constraint().Shift, ev.combine(0, ev.at(1), -1, ev.at(0))
	back := along
	if order := ev.Model.Cone; order > 0 {
		sin, cos := math.Sincos(2 * math.Pi * float64(shift[0]%order) / float64(order))
		p, q := ev.at(0), ev.at(1)
		along[0], along[1] = cos*q[0]-sin*q[1]-p[0], sin*q[0]+cos*q[1]-p[1]
		back = append(ev.scratch[1][:0], cos*along[0]+sin*along[1], cos*along[1]-sin*along[0])
		normalise(back)
	}
	for k, vector := range ev.Model.Lattice {
		ev.combine(0, along, float64(shift[k])/ev.Scale, vector)
	}
	size := normalise(along)
	ev.shift(0, 0, -1, along)
	ev.shift(0, 1, 1, back)
	return size
}

// offset gives in a row the component, along vector k of the second operand's
// frame, of the first operand's position from the second's anchor.
func offset(ev *evaluation, row, k int) float64 {
	apart, vector := ev.combine(0, ev.at(0), -1, ev.at(1)), ev.frame(1, k)
	ev.shift(row, 0, 1, vector)
	ev.shift(row, 1, -1, vector)
	ev.turn(row, 1, k, 1, apart)
	return dot(apart, vector)
}

func hyperplaneOffset(ev *evaluation) float64 { return offset(ev, 0, 0) }

// across splits the second operand's offset from the first into a length along
// axis and a length square to it, and gives the derivatives of the latter by position.
func across(ev *evaluation, axis []float64) (along, size float64, out []float64) {
	apart := ev.combine(0, ev.at(1), -1, ev.at(0))
	along = dot(apart, axis)
	out = ev.combine(0, apart, -along, axis)
	size = normalise(out)
	ev.shift(0, 0, -1, out)
	ev.shift(0, 1, 1, out)
	return along, size, out
}

func lineOffset(ev *evaluation) float64 {
	along, size, out := across(ev, ev.frame(1, 0))
	ev.turn(0, 1, 0, -along, out)
	return size
}

// meanAxis bisects two nearly aligned axes, so that a gap treats both alike.
// Turning the second axis counts by sign.
func meanAxis(ev *evaluation) (mean []float64, sign, norm float64) {
	sign = math.Copysign(1, dot(ev.frame(0, 0), ev.frame(1, 0)))
	mean = ev.combine(1, ev.frame(0, 0), sign, ev.frame(1, 0))
	return mean, sign, normalise(mean)
}

func lineGap(ev *evaluation) float64 {
	mean, sign, norm := meanAxis(ev)
	along, size, out := across(ev, mean)
	ev.turn(0, 0, 0, -along/norm, out)
	ev.turn(0, 1, 0, -along*sign/norm, out)
	return size
}

// component gives the second operand's offset from the first along a unit
// vector, and that length's derivative by the vector before it was divided by norm.
func component(ev *evaluation, unit []float64, norm float64) (size float64, byVector []float64) {
	apart := ev.combine(0, ev.at(1), -1, ev.at(0))
	size = dot(apart, unit)
	ev.shift(0, 0, -1, unit)
	ev.shift(0, 1, 1, unit)
	byVector = ev.combine(0, apart, -size, unit)
	for k := range byVector {
		byVector[k] /= norm
	}
	return size, byVector
}

func hyperplaneGap(ev *evaluation) float64 {
	if ev.body(0).Shape == model.SpaceLine {
		return offset(ev, 0, 0)
	}
	mean, sign, norm := meanAxis(ev)
	size, byMean := component(ev, mean, norm)
	ev.turn(0, 0, 0, 1, byMean)
	ev.turn(0, 1, 0, sign, byMean)
	return size
}

func skewDistance(ev *evaluation) float64 {
	u, w := ev.frame(0, 0), ev.frame(1, 0)
	normal := ev.cross(1, u, w)
	size, byNormal := component(ev, normal, max(normalise(normal), ev.Rounding))
	ev.turn(0, 0, 0, 1, ev.cross(2, w, byNormal))
	ev.turn(0, 1, 0, 1, ev.cross(2, byNormal, u))
	return size
}

func (ev *evaluation) cross(slot int, a, b []float64) []float64 {
	return append(ev.scratch[slot][:0], a[1]*b[2]-a[2]*b[1], a[2]*b[0]-a[0]*b[2], a[0]*b[1]-a[1]*b[0])
}

// Crossed reports whether equation e has changed its side or sense at x, so
// that no unsigned value would hold it there.
func (s *System) Crossed(x Position, e int) bool {
	ev := s.newEvaluation(x)
	equation := ev.start(e)
	ev.residual = make([]float64, equation.Rows)
	kinds[equation.Kind].evaluate(ev)
	return equation.target != 0 && s.Side(e)*(equation.target+ev.residual[0]/equation.weight) < -s.Tolerance
}
