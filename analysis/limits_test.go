package analysis

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

func cableModel(t *testing.T, name string) string {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata/cables", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestReferenceModelsWithLimits(t *testing.T) {
	var answers map[string]referenceAnswer
	if err := json.Unmarshal([]byte(cableModel(t, "expected.json")), &answers); err != nil {
		t.Fatal(err)
	}
	for name, answer := range answers {
		t.Run(name, func(t *testing.T) {
			f := factsOf(t, cableModel(t, name))
			checkAgainstReference(t, f, map[string]referenceAnswer{"": answer})
			if want, given := answer.Report["slack"]; given && float64(len(model.Slack(f.Limits))) != want {
				t.Errorf("the limits are %+v, want %v slack", f.Limits, want)
			}
			if len(f.Dependencies) > 0 {
				t.Errorf("dependent: %+v", f.Dependencies)
			}
		})
	}
}

const (
	inARow     = "point A = (0, 0);point M = (3, 0);point B = (7, 0);fix A, B;"
	bay        = "point A = (0, 0);point B = (4, 0);point C = (4, 3);point D = (0, 3);distance A B;distance B C;distance C D;distance D A;"
	crossedBay = bay + "cable A C;cable B D;"
)

// row is a straight line of members between two fixed points.
func row(keyword string, knots int) string {
	return fmt.Sprintf("for i in 0..%d {;point P[i] = (i, 0);};fix P[0], P[%[1]d];for i in 1..%[1]d {;%s P[i - 1] P[i];}", knots+1, keyword)
}

func TestTheSignsOfAStressDecideTheMotion(t *testing.T) {
	swapped := strings.NewReplacer("cable", "strut", "strut", "cable")
	for name, c := range map[string]struct {
		source string
		slack  int
		want   string
	}{
		"two cables":          {inARow + "cable A M;cable M B", 0, "shaky by second-order test"},
		"a cable and a bar":   {inARow + "cable A M;distance M B", 0, "shaky by second-order test"},
		"two struts":          {inARow + "strut A M;strut M B", 0, "finite by buckling"},
		"a strut and a bar":   {inARow + "strut A M;distance M B", 0, "finite by buckling"},
		"a cable and a strut": {inARow + "cable A M;strut M B", 2, "finite by no stress"},
		// A short cable stiffens more than a long strut softens, and the other way round it does not.
		"a short cable":      {"point A = (0, 0);point B = (1, 0);point M = (2, 0);fix A, B;strut A M;cable B M", 0, "shaky by second-order test"},
		"a short strut":      {"point A = (0, 0);point B = (1, 0);point M = (2, 0);fix A, B;cable A M;strut B M", 0, "finite by buckling"},
		"struts beside bars": {inARow + "strut A M;strut M B;distance A M;distance M B", 0, "shaky by second-order test"},
		"one of each": {inARow + "cable A M;cable M B;point N = (5, 0);strut A N;strut N B", 0,
			"finite by buckling, shaky by second-order test"},
		"a long cable":       {row("cable", 80), 0, "shaky by second-order test"},
		"a long strut":       {row("strut", 80), 0, "finite by buckling"},
		"a reversed prism":   {swapped.Replace(cableModel(t, "prism.rig")), 0, "finite by buckling"},
		"a rough line":       {"point A = (0, 0);point M = (2, -0.5);point B = (7, 0);fix A, B;cable A M = 3;cable M B = 4", 0, "shaky by second-order test"},
		"within a tolerance": {"tolerance 0.001;point A = (0, 0);point M = (3, 0.0004);point B = (7, 0);fix A, B;cable A M;cable M B", 0, "shaky by second-order test"},
		"a faint third guy": {"tolerance 0.001;point A = (0, 0);point M = (3, 0.0004);point B = (7, 0);point C = (3, 4);fix A, B, C;cable A M;cable M B;cable M C", 1,
			"shaky by second-order test"},
		// The straight triangle can only turn, which one member stops each way. Its wobble loosens both.
		"slack members stop the rest": {"point G = (2, 2);point A = (0, 0);point M = (1, 0);point B = (3, 0);fix G, A;" +
			"distance A M;distance M B;distance A B;cable G B;strut G M", 2, "shaky by second-order test"},
	} {
		t.Run(name, func(t *testing.T) {
			f := factsOf(t, lines(c.source))
			var got []string
			for _, m := range f.Mechanisms {
				got = append(got, fmt.Sprint(m.Verdict, " by ", m.Proof))
			}
			slices.Sort(got)
			if slack := len(model.Slack(f.Limits)); strings.Join(slices.Compact(got), ", ") != c.want || slack != c.slack {
				t.Errorf("got %v with %d slack, want %s with %d", got, slack, c.want, c.slack)
			}
		})
	}
}

