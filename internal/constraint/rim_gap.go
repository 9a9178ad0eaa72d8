package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rimGap is two circles with different centres, at a length between their rims that
// may be zero. One lies inside the other, or they lie outside each other, as drawn.
const rimGap ID = 29

func init() {
	twoCircles := []Role{aCircle, aCircle}
	register(&Kind{
		ID: rimGap, Name: "rim gap", Topic: "distances",
		Forms: []Form{{
			Keyword: "tangent", Operands: twoCircles,
			Help: "Keeps the two touching, inside or outside as drawn. Where they share a point, they touch there.",
			Late: true, Decide: decideRimGap,
		}, {
			Keyword: "distance", Operands: twoCircles, Value: Length,
			Help: "Holds the gap between the rims, inside or outside as drawn.",
			Late: true, Decide: decideRimGap,
		}},
		Exchanges: eitherOrder,
		Aim:       aimRimGap,
		Length:    rimToRim,
		OneSided:  true,
		Lever:     firstTwoApart,
		Collapses: true,
		Branches:  true,
		Draw:      drawRimGap,
	})
}

// rimTerms gives the signs with which the distance of the centres, and each radius, add up to
// the gap. Where the rims cross, both gaps are negative, and the nearer to zero is taken.
func rimTerms(apart, first, second float64) (ofApart, ofFirst, ofSecond float64) {
	outside := apart - first - second
	inside := math.Abs(first-second) - apart
	switch {
	case outside >= inside:
		return 1, -1, -1
	case first >= second:
		return -1, 1, -1
	}
	return -1, -1, 1
}

func decideRimGap(d *Drawing, c *Constraint) *Fault {
	first, second := d.operand(c, 0), d.operand(c, 1)
	apart := floats.Distance(first.At, second.At, 2)
	ofApart, ofFirst, ofSecond := rimTerms(apart, first.Radius, second.Radius)
	c.Relation = d.isZero(c, math.Abs(ofApart*apart+ofFirst*first.Radius+ofSecond*second.Radius))
	if c.Relation {
		if shared := d.touchAtSharedPoint(c); shared != nil || c.Kind != rimGap {
			return shared
		}
	}
	concentric := d.Holds.SamePlace(d.centreOf(c.Operands[0]), d.centreOf(c.Operands[1]))
	switch {
	case concentric && c.Relation:
		return fault("`%s` and `%s` are held concentric, so they can touch only by being one circle", first.Name, second.Name).
			hinting("for that write `equal %s %s`", first.Name, second.Name)
	case concentric:
		c.Kind = radialGap
	case apart <= d.Tolerance:
		lacking := fault("`%s` and `%s` are drawn concentric but not held so, and their gap is degenerate", first.Name, second.Name)
		lacking.Lacks = "concentric"
		return lacking
	}
	return nil
}

// aimRimGap stores the signs of the three terms.
func aimRimGap(ev *Evaluation) {
	ofApart, ofFirst, ofSecond := rimTerms(ev.apart(0, 1), radiusOf(0)(ev), radiusOf(1)(ev))
	ev.Target.Vectors = []float64{ofApart, ofFirst, ofSecond}
}

func rimToRim(ev *Evaluation) float64 {
	ofApart := ev.Target.Vectors[0]
	ofFirst, ofSecond := ev.Target.Vectors[1], ev.Target.Vectors[2]
	return ofApart*ev.separation(0, 0, 1, ofApart) + ofFirst*ev.radius(0, 0, ofFirst) + ofSecond*ev.radius(0, 1, ofSecond)
}
