package constraint

import "riglint/internal/shape"

// coincidentFlats is two hyperplanes, or two lines in space, that are one: flush, collinear or coaxial.
const coincidentFlats ID = 18

var inLineGlyph = &Glyph{"M-4.5 2.5L-1 .5M1-.5L4.5-2.5", "in one line or plane"}

func init() {
	register(&Kind{
		ID: coincidentFlats, Name: "coincident flats", Topic: "coincidences",
		Forms: []Form{
			{Keyword: "coincident", Operands: []Role{aHyperplane, aHyperplane}, Miswritten: []string{"on"}, Help: "Keeps the two collinear, or flush.", Decide: isRelation},
			{Keyword: "coincident", Operands: []Role{aSpaceLine, aSpaceLine}, Miswritten: []string{"on", "concentric"}, Help: "Keeps the two coaxial.", Decide: isRelation},
		},
		Exchanges: eitherOrder,
		Rows: func(c *Constraint, geometries []shape.Geometry, dim int) int {
			if shape.Offers(&geometries[c.Operands[0]], shape.AsSpaceLine) {
				return shape.SpaceLine.Freedoms(dim)
			}
			return shape.Hyperplane.Freedoms(dim)
		},
		Evaluate:      holdFlatsTogether,
		Angular:       func(ev *Evaluation, row int) bool { return row >= ev.placeRows() },
		Draw:          func(pen Pen, _ *Constraint) { pen.Badges(inLineGlyph, firstOperand, secondOperand) },
		HoldsParallel: func(*Constraint) bool { return true },
		Identifies:    true,
	})
}

// holdFlatsTogether holds the first one's place on the second, and then aligns their axes.
func holdFlatsTogether(ev *Evaluation) {
	places := ev.placeRows()
	for row := range places {
		ev.Residual[row] = ev.offset(row, ev.firstAcross()+row)
	}
	for k := 1; k < ev.dim(); k++ {
		row := places + k - 1
		ev.Residual[row] = ev.lean(row, k)
	}
}
