package analysis

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The ends of three parallel cranks move alike, which holds D and F together
// without a bar, however the drawing is turned and its numbers rounded.
func TestRigidPartsSurviveRounding(t *testing.T) {
	const links = `fix A, B, C
distance A D
distance B E
distance C F
distance D E
distance E F
`
	drawing := [][2]float64{{0, 0}, {4, 0}, {7, 1}, {1, 2.1}, {5, 2.1}, {8, 3.1}}
	partsAt := func(turn float64, digits int) []string {
		var source strings.Builder
		sin, cos := math.Sincos(turn)
		for i, p := range drawing {
			fmt.Fprintf(&source, "point %c = (%.*f, %.*f)\n", 'A'+i, digits, cos*p[0]-sin*p[1], digits, sin*p[0]+cos*p[1])
		}
		f := factsOf(t, source.String()+links)
		parts, err := f.RigidParts(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return named(f.Model, parts)
	}
	want := []string{"[A B C]", "[A D]", "[B E]", "[C F]", "[D E F]"}
	for turn := 0.0; turn < 6; turn++ {
		if diff := cmp.Diff(want, partsAt(turn, 8)); diff != "" {
			t.Errorf("turned by %v:\n%s", turn, diff)
		}
	}
}
