package budget

// What deciding and tracing the motions of one part may cost. The values are
// empirical: larger ones decide larger models, and make a check wait longer.
const (
	// MotionArgument is the floating-point operations, a second or two, that each
	// kind of argument may spend beyond its MotionFactorisations.
	MotionArgument = 6e9
	// MotionFactorisations is what each argument may spend whatever the size of
	// the part, so that the cheap ones decide any part whose rank could be found.
	MotionFactorisations = 20
	// MotionPushFactorisations is all that the linear push may spend. It runs at
	// every edit of a small model, where following is the cheaper way to fail.
	MotionPushFactorisations = 400
	// MotionHinges is for finding the pieces that hang on a hinge: all the pairs of
	// some 1,500 points. MotionPieces is for pushing the pieces that do not.
	MotionHinges, MotionPieces = 1e9, 1e9
	// MotionSubdivision is for showing that some stress forms have no common zero.
	// It also bounds the memory, to about 30 MB.
	MotionSubdivision = 6e8
	// MotionWitnessFactorisations and MotionWitnesses together are for holding a
	// second-order proof against the errors of the position, weakest flex first.
	MotionWitnessFactorisations, MotionWitnesses = 4, 1e8
	// MotionTrace is the operations for each way of a traced path. A trace is
	// asked for, by a picture, and so may cost far more than a check.
	MotionTrace = 40 * MotionArgument
	// MotionCourse is the operations for each way of the course that gives a joint's
	// range, and for refining each limit. A hover asks for it, and does not wait.
	MotionCourse = 2 * MotionArgument
)

// The sizes past which an argument about motion is not tried.
const (
	// MotionKernel is the largest kernel of which a dense basis is taken.
	MotionKernel = 64
	// MotionPushFreedoms bounds the part for a linear push, whose subspace may
	// grow to all the freedoms.
	MotionPushFreedoms = 300
	// MotionStressedFlexes bounds the side of a stress form, whose eigenvalues
	// cost its cube.
	MotionStressedFlexes = 400
	// MotionSubdividedFlexes bounds the flexes whose sphere is subdivided, since the
	// cells grow exponentially with them.
	MotionSubdividedFlexes = 10
	// MotionFormEntries bounds the numbers in the stress forms and their
	// ingredients, to 240 MB.
	MotionFormEntries = 3e7
	// MotionCycleFreedoms bounds the part whose motion is followed all the way
	// round, which takes twenty times the steps of a trace.
	MotionCycleFreedoms = 200
)
