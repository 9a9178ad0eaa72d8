package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// HyperplaneOffset is a point and a hyperplane at a length, which may be zero.
const HyperplaneOffset ID = 2

func init() {
	register(&Kind{
		ID: HyperplaneOffset, Name: "hyperplane offset", Topic: "distances",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aPoint, aHyperplane}, Value: Length,
			Help:  "Holds the length of the perpendicular. It may be zero.",
			Brace: AsDiagonal, Decide: decideHyperplaneOffset,
		}, {
			Keyword: "on", Operands: []Role{aPoint, aHyperplane}, Miswritten: []string{"coincident"},
			Help:  "Keeps a point on a line or plane.",
			Title: "Incidence of", Snippet: "on ${1:A} ${2:L}",
			Brace: AsTouch, Decide: isRelation,
		}},
		Length: hyperplaneOffset,
		Draw:   func(pen Pen, _ *Constraint) { pen.Offset() },
		Touches: func(ev *Evaluation) bool {
			return ev.Constraint.Relation || math.Abs(hyperplaneOffset(ev)) <= ev.Tolerance
		},
	})
}

func decideHyperplaneOffset(d *Drawing, c *Constraint) *Fault {
	point, hyperplane := d.operand(c, 0), d.operand(c, 1)
	drawn := floats.Dot(vector.Difference(point.At, hyperplane.At), hyperplane.Axis)
	c.Relation = d.isZero(c, math.Abs(drawn))
	return nil
}

func hyperplaneOffset(ev *Evaluation) float64 { return ev.offset(0, 0) }
