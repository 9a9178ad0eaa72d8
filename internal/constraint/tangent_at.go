package constraint

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// tangentAt is two curves that run in one direction, followed by the point at which each
// does so. The two points are one, or are held in one place. A line comes before
// a circle. It runs one way everywhere, and so repeats the other curve's point.
const tangentAt ID = 31

func init() {
	aCurve := Role{Takes: shape.AsCircle | shape.AsLine}
	register(&Kind{
		ID: tangentAt, Name: "tangent at a point", Topic: "tangencies",
		Forms: []Form{{
			Keyword: "tangent", Operands: []Role{aCurve, aCurve, {Takes: shape.AsPoint, After: "at"}},
			Help:   "Keeps the two running in one direction at a point. It does not put the point on them.",
			Decide: func(d *Drawing, c *Constraint) *Fault { return d.touchAt(c, c.Operands[2], c.Operands[2]) },
		}},
		Exchanges: [][]int{{1, 0, 3, 2}},
		Aim:       aimTangency,
		Evaluate:  func(ev *Evaluation) { ev.holdAngle(kink(ev)) },
		Angular:   everyRow,
		Lever:     tangencyLever,
		Collapses: true,
		Title: func(c *Constraint, _ bool, name func(int) string) string {
			return "Tangency at the point " + name(c.Operands[2])
		},
		Draw:    func(pen Pen, _ *Constraint) { pen.Badge(tangentGlyph, 2) },
		Borrows: true,
	})
}

// touchAt makes a constraint on two curves their tangency at a point of each.
func (d *Drawing) touchAt(c *Constraint, onFirst, onSecond int) *Fault {
	first, second := c.Operands[0], c.Operands[1]
	isLine := func(g int) bool { return !shape.Offers(&d.Geometries[g], shape.AsCircle) }
	c.Relation = true
	if isLine(first) && isLine(second) {
		replace(c, first, second)
		return d.decideAxes(c, 0)
	}
	if isLine(second) {
		first, second = second, first
		onSecond = onFirst
	}
	central := d.needOffCentre(c, onSecond, second)
	if isLine(first) {
		onFirst = onSecond
	} else {
		central = cmp.Or(d.needOffCentre(c, onFirst, first), central)
	}
	c.Kind = tangentAt
	replace(c, first, second, onFirst, onSecond)
	return central
}

// touchAtSharedPoint makes two touching curves a tangentAt, if one point is held on
// both. Their gap is a double root there, and every slot and fillet would be called
// shaky. Of several such points it takes the one where the drawing is smoothest.
func (d *Drawing) touchAtSharedPoint(c *Constraint) *Fault {
	first, second := d.operand(c, 0), d.operand(c, 1)
	var best [2]int
	least := math.Inf(1)
	for _, pair := range d.Holds.Shared(c.Operands[0], c.Operands[1]) {
		u, w := drawnNormal(first, &d.Geometries[pair[0]]), drawnNormal(second, &d.Geometries[pair[1]])
		if sine := math.Abs(floats.Dot(u, shape.LineAxis(w))); sine < least {
			best, least = pair, sine
		}
	}
	if math.IsInf(least, 1) {
		return nil
	}
	return d.touchAt(c, best[0], best[1])
}

func drawnNormal(curve, point *shape.Geometry) []float64 {
	if !shape.Offers(curve, shape.AsCircle) {
		return curve.Axis
	}
	out := vector.Difference(point.At, curve.At)
	vector.Normalise(out)
	return out
}

// normalAt gives a curve's unit normal at its point, in one of the scratch vectors,
// and for a circle how far that point is from the centre.
func (ev *Evaluation) normalAt(curve int) (normal []float64, arm float64) {
	if !ev.offers(curve, shape.AsCircle) {
		return ev.frame(curve, 0), math.Inf(1)
	}
	normal = ev.between(curve, curve, curve+2)
	return normal, vector.Normalise(normal)
}

func tangencyLever(ev *Evaluation) float64 {
	lever := math.Inf(1)
	for curve := range 2 {
		_, arm := ev.normalAt(curve)
		// A segment turns over its own length, as a radius does.
		if length, sized := ev.Space.SizeOf(ev.X, int(ev.Operands[curve])); sized && math.IsInf(arm, 1) {
			arm = length
		}
		lever = min(lever, arm)
	}
	return lever
}

// kink is the angle from the first curve's normal to the second's. It adds its derivatives, times the Weight.
func kink(ev *Evaluation) float64 {
	var normals, gradients [2][]float64
	var arms [2]float64
	for curve := range normals {
		normals[curve], arms[curve] = ev.normalAt(curve)
	}
	var angle float64
	angle, gradients[0], gradients[1] = ev.angleBetween(normals[0], normals[1])
	for curve, gradient := range gradients {
		if ev.offers(curve, shape.AsCircle) {
			ev.byGap(0, curve, curve+2, ev.Target.Weight/max(arms[curve], ev.Rounding), gradient)
		} else {
			ev.byFrame(0, curve, 0, ev.Target.Weight, gradient)
		}
	}
	return angle
}

// aimTangency holds the normals alike or opposite, whichever is nearer to the drawing.
// So a smooth join cannot be solved into a cusp.
func aimTangency(ev *Evaluation) { ev.Target.Value = math.Pi * math.Round(kink(ev)/math.Pi) }
