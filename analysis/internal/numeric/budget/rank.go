package budget

// The work that finding a rank, and what follows from it, may take. The sizes
// are empirical: each trades the models that get a full answer against the wait
// for those that do not.
const (
	// ExactRank is the steps allowed for the exact generic rank of a part, which
	// only checks the rank that floating point found.
	ExactRank = 2e9
	// ReconditionRounds is how many other general positions are tried for an
	// ill-conditioned part. Each costs one decomposition.
	ReconditionRounds = 12

	// SensitiveRounds is how many blocks of modes are sought beyond the weakest.
	// If the last still finds zeros, the rank is reported as an estimate.
	SensitiveRounds = 24

	// FoldColumns bounds the columns of all the conjugate-gradient rounds that
	// are spent on the flexes of one part, on one step to a fold.
	FoldColumns = 2e6
	// FoldSteps is how many steps to a fold are taken. They are Newton steps,
	// so each about doubles the digits.
	FoldSteps = 4

	// ApproachRounds bounds the steps from a drawing to within the leeway of its values.
	ApproachRounds = 16
	// SingularRounds bounds the steps from there to a singular position. Each
	// costs a decomposition and a factorisation.
	SingularRounds = 12
	// SingularGoals is how many nullities are tried for from one start.
	SingularGoals = 3
	// SingularConditions bounds the dense rows of one such step.
	SingularConditions = 256
	// SingularRows is the size up to which a part is decomposed again on the
	// chance that rounding hides a singular position.
	SingularRows = 1000
	// SingularLookRows is the size up to which a larger part that the solver moved is
	// decomposed once more, to see whether any mode promises that.
	SingularLookRows = 20_000
	// SingularFlops bounds all the steps of one such search.
	SingularFlops = 4e8

	// EliminationTries is how many thresholds are tried for an elimination.
	// Each halves the range of the threshold's logarithm.
	EliminationTries = 8
	// StressBasisFlops bounds the stresses squared times the rows of a dense
	// basis that stands in for an elimination that disagrees with the rank.
	StressBasisFlops = 1e10
	// NearbyColumns bounds the freedoms of the neighbourhood in which a small
	// circuit is sought, since its basis is dense.
	NearbyColumns = 240
	// NearbyEquations bounds the equations looked at there, since a hub may have
	// any number.
	NearbyEquations = 20 * NearbyColumns
	// TwinCandidates is how many earlier constraints are compared with one that
	// may repeat another. It keeps a hub from costing its constraints squared.
	TwinCandidates = 200

	// KernelFlops bounds the arithmetic that sorting the flexes by irrep may take.
	KernelFlops = 1e9
	// OrbitSteps bounds the search for the constraint that best stands for a
	// symmetry's self-stress. Any stressed constraint will do in its place.
	OrbitSteps = 1_000_000
)
