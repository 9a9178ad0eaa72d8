package budget

// What it may cost to prove that geometry is held, or keeps its shape. The unit is
// one row or one column of the equations that are analysed. The values are
// empirical: with smaller ones, more is said to be still only at first.
const (
	// HeldRows is allowed whatever the size of the part, and searches a small one to the end.
	HeldRows = 10_000
	// HeldPasses is how many times the size of the part a check may add to that.
	HeldPasses = 2
	// RigidPartPasses is the same for all the rigid parts, which only a picture or a hover asks for.
	RigidPartPasses = 20
	// HeldSetupRows is what an analysis costs before its first row.
	HeldSetupRows = 20
	// HeldVisitsPerRow is how many equations a search meets in the time that a row takes.
	HeldVisitsPerRow = 20
)
