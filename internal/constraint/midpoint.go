package constraint

import "riglint/internal/shape"

// midpoint is a point halfway between two others. Those are then images in it.
const midpoint ID = 19

var (
	midpointGlyph  = &Glyph{"M-4.5 0H4.5M0-3V3M-4.5-1.5V1.5M4.5-1.5V1.5", "midpoint"}
	symmetricGlyph = &Glyph{"M-4.5-3L-1.5 0M-1.5 0L-4.5 3M4.5-3L1.5 0M1.5 0L4.5 3", "symmetric"}
)

// about is the last operand of "symmetric".
func about(takes shape.Offer) Role { return Role{Takes: takes, After: "about"} }

func init() {
	register(&Kind{
		ID: midpoint, Name: "midpoint", Topic: "midpoints",
		Forms: []Form{{
			Keyword: "midpoint", Operands: []Role{{Takes: shape.AsPoint, Label: "middle"}, aPoint, aPoint},
			Help:  "Keeps the first point halfway between the others.",
			Title: "Midpoint of", Snippet: "midpoint ${1:M} ${2:A} ${3:B}",
			Decide: isRelation,
		}, {
			Keyword: "midpoint", Operands: []Role{aPoint, aSegment},
			Help: "Keeps a point in the middle of a segment.",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				d.takeEnds(c)
				return isRelation(d, c)
			},
		}, {
			Keyword: "symmetric", Operands: []Role{aPoint, aPoint, about(shape.AsPoint)},
			Help: "Keeps two points on opposite sides of a third, at equal distances.",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				replace(c, c.Operands[2], c.Operands[0], c.Operands[1])
				return isRelation(d, c)
			},
		}},
		Exchanges: [][]int{{0, 2, 1}},
		Rows:      rowsOfAPlace,
		Evaluate: func(ev *Evaluation) {
			for k := range ev.Residual {
				ev.Residual[k] = ev.at(0)[k] - (ev.at(1)[k]+ev.at(2)[k])/2
				ev.byGap(k, 1, 0, 0.5, ev.axis(0, k))
				ev.byGap(k, 2, 0, 0.5, ev.axis(0, k))
			}
		},
		Title: func(c *Constraint, _ bool, name func(int) string) string {
			return name(c.Operands[0]) + " halfway between " + name(c.Operands[1]) + " and " + name(c.Operands[2])
		},
		Draw: func(pen Pen, c *Constraint) {
			if c.Keyword == "symmetric" {
				pen.Badges(symmetricGlyph, []int{1}, []int{2})
			} else {
				pen.Badge(midpointGlyph, 0)
			}
		},
		Linear:  true,
		Between: true,
	})
}
