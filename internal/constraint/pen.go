package constraint

// Pen draws one constraint. Its methods are the figures that kinds choose among,
// and name operands by their place in the constraint.
type Pen interface {
	// Bar joins the first two operands, which are points, and BarToCopy joins the first to the shifted copy of the second.
	Bar()
	BarToCopy()
	// Limit joins two points as a cable or a strut, whichever the kind's Sense makes it.
	Limit()
	// Offset drops a perpendicular from a point to a line or plane, or marks the point as lying on it.
	Offset()
	// Gap spans two parallel lines or planes, and CommonPerpendicular two skew lines.
	Gap()
	CommonPerpendicular()
	// Corner marks the angle at the second of three points.
	Corner()
	// Crossing marks the angle where two lines of the plane cross, and reports false if that is out of sight.
	Crossing() bool
	// Direction marks a line, or the way between two points: with the glyph, or with an arrow for nil.
	Direction(glyph *Glyph)
	// Support stands a point on a pin, or on a roller for each of the Axes. A body becomes the ground. Other geometry gets the glyph.
	Support(glyph *Glyph)
	// Badge puts a glyph on an operand.
	Badge(glyph *Glyph, operand int)
	// Badges puts a glyph on each of some places, and a number that links them. A place is
	// one operand, or the middle of several points.
	Badges(glyph *Glyph, places ...[]int)
	// AxisGap spans two points along the constraint's one axis.
	AxisGap()
	// Radius dimensions a circle from its centre to its rim, or right across it for a diameter.
	Radius(across bool)
	// AlongArc dimensions the length of an arc.
	AlongArc()
	// RimGap spans the gap from a point, line or circle to a circle. Where they touch it marks
	// that place: with the glyph, or for nil as a point that lies on the rim.
	RimGap(glyph *Glyph)
	// Joint puts a symbol where two bodies meet, on the axis, rail or sheet that the joint leaves free.
	Joint(symbol *Symbol)
	// Travel puts a glyph and the stated value beside the joint that the constraint drives.
	Travel(glyph *Glyph)
	// Degrees writes the stated value beside the marks, as an angle.
	Degrees()
}

// Glyph is the sign on a badge.
type Glyph struct {
	// Path is SVG path data about the origin, within 4.5 pixels of it each way.
	Path string
	// Legend names it.
	Legend string
}

// Symbol is the sign of a joint.
type Symbol struct {
	// Path is SVG path data about the joint's place, within 18 pixels of it. Its x runs along the
	// joint's axis. It is drawn once for each axis, and without one it faces the second body.
	Path string
	// InPlane replaces it in the plane, and Icon in the legend, unless they are empty.
	InPlane, Icon string
	// Dark fills it with ink.
	Dark bool
}

// sleeve is the path of a short cylinder, with one end in sight.
const sleeve = "M-9-7H9a3 7 0 0 1 0 14H-9a3 7 0 0 1 0-14ZM9 7a3 7 0 0 1 0-14"

// The places for Badges on two operands.
var firstOperand, secondOperand = []int{0}, []int{1}
