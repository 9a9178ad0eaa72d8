package budget

// The limits on one sparse factorisation. Both are known from the pattern, so
// a matrix past them is refused before any memory is taken.
const (
	// FactorEntries bounds the triangular factor, and any one front, to 800 MB.
	FactorEntries = 100_000_000
	// FactorFlops is about a minute or two of one core.
	FactorFlops = 2e12
)
