package constraint

// equalRadius is two circles or arcs of one radius.
const equalRadius ID = 21

func init() {
	register(&Kind{
		ID: equalRadius, Name: "equal radius", Topic: "equal radii",
		Forms: []Form{{
			Keyword: "equal", Operands: []Role{aCircle, aCircle}, Lists: true,
			Help: "Gives each circle or arc the radius of the first.",
		}},
		Exchanges: eitherOrder,
		Balance:   func(ev *Evaluation) float64 { return ev.radius(0, 1, 1) - ev.radius(0, 0, -1) },
		Draw:      drawEqualRadius,
	})
}

func drawEqualRadius(pen Pen, _ *Constraint) { pen.Badges(equalGlyph, firstOperand, secondOperand) }
