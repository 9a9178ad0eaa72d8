package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

// lines lets a test write a model's statements with semicolons between them.
func lines(source string) string { return strings.ReplaceAll(source, ";", "\n") }

func describeMotions(f *Facts) (found []string) {
	for _, m := range f.Mechanisms {
		var names []string
		for _, g := range m.Moving[:min(len(m.Moving), 6)] {
			names = append(names, f.Model.Geometries[g].Name)
		}
		scope := map[model.Scope]string{Loose: "loose ", WholeBody: "whole "}[m.Scope]
		found = append(found, fmt.Sprintf("%s%s %d: %s", scope, m.Verdict, m.Freedoms, strings.Join(names, " ")))
	}
	for _, d := range f.Dependencies {
		role := "dependent"
		if d.Blocks >= 0 {
			role = "blocks"
		} else if d.Local {
			role = "spare"
		}
		found = append(found, role+": "+f.Model.Describe(d.Constraint))
	}
	return found
}

const (
	ground    = "point A = (0, 0); point B = (2, 0); fix A, B;"
	tautJoint = ground + "point P = (1, 0); distance A P; distance B P;"
	triangle  = "point A = (0, 0); point B = (4, 0); point C = (1, 2); distance A B; distance B C; distance A C;"
)

var motionCases = map[string]struct {
	source string
	motion Verdict
	want   []string
}{
	"a swing and a taut joint on the same supports": {
		tautJoint + "point Q = (3, 1); distance B Q", Finite,
		[]string{"shaky 1: P", "finite 1: Q", "blocks: distance B P"},
	},
	"a taut joint that rides on a swinging arm": {
		ground + "point C = (3, 1); point D = (5, 1); point P = (4, 1); distance B C; distance B D; distance C D; distance C P; distance P D", Finite,
		[]string{"finite 1: C D P", "shaky 1: P", "blocks: distance P D"},
	},
	"a taut joint on the second of two arms": {
		ground + "point C = (3, 1); point D = (5, 1); point P = (4, 1); point E = (2, 2); distance A B; distance B E;" +
			"distance E C; distance E D; distance C D; distance C P; distance P D", Finite,
		[]string{"shaky 1: P", "finite 2: C D P E", "spare: distance A B", "blocks: distance P D"},
	},
	"a spare bar beside a taut joint": {
		tautJoint + "distance A P", Shaky,
		[]string{"shaky 1: P", "blocks: distance B P", "spare: distance A P"},
	},
	"a third bar in line, which the other two make needless": {
		tautJoint + "point C = (5, 0); fix C; distance C P", Shaky, []string{"shaky 1: P", "blocks: distance B P", "spare: distance C P"},
	},
	"a bar that blocks, and the same bar again": {
		tautJoint + "distance P B", Shaky, []string{"shaky 1: P", "blocks: distance B P", "spare: distance P B"},
	},
	"three rollers whose normals meet": {
		"point A = (0, 0); point B = (4, 0); point C = (2, 3); distance A B; distance B C; distance A C; fix C in y; fix A, B in x", None,
		[]string{"whole shaky 1: A B C", "blocks: fix B in x"},
	},
	"three parallel rollers in a row": {
		"point A = (0, 0); point B = (4, 1); point C = (2, 3); distance A B; distance B C; distance A C; fix A, B, C in y", None,
		[]string{"whole finite 1: A B C", "spare: fix C in y"},
	},
	"one pin": {triangle + "fix A", None, []string{"whole finite 1: B C"}},
	"one pin and a tail": {
		triangle + "point D = (3, 4); distance C D; fix A", Finite, []string{"whole finite 1: B C D", "finite 1: D"},
	},
	"a loose point":          {triangle + "point D = (3, 4)", Finite, []string{"loose finite 2: D"}},
	"a body beside a ground": {triangle + "point D = (3, 4); fix D", Finite, []string{"loose finite 2: A B C", "whole finite 1: A B C"}},
	"a flattened parallelogram, where two motions cross": {
		ground + "point C = (1, 0); point D = (3, 0); distance A C; distance C D; distance B D", Finite,
		[]string{"finite 2: C D", "dependent: distance B D"},
	},
	"a string of three, pulled straight": {
		"point A = (0, 0); point B = (3, 0); point C = (1, 0); point D = (2, 0); fix A, B; distance A C; distance C D; distance D B", Shaky,
		[]string{"shaky 2: C D", "blocks: distance D B"},
	},
	"a taut string that hangs from a taut string": {
		tautJoint + "point Q = (1, 1); point C = (1, 2); fix C; distance P Q; distance Q C", Shaky,
		[]string{"shaky 1: Q", "blocks: distance B P"},
	},
	"a piston at dead centre": {
		ground + "point K = (0, 1); point S = (0, 4); distance A K; distance K S; fix S in x", Finite, []string{"finite 1: K"},
	},
	"a taut joint beside a crossing of motions": {
		tautJoint + "point C = (-1, 0); point D = (1, 0); distance A C; distance C D; distance B D", Finite,
		[]string{"shaky 1: P", "finite 2: C D", "blocks: distance B P", "dependent: distance B D"},
	},
	"a flat braced square in space": {
		"point A = (0, 0, 0); point B = (1, 0, 0); point C = (1, 1, 0); point D = (0, 1, 0);" +
			"distance A B; distance B C; distance C D; distance D A; distance A C; distance B D", Shaky,
		[]string{"shaky 1: C", "blocks: distance B D"},
	},
	"a taut joint drawn roughly": {
		ground + "point P = (0.9, 0.4); distance A P = 1; distance B P = 1", Shaky, []string{"shaky 1: P", "blocks: distance B P"},
	},
	"a taut joint drawn roughly, with a length rounded up": {
		"tolerance 1e-5; point A = (0, 0); point B = (2, 2); fix A, B; point P = (0.9, 1.4); distance A P = 1.41422; distance B P = 1.41421", Shaky,
		[]string{"shaky 1: P", "blocks: distance B P"},
	},
	"a taut joint in survey coordinates": {
		"point A = (500000.1, 5400000.3); point B = A + (1.2, 1.6); fix A, B; point P = A + (0.9, 0.4); distance A P = 1; distance B P = 1", Shaky,
		[]string{"shaky 1: P", "blocks: distance B P"},
	},
	"a shallow arch drawn roughly": {ground + "point P = (0.9, 0.4); distance A P = sqrt(1 + 1e-7); distance B P = sqrt(1 + 1e-7)", None, nil},
	// The triangle A B D is right-angled at D, so its angle at A is at a maximum.
	"a rough sketch whose singular solution lies down a curved valley": {
		`point A = (0.987, 0.951, -1.999); point B = (-1.039, 1.951, 2.06); point C = (-0.058, 1.024, 1.063); point D = (-1.981, 2.005, 1.001)
		distance A B = sqrt(21); angle B C D = acos(3 / sqrt(15)); distance B D = sqrt(2); angle C D A = acos(7 / sqrt(95))
		angle B A D = acos(19 / sqrt(399)); distance A D = sqrt(19); distance A C = sqrt(10)`, Shaky,
		[]string{"shaky 1: C", "spare: angle B A D", "blocks: distance A C"},
	},
	"a bar in space": {"point A = (0, 0, 0); point B = (1, 2, 3); distance A B; fix A, B", None, []string{"spare: fix B"}},
	"a hinge on two pins": {
		"point A = (0, 0, 0); point B = (1, 2, 3); point C = (1, 0, 0); distance A C; distance B C; fix A, B", None, []string{"whole finite 1: C"},
	},
}

