package constraint

// equalLength is four points, of which the first two are as far apart as the last two.
const equalLength ID = 16

var equalGlyph = &Glyph{"M-4-2H4M-4 2H4", "equal"}

func init() {
	register(&Kind{
		ID: equalLength, Name: "equal length", Topic: "equal lengths",
		Forms: []Form{{
			Keyword: "equal", Operands: []Role{aSegment, aSegment}, Lists: true,
			Help:  "Gives each segment the length of the first.",
			Title: "Equality of", Snippet: "equal ${1:S} ${2:T}",
			Decide: func(d *Drawing, c *Constraint) *Fault {
				d.takeEnds(c)
				return nil
			},
		}},
		// Each segment may be reversed, and the two may change places.
		Exchanges: [][]int{{1, 0, 2, 3}, {2, 3, 0, 1}},
		Balance: func(ev *Evaluation) float64 {
			return ev.separation(0, 2, 3, 1) - ev.separation(0, 0, 1, -1)
		},
		Lever:     func(ev *Evaluation) float64 { return min(ev.apart(0, 1), ev.apart(2, 3)) },
		Collapses: true,
		Draw:      func(pen Pen, _ *Constraint) { pen.Badges(equalGlyph, []int{0, 1}, []int{2, 3}) },

		MatchesLengths: true,
	})
}
