package constraint

import "riglint/internal/shape"

// coincidentPoints is two points in one place. Two concentric circles are that of their centres.
const coincidentPoints ID = 17

var (
	coincidentGlyph = &Glyph{"M-1.5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M-4.5 0H-1.5M1.5 0H4.5", "coincident"}
	concentricGlyph = &Glyph{"M-1.5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M-4.2 0a4.2 4.2 0 1 0 8.4 0a4.2 4.2 0 1 0-8.4 0", "concentric"}
)

func init() {
	register(&Kind{
		ID: coincidentPoints, Name: "coincident points", Topic: "coincidences",
		Forms: []Form{{
			Keyword: "coincident", Operands: []Role{aPoint, aPoint},
			Help:       "Keeps two points in one place.",
			Miswritten: []string{"on", "concentric"},
			Title:      "Coincidence of", Snippet: "coincident ${1:A} ${2:B}",
			Brace: AsSketched, Decide: isRelation,
		}, {
			Keyword: "concentric", Operands: []Role{aCircle, aCircle},
			Help:       "Keeps the centres of the two in one place.",
			Miswritten: []string{"coincident"},
			Title:      "Common centre of", Snippet: "concentric ${1:C} ${2:D}",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				replace(c, d.centreOf(c.Operands[0]), d.centreOf(c.Operands[1]))
				return isRelation(d, c)
			},
		}},
		Exchanges: eitherOrder,
		Rows:      rowsOfAPlace,
		Evaluate: func(ev *Evaluation) {
			for k := range ev.Residual {
				ev.Residual[k] = ev.at(1)[k] - ev.at(0)[k]
				ev.byGap(k, 0, 1, 1, ev.axis(0, k))
			}
		},
		Draw: func(pen Pen, c *Constraint) {
			glyph := coincidentGlyph
			if c.Keyword == "concentric" {
				glyph = concentricGlyph
			}
			pen.Badge(glyph, 0)
		},
		Linear:     true,
		Identifies: true,
	})
}

// rowsOfAPlace is for a kind that decides all the coordinates of one place.
func rowsOfAPlace(_ *Constraint, _ []shape.Geometry, dim int) int { return dim }
