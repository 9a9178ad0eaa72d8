package model

import "riglint/parser"

// Kind is the structure of a constraint, decided once before solving. Several
// spellings may share a kind. P and Q are points, H and K hyperplanes, L and M
// space lines, X and Y either of those; Operands are in the order shown.
type Kind uint8

// The kinds.
const (
	// PointDistance is P Q at a length above zero.
	PointDistance Kind = iota
	// CopyDistance is P and the copy of Q named by Shift, which is not all zero. P may be Q.
	CopyDistance
	// HyperplaneOffset is P H at a length, which may be zero: also "on P H".
	HyperplaneOffset
	// LineOffset is P L at a length above zero.
	LineOffset
	// PointOnLine is P L.
	PointOnLine
	// SkewDistance is L M, not parallel, at a length that may be zero.
	SkewDistance
	// LineGap is L M, held parallel, at a length above zero.
	LineGap
	// HyperplaneGap is H K or L H, held parallel, at a length that may be zero.
	HyperplaneGap
	// LineOnPlane is L H.
	LineOnPlane
	// AxisAngle is X Y, a line before a plane, at an angle in degrees between
	// the two themselves that does not align their axes. It includes
	// "perpendicular" of like shapes (90) and "parallel L H" (0).
	AxisAngle
	// AxesAligned is H K or L M parallel, or L H perpendicular.
	AxesAligned
	// CornerAngle is A B C, in degrees at the point B.
	CornerAngle
	// PointDirection is P Q along Vector.
	PointDirection
	// LineDirection is a space line, or a line in the plane, along Vector.
	LineDirection
	// Fix holds any one geometry where it is drawn.
	Fix
	// FixAxes holds the coordinates Axes of P.
	FixAxes
)

// Origin tells how a constraint came to be.
type Origin uint8

// The origins. Only a Written constraint has a statement of its own.
const (
	Written Origin = iota
	Through
	Copied
	Join
)

// Constraint is one constraint between geometries.
type Constraint struct {
	Kind   Kind
	Origin Origin
	// Stated is false where the constraint holds whatever is drawn. It is true
	// for joins, and for keywords that state their own value.
	Stated bool
	// Relation marks what still holds in general position: "on", "parallel",
	// a line normal to a plane, and a distance or angle that became one of those.
	Relation bool
	// InLoop is true where the statement stands in a loop.
	InLoop bool
	// Keyword is the constraint's word in lower case: "on" for one made by
	// "through", "distance" or "parallel" for a join.
	Keyword string
	Label   string
	// Operands are in the order of Kind. Swapped says that the two were written
	// the other way round.
	Operands []int
	Swapped  bool
	// Value is the stated length or angle, and Vector the stated direction.
	Value  float64
	Vector []float64
	// Axes belongs to FixAxes and Shift to CopyDistance: a cell, or one number of steps.
	Axes, Shift []int
	// Span is what a finding marks: the statement without its comment, one name
	// of a "fix" or "through" list, or for a join its extrusion. A copy has its
	// original's. ValueSpan is the expression after "=", or empty.
	Span, ValueSpan parser.Span
}

// Equations is the number of equations that constraint c stands for.
func (m *Model) Equations(c *Constraint) int {
	switch c.Kind {
	case PointOnLine, LineOnPlane:
		return 2
	case AxesAligned, PointDirection, LineDirection:
		return m.Dim - 1
	case Fix:
		return m.Geometries[c.Operands[0]].Shape.Freedoms(m.Dim)
	case FixAxes:
		return len(c.Axes)
	default:
		return 1
	}
}

// Fixes reports whether the constraint is a support.
func (c *Constraint) Fixes() bool { return c.Kind == Fix || c.Kind == FixAxes }

// Directs reports whether the constraint holds a direction in space.
func (c *Constraint) Directs() bool { return c.Kind == PointDirection || c.Kind == LineDirection }

// IsWritten reports whether a statement names this constraint itself, and
// neither "through" nor an extrusion made it.
func (c *Constraint) IsWritten() bool { return c.Origin == Written }