func TestMechanismsAreJudgedSeparately(t *testing.T) {
	for name, c := range motionCases {
		t.Run(name, func(t *testing.T) {
			f := factsOf(t, lines(c.source))
			if diff := cmp.Diff(c.want, describeMotions(f)); diff != "" || f.Motion != c.motion || !f.Solved {
				t.Errorf("motion %s by %s, want %s\n%s", f.Motion, f.MotionProof, c.motion, diff)
			}
		})
	}
}

func TestEachArgumentDecidesItsExample(t *testing.T) {
	want := map[string]model.Proof{
		"directions-bounded": model.NoStress, "double-banana": model.RegularPoint, "prism": model.RegularExtrusion,
		"point-line": model.RegularExtrusion, "bricard-octahedron": model.RegularSymmetric, "k33-axes": model.LinearPush,
		"k33-hexagon": model.SecondOrder, "dodecahedron-chords": model.Followed,
	}
	eachReferenceModel(t, func(t *testing.T, source string, _ map[string]referenceAnswer) {
		_, name, _ := strings.Cut(t.Name(), "/")
		if proof, listed := want[name]; listed {
			if got := factsOf(t, source).MotionProof; got != proof {
				t.Errorf("decided by %s, want %s", got, proof)
			}
		}
	})
}

func TestSecondOrderTestWithManyFlexesAndStresses(t *testing.T) {
	for name, c := range map[string]struct {
		source         string
		flexes, blamed int
	}{
		"a very long cable": {"for i in 0..9000 {; point P[i] = (i, 0);}; fix P[0], P[9000]; for i in 1..9000 {; distance P[i - 1] P[i];}", 8999, 1},
		"a cable on a roller, held apart by a strut": {
			"for i in 0..40 {; point P[i] = (i, 0);}; fix P[0]; fix P[40] in y; distance P[0] P[40]; for i in 1..40 {; distance P[i - 1] P[i];}", 39, 1,
		},
		"a flat net in space": {`for i in 0..7 {; for j in 0..7 {; point P[i, j] = (i^1.5, j^2 / 5, 0);};}
			for i in 0..7 {; fix P[i, 0], P[i, 7];}; for j in 1..6 {; fix P[0, j], P[7, j];}
			for i in 1..6 {; for j in 1..7 {; distance P[i, j - 1] P[i, j]; distance P[j - 1, i] P[j, i];};}`, 36, 12},
		"very many joints between supports": {`for i in 0..3000 {; point S[i] = (2 * i, 0); fix S[i];}
			for i in 1..3000 {; point P[i] = (2 * i - 1, 0); distance S[i - 1] P[i]; distance P[i] S[i];}`, 3000, 3000},
		"many joints on one beam": {`for i in 0..60 {; point S[i] = (2 * i, 0); fix S[i];}
			for i in 1..60 {; point P[i] = (2 * i - 1, 0); distance S[i - 1] P[i]; distance P[i] S[i];}; for i in 1..60 {; distance S[i - 1] S[i];}`, 60, 60},
	} {
		f := factsOf(t, lines(c.source))
		blocking := slices.DeleteFunc(slices.Clone(f.Dependencies), func(d Dependency) bool { return d.Blocks < 0 })
		if f.Flexes != c.flexes || f.Motion != Shaky || len(blocking) != c.blamed {
			t.Errorf("%s: %d flexes, %s by %s, %d blocking", name, f.Flexes, f.Motion, f.MotionProof, len(blocking))
		}
	}
}

