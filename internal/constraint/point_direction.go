package constraint

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// PointDirection is two points on a line along Vector.
const PointDirection ID = 12

func init() {
	twoPoints := []Role{aPoint, aPoint}
	register(&Kind{
		ID: PointDirection, Name: "point direction", Topic: "directions",
		Forms: []Form{{
			Keyword: "direction", Operands: twoPoints, Value: Direction,
			Help:  "Holds the direction from one point to the other, but not their distance.",
			Title: "Direction of", Snippet: "direction ${1:A} ${2:B}",
			Decide: decidePointDirection,
		}, {
			Keyword: "horizontal", Operands: twoPoints,
			Help:  "In 2D, keeps two points at the same height.",
			Title: "Direction of", Snippet: "horizontal ${1:A} ${2:B}",
			Decide: decideLevel,
		}, {
			Keyword: "vertical", Operands: twoPoints,
			Help:  "In 2D, keeps one point straight above the other.",
			Title: "Direction of", Snippet: "vertical ${1:A} ${2:B}",
			Decide: decideLevel,
		}},
		Exchanges: eitherOrder,
		Hold:      Directs,
		Rows:      rowsOfADirection,
		Aim:       func(ev *Evaluation) { ev.aimAlong(pointDirection(ev)) },
		Evaluate:  holdPointDirection,
		Value:     pointDirection,
		Quantity:  Direction,
		Lever:     firstTwoApart,
		Collapses: true,
		Draw:      drawDirection,
		Tie:       Slide,
		Linear:    true,
		AlongAxis: levelAxis,
	})
}

// levelAxis is that along which a stated direction leaves no gap.
func levelAxis(c *Constraint) (axis int, holds bool) {
	axis = slices.Index(c.Vector, 0)
	return axis, c.Stated && axis >= 0
}

func decidePointDirection(d *Drawing, c *Constraint) *Fault {
	if c.Stated {
		return nil
	}
	return d.needApart(c, 0, 1)
}

// A level is a keyword that states a direction in the plane.
type level struct {
	direction []float64
	glyph     *Glyph
}

var levels = map[string]level{
	"horizontal": {[]float64{1, 0}, &Glyph{"M-3-4V4M3-4V4M-3 0H3", "horizontal"}},
	"vertical":   {[]float64{0, 1}, &Glyph{"M-3.5-4L0 4M0 4L3.5-4", "vertical"}},
}

func decideLevel(d *Drawing, c *Constraint) *Fault {
	if d.Dim != 2 {
		misplaced := fault("`%s` needs a model of dimension 2, not %d; `direction` serves in any", c.Keyword, d.Dim)
		misplaced.OfDimension = true
		return misplaced
	}
	c.Vector = levels[c.Keyword].direction
	return nil
}

// drawDirection has no glyph, and so an arrow, for a keyword that is no level.
func drawDirection(pen Pen, c *Constraint) { pen.Direction(levels[c.Keyword].glyph) }

func pointDirection(ev *Evaluation) []float64 {
	along := slices.Clone(ev.between(0, 0, 1))
	vector.Normalise(along)
	return along
}

// holdPointDirection holds the gap between the points to zero across the direction.
// Those are lengths, and linear in the points.
func holdPointDirection(ev *Evaluation) {
	along := ev.between(0, 0, 1)
	for row := range ev.Residual {
		square := ev.aimed(row + 1)
		ev.Residual[row] = floats.Dot(along, square)
		ev.byGap(row, 0, 1, 1, square)
	}
}
