package diagnostics_test

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

const (
	triangleLines = "point A = (0, 0); point B = (4, 0); point C = (1, 2); distance A B; distance B C; distance A C;"
	prismLines    = "extrude up by (2, 3) {;" + triangleLines + "};"
	squareLines   = "point A = (1, 1); point B = (-1, 1); point C = (-1, -1); point D = (1, -1);" +
		"distance A B; distance B C; distance C D; distance D A;"
)

// oneALine breaks a file at its semicolons, or reads the reference model of that name.
func oneALine(source string) string {
	if text, err := os.ReadFile("../analysis/testdata/models/" + source + ".rig"); err == nil {
		return string(text)
	}
	return strings.ReplaceAll(strings.ReplaceAll(source, "; ", ";"), ";", "\n")
}

// onlyFinding gives the marked text and the message of a rule's one finding, or nothing.
func onlyFinding(t *testing.T, code, source string) string {
	t.Helper()
	result := check(t, oneALine(source))
	var texts []string
	for _, f := range result.Findings {
		if f.Code == code {
			texts = append(texts, result.File.Text(f.Span)+": "+f.Message)
		}
	}
	return strings.Join(texts, "\n")
}

func TestSymmetryCount(t *testing.T) {
	written := triangleLines + "point D = (2, 3); point E = (6, 3); point F = (3, 5);" +
		"distance D E; distance E F; distance D F; distance A D; distance B E; distance C F"
	for source, want := range map[string]string{
		prismLines: "up by (2, 3): extrusion symmetry Z2 along up proves 1 flex that the plain count hides: " +
			"it counts +1 where the copies move alike and 0 where opposite",
		written: "distance A D: extrusion symmetry Z2 along A-D proves 1 flex that the plain count hides: " +
			"it counts +1 where the copies move alike and 0 where opposite",
		"fourbar-square": "distance P1 P2: symmetry C4v proves 1 flex that the plain count hides: it counts B1 - B2",
		oneALine("fourbar-rhombus") + "point Free = (0, 0)": "distance P1 P2: symmetry C2v proves 3 flexes where the plain count shows 2: " +
			"it counts A1 + B1 + B2 - A2",
		prismLines + "expect flexes 1":      "",
		prismLines + "drop distance C C.up": "", // the plain count shows that flex
		"prism-4d":                          "", // the count's motions are the same flexes, and rotations
		"cube-floppy":                       "",
		"fourbar-rhombus-braced":            "",
	} {
		if got := onlyFinding(t, "symmetry-count", source); got != want {
			t.Errorf("%s\ngives %q\n want %q", source, got, want)
		}
	}
}

func TestExpectSymmetry(t *testing.T) {
	for source, want := range map[string]string{
		squareLines + "expect symmetry C4v":                             "",
		squareLines + "expect symmetry c2":                              "",
		"point A = (0, 0, 0); point B = (1, 2, 3); expect symmetry D7d": "",
		squareLines + "distance A C; expect symmetry C4":                "the model has C2v: a turn of 90° takes distance A C to B D, where no `distance` matches it",
		squareLines + "point E = (0, 3); expect symmetry C2":            "the model has Cs: a turn of 180° takes E to (0, -3), which is 2.2 from the nearest point",
		squareLines + "line L through A C; expect symmetry C4":          "takes L to where no line matches it",
		squareLines + "expect symmetry D4":                              "the groups of the plane are Cn, Cs and Cnv",
		squareLines + "expect symmetry Cinfv":                           "the model has C4v",
		triangleLines + "expect symmetry C3":                            "the model has no symmetry: a turn of 120°",
		"dim 4; point A, B; expect symmetry C2":                         "only in 2 and 3 dimensions",
		"cone 3; point A = (1, 0); expect symmetry C3":                  "has no point group",
	} {
		if got := onlyFinding(t, "expectation", source); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s\ngives %q\n want %q", source, got, want)
		}
	}
}

func TestSymmetryKeysOfTheReport(t *testing.T) {
	for _, test := range []struct{ source, key, want string }{
		{"cube-floppy", "pointGroup", `{"name":"Oh","order":48,"count":[],` +
			`"flexes":[{"irrep":"T2g","degree":3,"copies":1}],"stresses":[{"irrep":"T2g","degree":3,"copies":1}]}`},
		{"point-line", "extrusion", `{"directions":["up"],"pinned":["Side","Side.right"],"normalsOnly":["Side.right"],"net":{"0":1,"1":-2},` +
			`"blocks":{"0":{"rank":5,"motions":1,"stresses":0},"1":{"rank":6,"motions":0,"stresses":2}}}`},
		{prismLines + "fix A", "extrusion", ""},
		{"prism-4d", "pointGroup", ""},
		{"lattice-rigid", "pointGroup", ""},
	} {
		report, err := check(t, oneALine(test.source)).Report(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var keys map[string]json.RawMessage
		if data, err := json.Marshal(report); err != nil || json.Unmarshal(data, &keys) != nil || string(keys[test.key]) != test.want {
			t.Errorf("%s: %s is %s (%v), want %s", test.source, test.key, keys[test.key], err, test.want)
		}
	}
}

func TestDescribeExtrusion(t *testing.T) {
	for _, test := range []struct {
		source string
		index  int
		want   string
	}{
		{"point-line", 0, "+1 where the copies move alike and -2 where opposite. The count holds Side still, and Side.right from tilting. " +
			"It proves 1 flex and 2 redundant equations."},
		{"point-line", 1, "leaves out right: it does not lie in Side, which is pinned."},
		{"cube-extruded", 1, "leaves out y: it lies in Left, which carries points"},
		{"twofold-pinned", 1, "has no counterpart on the other side."},
		{prismLines + "point X = (9, 9)", 0, "X lies outside the block"},
		{prismLines + "distance A B.up; distance B A.up", 0, "distance A B.up (line 9) crosses"},
		{"extrude up by (0, 0, 1) {; point P = (1, 2, 0); line L at (0, 0, 0) along (0, 0, 1); distance P L; }", 0, "it says nothing of redundancy"},
	} {
		if got := strings.Join(check(t, oneALine(test.source)).DescribeExtrusion(t.Context(), test.index), " "); !strings.Contains(got, test.want) {
			t.Errorf("%s\ngives %q\n want %q", test.source, got, test.want)
		}
	}
}

func TestDescribeOrbit(t *testing.T) {
	for _, test := range []struct {
		source     string
		constraint int
		want       []string
	}{
		{"fourbar-square", 0, []string{"The model's symmetry C4v takes it to distance P2 P3 (line 7), P3 P4 (8) and P4 P1 (9). " +
			"Its own symmetry is Cs. In the count, this orbit takes away A1 + B2 + E."}},
		{"fourbar-square", 8, []string{"The model's symmetry C4v takes it to itself. In the count, this orbit takes away B2."}},
		{prismLines, 0, []string{"Extrusion symmetry along up takes it to distance A.up B.up (line 5)."}},
		{prismLines, 6, []string{"Extrusion symmetry along up takes it to itself. It only stops motions in which the copies move opposite."}},
		{triangleLines, 0, nil},
		{"sketch-conflict", 0, nil},
	} {
		if got := check(t, oneALine(test.source)).DescribeOrbit(t.Context(), test.constraint); !slices.Equal(got, test.want) {
			t.Errorf("%s\ngives %q\n want %q", test.source, got, test.want)
		}
	}
}
