package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/vector"
)

// CopyDistance is a point and the copy of a point that Shift names, which is not
// all zero. The two points may be one.
const CopyDistance ID = 1

func init() {
	register(&Kind{
		ID: CopyDistance, Name: "copy distance", Topic: "distances",
		Forms: []Form{{
			Keyword: "distance", Operands: []Role{aPoint, aPoint}, Suffix: Shifted, Value: Length,
			Help:  "Holds the length to a point's copy in another cell or sector.",
			Brace: AsDiagonal, Decide: decideCopyDistance,
		}},
		Length: copyDistance,
		Lever:  copyDistance,
		Title:  copyDistanceTitle,
		Draw:   func(pen Pen, _ *Constraint) { pen.BarToCopy() },
		Tie:    Bar,
	})
}

func decideCopyDistance(d *Drawing, c *Constraint) *Fault {
	if c.Stated {
		return d.needLength(c)
	}
	p, q := d.operand(c, 0), d.operand(c, 1)
	along := d.Period.towardsCopy(make([]float64, d.Dim), p.At, q.At, c.Shift, 1)
	if p.General || q.General || floats.Norm(along, 2) > d.Tolerance {
		return nil
	}
	return fault("`%s` and that copy of `%s` are in the same place, and a distance between points cannot be zero", p.Name, q.Name)
}

// sector gives the sine and cosine of the turn by so many steps of a cone.
func (p Period) sector(steps int) (sin, cos float64) {
	return math.Sincos(2 * math.Pi * float64(steps%p.Cone) / float64(p.Cone))
}

// towardsCopy writes the vector from one place to a shifted copy of another. The
// places are in units of scale.
func (p Period) towardsCopy(along, from, to []float64, shift []int, scale float64) []float64 {
	if p.Cone > 0 {
		sin, cos := p.sector(shift[0])
		along[0] = cos*to[0] - sin*to[1] - from[0]
		along[1] = sin*to[0] + cos*to[1] - from[1]
		return along
	}
	floats.SubTo(along, to, from)
	for k, side := range p.Lattice {
		floats.AddScaled(along, float64(shift[k])/scale, side)
	}
	return along
}

func copyDistance(ev *Evaluation) float64 {
	shift := ev.Constraint.Shift
	along := ev.towardsCopy(ev.scratch[0][:ev.dim()], ev.at(0), ev.at(1), shift, ev.Scale)
	// The second point moves its copy, so its gradient is the copy's, turned back.
	back := along
	if ev.Cone > 0 {
		sin, cos := ev.sector(shift[0])
		back = ev.vector(1, cos*along[0]+sin*along[1], cos*along[1]-sin*along[0])
		vector.Normalise(back)
	}
	length := vector.Normalise(along)
	ev.byPlace(0, 0, -1, along)
	ev.byPlace(0, 1, 1, back)
	return length
}

func copyDistanceTitle(_ *Constraint, inCone bool, _ func(int) string) string {
	if inCone {
		return "Distance to a point in another sector"
	}
	return "Distance to a point in another cell"
}
