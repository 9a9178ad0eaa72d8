package budget

// The work of proving that a list of constraints implies another. It is counted in
// rows of the models that are cut out for that. The values are empirical: larger
// ones prove more lists, where smaller ones leave them at first order.
const (
	// ImplicationRows is shared out among a model's dependencies, or among
	// ImplicationShares of them, which is as many as a check shows.
	ImplicationRows, ImplicationShares = 60_000, 200
	// ImplicationSetup is what any model costs beyond its own rows.
	ImplicationSetup = 20
	// ImplicationJudging is how many times dearer it is to judge a model's motions
	// than to find one rank.
	ImplicationJudging = 10
	// ImplicationShortCircuit is the most equations of a circuit that is judged before it is widened.
	// A long one often lacks only its faintest members. It then has flexes, and to follow
	// those takes a second at 1,000 equations, where one more rank takes milliseconds.
	ImplicationShortCircuit = 100
	// ImplicationWidenings is how often a list may take in its neighbours.
	ImplicationWidenings = 12
	// CircuitProofRows is what every analysis may spend on the circuits of
	// dependencies that no argument about their whole part has proved.
	CircuitProofRows = 5_000
)
