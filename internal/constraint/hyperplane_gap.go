package constraint

import "riglint/internal/shape"

// HyperplaneGap is two hyperplanes, or a line in space and a plane, that are held
// parallel, at a length that may be zero.
const HyperplaneGap ID = 7

func init() {
	const help = "Holds the gap between two that are held parallel."
	register(&Kind{
		ID: HyperplaneGap, Name: "hyperplane gap", Topic: "distances",
		Forms: []Form{
			{Keyword: "distance", Operands: []Role{aHyperplane, aHyperplane}, Value: Length, Help: help, Late: true, Decide: decideHyperplaneGap},
			{Keyword: "distance", Operands: []Role{aSpaceLine, aHyperplane}, Value: Length, Help: help, Late: true, Decide: decideHyperplaneGap},
		},
		Exchanges:     eitherOrder,
		Length:        hyperplaneGap,
		Draw:          func(pen Pen, _ *Constraint) { pen.Gap() },
		NeedsParallel: true,
	})
}

func decideHyperplaneGap(d *Drawing, c *Constraint) *Fault {
	if !d.HeldParallel(c.Operands[0], c.Operands[1]) {
		return d.lacksParallel(c, "`%s` and `%s` are not held parallel, so there is no one distance between them")
	}
	return nil
}

func hyperplaneGap(ev *Evaluation) float64 {
	if ev.offers(0, shape.AsSpaceLine) {
		return ev.offset(0, 0)
	}
	mean, sense, norm := ev.meanAxis()
	length, byMean := ev.component(mean, norm)
	ev.byFrame(0, 0, 0, 1, byMean)
	ev.byFrame(0, 1, 0, sense, byMean)
	return length
}
