package constraint

import (
	"riglint/internal/vector"
	"riglint/parser"
)

// PointDistance is two points at a length above zero.
const PointDistance ID = 0

func init() {
	register(&Kind{
		ID: PointDistance, Name: "point distance", Topic: "distances",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aPoint, aPoint}, Value: Length,
			Help:  "Holds a length: the stated one, or else the drawn one.",
			Title: "Distance between", Snippet: "distance ${1:A} ${2:B}",
			Brace: AsDiagonal, Decide: decidePointDistance,
		}, {
			Keyword: "length", Operands: []Role{aSegment}, Value: Length,
			Help:  "Holds the length of a segment: the stated one, or else the drawn one.",
			Title: "Length of", Snippet: "length ${1:S} = ${2:1}",
			Brace: AsSide,
			Decide: func(d *Drawing, c *Constraint) *Fault {
				d.takeEnds(c)
				return d.needSize(c)
			},
		}},
		Exchanges: eitherOrder,
		Length:    func(ev *Evaluation) float64 { return ev.separation(0, 0, 1, 1) },
		Lever:     firstTwoApart,
		Draw:      func(pen Pen, _ *Constraint) { pen.Bar() },
		Tie:       Bar,
		Curvature: barCurvature,
	})
}

func decidePointDistance(d *Drawing, c *Constraint) *Fault {
	if c.Stated {
		return d.needLength(c)
	}
	return d.needApart(c, 0, 1)
}

// needLength faults a distance between points that is stated to be zero. Such a
// distance has no derivative, and would be as many equations as there are dimensions.
func (d *Drawing) needLength(c *Constraint) *Fault {
	if c.Value > d.Tolerance {
		return nil
	}
	// Only the join of an extrusion has a value that nobody wrote.
	if c.ValueSpan == (parser.Span{}) {
		short := fault("the extrusion's length of %.6g is zero within the tolerance of %.3g", c.Value, d.Tolerance)
		short.OfValue = true
		return short
	}
	zero := fault("a distance between points cannot be zero")
	if c.Shift == nil && d.Period.Lattice == nil && d.Period.Cone == 0 {
		zero.Instead = "coincident"
	}
	if c.Value > 0 {
		zero.hinting("%.6g is within the tolerance of %.3g", c.Value, d.Tolerance)
	}
	return zero
}

// barCurvature uses that a bar's row is its unit direction, which turns at the
// velocity across the bar over the length. It writes the points' entries itself: a large truss
// needs it for every weak mode, and adding them through the shapes takes three times as long.
func barCurvature(ev *Evaluation, v []float64) {
	along := ev.between(0, 0, 1)
	length := max(vector.Normalise(along), ev.Rounding)
	from, to := int(ev.Operands[0]), int(ev.Operands[1])
	fromRate, toRate := ev.Space.Of(v, from), ev.Space.Of(v, to)
	stretch := 0.0
	for k := range along {
		stretch += along[k] * (toRate[k] - fromRate[k])
	}
	row := ev.row(0)
	fromEntries, toEntries := row.Of(from), row.Of(to)
	for k := range along {
		turning := (toRate[k] - fromRate[k] - stretch*along[k]) / length
		fromEntries[k], toEntries[k] = -turning, turning
	}
}
