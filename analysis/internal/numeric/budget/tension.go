package budget

// What the stresses of cables and struts may cost. The values are empirical.
const (
	// SignedStresses and SignedRows bound the part among whose stresses a semidefinite
	// programme seeks a proper one. A step costs the square of the first, times the second.
	SignedStresses, SignedRows = 150, 2000
	// SuperStablePoints bounds the side of a stress matrix, whose eigenvalues cost its cube.
	SuperStablePoints = 400
	// SuperStable is the floating-point operations for seeking a stress that shows it.
	SuperStable = 2e9
)
