package constraint

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// Joint is a joint as it is drawn, in the file's units. Its place and axes belong to both of its bodies.
type Joint struct {
	// Keyword is its word in lower case, and Label its own label, by which a travel names it.
	Keyword, Label string
	// At is its place. Axis is the unit vector after "along" or "normal", and SecondAxis
	// that of a universal joint's second body. Each is nil where the statement has none.
	At, Axis, SecondAxis []float64
	// Pitch is how far a whole turn of a screw advances it.
	Pitch float64
}

// Pairing is what a kind of joint is to a theory of mechanisms.
type Pairing struct {
	// Noun is what users call it, such as "ball joint".
	Noun string
	// Space and Plane are the joint in each dimension. Plane is nil for one that exists only in space.
	Space, Plane *Fit
	// Relaxed lists the joints of the next few freedoms that allow all its motions, if they
	// have its place and axis. A place that it lacks may be any. So may an axis, and a second axis is square to the first.
	Relaxed []ID
	// Travel is the kind of constraint that drives it, or nil.
	Travel *Kind
}

// Fit is a kind of joint in one dimension.
type Fit struct {
	Clauses Clauses
	// Leaves is a basis of the motions that it leaves free.
	Leaves []Way
	rows   []jointRow
}

// Clauses says what follows the bodies in a joint's statement.
type Clauses struct {
	At bool
	// Word is "along" or "normal" before so many Axes, or empty.
	Word  string
	Axes  int
	Pitch bool
}

// Way is one motion of a joint's second body against its first. One that both turns and shifts follows the pitch.
type Way struct {
	Along         JointAxis
	Turns, Shifts bool
}

// JointAxis names a direction of a joint. The first three are a right-handed frame on its first body.
type JointAxis uint8

// The directions. A joint without an axis has the frame z, x, y. One with an axis in the plane has z as AcrossBoth.
const (
	MainAxis JointAxis = iota
	AcrossMain
	AcrossBoth
	// SecondAxis is on the second body.
	SecondAxis
)

// In returns the joint in a dimension, or nil if it does not exist there.
func (p *Pairing) In(dim int) *Fit {
	switch dim {
	case 2:
		return p.Plane
	case spaceDim:
		return p.Space
	}
	return nil
}

const spaceDim = 3

var aBody = Role{Takes: shape.AsBody}

// registerJoint completes and registers a kind that has its ID, its Name, which is also its keyword, and its Pairing.
func registerJoint(k *Kind, help, clauses string, symbol *Symbol) {
	k.Topic = "joints"
	k.Forms = []Form{{
		Keyword: k.Name, Operands: []Role{aBody, aBody}, Help: help, Decide: isRelation,
		Title:   strings.ToUpper(k.Pairing.Noun[:1]) + k.Pairing.Noun[1:] + " between",
		Snippet: k.Name + " ${1:A} ${2:B}" + clauses,
	}}
	k.Rows = func(_ *Constraint, _ []shape.Geometry, dim int) int { return len(k.Pairing.In(dim).rows) }
	k.Aim = aimJoint
	k.Evaluate = func(ev *Evaluation) { ev.holdJoint(ev.jointState(), k.Pairing.In(ev.dim()).rows) }
	k.Angular = func(ev *Evaluation, row int) bool { return k.Pairing.In(ev.dim()).rows[row].angular }
	k.Draw = func(pen Pen, _ *Constraint) { pen.Joint(symbol) }
	register(k)
}

// IsJoint reports whether a constraint is a joint. A travel has a Joint too, but is none.
func IsJoint(c *Constraint) bool { return Of(c).Pairing != nil }

// PairingOf returns what the joints of a keyword are, or nil if it starts no joint.
func PairingOf(keyword string) *Pairing {
	if forms := FormsOf(keyword); forms != nil {
		return forms[0].kind.Pairing
	}
	return nil
}

// frame gives the joint's directions as they are drawn, by JointAxis.
func (j *Joint) frame() (frame [SecondAxis + 1]r3.Vec) {
	switch len(j.Axis) {
	case 0:
		frame[MainAxis], frame[AcrossMain] = r3.Vec{Z: 1}, r3.Vec{X: 1}
	case 2:
		frame[MainAxis], frame[AcrossMain] = shape.InSpace(j.Axis), shape.InSpace(shape.LineAxis(j.Axis))
	default:
		var complete [spaceDim * spaceDim]float64
		vector.CompleteFrame(complete[:], j.Axis)
		frame[MainAxis], frame[AcrossMain] = shape.InSpace(j.Axis), shape.InSpace(complete[spaceDim:])
	}
	frame[AcrossBoth] = r3.Cross(frame[MainAxis], frame[AcrossMain])
	if j.SecondAxis != nil {
		frame[SecondAxis] = shape.InSpace(j.SecondAxis)
	}
	return frame
}

// Screw is a rigid motion to first order: a Turn, in radians, about a line through At, and a Shift.
// The plane is taken as that of x and y in space.
type Screw struct{ At, Turn, Shift r3.Vec }

