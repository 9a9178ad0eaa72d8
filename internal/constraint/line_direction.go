package constraint

import "slices"

// LineDirection is a line, in space or in the plane, along Vector.
const LineDirection ID = 13

func init() {
	oneLine := []Role{aLine}
	register(&Kind{
		ID: LineDirection, Name: "line direction", Topic: "directions",
		Forms: []Form{
			{Keyword: "direction", Operands: oneLine, Value: Direction, Help: "Holds the direction of a line."},
			{Keyword: "horizontal", Operands: oneLine, Help: "In 2D, keeps a line along x.", Decide: decideLevel},
			{Keyword: "vertical", Operands: oneLine, Help: "In 2D, keeps a line along y.", Decide: decideLevel},
		},
		Hold:     Directs,
		Rows:     rowsOfADirection,
		Aim:      func(ev *Evaluation) { ev.aimAlong(lineDirection(ev)) },
		Evaluate: func(ev *Evaluation) { ev.holdVector(0, ev.alongLine()) },
		Value:    lineDirection,
		Quantity: Direction,
		Angular:  everyRow,
		Draw:     drawDirection,
	})
}

// alongLine is the vector of a line's frame that runs along it. In the plane the first is the normal.
func (ev *Evaluation) alongLine() int {
	if ev.dim() == 2 {
		return 1
	}
	return 0
}

func lineDirection(ev *Evaluation) []float64 { return slices.Clone(ev.frame(0, ev.alongLine())) }
