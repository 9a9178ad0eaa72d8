package constraint

import (
	"math"

	"riglint/internal/vector"
)

// AxesAligned is two hyperplanes or two lines that are parallel, at a Value of 0,
// or a line and a plane that are perpendicular, at a Value of 90.
const AxesAligned ID = 10

var (
	parallelGlyph      = &Glyph{"M-3.8 4L-.6-4M.6 4L3.8-4", "parallel"}
	perpendicularGlyph = &Glyph{"M0-4V3.5M-4 3.5H4", "perpendicular"}
)

func init() {
	register(&Kind{
		ID: AxesAligned, Name: "axes aligned", Topic: "angles",
		Forms: []Form{{
			Keyword: "parallel", Operands: []Role{anAxis, anAxis},
			Help:  "Keeps the two parallel.",
			Title: "Parallelism of", Snippet: "parallel ${1:L} ${2:M}",
			Decide: func(d *Drawing, c *Constraint) *Fault { return d.decideAxes(c, 0) },
		}},
		Exchanges:     eitherOrder,
		Rows:          rowsOfADirection,
		Evaluate:      alignAxes,
		Value:         misalignment,
		Quantity:      Angle,
		Angular:       everyRow,
		Draw:          drawAxesAligned,
		HoldsParallel: alignsParallels,
		OnlyTurns:     true,
	})
}

func alignsParallels(c *Constraint) bool { return c.Value == 0 }

// alignAxes holds the first axis square to the rest of the second operand's frame.
func alignAxes(ev *Evaluation) {
	for row := range ev.Residual {
		ev.Residual[row] = ev.lean(row, row+1)
	}
}

// misalignment is the angle between the two geometries, read on the side of the Value.
func misalignment(ev *Evaluation) []float64 {
	angle, _, _ := ev.angleBetween(ev.frame(0, 0), ev.frame(1, 0))
	acute := nearer(math.Abs(angle), 0)
	return []float64{nearer(ev.betweenAxes(acute), ev.Constraint.Value*vector.Degree) / vector.Degree}
}

func drawAxesAligned(pen Pen, c *Constraint) {
	glyph := perpendicularGlyph
	if alignsParallels(c) {
		glyph = parallelGlyph
	}
	pen.Badges(glyph, firstOperand, secondOperand)
}
