package build_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"riglint/internal/constraint"
	"riglint/internal/model"
)

// The scene is written in terms of an origin, a size and three turned axes.
const scene = `
point P = o
point Q = o + s * x
point R = o + s * (x + 2 * y + z)
line L through P Q
line Beside at o + s * y along -x
line Skew at o + s * z along y
line Upright at o + s * y along z
plane S at o normal z
plane Above at o + s * z normal -z
plane Tilted at o + s * z normal x + z
`

var frames = []string{
	"param o = (0, 0, 0)|param s = 1|param x = (1, 0, 0)|param y = (0, 1, 0)|param z = (0, 0, 1)",
	"param o = (0, 0, 0)|param s = 1e-40|param x = (1, 2, 2) / 3|param y = (2, 1, -2) / 3|param z = (2, -2, 1) / 3",
	"param o = (0, 0, 0)|param s = 1e40|param x = (2, 3, 6) / 7|param y = (3, -6, 2) / 7|param z = (6, 2, -3) / 7",
	"param o = (4e5, 5.6e6, 300)|param s = 1|param x = (1, 2, 2) / 3|param y = (2, 1, -2) / 3|param z = (2, -2, 1) / 3",
}

func TestStructureIsTheSameInEveryFrame(t *testing.T) {
	for _, test := range []struct {
		source    string
		kind      constraint.ID
		equations int
		relation  bool
	}{
		{"distance P Q", constraint.PointDistance, 1, false},
		{"distance S R", constraint.HyperplaneOffset, 1, false},
		{"distance P S", constraint.HyperplaneOffset, 1, true},
		{"distance L R", constraint.LineOffset, 1, false},
		{"distance Q L", constraint.PointOnLine, 2, true},
		{"distance Q L = s", constraint.LineOffset, 1, false},
		{"distance R L = 1e-9 * s", constraint.PointOnLine, 2, true},
		{"distance R L = 0.005 * s|tolerance 0.01 * s", constraint.PointOnLine, 2, true},
		{"distance L Skew = 0", constraint.SkewDistance, 1, false},
		{"distance L Beside|parallel Beside L", constraint.LineGap, 1, false},
		{"distance L Beside|angle Beside L", constraint.LineGap, 1, false},
		{"distance S Above|parallel S Tilted|parallel Tilted Above", constraint.HyperplaneGap, 1, false},
		{"distance Above L|parallel L Beside|parallel S Beside|parallel S Above", constraint.HyperplaneGap, 1, false},
		{"distance L Skew|parallel L S|parallel Skew S", constraint.SkewDistance, 1, false},
		{"on S P", constraint.HyperplaneOffset, 1, true},
		{"on L R", constraint.PointOnLine, 2, true},
		{"on S L", constraint.LineOnPlane, 2, true},
		{"angle L Skew", constraint.AxisAngle, 1, false},
		{"angle L Beside", constraint.AxesAligned, 2, true},
		{"angle L Beside = 10", constraint.AxisAngle, 1, false},
		{"angle S Tilted = 180", constraint.AxesAligned, 2, true},
		{"angle S Tilted = 0.1|tolerance 0.01 * s", constraint.AxesAligned, 2, true},
		{"angle L S", constraint.AxisAngle, 1, true},
		{"angle L Tilted", constraint.AxisAngle, 1, false},
		{"angle S Upright", constraint.AxesAligned, 2, true},
		{"angle L S = 90", constraint.AxesAligned, 2, true},
		{"angle P Q R", constraint.CornerAngle, 1, false},
		{"parallel S L", constraint.AxisAngle, 1, true},
		{"parallel S Tilted", constraint.AxesAligned, 2, true},
		{"perpendicular S Tilted", constraint.AxisAngle, 1, false},
		{"perpendicular S L", constraint.AxesAligned, 2, true},
		{"direction P Q", constraint.PointDirection, 2, false},
		{"direction L = y", constraint.LineDirection, 2, false},
		{"fix L", constraint.Fix, 4, false},
		{"fix P in x z", constraint.FixAxes, 2, false},
	} {
		for _, frame := range frames {
			m := buildSound(t, lines(frame+scene+test.source)).Model
			c := &m.Constraints[2]
			if c.Kind != test.kind || m.Equations(c) != test.equations || c.Relation != test.relation {
				t.Errorf("%s in %s: got %+v", test.source, frame, c)
			}
			if !strings.HasPrefix(test.source, m.Describe(2)) {
				t.Errorf("%s is described as %s", test.source, m.Describe(2))
			}
		}
	}
}

func TestAChainHasOneLinkFromALineToAPlane(t *testing.T) {
	for _, source := range []string{
		"parallel L S|parallel L Above|distance S Above",
		"parallel L S|parallel Beside S|distance L Beside",
		"parallel L S|parallel Skew S|parallel Skew Above|distance L Above",
		"on L S|distance L S",
		"for i in 1..1 {|parallel S Above|}|drop parallel Above S|distance S Above",
	} {
		problems := buildText(t, lines(frames[0]+scene+source)).Problems
		if len(problems) != 1 || problems[0].Fix == nil || !strings.Contains(problems[0].Fix.Edit.Text, "parallel") {
			t.Errorf("%s: got %+v", source, problems)
		}
	}
}

