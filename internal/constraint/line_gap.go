package constraint

// LineGap is two lines in space that are held parallel, at a length above zero.
// It is written as a SkewDistance is.
const LineGap ID = 6

func init() {
	register(&Kind{
		ID: LineGap, Name: "line gap", Topic: "distances",
		Exchanges:     eitherOrder,
		Length:        lineGap,
		Lever:         lineGap,
		Draw:          func(pen Pen, _ *Constraint) { pen.Gap() },
		NeedsParallel: true,
	})
}

func decideLineGap(d *Drawing, c *Constraint) *Fault {
	c.Kind = LineGap
	if d.isZero(c, d.offLine(c)) {
		return fault("`%s` and `%s` are held parallel, so the distance between them cannot be zero", d.operand(c, 0).Name, d.operand(c, 1).Name)
	}
	return nil
}

func lineGap(ev *Evaluation) float64 {
	mean, sense, norm := ev.meanAxis()
	along, length, out := ev.across(mean)
	ev.byFrame(0, 0, 0, -along/norm, out)
	ev.byFrame(0, 1, 0, -along*sense/norm, out)
	return length
}
