package fix_test

import (
	"strings"
	"testing"

	"riglint/internal/checktest"
)

const (
	lever = "body G\nbody A {\n  point T = (2, 0)\n  line L at (2, 0) along (3, 0)\n}\nfix G\na: hinge G A at (0, 0)\n"
	gears = "body G, A\nbody B {\n  point T = (5, 0)\n}\nfix G\na: hinge G A at (0, 0)\nb: hinge G B at (3, 0)\n"
	arm   = "body G, A, B\nfix G\na: hinge G A at (0, 0, 0) along (0, 0, 1)\n"
)

func TestSolveMovesAllOfABodyOrNothing(t *testing.T) {
	for _, test := range []struct {
		name, source string
		// changes holds each text and then its replacement, and note is part of the notes.
		changes []string
		note    string
	}{
		{name: "a line keeps its sense", source: lever + "travel a = 180\n",
			changes: []string{"(2, 0)", "(-2, 0)", "(3, 0)", "(-3, 0)", "= 180", "= 0"}},
		{name: "a whole turn", source: lever + "travel a = -720\n", changes: []string{"= -720", "= 0"}},
		{name: "held as drawn", source: lever + "travel a\n"},
		{name: "a gear", source: gears + "travel b = -travel(a) / 2\ntravel a = 540\n", changes: []string{"(5, 0)", "(3, 2)", "= 540", "= 0"}},
		{name: "places and axes", source: arm + "universal A B at (2, 0, 1) along (2, 0, 0), (0, 0, 1)\nweld A B\ntravel a = 90\n",
			changes: []string{"(2, 0, 1) along (2, 0, 0)", "(0, 2, 1) along (0, 2, 0)", "= 90", "= 0"}},
		{name: "a place that follows a point", source: strings.Replace(lever, "body G", "body G, B", 1) + "b: hinge A B at T\ntravel a = 90\ntravel b\n",
			changes: []string{"(2, 0)", "(0, 2)", "(3, 0)", "(0, 3)", "= 90", "= 0"}},
		{name: "from afar", source: "body G {\n  point P = (0, 0)\n  point Q = (1, 0)\n}\nfix G\n" +
			"body A {\n  point R = (9000, 0)\n  point S = (8999.4, 0.8)\n}\ncoincident P R\ncoincident Q S\n",
			changes: []string{"(9000, 0)", "(0, 0)", "(8999.4, 0.8)", "(1, 0)"}},
		{name: "a computed point", source: strings.Replace(lever, "T = (2, 0)", "T = (1 + 1, 0)", 1) + "travel a = 90\n", note: "T (line 3) would not follow"},
		{name: "a computed axis", source: arm + "slider A B along (cos(30), sin(30), 0)\ntravel a = 90\n", note: "slider A B (line 4) would not follow"},
		{name: "a joint in a loop", source: arm + "for i in 1..1 {\n  ball A B at (1, 0, 0)\n}\ntravel a = 90\n", note: "ball A B (line 5) would not follow"},
		{name: "a computed travel", source: lever + "param t = 90\ntravel a = t\n", note: "travel a (line 9) counts from the drawing"},
		{name: "a gear with an offset", source: gears + "travel b = travel(a) + 10\ntravel a = 30\n", note: "formula of travel b (line 8)"},
		{name: "a cam", source: gears + "travel b = travel(a)^2 / 100\ntravel a = 30\n", note: "formula of travel b (line 8)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			solved, err := checktest.Check(t, test.source).Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			want := ""
			if test.changes != nil {
				want = strings.NewReplacer(test.changes...).Replace(test.source)
			}
			if notes := strings.Join(solved.Notes, "\n"); string(solved.Source) != want || !strings.Contains(notes, test.note) || (notes == "") != (test.note == "") {
				t.Errorf("got %q with notes %q", solved.Source, notes)
			}
		})
	}
}

// Bennett's linkage moves only while its axes are just so, and the digits must keep that.
func TestASolvedLinkageStillMoves(t *testing.T) {
	const bennett = "body A, B, C, D\nfix A\nj: hinge A B at (3, 0, 1) along (2, 0, -3)\nhinge B C at (0, 2, -1) along (0, 1, 1)\n" +
		"hinge C D at (-3, 0, 1) along (2, 0, 3)\nhinge D A at (0, -2, -1) along (0, 1, -1)\n"
	for _, degrees := range []string{"10", "100", "-170", "250"} {
		solved, err := checktest.Check(t, bennett+"travel j = "+degrees+"\n").Solve(t.Context())
		if err != nil || solved.Changed != 3 {
			t.Fatalf("%s degrees: %+v, %v", degrees, solved, err)
		}
		again, err := checktest.Check(t, string(solved.Source)).Solve(t.Context())
		released := checktest.Check(t, strings.Replace(string(solved.Source), "travel j = 0\n", "", 1))
		if err != nil || again.Changed > 0 || released.Facts.Flexes != 1 || released.Facts.Motion != "finite" {
			t.Errorf("%d more changes, %d flexes, %s\n%s", again.Changed, released.Facts.Flexes, released.Facts.Motion, solved.Source)
		}
	}
}

func TestATravelIsOfferedToStopAMechanism(t *testing.T) {
	const linkage = "body G, A, B, C\nfix G\nhinge G A at (0, 0)\nhinge A B at (0, 1)\nhinge B C at (3, 3)\n"
	for source, want := range map[string]string{
		linkage + "hinge G C at (4, 0)\n":                                                      "travel input",
		linkage + "rocker: hinge G C at (4, 0)\n":                                              "travel rocker",
		linkage + "input: hinge G C at (4, 0)\nbody D\nweld G D\n":                             "travel input",
		gears + "travel b = travel(a) + 30\n":                                                  "travel a = -",
		"body G, A\ninput: fix G\nslider G A along (1, 2, 3)\n":                                "travel input2",
		strings.Replace(linkage, "(0, 1)", "(1, 1)", 1) + "at_rest: hinge G C at (4, 0)\n":     "travel input",
		"body G, A\nscrew G A at (0, 0, 0) along (0, 0, 1) pitch 1e-3 # a fine one, unfixed\n": "travel input",
	} {
		result := checktest.Check(t, source)
		offered := false
		for _, finding := range result.Findings {
			if finding.Code != "flex" {
				continue
			}
			fix := result.Fixes(t.Context(), finding)[0]
			after := checktest.Check(t, string(result.Program.File.Apply(fix.Edits)))
			offered = strings.HasPrefix(fix.Title, "Add "+want) && after.Facts.Solved && after.Facts.Flexes == 0 && after.Facts.Redundant == 0
		}
		if !offered {
			t.Errorf("%q is not offered, or does not stop the motion\n%s", want, source)
		}
	}
}
