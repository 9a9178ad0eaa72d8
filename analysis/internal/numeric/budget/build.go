package budget

// What expanding one file into a model may take.
const (
	// BuildSteps counts about one step for each token of a line that runs. It is
	// empirical: room for the largest model that the builder admits, while a
	// mistyped loop still ends within seconds.
	BuildSteps = 40_000_000
	// BuildComparisons bounds the names that are compared with misspelt ones, so
	// that many errors in a large model do not cost their product.
	BuildComparisons = 2_000_000
)