func TestOnlyADependencyWithoutLimitsIsRedundant(t *testing.T) {
	f := factsOf(t, lines(crossedBay+"cable A B;distance B A"))
	if len(f.Dependencies) != 1 || f.Dependencies[0].Constraint != 7 || !f.Dependencies[0].Local || f.Redundant != 3 {
		t.Fatalf("%d redundant: %+v", f.Redundant, f.Dependencies)
	}
	if from := f.Implication(context.Background(), f.Dependencies[0]).From; !slices.Equal(from, []int{0}) {
		t.Errorf("it follows from %v", from)
	}
	// A bar that the cables make dependent is needed to stress them.
	if f := factsOf(t, lines(crossedBay+"distance A C")); len(f.Dependencies) > 0 {
		t.Errorf("dependent: %+v", f.Dependencies)
	}
}

func TestWhatALimitMayLetGoIsNotHeld(t *testing.T) {
	// P is held only while the struts stay straight.
	f := factsOf(t, lines("point A = (0, 0);point M = (2, 0);point P = (4, 0);point B = (7, 0);fix A, B;fix P in y;strut A M;strut M P;strut P B"))
	if mobility := f.Mobility(2); mobility.Held || mobility.Freedoms > 0 {
		t.Errorf("P has %+v", mobility)
	}
	if f := factsOf(t, cableModel(t, "mast.rig")); !f.Mobility(1).Held {
		t.Error("the top of the mast is not held")
	}
}

func TestSymmetryTellsLimitsApart(t *testing.T) {
	for source, want := range map[string]string{
		crossedBay:                                 "C2v",
		bay + "cable A C;distance B D":             "C2",
		bay + "cable A C;strut B D":                "C2",
		bay + "cable A C = 6;cable B D = 6":        "C2v",
		bay + "cable A C = 6;cable B D = 7":        "C2",
		crossedBay + "cable A B = 5;cable C D = 4": "Cs",
	} {
		group, err := factsOf(t, lines(source)).PointGroup(context.Background())
		if err != nil || group.Name != want {
			t.Fatalf("%s has the group %+v, want %s: %v", source, group, want, err)
		}
		if flexes, _, _ := group.Kernels(context.Background()); flexes == nil {
			t.Errorf("the count of %s does not fit its kernels", source)
		}
	}
}

func TestSuperStability(t *testing.T) {
	// Five points of a regular pentagon have three stresses, and only some of those have a positive energy.
	const pentagon = "for i in 0..4 {;point P[i] = (cos(72 * i), sin(72 * i));};for i in 0..4 {;cable P[i] P[(i + 1) % 5];strut P[i] P[(i + 2) % 5];}"
	for source, want := range map[string]bool{
		cableModel(t, "kite.rig"):      true,
		cableModel(t, "prism.rig"):     true,
		cableModel(t, "taut-line.rig"): true,
		pentagon:                       true,
		row("cable", 500):              true,
		// It folds up out of the plane.
		crossedBay:                     false,
		inARow + "strut A M;strut M B": false,
		cableModel(t, "kite.rig") + "point E = (2, 5);distance E C;distance E D": false,
	} {
		got, err := factsOf(t, lines(source)).Prestress(context.Background())
		if err != nil || got.SuperStable != want {
			t.Errorf("super stable is %v, %v, for\n%s", got.SuperStable, err, source)
		}
	}
}

