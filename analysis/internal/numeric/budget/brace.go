package budget

const (
	// BraceTrials is how many relations are tried, each by an analysis, to stop one mechanism.
	// Those that are tried have passed a test of their rate, so the first nearly always holds.
	BraceTrials = 3
	// TriedBraceConstraints is the size of model up to which that is cheap enough to do as one types.
	TriedBraceConstraints = 300
)
