package constraint

// arcLength is an arc with a length above zero.
const arcLength ID = 25

func init() {
	register(&Kind{
		ID: arcLength, Name: "arc length", Topic: "lengths of arcs",
		Forms: []Form{{
			Keyword: "length", Operands: []Role{anArc}, Value: Length,
			Help:   "Holds the length along an arc.",
			Decide: (*Drawing).needSize,
		}},
		Length: func(ev *Evaluation) float64 {
			g := int(ev.Operands[0])
			sweep := ev.Space.Sweep(ev.X, g)
			radius := ev.radius(0, 0, sweep)
			if ev.Derivatives != nil {
				ev.row(0).BySweep(g, radius)
			}
			return radius * sweep
		},
		Lever: radiusOf(0),
		Draw:  func(pen Pen, _ *Constraint) { pen.AlongArc() },
	})
}
