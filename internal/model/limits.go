package model

import "slices"

// Limit is a cable or a strut at the solved position.
type Limit struct {
	Constraint int
	// Engaged is true where it is at its limit, and some self-stress in which no cable
	// pushes and no strut pulls loads it. It then counts as one equation, and otherwise as none.
	Engaged bool
	// Length is the limit, and Gap how far it is from that. Gap is 0 within the tolerance.
	Length, Gap float64
}

// FindLimit returns the entry of constraint c in an ascending list, or nil.
func FindLimit(limits []Limit, c int) *Limit {
	k, found := slices.BinarySearchFunc(limits, c, func(l Limit, c int) int { return l.Constraint - c })
	if !found {
		return nil
	}
	return &limits[k]
}

// Slack lists the limits that are not engaged.
func Slack(limits []Limit) []Limit {
	return slices.DeleteFunc(slices.Clone(limits), func(l Limit) bool { return l.Engaged })
}

// Prestress is a self-stress that loads every engaged cable and strut the right way.
type Prestress struct {
	// Forces has an entry for each constraint. It is positive for tension, and 0 for a constraint that
	// holds no one length. The largest of each connected part is 1 in size.
	Forces []float64
	// SuperStable is true where these forces prove that the model has no other shape, in any
	// dimension. It then stands however large they are.
	SuperStable bool
}

// Give is a way in which a model can start to move, that loosens a slack cable or strut.
type Give struct {
	// End is the faster of its two ends, and Along the unit vector of that end's velocity.
	End   int
	Along []float64
	// Mechanism is the index of the one that moves End, or -1.
	Mechanism int
}

// TautForm is a position at which the cables are as short, or the struts as long, as they can be together.
type TautForm struct {
	// Poses has an entry for each geometry.
	Poses []Pose
	// Factors has, for each constraint, the number that its length is multiplied by. It is 1 for one that stays.
	Factors []float64
}
