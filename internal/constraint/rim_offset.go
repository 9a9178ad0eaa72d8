package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rimOffset is a point and a circle, at a length from its rim that may be zero. The length is negative inside.
const rimOffset ID = 27

func init() {
	register(&Kind{
		ID: rimOffset, Name: "rim offset", Topic: "distances",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aPoint, aCircle}, Value: Length,
			Help: "Holds the gap to the rim, inside or outside as drawn.",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				rim := d.operand(c, 1)
				c.Relation = d.isZero(c, math.Abs(floats.Distance(d.operand(c, 0).At, rim.At, 2)-rim.Radius))
				// The circle's own centre is always one radius from the rim.
				if !c.Relation && c.Operands[0] == d.centreOf(c.Operands[1]) {
					return nil
				}
				return d.needOffCentre(c, c.Operands[0], c.Operands[1])
			},
		}, {
			Keyword: "on", Operands: []Role{aPoint, aCircle}, Miswritten: []string{"coincident"},
			Help: "Keeps a point on a circle, or on the whole circle of an arc.",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				c.Relation = true
				return d.needOffCentre(c, c.Operands[0], c.Operands[1])
			},
		}},
		Length:  func(ev *Evaluation) float64 { return ev.separation(0, 1, 0, 1) - ev.radius(0, 1, -1) },
		Lever:   func(ev *Evaluation) float64 { return ev.apart(1, 0) },
		Draw:    func(pen Pen, _ *Constraint) { pen.RimGap(nil) },
		Touches: func(ev *Evaluation) bool { return ev.Constraint.Relation },
	})
}
