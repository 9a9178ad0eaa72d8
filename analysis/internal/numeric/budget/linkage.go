package budget

// IdleSamples bounds the random motions, each a solve, that tell whether a body is idle
// where more than joints hold it. It is enough for a body that is jointed to fifteen others.
const IdleSamples = 100

// What the search for looser joints may cost. The values are empirical: larger ones find
// the fewest joints in larger mechanisms, and make each check of a redundant one wait longer.
const (
	// RelaxSteps is for a whole model. It pays for some thousands of short loops.
	RelaxSteps = 5e8
	// RelaxSearch is for one set of equations, and tries every way in three or four loops.
	RelaxSearch = 3e7
	// RelaxRows bounds such a set, whose stresses are found densely.
	RelaxRows = 160
)
