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
		Evaluate: func(ev *Evaluation) { ev.centreOnChord(0) },
		Value: func(ev *Evaluation) []float64 {
			return []float64{radiiIn(ev.Constraint) * radiusOf(0)(ev) * ev.Scale}
		},
		Quantity: Length,
		Lever:    radiusOf(0),
		Draw:     drawSize,
		Borrows:  true,

		StandsForSize: true,
	})
}

// radiiIn is how many radii the value of a radius or a diameter is.
func radiiIn(size *Constraint) float64 {
	if size.Keyword == "diameter" {
		return 2
	}
	return 1
}

// decideSize decides a radius or a diameter.
func (d *Drawing) decideSize(c *Constraint) *Fault {
	if zero := d.needSize(c); zero != nil {
		return zero
	}
	half, held := d.halfChord(c.Operands[0])
	if !held {
		return nil
	}
	c.semicircular = radiiIn(c) * half
	if math.Abs(half-d.heldRadius(c)) <= d.Tolerance {
		c.Kind, c.Relation = semicircle, true
	}
	return nil
}

// heldRadius is that which a constraint on one circle states, or else the drawn one.
func (d *Drawing) heldRadius(c *Constraint) float64 {
	if c.Stated {
		return c.Value / radiiIn(c)
	}
	return d.operand(c, 0).Radius
}

// halfChord reports false unless the circle is an arc whose ends are held at a distance.
func (d *Drawing) halfChord(circle int) (half float64, held bool) {
	rim := &d.Geometries[circle]
	if d.Holds == nil || !shape.Offers(rim, shape.AsArc) {
		return 0, false
	}
	chord, held := d.Holds.Distance(rim.BuiltOn[1], rim.BuiltOn[2])
	return chord / 2, held
}

// LimitingValues lists the values at which constraint c would just let an arc span its chord, where one
// is stated too small for that. If c is the size, that is the semicircle's. Otherwise c is taken for the chord.
func LimitingValues(all []Constraint, c int) (values []float64) {
	for i := range all {
		switch size := &all[i]; {
		case !size.Stated || size.Kind == semicircle || size.semicircular <= size.Value:
		case i == c:
			return []float64{size.semicircular}
		case Of(&all[c]).Quantity == Length:
			values = append(values, all[c].Value*size.Value/size.semicircular)
		}
	}
	return values
}

// centreOnChord holds the height of an arc's centre above its chord at zero.
func (ev *Evaluation) centreOnChord(arc int) {
	from, to := ev.base(arc, 1), ev.base(arc, 2)
	start := ev.Space.At(ev.X, from)
	along := ev.combine(0, ev.Space.At(ev.X, to), -1, start)
	centre := ev.combine(1, ev.combine(1, ev.at(arc), -1, start), -0.5, along)
	length := max(vector.Normalise(along), ev.Rounding)
	normal := ev.vector(2, -along[1], along[0])
	ev.Residual[0] = floats.Dot(centre, normal)
	// Each end carries the chord's line, at the foot of the centre, by its share.
	share := 0.5 + floats.Dot(centre, along)/length
	ev.byPlace(0, arc, 1, normal)
	ev.byPlaceOf(0, from, share-1, normal)
	ev.byPlaceOf(0, to, -share, normal)
}
