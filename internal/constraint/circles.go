package constraint

import (
	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
)

// This file holds what the kinds on circles and arcs share.

var (
	aCircle = Role{Takes: shape.AsCircle}
	anArc   = Role{Takes: shape.AsArc}
)

// radius is that of an operand. Its derivative counts factor times in a row.
func (ev *Evaluation) radius(row, operand int, factor float64) float64 {
	g := int(ev.Operands[operand])
	if ev.Derivatives != nil {
		ev.row(row).ByRadius(g, factor)
	}
	return ev.Space.Radius(ev.X, g)
}

// radiusOf is the Lever of a kind whose given operand is a circle.
func radiusOf(operand int) func(*Evaluation) float64 {
	return func(ev *Evaluation) float64 { return ev.Space.Radius(ev.X, int(ev.Operands[operand])) }
}

// base is the entry of the i-th geometry that an operand is built on.
func (ev *Evaluation) base(operand, i int) int {
	return int(ev.Space.Geometries[ev.Operands[operand]].BuiltOn[i])
}

// byPlaceOf is byPlace for any entry that the equation depends on.
func (ev *Evaluation) byPlaceOf(row, g int, factor float64, gradient []float64) {
	if ev.Derivatives != nil {
		ev.row(row).ByPlace(g, factor, gradient)
	}
}

// centreOf is the point that a circle is built around.
func (d *Drawing) centreOf(circle int) int { return d.Geometries[circle].BuiltOn[0] }

// needOffCentre faults a constraint that needs the direction from a circle's centre
// to a point, where that point is drawn at the centre.
func (d *Drawing) needOffCentre(c *Constraint, point, circle int) *Fault {
	p, rim := &d.Geometries[point], &d.Geometries[circle]
	if floats.Distance(p.At, rim.At, 2) > d.Tolerance {
		return nil
	}
	central := fault("`%s` is drawn at the centre of `%s`, so `%s` is degenerate", p.Name, rim.Name, Source(c, d.Geometries))
	central.Drawn = []int{point}
	return central
}

// needSize faults a stated size that is zero.
func (d *Drawing) needSize(c *Constraint) *Fault {
	if !c.Stated || c.Value > d.Tolerance {
		return nil
	}
	zero := fault("a %s must be above zero", c.Keyword)
	zero.OfValue = true
	if c.Value > 0 {
		zero.hinting("%.6g is within the tolerance of %.3g", c.Value, d.Tolerance)
	}
	return zero
}
