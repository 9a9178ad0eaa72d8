package model

import "riglint/internal/constraint"

// Linkage is what a model's first-order motions say of its joints and bodies.
type Linkage struct {
	// Locked holds, ascending, the joints that should move and cannot. That leaves out
	// a weld, and every joint of a mechanism that a travel drives or holds.
	Locked []int
	// Idle is ascending by body.
	Idle []IdleBody
}

// IdleBody can move while all the bodies that it is jointed to stand still.
type IdleBody struct {
	Body int
	// Joints are its own, and Others the two or more bodies at their far ends. Both are ascending.
	Joints, Others []int
	// Freedoms counts its ways to move so, and Turns is true if any of them turns it.
	Freedoms int
	Turns    bool
}

// Relaxation is a self-aligning design: looser joints that keep the first-order motions, and take away spare equations.
type Relaxation struct {
	// Changes are ascending by constraint.
	Changes []JointChange
	// Spare is how many redundant equations the model has after them.
	Spare int
	// Outcomes says what became of the loops through each constraint.
	Outcomes map[int]Outcome
}

// JointChange puts another joint, as it would be drawn, in the place of a constraint.
type JointChange struct {
	Constraint int
	Joint      *constraint.Joint
}

// Outcome is how the search for looser joints ended on some loops.
type Outcome uint8

// The outcomes, from the least that is known.
const (
	// NotSearched is for loops with nothing to spare.
	NotSearched Outcome = iota
	// MayBeSingular loops are left alone, since their stresses may be all that blocks some motion.
	MayBeSingular
	// GaveUp is a search that its budget ended, or that went loop by loop and left some.
	GaveUp
	// NoWay is a search that tried all that it knows.
	NoWay
	// Relieved loops have nothing to spare after the Changes.
	Relieved
)
