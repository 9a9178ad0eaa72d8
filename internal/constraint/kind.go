package constraint

import (
	"fmt"
	"slices"

	"riglint/internal/shape"
)

// ID names a kind: the structure of a constraint, decided once before solving.
// Several spellings may share a kind. Programs outside see the values, so those never change.
type ID uint8

// Kind is all that is special about one kind of constraint. The zero value of each
// field after Draw claims nothing, so a theory that needs the claim does not apply.
type Kind struct {
	ID ID
	// Name is for programmers, and Topic the row that a character table counts it in.
	Name, Topic string
	// Forms are the ways to write it. A form of another kind may also turn out to mean this one.
	Forms []Form
	// Exchanges lists orders of the operands that say the same. Their products need not be listed.
	Exchanges [][]int
	Hold      Hold
	Sense     Sense

	// Rows counts its equations. Without it there is one.
	Rows func(c *Constraint, geometries []shape.Geometry, dim int) int
	// Aim sets the equation's Target from the stated value, or else from the position. It may be nil.
	Aim func(*Evaluation)
	// Evaluate gives the residuals, and their derivatives through ByPlace and ByFrame.
	Evaluate func(*Evaluation)
	// Value is what it measures, in the file's units, as the Quantity. It is nil for a kind without a value.
	Value    func(*Evaluation) []float64
	Quantity Quantity
	// Length stands for the last three in a kind of one equation that holds a length. It gives
	// that length, with a sign if it has a side, and its derivatives. Aim then only prepares it.
	Length func(*Evaluation) float64
	// OneSided is true where a stated Length is positive, even if the drawn one is not.
	OneSided bool
	// Balance does the same for a kind without a value, which holds a difference of lengths at zero.
	Balance func(*Evaluation) float64
	// Angular reports whether a row is an angle times the Target's Weight. Without it, all are lengths.
	Angular func(ev *Evaluation, row int) bool
	// Lever is the distance over which its derivatives change wholly. It is nil if there is no such distance.
	Lever func(*Evaluation) float64
	// Collapses is true where shrinking the Lever to nothing would meet any value.
	Collapses bool
	// Strays reports whether the position is outside the range in which its equation has a meaning. It may be nil.
	Strays func(*Evaluation) bool
	// Weigh gives the Target's Weight, for a kind whose Lever does not tell the size of its row. It may be nil.
	Weigh func(*Evaluation) float64
	// Gauge says that its value, once it is aimed at the position, is offset + slope times the signed
	// quantity that it holds. Without it, the value is that quantity, counted up on the aimed side.
	Gauge func(*Evaluation) (offset, slope float64)
	// Supplements is true where a stated angle stands for its supplement too.
	Supplements bool
	// Title starts its hover. Without it, that is the title of its keyword and the nouns of its operands.
	Title func(c *Constraint, inCone bool, name func(g int) string) string
	// Draw pictures it.
	Draw func(Pen, *Constraint)

	// Tie is what it is to the theories of point frameworks, if its operands are points.
	Tie Tie
	// Linear is true where its rows are constant as long as its operands are points.
	Linear bool
	// Curvature is the closed form of the rate of its rows as points move at the velocities v.
	Curvature func(ev *Evaluation, v []float64)
	// HoldsParallel reports whether a constraint is a link in a chain of parallels.
	HoldsParallel func(c *Constraint) bool
	// NeedsParallel is true where it has a meaning only while its operands are held parallel.
	NeedsParallel bool
	// OnlyTurns is true where no translation of either operand changes it.
	OnlyTurns bool
	// Touches reports whether it puts its first operand, a point, on its second.
	Touches func(*Evaluation) bool
	// Identifies is true where it makes its two operands one, and Between where it
	// puts its first operand on the line through the next two.
	Identifies, Between bool
	// AlongAxis gives the axis, if any, along which it holds two points of the plane at its Value, or else as drawn.
	AlongAxis func(c *Constraint) (axis int, holds bool)
	// MatchesLengths is true where it holds its first two operands as far apart as its last two.
	MatchesLengths bool
	// Borrows is true where a statement may come to mean this kind through what other
	// constraints hold. Deleting one of those could then change its meaning.
	Borrows bool
	// StandsForSize is true where it is a Relation only because of a stated size, which general position does not keep.
	StandsForSize bool
	// Branches is true where the Target's Vectors are signs that choose among equations of different rows.
	Branches bool
	// Pairing is set for a joint between two bodies.
	Pairing *Pairing
	// Drives is true where its value is to be reached from the drawing by way of the positions between.
	Drives bool
	// Plainly gives another kind that says the same as this constraint does, or its own.
	Plainly func(c *Constraint, dim int) ID

	// orders holds every order of the operands that says the same, but the given one.
	orders [][]int
}

