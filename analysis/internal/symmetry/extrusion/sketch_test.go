package extrusion

import (
	"math/rand/v2"
	"strings"
	"testing"

	"riglint/analysis/internal/symmetry/action/actiontest"
)

// sketch has a fillet between two segments, a hole, and a line that contains the direction (2, 7).
const sketch = `point O = (0, 0); point A = (0, -1); point B = (1, 0); point E = (1, 0); point F = (1, 4); point G = (-4, -1)
	point M = (1, 2); point P = (-2, 2.5); point Q = (-2, 2.5); point U = (13, -2); point V = (-1, 2)
	arc R around O from A to B; segment S from E to F; segment T from G to A
	circle C around P radius 0.5; circle D around Q radius 0.8; line L at (6, 0) along (2, 7);`

func TestRandomSketchesSplitAsCounted(t *testing.T) {
	statements := []string{
		"coincident B E", "tangent T R", "tangent S R at B", "midpoint M S", "radius R", "diameter C", "length R", "length S", "fix R", "fix S",
		"concentric C D; distance C D", "distance T C", "distance R C", "equal S T", "perpendicular S T", "horizontal T", "distance F G in x",
		"distance L C", "angle L S", "symmetric U V about L", "distance P T",
	}
	for seed := range uint64(16) {
		rng := rand.New(rand.NewPCG(seed, 5))
		rng.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
		directions := "up by (2, 7)"
		if seed%8 == 7 {
			directions += ", right by (19, 3)"
		}
		c := actiontest.Build(t, "extrude "+directions+" {;"+sketch+strings.Join(statements[:4+rng.IntN(9)], ";")+";}")
		s := find(t, c)
		if s.Directions == nil || s.Breaks != nil && s.Breaks[0].Cause != PinnedAway {
			t.Fatalf("breaks %v in\n%s", s.Breaks, c.Source)
		}
		checkBlocks(t, c, s)
	}
}

func TestCurvesOutsideTheBlock(t *testing.T) {
	const block = "extrude up by (2, 7) {; point A = (0, 0); point B = (4, 1); segment S from A to B; length S; };"
	const walls = "segment V from A to A.up; segment W from B.up to B;"
	for rest, want := range map[string]Cause{
		walls + "parallel V W":                                                 "",
		"segment V from A to B.up; segment W from B to A.up":                   "",
		"circle C around A radius 1; circle D around A.up radius 1; equal C D": "",
		"circle C around A radius 1; circle D around A.up radius 2":            Unpaired,
		"segment V from A to B.up":                                             Unpaired,
		walls + "fix V":                                                        Crosses,
		walls + "angle V S; angle V S.up":                                      Crosses,
	} {
		c := actiontest.Build(t, block+rest)
		s := find(t, c)
		var got Cause
		if s.Breaks != nil {
			got = s.Breaks[0].Cause
		}
		if got != want {
			t.Errorf("%s: the cause is %q, want %q", rest, got, want)
		} else if got == "" {
			checkBlocks(t, c, s)
		}
	}
}

func TestAWrittenExtrusionOfSegmentsIsRecognised(t *testing.T) {
	c := actiontest.Build(t, `point A = (0, 0); point B = (4, 1); point C = (2, 7); point D = (6, 8)
		segment S from A to B; segment T from D to C; segment V from A to C; segment W from B to D; length S; length T; length V; length W`)
	s := find(t, c)
	if len(s.Directions) != 2 {
		t.Fatalf("found %d directions, want 2", len(s.Directions))
	}
	checkBlocks(t, c, s)
}
