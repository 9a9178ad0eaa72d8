package budget

// The search for one part's conflicts may spend ConflictFlops, and besides that
// the cost of ConflictFactorisations of the whole part.
const (
	// ConflictFlops is a few seconds of one core: as long as an error in an
	// editor may take, and enough for thousands of trials of a sketch.
	ConflictFlops = 1e10
	// ConflictFactorisations pays for a few descents of the whole part, without
	// which a large part could not even try the rest after its first conflict.
	ConflictFactorisations = 200
)

// DriveFlops bounds the way to a travel's value. It pays for the longest travel that may be
// written, in a linkage of some dozens of bodies. Past it, the rest of the way is one descent.
const DriveFlops = 2e10
