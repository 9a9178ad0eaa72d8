package constraint

// LineOnPlane is a line in space that lies in a plane: its anchor does, and it is square to the normal.
const LineOnPlane ID = 8

var withinGlyph = &Glyph{"M4-3H-1M-1-3Q-4-3-4 0M-4 0Q-4 3-1 3M-1 3H4", "line on a plane"}

func init() {
	register(&Kind{
		ID: LineOnPlane, Name: "line on plane", Topic: "distances",
		Forms: []Form{{
			Keyword: "on", Operands: []Role{aSpaceLine, aHyperplane}, Miswritten: []string{"coincident"},
			Help:   "Keeps a line in a plane.",
			Decide: isRelation,
		}},
		Rows: twoRows,
		Evaluate: func(ev *Evaluation) {
			ev.Residual[0] = ev.offset(0, 0)
			ev.Residual[1] = ev.lean(1, 0)
		},
		Angular: func(_ *Evaluation, row int) bool { return row == 1 },
		Draw:    func(pen Pen, _ *Constraint) { pen.Badge(withinGlyph, 0) },
	})
}
