package fix_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"riglint/internal/checktest"
)

// Three parallel cranks lock if one is longer by well over the tolerance, however
// they are turned and however their coordinates are rounded.
func TestRepairNeverFreesUnequalCranks(t *testing.T) {
	const bars = "fix A, B, C; distance D E; distance E F; distance D G; distance E G; distance F G; distance A D; distance B E; distance C F"
	for seed := range 200 {
		random := rand.New(rand.NewPCG(uint64(seed), 14))
		decimals := 3 + random.IntN(6)
		tolerance := math.Pow10(-decimals)
		longer := tolerance * (10 + 90*random.Float64()*random.Float64())
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		var source strings.Builder
		fmt.Fprintf(&source, "tolerance %g\n", tolerance)
		for i, at := range [][2]float64{{0, 0}, {4, 0}, {9, -longer}, {0, 10}, {4, 10}, {9, 10}, {5, 14}} {
			fmt.Fprintf(&source, "point %c = (%.*f, %.*f)\n", 'A'+i, decimals, cos*at[0]-sin*at[1], decimals, sin*at[0]+cos*at[1])
		}
		source.WriteString(checktest.OneALine(bars))
		if result, _, rounds := repaired(t, source.String()); rounds > 0 {
			t.Errorf("seed %d: it is %s once a bar is deleted from\n%s", seed, result.Summary(t.Context()), &source)
		}
	}
}
