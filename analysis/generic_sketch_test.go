package analysis

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/internal/model"
)

func TestSketchesInGeneralPosition(t *testing.T) {
	const (
		slot = `point L = (-3, 0); point R = (3, 0); point A = (-3, -1); point B = (3, -1); point C = (3, 1); point D = (-3, 1)
			segment Low from A to B; segment High from D to C; arc Tail around L from D to A; arc Head around R from B to C
			tangent Low Tail; tangent Head Low; tangent High Head; tangent High Tail; distance L R; radius Tail;`
		row   = "point A = (-1, 0); point M = (0, 0); point B = (1, 0);"
		rings = `point O = (0, 0); point P = (47, 0); circle C around O radius 50; circle D around O radius 50.5; circle H around P radius 0.5
			distance C D; distance H C; distance H D;`
	)
	// Each pair is the flexes and the redundant equations, counted by hand.
	for _, test := range []struct {
		name, source    string
		solved, general [2]int
	}{
		{"slot", slot + "equal Tail Head", [2]int{0, 0}, [2]int{0, 0}},
		{"both radii and equal", slot + "equal Tail Head; radius Head", [2]int{0, 1}, [2]int{0, 1}},
		// The two tangents are equally long whatever the radii, so one radius stays free.
		{"equal tangents", slot + "equal Low High", [2]int{1, 1}, [2]int{1, 1}},
		// A tangent's length changes with a radius only where the radii differ.
		{"length of a tangent", slot + "length Low", [2]int{1, 1}, [2]int{0, 0}},
		{"midpoint", row + "midpoint M A B; distance A M; distance M B", [2]int{0, 1}, [2]int{0, 1}},
		{"coincident", row + "point N = (0, 0); coincident M N; distance A M; distance A N; distance M B", [2]int{1, 1}, [2]int{1, 1}},
		{"symmetric", row + "point P = (0, 2); segment S from M to P; symmetric A B about S; distance P A; distance P B", [2]int{2, 1}, [2]int{2, 1}},
		{"gaps to two rims", rings + "radius C; radius H", [2]int{0, 1}, [2]int{0, 1}},
		{"semicircle", row + "arc R around M from B to A; distance A B = 2; radius R = 1; distance A M", [2]int{0, 1}, [2]int{0, 1}},
		// All the points of an arc see its chord at one angle, whether or not it is a semicircle.
		{"angle in an arc", row + "point P = (0.6, 0.8); arc R around M from B to A; on P R; distance A B = 2; radius R = 1; angle A P B", [2]int{1, 1}, [2]int{1, 1}},
	} {
		f := factsOf(t, lines(test.source))
		flexes, redundant, err := f.GenericCounts(t.Context())
		solved, general := [2]int{f.Flexes, f.Redundant}, [2]int{flexes, redundant}
		if err != nil || solved != test.solved || general != test.general {
			t.Errorf("%s: solved %v, general %v, %v; want %v and %v", test.name, solved, general, err, test.solved, test.general)
		}
	}
}

func TestRelationsThatAreAlwaysSingularGetNoWrongCount(t *testing.T) {
	// P is held on a circle, and by way of M on its tangent, so it is shaky whatever the dimensions.
	f := factsOf(t, lines(`point O = (0, 0); point P = (0, 1); point X = (5, 1); circle C around O radius 1
		line L at (0, 1) along (1, 0); line M at (0, 1) along (1, 0)
		tangent L C; parallel L M; on X L; on X M; on P M; on P C; radius C; distance O X`))
	flexes, redundant, err := f.GenericCounts(t.Context())
	if !errors.Is(err, ErrUndecided) && (flexes != 1 || redundant != 1) {
		t.Errorf("got %d flexes and %d redundant, %v", flexes, redundant, err)
	}
}

