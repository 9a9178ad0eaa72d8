package equations

import (
	"math"

	"riglint/internal/model"
)

const degree = math.Pi / 180

// angleBetween returns the angle from the unit vector u to w, and its gradient
// by each. In the plane it is signed, and so smooth through 0 and 180 degrees.
func (ev *evaluation) angleBetween(u, w []float64) (angle float64, byU, byW []float64) {
	cos := dot(u, w)
	if len(u) == 2 {
		return math.Atan2(u[0]*w[1]-u[1]*w[0], cos), append(ev.scratch[2][:0], u[1], -u[0]), append(ev.scratch[3][:0], -w[1], w[0])
	}
	byU, byW = ev.combine(2, w, -cos, u), ev.combine(3, u, -cos, w)
	for k := range byU {
		byU[k], byW[k] = -byU[k], -byW[k]
	}
	normalise(byW)
	return math.Atan2(normalise(byU), cos), byU, byW
}

func (ev *evaluation) angleResidual(angle float64) {
	ev.residual[0] = ev.equation.weight * math.Remainder(angle-ev.equation.target, 2*math.Pi)
}

// nearer returns whichever of an angle and its supplement is nearer to another.
func nearer(angle, other float64) float64 {
	if (angle > math.Pi/2) != (other > math.Pi/2) {
		return math.Pi - angle
	}
	return angle
}

type axisAngle struct{}

func (axisAngle) measure(ev *evaluation) float64 {
	angle, byU, byW := ev.angleBetween(ev.frame(0, 0), ev.frame(1, 0))
	ev.turn(0, 0, 0, ev.equation.weight, byU)
	ev.turn(0, 1, 0, ev.equation.weight, byW)
	return angle
}

// betweenAxes converts either way between the angle of two geometries and that
// of their axes. A plane's axis is its normal, and a line's is not.
func betweenAxes(ev *evaluation, angle float64) float64 {
	if ev.body(0).Shape != ev.body(1).Shape {
		return math.Abs(math.Pi/2 - angle)
	}
	return angle
}

func (a axisAngle) aim(ev *evaluation) {
	drawn := a.measure(ev)
	ev.equation.target = drawn
	if c := ev.constraint(); c.Stated {
		ev.equation.target = math.Copysign(nearer(betweenAxes(ev, c.Value*degree), math.Abs(drawn)), drawn)
	}
}

func (a axisAngle) evaluate(ev *evaluation)     { ev.angleResidual(a.measure(ev)) }
func (axisAngle) angular(*evaluation, int) bool { return true }

func (a axisAngle) value(ev *evaluation) []float64 {
	angle := betweenAxes(ev, math.Abs(a.measure(ev)))
	// The reading that goes with the stated value, on the side that it is held.
	stated, held := ev.constraint().Value*degree, betweenAxes(ev, math.Abs(ev.equation.target))
	if (stated > math.Pi/2) != (held > math.Pi/2) {
		angle = math.Pi - angle
	}
	return []float64{angle / degree}
}

type cornerAngle struct{}

func (cornerAngle) measure(ev *evaluation) float64 {
	u, w := ev.combine(0, ev.at(0), -1, ev.at(1)), ev.combine(1, ev.at(2), -1, ev.at(1))
	perU, perW := ev.equation.weight/max(normalise(u), ev.Rounding), ev.equation.weight/max(normalise(w), ev.Rounding)
	angle, byU, byW := ev.angleBetween(u, w)
	ev.shift(0, 0, perU, byU)
	ev.shift(0, 1, -perU, byU)
	ev.shift(0, 2, perW, byW)
	ev.shift(0, 1, -perW, byW)
	return angle
}

func (a cornerAngle) aim(ev *evaluation) {
	ev.equation.target = a.measure(ev)
	if c := ev.constraint(); c.Stated {
		ev.equation.target = math.Copysign(c.Value*degree, ev.equation.target)
	}
}

func (a cornerAngle) evaluate(ev *evaluation)     { ev.angleResidual(a.measure(ev)) }
func (cornerAngle) angular(*evaluation, int) bool { return true }
func (a cornerAngle) value(ev *evaluation) []float64 {
	return []float64{math.Abs(a.measure(ev)) / degree}
}

// IsAngle reports whether the Value of equation e is an angle.
func (s *System) IsAngle(e int) bool {
	k := s.Equations[e].Kind
	return k == model.AxisAngle || k == model.CornerAngle || k == model.AxesAligned
}
