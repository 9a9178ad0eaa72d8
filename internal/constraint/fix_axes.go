package constraint

import "riglint/internal/shape"

// FixAxes is a roller: it holds the coordinates Axes of a point where they are drawn.
const FixAxes ID = 15

func init() {
	register(&Kind{
		ID: FixAxes, Name: "fix axes", Topic: "supports",
		Forms: []Form{{
			Keyword: "fix", Operands: []Role{aPoint}, Lists: true, Suffix: InAxes,
			Help: "A roller: holds each point along these axes only.",
		}},
		Hold: Supports,
		Rows: func(c *Constraint, _ []shape.Geometry, _ int) int { return len(c.Axes) },
		Aim:  aimAtPose,
		Evaluate: func(ev *Evaluation) {
			for row, k := range ev.Constraint.Axes {
				ev.holdCoordinate(row, k)
			}
		},
		Draw:   func(pen Pen, _ *Constraint) { pen.Support(nil) },
		Tie:    Pin,
		Linear: true,
		Plainly: func(c *Constraint, dim int) ID {
			if len(c.Axes) == dim {
				return Fix
			}
			return FixAxes
		},
	})
}

// Roller is the constraint that holds one coordinate of a point.
func Roller(point, axis int) Constraint {
	return Constraint{Kind: FixAxes, Keyword: "fix", Operands: []int{point}, Axes: []int{axis}}
}
