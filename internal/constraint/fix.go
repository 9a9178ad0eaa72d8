package constraint

import (
	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
)

// Fix holds a point, a line or a hyperplane where it is drawn.
const Fix ID = 14

var fixedGlyph = &Glyph{"M-4.5-2H4.5M-1.5-2L-4 3M1.5-2L-1 3M4.5-2L2 3", "fixed line or plane"}

func init() {
	register(&Kind{
		ID: Fix, Name: "fix", Topic: "supports",
		Forms: []Form{{
			Keyword: "fix", Operands: []Role{{Takes: shape.AsPoint | shape.AsFlat, Label: "geometry"}}, Lists: true,
			Help:  "A support: holds each geometry where it is drawn.",
			Title: "Support of", Snippet: "fix ${1:A}",
		}},
		Hold: Supports,
		Rows: func(c *Constraint, geometries []shape.Geometry, dim int) int {
			return geometries[c.Operands[0]].Shape.Freedoms(dim)
		},
		Aim:      aimAtPose,
		Evaluate: holdPose,
		Angular:  func(ev *Evaluation, row int) bool { return row >= ev.placeRows() },
		Draw:     func(pen Pen, _ *Constraint) { pen.Support(fixedGlyph) },
		Tie:      Pin,
		Linear:   true,
	})
}

// aimAtPose stores the operand's frame, if it has one, and then its place.
func aimAtPose(ev *Evaluation) {
	ev.Target.Vectors = nil
	if ev.offers(0, shape.AsAxis) {
		for k := range ev.dim() {
			ev.Target.Vectors = append(ev.Target.Vectors, ev.frame(0, k)...)
		}
	}
	ev.Target.Vectors = append(ev.Target.Vectors, ev.at(0)...)
}

// placeRows is how many of a fix's rows hold a place. The others hold the axis.
func (ev *Evaluation) placeRows() int {
	switch {
	case ev.offers(0, shape.AsHyperplane):
		return 1
	case ev.offers(0, shape.AsSpaceLine):
		return 2
	}
	return ev.dim()
}

// firstAcross is the first vector of the first operand's frame that runs across it.
func (ev *Evaluation) firstAcross() int {
	if ev.offers(0, shape.AsSpaceLine) {
		return 1
	}
	return 0
}

func holdPose(ev *Evaluation) {
	if !ev.offers(0, shape.AsAxis) {
		for k := range ev.dim() {
			ev.holdCoordinate(k, k)
		}
		return
	}
	// A flat may slide within itself, so its drawn anchor need only stay on it. That
	// is measured along a hyperplane's normal, and along the two vectors across a line.
	rows, first := ev.placeRows(), ev.firstAcross()
	apart := ev.combine(0, ev.at(0), -1, ev.aimed(ev.dim()))
	for row := range rows {
		across := ev.frame(0, first+row)
		ev.Residual[row] = floats.Dot(apart, across)
		ev.byPlace(row, 0, 1, across)
		ev.byFrame(row, 0, first+row, 1, apart)
	}
	ev.holdVector(rows, 0)
}

// holdCoordinate fills a row that holds coordinate k of a point at the Target's.
func (ev *Evaluation) holdCoordinate(row, k int) {
	ev.Residual[row] = ev.at(0)[k] - ev.Target.Vectors[k]
	ev.byPlace(row, 0, 1, ev.axis(0, k))
}

// Support is the constraint that holds a geometry's own freedoms, of which it must have some, and no more.
func Support(g int, geometries []shape.Geometry) Constraint {
	if shape.Offers(&geometries[g], shape.AsCircle) {
		return Constraint{Kind: radius, Keyword: "radius", Operands: []int{g}}
	}
	if shape.Offers(&geometries[g], shape.AsBody) {
		return Constraint{Kind: fixBody, Keyword: "fix", Operands: []int{g}}
	}
	return Constraint{Kind: Fix, Keyword: "fix", Operands: []int{g}}
}
