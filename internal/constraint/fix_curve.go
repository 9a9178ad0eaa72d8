package constraint

import (
	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// fixCurve holds a segment, a circle or an arc where it is drawn, with the points that it is built on.
const fixCurve ID = 32

var fixedCurveGlyph = &Glyph{fixedGlyph.Path, "fixed curve"}

func init() {
	register(&Kind{
		ID: fixCurve, Name: "fix curve", Topic: "supports",
		Forms: []Form{{
			Keyword: "fix", Operands: []Role{{Takes: shape.AsSegment | shape.AsCircle}}, Lists: true,
			Help: "A support: holds each where it is drawn, and its points with it.",
		}},
		Hold:     Supports,
		Rows:     fixCurveRows,
		Aim:      aimAtCurve,
		Evaluate: holdCurve,
		Draw:     func(pen Pen, _ *Constraint) { pen.Support(fixedCurveGlyph) },
	})
}

// fixCurveRows counts both ends of a segment. A circle has its centre and its radius.
// Each end of an arc adds one row, since the arc's own constraints hold it on the rim.
func fixCurveRows(c *Constraint, geometries []shape.Geometry, dim int) int {
	curve := &geometries[c.Operands[0]]
	if shape.Offers(curve, shape.AsSegment) {
		return 2 * dim
	}
	return dim + len(curve.BuiltOn)
}

// aimAtCurve stores the place of each point that the curve is built on, and its radius.
func aimAtCurve(ev *Evaluation) {
	ev.Target.Vectors = nil
	for _, base := range ev.Space.Geometries[ev.Operands[0]].BuiltOn {
		ev.Target.Vectors = append(ev.Target.Vectors, ev.Space.At(ev.X, int(base))...)
	}
	if ev.offers(0, shape.AsCircle) {
		ev.Target.Vectors = append(ev.Target.Vectors, radiusOf(0)(ev))
	}
}

func holdCurve(ev *Evaluation) {
	row := 0
	holdAlong := func(i int, direction []float64) {
		point := ev.base(0, i)
		ev.Residual[row] = floats.Dot(ev.combine(1, ev.Space.At(ev.X, point), -1, ev.aimed(i)), direction)
		ev.byPlaceOf(row, point, 1, direction)
		row++
	}
	isCircle := ev.offers(0, shape.AsCircle)
	for i := range ev.Space.Geometries[ev.Operands[0]].BuiltOn {
		if isCircle && i > 0 {
			// An end of an arc stays on the ray on which it is drawn.
			out := ev.combine(0, ev.aimed(i), -1, ev.aimed(0))
			vector.Normalise(out)
			holdAlong(i, ev.vector(2, -out[1], out[0]))
			continue
		}
		for k := range ev.dim() {
			holdAlong(i, ev.axis(0, k))
		}
	}
	if isCircle {
		ev.Residual[row] = ev.radius(row, 0, 1) - ev.Target.Vectors[len(ev.Target.Vectors)-1]
	}
}