func TestAConflictGivesTheLengthThatJustReaches(t *testing.T) {
	f := factsOf(t, cableModel(t, "short-wires.rig"))
	conflict := f.Conflicts[0]
	// Either cable is half a unit short.
	if want := f.Model.Constraints[conflict.Slip].Value + 0.5; len(conflict.RemedyFit) != 1 || math.Abs(conflict.RemedyFit[0]-want) > 1e-7 || f.Equations != 4 {
		t.Errorf("%d equations and %+v, want a fit of %g", f.Equations, conflict, want)
	}
}

// A prism of n sides is stressed only at a twist of 90 - 180/n degrees between the ends of a cable.
func TestTheTautFormOfAPrism(t *testing.T) {
	for sides := 3; sides <= 6; sides++ {
		source := strings.NewReplacer("0..2", fmt.Sprint("0..", sides-1), "120", fmt.Sprint(360/sides), "% 3", fmt.Sprint("% ", sides)).
			Replace(cableModel(t, "prism-untwisted.rig"))
		form, err := factsOf(t, source).TautForm(context.Background())
		if err != nil {
			t.Fatal(err)
		}
		foot, head := form.Poses[0].At, form.Poses[1].At
		twist := (math.Atan2(head[1], head[0]) - math.Atan2(foot[1], foot[0])) * 180 / math.Pi
		if want := 90 - 180/float64(sides); math.Abs(twist-want) > 1e-4 {
			t.Errorf("%d sides twist by %g, want %g", sides, twist, want)
		}
	}
}

func TestABodyOnCables(t *testing.T) {
	const plate = "body Plate {;point L = (-1, 0);point R = (1, 0);};"
	const pinned = "point A = (-4, 0);point B = (4, 0);fix A, B;"
	const corners = "point A = (-4, 2);point B = (4, 2);point C = (-4, -2);point D = (4, -2);fix A, B, C, D;"
	const hinged = "body Frame {;point A = (1, 3);point B = (1, -3);};fix Frame;hinge Frame Plate at (-1, 0);"
	for source, want := range map[string]string{
		plate + pinned + "cable A L;cable R B":                      "2 flexes, shaky, 0 slack",
		plate + pinned + "strut A L;strut R B":                      "2 flexes, finite, 0 slack",
		plate + corners + "cable A L;cable C L;cable B R;cable D R": "0 flexes, none, 0 slack",
		plate + corners + "cable A L;cable B R":                     "3 flexes, finite, 2 slack",
		plate + hinged + "cable A R":                                "1 flexes, finite, 1 slack",
		plate + hinged + "cable A R;cable B R":                      "0 flexes, none, 0 slack",
	} {
		f := factsOf(t, lines(source))
		if got := fmt.Sprintf("%d flexes, %s, %d slack", f.Flexes, f.Motion, len(model.Slack(f.Limits))); got != want {
			t.Errorf("%s has %s, want %s", source, got, want)
		}
	}
}

// The solver may put all the play of the rounded lengths into a few members, whose gaps are then past the tolerance.
func TestRoundedLengthsStillEngageAPrism(t *testing.T) {
	exact := modelOf(t, cableModel(t, "prism.rig"))
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 18))
		source := "tolerance 0.002\n"
		for g, point := range exact.Geometries {
			drawn := slices.Clone(point.At)
			for k := range drawn {
				drawn[k] += 0.05 * rng.NormFloat64()
			}
			source += fmt.Sprintf("point P%d = %s\n", g, formatVector(drawn))
		}
		for _, c := range exact.Constraints {
			p, q := c.Operands[0], c.Operands[1]
			source += fmt.Sprintf("%s P%d P%d = %.3f\n", c.Keyword, p, q, floats.Distance(exact.Geometries[p].At, exact.Geometries[q].At, 2))
		}
		if f := factsOf(t, source); f.Flexes != 1 || f.Equations != 12 || f.Motion == Finite {
			t.Errorf("seed %d: %d flexes (%s) and %d equations", seed, f.Flexes, f.Motion, f.Equations)
		}
	}
}
