package constraint

import (
	"iter"
	"math"

	"riglint/internal/shape"
)

// equalSemicircle is a circle whose radius is held, and an arc whose centre lies on its chord.
// It is what "equal" becomes where it gives the arc the size of a semicircle.
const equalSemicircle ID = 33

func init() {
	register(&Kind{
		ID: equalSemicircle, Name: "equal semicircle", Topic: "equal radii",
		Evaluate: func(ev *Evaluation) { ev.centreOnChord(1) },
		Lever:    radiusOf(1),
		Draw:     drawEqualRadius,
		Borrows:  true,
	})
}

// PassSizes follows each held radius along the "equal"s, once every constraint is decided, and
// changes those that make a semicircle. The search is breadth first, so each arc takes its
// size through one link, from a circle whose size does not rest on that link.
func (d *Drawing) PassSizes(decided iter.Seq[*Constraint]) {
	radii := map[int]float64{}
	links := map[int][]*Constraint{}
	var queue []int
	for c := range decided {
		first := c.Operands[0]
		switch {
		case c.Kind == equalRadius:
			links[first] = append(links[first], c)
			links[c.Operands[1]] = append(links[c.Operands[1]], c)
		case d.holdsRadius(c) && radii[first] == 0:
			radii[first] = d.heldRadius(c)
			queue = append(queue, first)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for _, link := range links[from] {
			to := link.Operands[0]
			if to == from {
				to = link.Operands[1]
			}
			if radii[to] > 0 {
				continue
			}
			radii[to] = radii[from]
			queue = append(queue, to)
			if half, held := d.halfChord(to); held && math.Abs(half-radii[to]) <= d.Tolerance {
				link.Kind = equalSemicircle
				replace(link, from, to)
			}
		}
	}
}

func (d *Drawing) holdsRadius(c *Constraint) bool {
	switch c.Kind {
	case radius, diameter, semicircle, fixCurve:
		// The radius of a body's circle is as drawn, whatever is stated.
		return shape.Offers(d.operand(c, 0), shape.AsCircle) && !d.operand(c, 0).Carried
	}
	return false
}
