package constraint

// radius is a circle or arc with a radius above zero.
const radius ID = 22

func init() {
	register(&Kind{
		ID: radius, Name: "radius", Topic: "radii",
		Forms: []Form{{
			Keyword: "radius", Operands: []Role{aCircle}, Value: Length,
			Help:  "Holds a radius: the stated one, or else the drawn one.",
			Title: "Radius of", Snippet: "radius ${1:C} = ${2:1}",
			Brace: AsRadius, Late: true,
			Decide: (*Drawing).decideSize,
		}},
		Length: func(ev *Evaluation) float64 { return ev.radius(0, 0, 1) },
		Draw:   drawSize,
	})
}

func drawSize(pen Pen, c *Constraint) { pen.Radius(c.Keyword == "diameter") }
