package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// semicircle is an arc whose centre lies on its chord. It is what a radius or a
// diameter becomes where other constraints hold the chord at that very size. The
// radius itself is then a double root: it does not change as the centre starts to
// leave the chord, and every semicircle would be called shaky.
const semicircle ID = 24

func init() {
	register(&Kind{
		ID: semicircle, Name: "semicircle", Topic: "radii",
		Evaluate: centreOnChord,
		Value: func(ev *Evaluation) []float64 {
			radii := 1.0
			if ev.Constraint.Keyword == "diameter" {
				radii = 2
			}
			return []float64{radii * radiusOf(0)(ev) * ev.Scale}
		},
		Quantity: Length,
		Lever:    radiusOf(0),
		Draw:     drawSize,
		Borrows:  true,

		StandsForSize: true,
	})
}

// decideSize decides a size that is so many radii.
func (d *Drawing) decideSize(c *Constraint, radii float64) *Fault {
	rim := d.operand(c, 0)
	if zero := d.needSize(c); zero != nil || d.Holds == nil || !shape.Offers(rim, shape.AsArc) {
		return zero
	}
	size := rim.Radius
	if c.Stated {
		size = c.Value / radii
	}
	chord, held := d.Holds.Distance(rim.BuiltOn[1], rim.BuiltOn[2])
	if held && math.Abs(chord/2-size) <= d.Tolerance {
		c.Kind, c.Relation = semicircle, true
	}
	return nil
}

// centreOnChord holds the height of the centre above the middle of the chord at zero.
func centreOnChord(ev *Evaluation) {
	from, to := ev.base(0, 1), ev.base(0, 2)
	start := ev.Space.At(ev.X, from)
	along := ev.combine(0, ev.Space.At(ev.X, to), -1, start)
	centre := ev.combine(1, ev.combine(1, ev.at(0), -1, start), -0.5, along)
	length := max(vector.Normalise(along), ev.Rounding)
	normal := ev.vector(2, -along[1], along[0])
	ev.Residual[0] = floats.Dot(centre, normal)
	// Each end carries the chord's line, at the foot of the centre, by its share.
	share := 0.5 + floats.Dot(centre, along)/length
	ev.byPlace(0, 0, 1, normal)
	ev.byPlaceOf(0, from, share-1, normal)
	ev.byPlaceOf(0, to, -share, normal)
}
