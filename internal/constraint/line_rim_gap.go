package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// lineRimGap is a line and a circle, at a length from its rim that may be zero.
// The length is negative where the line cuts the circle.
const lineRimGap ID = 28

var tangentGlyph = &Glyph{"M-4.5 2L2-4.5M-2.1 1.1a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0", "tangent"}

func init() {
	register(&Kind{
		ID: lineRimGap, Name: "line rim gap", Topic: "distances",
		Forms: []Form{{
			Keyword: "tangent", Operands: []Role{aHyperplane, aCircle},
			Help:  "Keeps the two touching. Where they share a point, they touch there.",
			Title: "Tangency of", Snippet: "tangent ${1:L} ${2:C}",
			Late: true, Decide: decideLineRimGap,
		}, {
			Keyword: "distance", Operands: []Role{aHyperplane, aCircle}, Value: Length,
			Help: "Holds the gap to the rim, clear of it or cutting it as drawn.",
			Late: true, Decide: decideLineRimGap,
		}},
		// The Target's one number is the side of the line that the centre is on.
		Aim:      func(ev *Evaluation) { ev.Target.Vectors = []float64{math.Copysign(1, centreHeight(ev, 0))} },
		Length:   lineToRim,
		Branches: true,
		Lever:    radiusOf(1),
		Draw:     drawRimGap,
	})
}

func decideLineRimGap(d *Drawing, c *Constraint) *Fault {
	line, rim := d.operand(c, 0), d.operand(c, 1)
	height := math.Abs(floats.Dot(vector.Difference(rim.At, line.At), line.Axis))
	c.Relation = d.isZero(c, math.Abs(height-rim.Radius))
	if c.Relation {
		return d.touchAtSharedPoint(c)
	}
	return nil
}

// centreHeight is the offset of the circle's centre along the line's normal. Its derivatives count factor times.
func centreHeight(ev *Evaluation, factor float64) float64 {
	apart, normal := ev.between(0, 0, 1), ev.frame(0, 0)
	ev.byGap(0, 0, 1, factor, normal)
	ev.byFrame(0, 0, 0, factor, apart)
	return floats.Dot(apart, normal)
}

func lineToRim(ev *Evaluation) float64 {
	side := ev.Target.Vectors[0]
	return side*centreHeight(ev, side) - ev.radius(0, 1, -1)
}

// drawRimGap marks a tangency with its glyph, and any other gap with a dimension.
func drawRimGap(pen Pen, c *Constraint) {
	if c.Relation {
		pen.RimGap(tangentGlyph)
	} else {
		pen.RimGap(nil)
	}
}