func TestShifts(t *testing.T) {
	for source, want := range map[string]string{
		"cone 5|point A, B|distance A B@-1":                      "distance A B@4",
		"cone 5|point A, B|distance A@1 B@3":                     "distance A B@2",
		"cone 5|point A, B|distance A B@10":                      "distance A B",
		"point A|distance A A@1|cone 2":                          "distance A A@1",
		"lattice (2, 0), (1, 1)|point A, B|distance A@(1, -2) B": "distance A B@(-1, 2)",
		"lattice (2)|point A|distance A A@1":                     "distance A A@1",
	} {
		m := buildSound(t, lines(source)).Model
		if got := m.Describe(0); got != want || (m.Constraints[0].Kind == constraint.CopyDistance) != strings.Contains(want, "@") {
			t.Errorf("%s: got %s of kind %d", source, got, m.Constraints[0].Kind)
		}
	}
}

func TestAnExtrusionMakesItsOwnThenCopiesThenJoins(t *testing.T) {
	m := buildSound(t, lines("extrude up by (0, 2) {|point A = (0, 0)|line Side at A along (0, 1)|line Floor at A along (1, 0)|"+
		"on A Side|fix Side|angle Side Floor|}|distance A.up Side.up")).Model
	want := []string{
		"on A Side", "fix Side", "angle Side Floor", "on A.up Side", "angle Side Floor.up",
		"distance A A.up", "parallel Floor Floor.up", "distance A.up Side",
	}
	if got := describeAll(m); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if join := m.Constraints[5]; join.Value != 2 || join.Span.Line != 0 || fmt.Sprint(m.Extrusions[0].Pairs) != "[[0 3] [1 1] [2 4]]" {
		t.Errorf("got %+v and %+v", join, m.Extrusions)
	}
}

func TestTwoDirectionsAreTwoNestedBlocks(t *testing.T) {
	const body = "|point A = (0, 0)|line L at (2, 0) along (0, 1)|distance A L|"
	listed := buildSound(t, lines("extrude up by (0, 1), right by (1, 0) {"+body+"}|on A.up.right L.up.right")).Model
	nested := buildSound(t, lines("extrude right by (1, 0) {|extrude up by (0, 1) {"+body+"}|}|on A.up.right L.right")).Model
	if !slices.Equal(describeAll(listed), describeAll(nested)) || !slices.Equal(namesOf(listed), namesOf(nested)) {
		t.Errorf("got %q and %q", describeAll(listed), describeAll(nested))
	}
	for _, m := range []*model.Model{listed, nested} {
		if got := fmt.Sprint(m.Extrusions[0].Name, m.Extrusions[0].Pairs, m.Extrusions[1].Pairs); got != "up[[0 2] [1 1] [3 5] [4 4]] [[0 3] [1 4] [2 5]]" {
			t.Errorf("got %s", got)
		}
	}
}

func TestALaterToleranceDecidesWhatIsCopied(t *testing.T) {
	const source = "extrude up by (0, 1) {|point A = (1, 0)|line L at (0, 0) along (0.001, 1)|}|"
	for rest, want := range map[string]int{"": 4, "tolerance 0.01": 3, "tolerance 0.01|point Far = (100, 0)": 5} {
		if got := namesOf(buildSound(t, lines(source+rest)).Model); len(got) != want {
			t.Errorf("with %q: got %v", rest, got)
		}
	}
}

func TestAnExtrusionInALoopHasOneDirectionForEachVector(t *testing.T) {
	m := buildSound(t, lines("for i in 1..3 {|extrude up by (i % 2, 1) {|point P[i] = (i, i)|}|}|distance P[1].up P[2].up")).Model
	if len(m.Extrusions) != 2 || len(m.Extrusions[0].Pairs) != 2 {
		t.Errorf("got %+v", m.Extrusions)
	}
}

func TestDrop(t *testing.T) {
	const block = "extrude up by (0, 1) {|point A = (0, 0)|point B = (1, 0)|distance A B|"
	for source, want := range map[string]string{
		block + "}|drop distance A.up A":                                         "[distance A B distance A.up B.up distance B B.up]",
		block + "}|drop distance A B":                                            "[distance A.up B.up distance A A.up distance B B.up]",
		block + "drop distance A B|}":                                            "[distance A A.up distance B B.up]",
		"point A, B|line L through A B|drop on L A":                              "[on B L]",
		"point A, B, C|for i in 1..2 {|angle A B C|}|drop angle C B A":           "[angle A B C]",
		"point A|for i in 1..1 {|fix A in x|fix A|}|drop fix A in x":             "[fix A]",
		"cone 5|point A, B|for i in 1..2 {|distance A B@i|}|drop distance B A@4": "[distance A B@2]",
	} {
		if got := fmt.Sprint(describeAll(buildSound(t, lines(source)).Model)); got != want {
			t.Errorf("%s: got %s", source, got)
		}
	}
}

func TestJoinsDoNotCountAsValuesOfGeneralPoints(t *testing.T) {
	for _, value := range []string{"", " = 2"} {
		m := buildSound(t, lines("extrude a by (0, 1), b by (1, 0) {|point A, B|distance A B"+value+"|}")).Model
		if len(m.Constraints) != 12 || !m.Geometries[7].General {
			t.Errorf("got %q", describeAll(m))
		}
	}
}
