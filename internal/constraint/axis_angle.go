package constraint

import (
	"math"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// AxisAngle is two lines or hyperplanes, a line before a plane, at an angle in
// degrees between the two themselves that does not align their axes. It includes
// "perpendicular" of like shapes (90), and a line that is "parallel" to a plane (0).
const AxisAngle ID = 9

var angleGlyph = &Glyph{"M2.5-4L-4 3.5M-4 3.5H4.5", "angle between lines or planes"}

func init() {
	register(&Kind{
		ID: AxisAngle, Name: "axis angle", Topic: "angles",
		Forms: []Form{{
			Keyword: "angle", Operands: []Role{anAxis, anAxis}, Value: Angle,
			Help:   "Holds the angle between the two, or its supplement if that is nearer the drawing.",
			Brace:  AsDiagonal,
			Decide: func(d *Drawing, c *Constraint) *Fault { return d.decideAxes(c, d.AngleTolerance) },
		}, {
			Keyword: "perpendicular", Operands: []Role{anAxis, anAxis},
			Help:  "Keeps the two at a right angle.",
			Title: "Right angle between", Snippet: "perpendicular ${1:L} ${2:M}",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				c.Value = 90
				return d.decideAxes(c, 0)
			},
		}},
		Exchanges:   eitherOrder,
		Aim:         aimAxisAngle,
		Evaluate:    func(ev *Evaluation) { ev.holdAngle(axisAngle(ev)) },
		Value:       axisAngleValue,
		Quantity:    Angle,
		Angular:     everyRow,
		Gauge:       gaugeAxisAngle,
		Supplements: true,
		Draw:        drawAxisAngle,
		// Only a line that is parallel to a plane is a relation of this kind.
		HoldsParallel: func(c *Constraint) bool { return c.Relation },
		OnlyTurns:     true,
	})
}

// decideAxes decides any angle between two lines or hyperplanes. Within slack
// radians of aligning their axes it is an AxesAligned, since the angle has no derivative there.
func (d *Drawing) decideAxes(c *Constraint, slack float64) *Fault {
	lineFirst(c, d.Geometries)
	alike := AxesAlike(c, d.Geometries)
	acute := min(c.Value, 180-c.Value) * vector.Degree
	if !c.Stated {
		acute = vector.AcuteAngle(d.operand(c, 0).Axis, d.operand(c, 1).Axis)
		if !alike {
			acute = rightAngle - acute
		}
	}
	c.Kind = AxisAngle
	switch {
	case acute <= slack:
		c.Value, c.Relation = 0, true
		if alike {
			c.Kind = AxesAligned
		}
	case !alike && rightAngle-acute <= slack:
		c.Value, c.Relation = 90, true
		c.Kind = AxesAligned
	case d.Dim == 1:
		return noAngles()
	}
	return nil
}

// axisAngle is the angle from the first axis to the second. It adds its derivatives, times the Weight.
func axisAngle(ev *Evaluation) float64 {
	angle, byFirst, bySecond := ev.angleBetween(ev.frame(0, 0), ev.frame(1, 0))
	ev.byFrame(0, 0, 0, ev.Target.Weight, byFirst)
	ev.byFrame(0, 1, 0, ev.Target.Weight, bySecond)
	return angle
}

// aimAxisAngle takes the sense from the drawing, and the supplement if the drawing is nearer to that.
func aimAxisAngle(ev *Evaluation) {
	drawn := axisAngle(ev)
	ev.Target.Value = drawn
	if c := ev.Constraint; c.Stated {
		stated := ev.betweenAxes(c.Value * vector.Degree)
		ev.Target.Value = math.Copysign(nearer(stated, math.Abs(drawn)), drawn)
	}
}

// axisAngleValue gives the reading that goes with the stated value: where the
// supplement of that is held, it is the supplement of the angle.
func axisAngleValue(ev *Evaluation) []float64 {
	angle := ev.betweenAxes(math.Abs(axisAngle(ev)))
	stated := ev.Constraint.Value * vector.Degree
	held := ev.betweenAxes(math.Abs(ev.Target.Value))
	if (stated > rightAngle) != (held > rightAngle) {
		angle = math.Pi - angle
	}
	return []float64{angle / vector.Degree}
}

// gaugeAxisAngle reads the angle between the drawn axes. For a line and a plane it
// reads what that lacks of a right angle, on the side to which the line is drawn to rise.
func gaugeAxisAngle(ev *Evaluation) (offset, slope float64) {
	sense := math.Copysign(1, ev.Target.Value)
	if ev.offers(0, shape.AsHyperplane) == ev.offers(1, shape.AsHyperplane) {
		return 0, sense
	}
	rise := math.Copysign(1, rightAngle-math.Abs(ev.Target.Value))
	return rise * rightAngle, -rise * sense
}

func drawAxisAngle(pen Pen, c *Constraint) {
	switch {
	case c.Stated && c.Value == 0:
		pen.Badges(parallelGlyph, firstOperand, secondOperand)
	case pen.Crossing():
	case c.Stated && c.Value == 90:
		pen.Badges(perpendicularGlyph, firstOperand, secondOperand)
	default:
		pen.Degrees()
		pen.Badges(angleGlyph, firstOperand, secondOperand)
	}
}
