package constraint

// diameter is a circle or arc with a diameter above zero.
const diameter ID = 23

func init() {
	register(&Kind{
		ID: diameter, Name: "diameter", Topic: "radii",
		Forms: []Form{{
			Keyword: "diameter", Operands: []Role{aCircle}, Value: Length,
			Help:  "Holds a diameter: the stated one, or else the drawn one.",
			Title: "Diameter of", Snippet: "diameter ${1:C} = ${2:1}",
			Late:   true,
			Decide: (*Drawing).decideSize,
		}},
		Length:  func(ev *Evaluation) float64 { return 2 * ev.radius(0, 0, 2) },
		Draw:    drawSize,
		Plainly: func(*Constraint, int) ID { return radius },
	})
}
