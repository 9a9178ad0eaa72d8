package constraint

import (
	"cmp"
	"slices"

	"riglint/internal/shape"
)

// LineDirection is a line, in space or in the plane, along Vector.
const LineDirection ID = 13

func init() {
	oneLine := []Role{{Takes: shape.AsLine | shape.AsSegment}}
	register(&Kind{
		ID: LineDirection, Name: "line direction", Topic: "directions",
		Forms: []Form{
			{Keyword: "direction", Operands: oneLine, Value: Direction, Help: "Holds the direction of a line.", Decide: decideLineDirection},
			{Keyword: "horizontal", Operands: oneLine, Help: "In 2D, keeps a line along x.", Brace: AsSketched, Decide: decideLineLevel},
			{Keyword: "vertical", Operands: oneLine, Help: "In 2D, keeps a line along y.", Brace: AsSketched, Decide: decideLineLevel},
		},
		Hold:     Directs,
		Rows:     rowsOfADirection,
		Aim:      func(ev *Evaluation) { ev.aimAlong(lineDirection(ev)) },
		Evaluate: func(ev *Evaluation) { ev.holdVector(0, shape.AlongLine(ev.dim())) },
		Value:    lineDirection,
		Quantity: Direction,
		Angular:  everyRow,
		Draw:     drawDirection,
	})
}

// decideLineDirection takes the direction of a segment for that between its ends.
func decideLineDirection(d *Drawing, c *Constraint) *Fault {
	if shape.Offers(d.operand(c, 0), shape.AsSegment) {
		c.Kind = PointDirection
		d.takeEnds(c)
	}
	return nil
}

func decideLineLevel(d *Drawing, c *Constraint) *Fault {
	return cmp.Or(decideLevel(d, c), decideLineDirection(d, c))
}

func lineDirection(ev *Evaluation) []float64 {
	return slices.Clone(ev.frame(0, shape.AlongLine(ev.dim())))
}
