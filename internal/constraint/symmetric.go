package constraint

import (
	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
)

// symmetric is two points that are images in a hyperplane, or under a half turn about a line in space.
const symmetric ID = 20

func init() {
	register(&Kind{
		ID: symmetric, Name: "symmetric", Topic: "mirror images",
		Forms: []Form{{
			Keyword: "symmetric", Operands: []Role{aPoint, aPoint, about(shape.AsAxis)},
			Help:  "Keeps two points as mirror images. About a line in 3D, a half turn takes one to the other.",
			Title: "Symmetry of", Snippet: "symmetric ${1:A} ${2:B} about ${3:L}",
			Decide: isRelation,
		}},
		Exchanges: eitherOrder,
		Rows:      rowsOfAPlace,
		Evaluate:  holdImages,
		Title: func(c *Constraint, _ bool, name func(int) string) string {
			return "Symmetry of two points about " + name(c.Operands[2])
		},
		Draw: func(pen Pen, _ *Constraint) { pen.Badges(symmetricGlyph, firstOperand, secondOperand) },
	})
}

// holdImages has a row for each vector of the flat's frame. Across the flat, the middle of
// the points must lie on it. Along the flat, the two points must agree.
func holdImages(ev *Evaluation) {
	const flat = 2
	chord := ev.between(0, 0, 1)
	middle := ev.combine(1, ev.between(1, flat, 0), 0.5, chord)
	isLine := ev.offers(flat, shape.AsSpaceLine)
	for k := range ev.Residual {
		direction := ev.frame(flat, k)
		// A hyperplane's first vector is its only one across, and a line's its only one along.
		if across := (k == 0) != isLine; across {
			ev.Residual[k] = floats.Dot(middle, direction)
			ev.byGap(k, flat, 0, 0.5, direction)
			ev.byGap(k, flat, 1, 0.5, direction)
			ev.byFrame(k, flat, k, 1, middle)
		} else {
			// Half the chord is how far each point is from where it should be.
			ev.Residual[k] = floats.Dot(chord, direction) / 2
			ev.byGap(k, 0, 1, 0.5, direction)
			ev.byFrame(k, flat, k, 0.5, chord)
		}
	}
}
