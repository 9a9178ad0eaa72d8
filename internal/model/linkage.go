package model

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
