package fix_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var sketches = flag.Int("sketches", 25, "how many random sketches to fix")

// randomSketch mixes written, looped and extruded constraints of several kinds.
func randomSketch(random *rand.Rand) string {
	var text strings.Builder
	points := 3 + random.IntN(2)
	statements := func(n int, kinds ...string) {
		for range n {
			p := random.Perm(points)
			names := strings.NewReplacer("$1", fmt.Sprint("P", p[0]), "$2", fmt.Sprint("P", p[1]), "$3", fmt.Sprint("P", p[2]))
			text.WriteString(names.Replace(kinds[random.IntN(len(kinds))]) + "\n")
		}
	}
	extruded := random.IntN(3) == 0
	if extruded {
		text.WriteString("extrude up by (1.5, 7) {\n")
	}
	for i, cell := range random.Perm(16)[:points] {
		fmt.Fprintf(&text, "point P%d = (%d, %d)\n", i, cell/4, cell%4)
	}
	statements(2+random.IntN(4), "distance $1 $2", "distance $1 $2 # a bar", "angle $1 $2 $3")
	if extruded {
		text.WriteString("}\n")
	}
	statements(random.IntN(4), "direction $1 $2", "fix $1", "fix $1, $2", "fix $1, $2, $3 in y", "distance $1 $2 = 2.5",
		"for i in 1..2 {\ndistance $1 $2\n}", "for i in 1..1 {\nfix $1, $2\n}")
	return strings.TrimSuffix(text.String(), strings.Repeat("\n", random.IntN(2)))
}

func TestFixesOnRandomSketches(t *testing.T) {
	for seed := range *sketches {
		source := randomSketch(rand.New(rand.NewPCG(uint64(seed), 0)))
		checkFixes(t, source)
		checkRepairKeepsMotions(t, source)
	}
}