func TestRigidPartsReachThroughCurves(t *testing.T) {
	for source, want := range map[string]string{
		`point A = (0, 0); point B = (4, 0); point C = (5, 2); point D = (6, 5); point E = (9, 9); segment S from A to B; segment T from C to D
		length S; length T; angle S T; distance A T; distance C S; distance D E`: "[[A B C D] [D E]]",
		`point O = (0, 0); point A = (1, 0); point B = (0, 1); point E = (9, 9); arc R around O from A to B; radius R; length R; distance B E`: "[[A B O] [B E]]",
		`point A = (0, 0); point B = (4, 0); point C = (4, 0); point D = (6, 5); distance A B; coincident B C; distance C D`:                   "[[A B C] [B C D]]",
	} {
		f := factsOf(t, lines(source))
		parts, err := f.RigidParts(t.Context())
		if got := fmt.Sprint(named(f.Model, parts)); got != want || err != nil {
			t.Errorf("got %s, %v, want %s for\n%s", got, err, want, source)
		}
	}
}

func TestUniquenessIsOpenWithARelation(t *testing.T) {
	f := factsOf(t, lines("point A = (-1, 0); point M = (0, 0); point B = (1, 0); midpoint M A B; distance A B; distance A M; distance M B"))
	if u, err := f.Uniqueness(t.Context()); u.Reason != NoTheory || err != nil {
		t.Errorf("got %v, %v", u, err)
	}
}

func TestSegmentsGetTheAnswersOfTheirEnds(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 8))
		var plain, drawn string
		for p := range 4 + rng.IntN(3) {
			point := fmt.Sprintf("point P%d = (%d, %d)\n", p, p, rng.IntN(3))
			plain += point
			drawn += point
			for _, q := range rng.Perm(p)[:min(p, 1+rng.IntN(4))] {
				words := [2]string{"distance", "length"}
				if seed%2 == 1 && rng.IntN(2) == 0 {
					words = [2]string{"direction", "direction"}
				}
				plain += fmt.Sprintf("%s P%d P%d\n", words[0], p, q)
				drawn += fmt.Sprintf("segment S%d_%d from P%[1]d to P%[2]d\n%s S%[1]d_%[2]d\n", p, q, words[1])
			}
		}
		if diff := cmp.Diff(pointAnswers(t, plain), pointAnswers(t, drawn)); diff != "" {
			t.Fatalf("%s\n%s", diff, drawn)
		}
	}
}

// pointAnswers adds to genericAnswers what else the theories of points say.
func pointAnswers(t *testing.T, source string) map[string]string {
	f := factsOf(t, source)
	answers := genericAnswers(t, f)
	parts, err := f.GenericRigidParts(t.Context())
	answers["genericRigidParts"] = fmt.Sprint(named(f.Model, parts), err)
	u, err := f.Uniqueness(t.Context())
	answers["why"] = fmt.Sprint(u.Reason, u.Bars, named(f.Model, [][]int{u.Across, u.Side}), err)
	b, err := f.Boundedness(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	answers["bounded"] = fmt.Sprint(b.Exact, named(f.Model, b.GenericParts))
	for _, escape := range b.Escapes {
		answers["bounded"] += fmt.Sprint(escape.Scales, escape.Ties, escape.Persistence)
	}
	return answers
}

func TestSymmetryProvesTheMotionOfSegments(t *testing.T) {
	// This is Bricard's octahedron with a half turn: each vertex is joined to all but its image.
	source := "point P0 = (3, 1, 0); point P1 = (-1, 2, 2); point P2 = (1, -3, 5); point P3 = (-3, -1, 0); point P4 = (1, -2, 2); point P5 = (-1, 3, 5);"
	for p := range 6 {
		for q := range p {
			if p != q+3 {
				source += fmt.Sprintf("segment S%d%d from P%[1]d to P%[2]d; length S%[1]d%[2]d;", p, q)
			}
		}
	}
	if f := factsOf(t, lines(source)); f.Flexes != 1 || f.MotionProof != model.RegularSymmetric {
		t.Errorf("%d flexes, decided by %s", f.Flexes, f.MotionProof)
	}
}