// Each link is a flat quadrilateral braced both ways, and so shaky by itself.
func TestSarrusLinkageMovesOnShakyLinks(t *testing.T) {
	f := factsOf(t, lines(`point P[0] = (2, 0.1, 0); point P[1] = (3, 0.3, 1); point P[2] = (2, -0.2, 2)
		point P[3] = (0, 2, 2); point P[4] = (0.2, 3.1, 1); point P[5] = (0.5, 2, 0)
		for i in 0..5 {; point Q[i] = P[i] + (floor(i / 3), 1 - floor(i / 3), 0); distance P[i] Q[i];}
		for i in 0..5 {; param j = (i + 1) % 6; distance P[i] P[j]; distance P[i] Q[j]; distance Q[i] P[j]; distance Q[i] Q[j];}`))
	if f.Motion != Finite || len(f.Mechanisms) != 2 || f.Mechanisms[1].Freedoms != 1 {
		t.Errorf("got %s: %q", f.Motion, describeMotions(f))
	}
}

func eachMovingModel(t *testing.T, test func(t *testing.T, f *Facts)) {
	eachReferenceModel(t, func(t *testing.T, source string, _ map[string]referenceAnswer) {
		t.Parallel()
		test(t, factsOf(t, source))
	})
	for name, c := range motionCases {
		t.Run(name, func(t *testing.T) { test(t, factsOf(t, lines(c.source))) })
	}
}

func TestPathsKeepEveryLengthAndGoSomewhere(t *testing.T) {
	eachMovingModel(t, func(t *testing.T, f *Facts) {
		for k, m := range f.Mechanisms {
			geometries, frames := f.Path(context.Background(), k)
			if (len(frames) >= 10) != (m.Verdict == Finite) {
				t.Fatalf("a %s mechanism has %d frames", m.Verdict, len(frames))
			}
			travel := 0.0
			for _, frame := range frames {
				at := func(g int) []float64 { return frame[slices.Index(geometries, g)].At }
				travel = max(travel, floats.Distance(at(m.Lead), f.Pose(m.Lead).At, 2))
				for c, constraint := range f.Model.Constraints {
					if constraint.Kind != PointDistance || !slices.Contains(geometries, constraint.Operands[0]) {
						continue
					}
					if got, want := floats.Distance(at(constraint.Operands[0]), at(constraint.Operands[1]), 2), f.Value(c).Solved[0]; math.Abs(got-want) > f.Model.Tolerance {
						t.Fatalf("%s is %v along the path, want %v", f.Model.Describe(c), got, want)
					}
				}
			}
			if frames != nil && travel < 0.01*f.Model.Extent {
				t.Errorf("the lead travels only %g", travel)
			}
		}
	})
}

func TestABraceRemovesOneFreedomAndAddsNoRedundancy(t *testing.T) {
	eachMovingModel(t, func(t *testing.T, f *Facts) {
		for k := range f.Mechanisms {
			brace, found := f.Brace(k)
			// No distance sees a motion square to a flat model, and a fix holds only what is drawn.
			if !found && f.Mechanisms[k].Verdict == Shaky {
				continue
			}
			if !found {
				t.Fatalf("mechanism %d has no brace", k)
			}
			braced := *f.Model
			braced.Constraints = append(slices.Clone(braced.Constraints), brace)
			if after := factsOfModel(t, &braced); after.Rank != f.Rank+1 || after.Redundant != f.Redundant {
				t.Errorf("%+v takes the rank from %d to %d", brace, f.Rank, after.Rank)
			}
		}
	})
}

func TestMobilityOfASlider(t *testing.T) {
	f := factsOf(t, lines(ground+"point P = (3, 4); distance A P; point Q = (9, 9)"))
	if m := f.Mobility(0); m.Freedoms != 0 || m.Mechanism != -1 {
		t.Errorf("a fixed point has %+v", m)
	}
	if m := f.Mobility(2); m.Freedoms != 1 || !floats.EqualApprox(m.Directions[0], []float64{0.8, -0.6}, 1e-9) {
		t.Errorf("the end of a bar has %+v", m)
	}
	if m := f.Mobility(3); m.Freedoms != 2 {
		t.Errorf("a free point has %+v", m)
	}
}
