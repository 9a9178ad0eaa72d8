package constraint

import (
	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// LineOffset is a point and a line in space at a length above zero.
const LineOffset ID = 3

func init() {
	register(&Kind{
		ID: LineOffset, Name: "line offset", Topic: "distances",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aPoint, aSpaceLine}, Value: Length,
			Help:  "Holds the length of the perpendicular. At zero the point is on the line.",
			Brace: AsDiagonal, Decide: decideLineOffset,
		}},
		Length: lineOffset,
		Lever:  lineOffset,
		Draw:   func(pen Pen, _ *Constraint) { pen.Offset() },
	})
}

func decideLineOffset(d *Drawing, c *Constraint) *Fault {
	// At zero the length has no derivative, and takes two freedoms.
	if d.isZero(c, d.offLine(c)) {
		c.Kind, c.Relation = PointOnLine, true
	}
	return nil
}

// offLine is how far the first operand's place is drawn from the second operand, a line in space.
func (d *Drawing) offLine(c *Constraint) float64 {
	line := d.operand(c, 1)
	return floats.Norm(vector.Across(vector.Difference(d.operand(c, 0).At, line.At), line.Axis), 2)
}

func lineOffset(ev *Evaluation) float64 {
	along, length, out := ev.across(ev.frame(1, 0))
	ev.byFrame(0, 1, 0, -along, out)
	return length
}
