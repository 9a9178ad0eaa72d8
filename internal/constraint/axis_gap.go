package constraint

// axisGap is two points at a length along the one coordinate in Axes, which may be zero.
const axisGap ID = 26

func init() {
	register(&Kind{
		ID: axisGap, Name: "axis gap", Topic: "gaps along an axis",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aPoint, aPoint}, Suffix: InAxes, Value: Length,
			Help: "Holds the gap along one axis. It may be zero.",
		}},
		Exchanges: eitherOrder,
		Hold:      Orients,
		Length: func(ev *Evaluation) float64 {
			k := ev.Constraint.Axes[0]
			ev.byGap(0, 0, 1, 1, ev.axis(0, k))
			return ev.at(1)[k] - ev.at(0)[k]
		},
		Title: func(c *Constraint, _ bool, _ func(int) string) string {
			return "Gap between two points along " + AxisName(c.Axes[0])
		},
		Draw:   func(pen Pen, _ *Constraint) { pen.AxisGap() },
		Linear: true,

		AlongAxis: func(c *Constraint) (int, bool) { return c.Axes[0], true },
	})
}
