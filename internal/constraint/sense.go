package constraint

// Sense says how a kind holds its quantity to its value. As a number it is the sign
// of a residual that breaks the constraint, and so of a force that it can bear.
type Sense int8

// The senses. A kind that is not held Exactly has one row, and is called a limit.
const (
	AtLeast Sense = iota - 1
	Exactly
	AtMost
)

// IsLimit reports whether a constraint holds one way only, as a cable or a strut does.
func IsLimit(c *Constraint) bool { return Of(c).Sense != Exactly }

// LimitBetween gives the constraint that keeps two points to their drawn length, in a sense other than Exactly.
func LimitBetween(p, q int, sense Sense) Constraint {
	id := cable
	if sense == AtLeast {
		id = strut
	}
	return Constraint{Kind: id, Keyword: KindOf(id).Forms[0].Keyword, Operands: []int{p, q}}
}

// limitKind is a distance between points that holds in one sense only. The form needs only its words.
func limitKind(id ID, sense Sense, form Form) *Kind {
	form.Operands, form.Value = []Role{aPoint, aPoint}, Length
	form.Decide = decidePointDistance
	return &Kind{
		ID: id, Name: form.Keyword, Topic: form.Keyword + "s",
		Forms:     []Form{form},
		Exchanges: eitherOrder,
		Sense:     sense,
		Length:    func(ev *Evaluation) float64 { return ev.separation(0, 0, 1, 1) },
		Lever:     firstTwoApart,
		Draw:      func(pen Pen, _ *Constraint) { pen.Limit() },
		Tie:       Limit,
		Curvature: barCurvature,
	}
}
