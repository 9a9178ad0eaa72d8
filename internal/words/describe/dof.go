package describe

import (
	"strconv"

	"riglint/analysis"
	"riglint/internal/words"
)

// DOF is the degrees of freedom as a CAD program counts them: the flexes, and the ways to move as a whole.
func DOF(facts *analysis.Facts) int { return facts.Freedoms - facts.Rank }

// DegreesOfFreedom gives "1 degree of freedom" or "2 degrees of freedom".
func DegreesOfFreedom(n int) string {
	return strconv.Itoa(n) + words.Agree(n, " degree", " degrees") + " of freedom"
}
