package constraint

// PointOnLine is a point on a line in space.
const PointOnLine ID = 4

func init() {
	register(&Kind{
		ID: PointOnLine, Name: "point on line", Topic: "distances",
		Forms: []Form{{
			Keyword: "on", Operands: []Role{aPoint, aSpaceLine}, Miswritten: []string{"coincident"},
			Help:   "Keeps a point on a line.",
			Decide: isRelation,
		}},
		Rows: twoRows,
		Evaluate: func(ev *Evaluation) {
			ev.Residual[0] = ev.offset(0, 1)
			ev.Residual[1] = ev.offset(1, 2)
		},
		Draw:    func(pen Pen, _ *Constraint) { pen.Offset() },
		Touches: always,
	})
}
