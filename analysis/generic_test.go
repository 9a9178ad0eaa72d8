package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// named writes each set as its sorted names, and sorts the sets.
func named(m *Model, sets [][]int) (texts []string) {
	for _, set := range sets {
		var names []string
		for _, g := range set {
			names = append(names, m.Geometries[g].Name)
		}
		slices.Sort(names)
		texts = append(texts, fmt.Sprint(names))
	}
	slices.Sort(texts)
	return texts
}

func genericAnswers(t *testing.T, f *Facts) map[string]string {
	ctx := t.Context()
	flexes, redundant, err := f.GenericCounts(ctx)
	parts, partsErr := f.RigidParts(ctx)
	uniqueness, uniqueErr := f.Uniqueness(ctx)
	if err := errors.Join(err, partsErr, uniqueErr); err != nil {
		t.Fatal(err)
	}
	answers := map[string]string{
		"genericFlexes": fmt.Sprint(flexes), "genericRedundant": fmt.Sprint(redundant), "rigidParts": fmt.Sprint(named(f.Model, parts)),
	}
	if holds, decided := uniqueness.Holds(); decided {
		answers["unique"] = fmt.Sprint(holds)
	}
	if b, err := f.Boundedness(ctx); err == nil {
		answers["boundedParts"] = fmt.Sprint(named(f.Model, b.Parts))
	}
	if possible, err := f.Constructible(ctx); err == nil {
		answers["constructible"] = fmt.Sprint(possible)
	}
	return answers
}

func TestReferenceModelsInGeneralPosition(t *testing.T) {
	eachReferenceModel(t, func(t *testing.T, source string, answers map[string]referenceAnswer) {
		f := factsOf(t, source)
		if !f.Solved {
			if _, _, err := f.GenericCounts(t.Context()); !errors.Is(err, ErrNotApplicable) {
				t.Errorf("with a conflict: %v", err)
			}
			return
		}
		got := genericAnswers(t, f)
		for _, key := range []string{"genericFlexes", "genericRedundant", "rigidParts", "boundedParts", "unique", "constructible"} {
			want, given := answers["generic"].Report[key]
			if sets, ok := want.([]any); ok {
				texts := make([]string, len(sets))
				for i, set := range sets {
					texts[i] = fmt.Sprint(set)
				}
				slices.Sort(texts)
				want = texts
			}
			if given && got[key] != fmt.Sprint(want) {
				t.Errorf("%s is %s, want %v", key, got[key], want)
			}
		}
	})
}

const (
	// prism has one flex and one stress, both because its three joins are parallel.
	prism = `extrude up by (2, 3) {
point A = (0, 0)
point B = (4, 0)
point C = (1, 2)
distance A B
distance B C
distance A C
}
`
	// braced hangs a K4 from the prism's point A.
	braced = `point K = (-3, 1)
point L = (-2, -2)
point M = (-5, -1)
distance A K
distance A L
distance A M
distance K L
distance K M
distance L M
`
	// taut is a point between two pins, and a bar that swings from one of them.
	taut = `point A = (0, 0)
point B = (2, 0)
point P = (1, 0)
point Q = (3, 2)
fix A, B
distance A P
distance B P
distance B Q
`
	// slider keeps a bar square to a line, and hangs one more point from it twice.
	slider = `point A = (0, 1)
point B = (0, 3)
point C = (2, 5)
line L at (0, 0) along (1, 0)
distance A B
distance A L
distance B L
distance B C
distance C B
`
)

func TestEachFaultIsJudgedByItself(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		// Dependencies go by their text, and mechanisms by their last geometry.
		want map[string]Persistence
	}{
		"prism":            {prism, map[string]Persistence{"distance C C.up": Special, "C.up": Special}},
		"prism and K4":     {prism + braced, map[string]Persistence{"distance C C.up": Special, "distance L M": Always, "C.up": Partly}},
		"prism with pins":  {prism + braced + "fix A, B", map[string]Persistence{"distance C C.up": Special, "distance L M": Always, "fix B": Always, "C.up": Special, "M": Always}},
		"prism and a tail": {prism + "fix A, B\ndrop distance A B\npoint T = (9, 9)\ndistance T B.up", map[string]Persistence{"fix B": Special, "T": Partly}},
		"taut and loose":   {taut, map[string]Persistence{"distance B P": Special, "P": Special, "Q": Always}},
		"with a line":      {slider + "fix L", map[string]Persistence{"distance B L": Special, "distance C B": Always, "B": Special, "C": Always}},
	} {
		f, got := factsOf(t, c.source), map[string]Persistence{}
		for _, d := range f.Dependencies {
			got[f.Model.Describe(d.Constraint)] = f.DependencyPersistence(t.Context(), d.Constraint)
		}
		for i, m := range f.Mechanisms {
			got[f.Model.Geometries[slices.Max(m.Moving)].Name] = f.MechanismPersistence(t.Context(), i)
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestACancelledQuestionCanBeAskedAgain(t *testing.T) {
	f := factsOf(t, prism+braced)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := f.GenericCounts(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if flexes, redundant, err := f.GenericCounts(t.Context()); flexes != 1 || redundant != 1 || err != nil {
		t.Errorf("got %d, %d, %v", flexes, redundant, err)
	}
}

func TestCircuitsThatStayInOneCell(t *testing.T) {
	const k4 = "point A, B, C, D\ndistance A B\ndistance A C\ndistance B C\ndistance A D@#\ndistance B D@#\ndistance C D@#\n"
	for source, want := range map[string]bool{
		"cone 5\n" + strings.ReplaceAll(k4, "#", "2"):                                                true,
		"lattice (1, 0), (0, 1)\n" + strings.ReplaceAll(k4, "#", "(1, 0)"):                           true,
		"cone 4\npoint A\ndistance A A@1\ndistance A A@2":                                            false,
		"lattice (1, 0, 0), (0, 1, 0), (0, 0, 1)\npoint A\ndistance A A@(0, 0, 1)":                   false,
		"point A, B\ndistance A B\ndistance B A":                                                     false,
		"lattice (1, 0), (0, 1)\npoint A, B\ndistance A B@(1, 2)\ndistance B A@(-1, -2)":             true,
		"cone 6\npoint A, B\ndistance A B@4\ndistance B A@2":                                         true,
		"lattice (1, 0), (0, 1)\npoint A, B\ndistance A B\ndistance A B@(1, 0)\ndistance A B@(0, 1)": false,
	} {
		f := factsOf(t, source)
		var circuit []int
		for _, member := range f.Circuits(f.Dependencies[0].Constraint)[0] {
			circuit = append(circuit, member.Constraint)
		}
		if got := f.StaysInCell(circuit); got != want {
			t.Errorf("got %t for\n%s", got, source)
		}
	}
}
