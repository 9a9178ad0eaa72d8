// Package constraint says what each kind of constraint is.
//
// A kind is one file, which registers one Kind: how it is written, its equations,
// its picture, and what the theories may assume of it. The builder, drop, the
// solver, the symmetry keys, the server and the pictures all read that value, and
// no other code tells kinds apart.
package constraint

import (
	"slices"

	"riglint/parser"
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
	Kind   ID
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
	// Rounding is half a unit of the last written digit of Value, or what that is to
	// Vector in radians. It is 0 for a whole number and for a value that is computed.
	Rounding float64
	// Axes holds the coordinates after "in". Shift is what follows "@": a cell, or one number of steps.
	Axes, Shift []int
	// Span is what a finding marks: the statement without its comment, one name
	// of a "fix" or "through" list, or for a join its extrusion. A copy has its
	// original's. ValueSpan is the expression after "=", or empty.
	Span, ValueSpan parser.Span

	// Named holds the operands of the statement, where the kind's are others:
	// "length S" is a distance between the ends of S.
	Named []int
	// Formula is nil unless the stated value has measures. Value is then what that is in the drawing.
	Formula *Formula
	// Joint is nil but for a joint, and for a travel, which has that of the joint that it drives.
	Joint *Joint

	// semicircular is the value that would make an arc's size a semicircle, or 0 if its chord is not held.
	semicircular float64
}

// Fixes reports whether the constraint is a support.
func (c *Constraint) Fixes() bool { return Of(c).Hold == Supports }

// Directs reports whether the constraint holds a direction in space.
func (c *Constraint) Directs() bool { return Of(c).Hold == Directs }

// IsWritten reports whether a statement names this constraint itself, and
// neither "through" nor an extrusion made it.
func (c *Constraint) IsWritten() bool { return c.Origin == Written }

// TiesToSpace reports whether some rigid motion of the whole model would break the constraint.
func TiesToSpace(c *Constraint) bool { return Of(c).Hold != Relates }

// AsWritten gives the geometries that the constraint's statement names, in its order.
func AsWritten(c *Constraint) []int {
	if c.Named != nil {
		return c.Named
	}
	if c.Swapped {
		return []int{c.Operands[1], c.Operands[0]}
	}
	return c.Operands
}

// Alike reports whether two constraints have the same kind, axes and shift, and
// the same operands up to those that may be exchanged. Their values may differ, unless they are formulas.
func Alike(a, b *Constraint) bool {
	if a.Kind != b.Kind || !slices.Equal(a.Axes, b.Axes) || !slices.Equal(a.Shift, b.Shift) || !sameJoint(a, b) {
		return false
	}
	if HasFormula(a) {
		return signatureOf(a) == signatureOf(b)
	}
	return Of(a).exchanges(a.Operands, b.Operands)
}
