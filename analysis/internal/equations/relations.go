package equations

import (
	"math"
	"slices"
)

// relation supplies the methods of a kind that has no value to aim at.
type relation struct{}

func (relation) aim(*evaluation)             {}
func (relation) value(*evaluation) []float64 { return nil }

// lean gives in a row the component of the first operand's axis along vector k
// of the second operand's frame.
func lean(ev *evaluation, row, k int) float64 {
	axis, vector, weight := ev.frame(0, 0), ev.frame(1, k), ev.equation.weight
	ev.turn(row, 0, 0, weight, vector)
	ev.turn(row, 1, k, weight, axis)
	return weight * dot(axis, vector)
}

type pointOnLine struct{ relation }

func (pointOnLine) angular(*evaluation, int) bool { return false }
func (pointOnLine) evaluate(ev *evaluation) {
	ev.residual[0], ev.residual[1] = offset(ev, 0, 1), offset(ev, 1, 2)
}

type lineOnPlane struct{ relation }

func (lineOnPlane) angular(_ *evaluation, row int) bool { return row == 1 }
func (lineOnPlane) evaluate(ev *evaluation) {
	ev.residual[0], ev.residual[1] = offset(ev, 0, 0), lean(ev, 1, 0)
}

type axesAligned struct{ relation }

func (axesAligned) angular(*evaluation, int) bool { return true }
func (axesAligned) evaluate(ev *evaluation) {
	for row := range ev.residual {
		ev.residual[row] = lean(ev, row, row+1)
	}
}

func (axesAligned) value(ev *evaluation) []float64 {
	angle, _, _ := ev.angleBetween(ev.frame(0, 0), ev.frame(1, 0))
	return []float64{nearer(betweenAxes(ev, nearer(math.Abs(angle), 0)), ev.constraint().Value*degree) / degree}
}

// aimAlong stores a frame that starts with the stated direction, or else the drawn one.
func aimAlong(ev *evaluation, drawn []float64) {
	if c := ev.constraint(); c.Stated {
		largest := max(slices.Max(c.Vector), -slices.Min(c.Vector))
		for k := range drawn {
			drawn[k] = c.Vector[k] / largest
		}
		normalise(drawn)
	}
	ev.equation.aim = make([]float64, ev.Dim*ev.Dim)
	completeFrame(ev.equation.aim, drawn)
}

func (ev *evaluation) aimed(k int) []float64 { return ev.equation.aim[k*ev.Dim:][:ev.Dim] }

type pointDirection struct{}

func (d pointDirection) aim(ev *evaluation)          { aimAlong(ev, d.value(ev)) }
func (pointDirection) angular(*evaluation, int) bool { return false }

func (pointDirection) value(ev *evaluation) []float64 {
	along := ev.combine(0, ev.at(1), -1, ev.at(0))
	normalise(along)
	return slices.Clone(along)
}

func (pointDirection) evaluate(ev *evaluation) {
	along := ev.combine(0, ev.at(1), -1, ev.at(0))
	for row := range ev.residual {
		square := ev.aimed(row + 1)
		ev.residual[row] = dot(along, square)
		ev.shift(row, 0, -1, square)
		ev.shift(row, 1, 1, square)
	}
}

type lineDirection struct{}

// tangent is the vector of a line's frame that runs along it. In the plane the axis is a normal.
func tangent(ev *evaluation) int { return 3 - ev.Dim }

func (d lineDirection) aim(ev *evaluation)           { aimAlong(ev, d.value(ev)) }
func (lineDirection) angular(*evaluation, int) bool  { return true }
func (lineDirection) value(ev *evaluation) []float64 { return slices.Clone(ev.frame(0, tangent(ev))) }
func (lineDirection) evaluate(ev *evaluation)        { holdVector(ev, 0, tangent(ev)) }

// holdVector fills the rows from first on, which hold vector k of the frame along the aim.
func holdVector(ev *evaluation, first, k int) {
	for i := range ev.Dim - 1 {
		square := ev.aimed(i + 1)
		ev.residual[first+i] = ev.equation.weight * dot(ev.frame(0, k), square)
		ev.turn(first+i, 0, k, ev.equation.weight, square)
	}
}

// Direction returns the unit vector that equation e, a direction, is held along.
func (s *System) Direction(e int) []float64 { return slices.Clone(s.Equations[e].aim[:s.Dim]) }
