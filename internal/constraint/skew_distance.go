package constraint

import "riglint/internal/vector"

// SkewDistance is two lines in space that are not parallel, at a length that may be zero.
const SkewDistance ID = 5

func init() {
	register(&Kind{
		ID: SkewDistance, Name: "skew distance", Topic: "distances",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aSpaceLine, aSpaceLine}, Value: Length,
			Help: "Holds the shortest distance between lines that are skew, meet, or are held parallel.",
			Late: true, Decide: decideLineDistance,
		}},
		Exchanges: eitherOrder,
		Length:    skewDistance,
		Draw:      func(pen Pen, _ *Constraint) { pen.CommonPerpendicular() },
	})
}

func decideLineDistance(d *Drawing, c *Constraint) *Fault {
	if d.HeldParallel(c.Operands[0], c.Operands[1]) {
		return decideLineGap(d, c)
	}
	if vector.AcuteAngle(d.operand(c, 0).Axis, d.operand(c, 1).Axis) <= d.AngleTolerance {
		return d.lacksParallel(c, "`%s` and `%s` are drawn parallel but not held parallel, so their distance is degenerate")
	}
	return nil
}

// skewDistance measures along the common perpendicular, the cross product of the two directions.
func skewDistance(ev *Evaluation) float64 {
	u, w := ev.frame(0, 0), ev.frame(1, 0)
	normal := ev.cross(1, u, w)
	norm := max(vector.Normalise(normal), ev.Rounding)
	length, byNormal := ev.component(normal, norm)
	ev.byFrame(0, 0, 0, 1, ev.cross(2, w, byNormal))
	ev.byFrame(0, 1, 0, 1, ev.cross(2, byNormal, u))
	return length
}
