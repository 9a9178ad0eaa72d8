package constraint

import (
	"slices"
	"strings"

	"riglint/internal/shape"
)

// Measure is a function of geometry that may stand in a constraint's value, as in
// "length A = 2 * length(B)". It reads what a constraint on the same operands would hold.
type Measure struct {
	// Name is also the keyword of that constraint, unless the measure has a kind of its own.
	Name string
	// Calls lists the ways to call it, for signature help.
	Calls []Call
	// Signed is true where it may be negative.
	Signed bool
	// ByLabel is true where its one argument is the label of a joint, whose bodies are then its operands.
	ByLabel bool

	// kind and decide are for a measure that no statement holds.
	kind   *Kind
	decide func(*Drawing, *Constraint) *Fault
	// axes holds the coordinate that it reads, if it is one.
	axes []int
}

// Call is one way to call a measure.
type Call struct {
	Operands []string
	Help     string
}

// Measures lists them all.
var Measures = []*Measure{
	{Name: "length", Calls: []Call{{[]string{"segment or arc"}, "The solved length."}}},
	{Name: "radius", Calls: []Call{{[]string{"circle or arc"}, "The solved radius."}}},
	{Name: "diameter", Calls: []Call{{[]string{"circle or arc"}, "The solved diameter."}}},
	{Name: "distance", Calls: []Call{{[]string{"geometry", "geometry"}, "The solved distance between any two that a distance may hold."}}},
	{Name: "angle", Calls: []Call{
		{[]string{"line or plane", "line or plane"}, "The solved angle between the drawn directions or normals, from 0 to 180."},
		{[]string{"point", "vertex", "point"}, "The solved angle at the middle point, from 0 to 180."},
	}},
	{Name: "travel", Signed: true, ByLabel: true, Calls: []Call{{[]string{"joint's label"}, "How far a hinge or screw has turned from the drawing, in degrees, or a slider has moved."}}},
	coordinateMeasure(0), coordinateMeasure(1), coordinateMeasure(2),
}

// MeasureNamed returns the measure of a name in any case, or nil.
func MeasureNamed(name string) *Measure {
	// Equal lengths keep out the letters beyond ASCII that fold to ASCII ones.
	i := slices.IndexFunc(Measures, func(m *Measure) bool { return len(m.Name) == len(name) && strings.EqualFold(m.Name, name) })
	if i < 0 {
		return nil
	}
	return Measures[i]
}

// Takes is all that any of the measure's operands may be in a dimension. It is empty where the measure does not exist.
func (m *Measure) Takes(dim int) (takes shape.Offer) {
	if m.axes != nil && m.axes[0] < dim {
		return shape.AsPoint
	}
	for _, f := range FormsOf(m.Name) {
		for _, role := range f.Operands {
			if f.Exists(dim) {
				takes |= role.Takes
			}
		}
	}
	return takes
}

func coordinateMeasure(axis int) *Measure {
	name := AxisName(axis)
	return &Measure{
		Name: name, Calls: []Call{{[]string{"point"}, "The solved " + name + " coordinate, from the file's origin."}},
		Signed: true, kind: coordinate, decide: decideCoordinate, axes: []int{axis},
	}
}

// coordinate is what x, y and z read. No constraint has this kind, so it is not registered.
var coordinate = &Kind{
	Name: "coordinate", Hold: Locates, Quantity: Length,
	Evaluate: func(ev *Evaluation) {
		axis := ev.Constraint.Axes[0]
		ev.Residual[0] = ev.at(0)[axis] + ev.Centre[axis]/ev.Scale
		ev.byPlace(0, 0, 1, ev.axis(0, axis))
	},
}

func decideCoordinate(d *Drawing, c *Constraint) *Fault {
	if len(c.Operands) != 1 || !shape.Offers(d.operand(c, 0), shape.AsPoint) {
		return fault("`%s` takes a point, not %s", c.Keyword, describeGeometries(c.Operands, d.Geometries))
	}
	if c.Axes[0] >= d.Dim {
		missing := fault("a model of dimension %d has no `%s`", d.Dim, c.Keyword)
		missing.OfValue, missing.OfDimension = true, true
		return missing
	}
	return nil
}
