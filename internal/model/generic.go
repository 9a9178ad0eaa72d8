package model

// Persistence says whether a fault of the solved position is there in general position too.
type Persistence uint8

// The answers.
const (
	// PersistenceUnknown is for a question that the work budget left open.
	PersistenceUnknown Persistence = iota
	// Always is a fault in the pattern of constraints.
	Always
	// Special is a fault only of where the geometry lies.
	Special
	// Partly is several freedoms or equations, some of each kind.
	Partly
)

// PersistenceOf compares how many of something general position keeps with how many there are.
func PersistenceOf(kept, all int) Persistence {
	switch {
	case kept >= all:
		return Always
	case kept > 0:
		return Partly
	default:
		return Special
	}
}

// Uniqueness says whether a model has only one shape in general position, and why.
type Uniqueness struct {
	Reason Reason
	// For Flips, Side is the points that can be mirrored across the points Across.
	Across, Side []int
	// Bars holds, for EssentialBars, the constraints without any one of which the model moves.
	Bars []int
}

// Reason is the argument behind a Uniqueness.
type Reason string

// The reasons. The first proves one shape, the next four prove more, and the rest decide nothing.
const (
	OneShape      Reason = "one shape"
	Flexible      Reason = "flexible"
	Flips         Reason = "a part can flip"
	EssentialBars Reason = "a bar is essential"
	StressRank    Reason = "no stress matrix has full rank"
	NecessaryOnly Reason = "the necessary conditions hold"
	NoTheory      Reason = "no theorem applies"
	TooCostly     Reason = "work budget spent"
)

// Holds reports whether the model has one shape, if that is decided.
func (u Uniqueness) Holds() (holds, decided bool) {
	return u.Reason == OneShape, u.Reason != NecessaryOnly && u.Reason != NoTheory && u.Reason != TooCostly
}

// Boundedness says which points stay a bounded distance apart, however the model is placed.
type Boundedness struct {
	// Exact is false for a model with angles, lines or planes, which are left
	// out. Its true parts may then be larger.
	Exact bool
	// Parts is a partition of the points. Each is ascending, and so is the list.
	Parts [][]int
	// Home is the index of the part that the ground holds, or else of the largest.
	Home int
	// Escapes holds the other parts, gathered by the directions between them.
	Escapes []Escape
	// GenericParts is the partition in general position. It is nil with rollers, or past the work budget.
	GenericParts [][]int
}

// Escape is points that can go arbitrarily far from the home part.
type Escape struct {
	// Points is ascending.
	Points []int
	// Ties holds the directions and rollers along which they can go, ascending.
	Ties []int
	// Scales is true where all they can do is grow with everything joined to them.
	Scales      bool
	Persistence Persistence
}