// Velocity is that which the screw gives a place.
func (s Screw) Velocity(place r3.Vec) r3.Vec {
	return r3.Add(s.Shift, r3.Cross(s.Turn, r3.Sub(place, s.At)))
}

// FreeScrews returns the motions of its second body against its first that a joint leaves free,
// in the order of Fit.Leaves, where the bodies are at these placements in the file's units.
func FreeScrews(j *Joint, dim int, first, second shape.Placement) (screws []Screw) {
	at := second.Origin
	if j.At != nil {
		at = second.Place(shape.InSpace(j.At))
	}
	frame := j.frame()
	for _, way := range PairingOf(j.Keyword).In(dim).Leaves {
		direction := first.Rotation.Of(frame[way.Along])
		if way.Along == SecondAxis {
			direction = second.Rotation.Of(frame[way.Along])
		}
		screw := Screw{At: at, Turn: direction}
		switch {
		case way.Turns && way.Shifts:
			screw.Shift = r3.Scale(j.Pitch/wholeTurn, direction)
		case way.Shifts:
			screw.Turn, screw.Shift = r3.Vec{}, direction
		}
		screws = append(screws, screw)
	}
	return screws
}

// Moved returns the joint as it would be drawn with its bodies at these placements, in the file's units.
func (j *Joint) Moved(first, second shape.Placement) *Joint {
	moved := *j
	if j.At != nil {
		moved.At = shape.Coordinates(second.Place(shape.InSpace(j.At)), len(j.At))
	}
	if j.Axis != nil {
		moved.Axis = shape.Coordinates(first.Rotation.Of(shape.InSpace(j.Axis)), len(j.Axis))
	}
	if j.SecondAxis != nil {
		moved.SecondAxis = shape.Coordinates(second.Rotation.Of(shape.InSpace(j.SecondAxis)), len(j.SecondAxis))
	}
	return &moved
}

// ReplaceJoints gives a constraint another Joint for each that it or its measures have. The function also gets that joint's two bodies.
func ReplaceJoints(c *Constraint, replace func(j *Joint, bodies []int) *Joint) {
	if c.Joint != nil {
		c.Joint = replace(c.Joint, c.Operands[:2])
	}
	if !HasFormula(c) || !ReadsTravel(c) {
		return
	}
	r := *c.Formula.relation
	r.terms = slices.Clone(r.terms)
	for i := range r.terms {
		if t := &r.terms[i]; t.statement.Joint != nil {
			t.statement.Joint = replace(t.statement.Joint, c.Operands[t.first:t.end])
		}
	}
	c.Formula = &Formula{c.Formula.written, &r}
}

// sameJoint reports whether two constraints of one kind have the same joint, or both have none.
func sameJoint(a, b *Constraint) bool {
	if a.Joint == nil || b.Joint == nil {
		return a.Joint == b.Joint
	}
	return slices.Equal(a.Joint.At, b.Joint.At) && slices.Equal(a.Joint.Axis, b.Joint.Axis) &&
		slices.Equal(a.Joint.SecondAxis, b.Joint.SecondAxis) && a.Joint.Pitch == b.Joint.Pitch
}

// Names reports whether the statement of a drop names a joint. It need not repeat
// every clause. Those that it has may be off by a relative slack.
func (j *Joint) Names(other *Joint, slack float64) bool {
	sameAxis := func(wanted, axis []float64) bool {
		return wanted == nil || len(axis) == len(wanted) && vector.AcuteAngle(wanted, axis) <= slack
	}
	samePlace := j.At == nil || len(other.At) == len(j.At) && floats.Distance(j.At, other.At, 2) <= slack*floats.Norm(j.At, 2)
	samePitch := j.Pitch == 0 || max(j.Pitch-other.Pitch, other.Pitch-j.Pitch) <= slack*max(j.Pitch, -j.Pitch)
	return (j.Label == "" || j.Label == other.Label) && samePlace && samePitch &&
		sameAxis(j.Axis, other.Axis) && sameAxis(j.SecondAxis, other.SecondAxis)
}

// Clauses gives what follows the bodies in the joint's statement, to so many digits: " at (0, 0, 1) along (1, 0, 0)".
func (j *Joint) Clauses(digits int) (text string) {
	// Adding 0 turns a negative zero into a plain one.
	number := func(x float64) string { return strconv.FormatFloat(x+0, 'g', digits, 64) }
	source := func(v []float64) string {
		parts := make([]string, len(v))
		for k, x := range v {
			parts[k] = number(x)
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	if j.At != nil {
		text += " at " + source(j.At)
	}
	if j.Axis != nil {
		text += " " + PairingOf(j.Keyword).Space.Clauses.Word + " " + source(j.Axis)
	}
	if j.SecondAxis != nil {
		text += ", " + source(j.SecondAxis)
	}
	if j.Pitch != 0 {
		text += " pitch " + number(j.Pitch)
	}
	return text
}