// Hold says what a constraint holds its operands against.
type Hold uint8

// The holds.
const (
	// Relates holds them against each other, so that no rigid motion of them all changes it.
	Relates Hold = iota
	// Directs holds a direction in space.
	Directs
	// Orients holds something else that a turn of the whole changes.
	Orients
	// Supports holds them against the ground.
	Supports
	// Locates ties a size of theirs to coordinates, which translations as well as turns may change.
	Locates
)

// Quantity is the sort of a constraint's value.
type Quantity uint8

// The quantities. An Angle is in degrees, and a Direction is a unit vector.
const (
	NoQuantity Quantity = iota
	Length
	Angle
	Direction
	// SignedSize is the value of a form only, whose kinds hold a Length or an Angle of either sign.
	SignedSize
)

// Tie is a constraint as the theories of point frameworks know it: pebble games,
// exact ranks, boundedness and uniqueness. None of them applies to a model with a NoTie.
type Tie uint8

// The ties.
const (
	NoTie Tie = iota
	// Bar holds the length between two points, of which the second is moved by the Shift, if there is one.
	Bar
	// Slide holds the direction between two points.
	Slide
	// Corner holds the angle at the second of three points.
	Corner
	// Pin holds the Axes of a point, or all of its coordinates if there are none.
	Pin
	// Limit bounds the length between two points on one side, as its Sense says.
	Limit
)

var kinds [1 << 8]*Kind

func register(k *Kind) {
	if kinds[k.ID] != nil {
		panic(fmt.Sprintf("%s and %s have the same number", kinds[k.ID].Name, k.Name))
	}
	if k.Length != nil {
		holdLength(k)
	}
	if k.Balance != nil {
		holdBalance(k)
	}
	k.orders = products(k.Exchanges)
	for i := range k.Forms {
		k.Forms[i].kind = k
	}
	kinds[k.ID] = k
}

// Of returns the kind of a constraint.
func Of(c *Constraint) *Kind { return kinds[c.Kind] }

// KindOf returns the kind that an ID names.
func KindOf(id ID) *Kind { return kinds[id] }

// Kinds lists every kind, by ID.
func Kinds() []*Kind {
	return slices.DeleteFunc(slices.Clone(kinds[:]), func(k *Kind) bool { return k == nil })
}

// Rows is the number of equations that a constraint stands for.
func Rows(c *Constraint, geometries []shape.Geometry, dim int) int {
	if rows := Of(c).Rows; rows != nil {
		return rows(c, geometries, dim)
	}
	return 1
}

func twoRows(*Constraint, []shape.Geometry, int) int { return 2 }

// rowsOfADirection is for a kind that holds one vector along another.
func rowsOfADirection(_ *Constraint, _ []shape.Geometry, dim int) int { return dim - 1 }

// HoldsParallel reports whether a constraint is a link in a chain of parallels.
func HoldsParallel(c *Constraint) bool {
	holds := Of(c).HoldsParallel
	return holds != nil && holds(c)
}

// MayHoldParallel also counts what holds a direction in space, since two lines of the plane that have one direction are parallel.
func MayHoldParallel(c *Constraint) bool { return HoldsParallel(c) || c.Directs() || c.Fixes() }
