package constraint

import (
	"cmp"
	"math"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// CornerAngle is three points, with an angle in degrees at the second.
const CornerAngle ID = 11

func init() {
	register(&Kind{
		ID: CornerAngle, Name: "corner angle", Topic: "angles at points",
		Forms: []Form{{
			Keyword: "angle", Operands: []Role{aPoint, {Takes: shape.AsPoint, Label: "vertex"}, aPoint}, Value: Angle,
			Help:  "Holds the angle at the middle point.",
			Title: "Angle between", Snippet: "angle ${1:A} ${2:B} ${3:C} = ${4:90}",
			Decide: decideCornerAngle,
		}},
		Exchanges: [][]int{{2, 1, 0}},
		Aim:       aimCornerAngle,
		Evaluate:  func(ev *Evaluation) { ev.holdAngle(cornerAngle(ev)) },
		Value:     func(ev *Evaluation) []float64 { return []float64{math.Abs(cornerAngle(ev)) / vector.Degree} },
		Quantity:  Angle,
		Angular:   everyRow,
		Lever:     func(ev *Evaluation) float64 { return min(ev.apart(1, 0), ev.apart(1, 2)) },
		Collapses: true,
		Title: func(c *Constraint, _ bool, name func(g int) string) string {
			return "Angle at the point " + name(c.Operands[1])
		},
		Draw: func(pen Pen, _ *Constraint) { pen.Corner() },
		Tie:  Corner,
	})
}

func decideCornerAngle(d *Drawing, c *Constraint) *Fault {
	if d.Dim == 1 {
		return noAngles()
	}
	// In the plane the angle has a sign, and so a derivative even where it is straight.
	if together := cmp.Or(d.needApart(c, 0, 1), d.needApart(c, 1, 2)); together != nil || d.Dim == 2 {
		return together
	}
	vertex := d.operand(c, 1)
	fromStraight := min(c.Value, 180-c.Value) * vector.Degree
	if !c.Stated {
		first := vector.Difference(d.operand(c, 0).At, vertex.At)
		second := vector.Difference(d.operand(c, 2).At, vertex.At)
		fromStraight = vector.AcuteAngle(first, vector.Unit(second))
	}
	if fromStraight <= d.AngleTolerance {
		return fault("the angle at `%s` is 0 or 180 degrees, which above two dimensions is no single constraint; put the points on a line", vertex.Name)
	}
	return nil
}

// cornerAngle is the angle from the first arm to the second. It adds its derivatives, times the Weight.
func cornerAngle(ev *Evaluation) float64 {
	first, second := ev.between(0, 1, 0), ev.between(1, 1, 2)
	// An arm turns at the speed of its end over its length.
	perFirst := ev.Target.Weight / max(vector.Normalise(first), ev.Rounding)
	perSecond := ev.Target.Weight / max(vector.Normalise(second), ev.Rounding)
	angle, byFirst, bySecond := ev.angleBetween(first, second)
	ev.byGap(0, 1, 0, perFirst, byFirst)
	ev.byGap(0, 1, 2, perSecond, bySecond)
	return angle
}

// aimCornerAngle takes the sense from the drawing.
func aimCornerAngle(ev *Evaluation) {
	ev.Target.Value = cornerAngle(ev)
	if c := ev.Constraint; c.Stated {
		ev.Target.Value = math.Copysign(c.Value*vector.Degree, ev.Target.Value)
	}
}
