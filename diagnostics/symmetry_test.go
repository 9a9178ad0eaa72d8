package diagnostics_test

import (
	"strings"
	"testing"

	"riglint/internal/checktest"
)

const (
	squareLines = "point A = (1, 1); point B = (-1, 1); point C = (-1, -1); point D = (1, -1);" +
		"distance A B; distance B C; distance C D; distance D A;"
)

// onlyFinding gives the marked text and the message of a rule's one finding, or nothing.
func onlyFinding(t *testing.T, code, source string) string {
	t.Helper()
	result := checktest.Check(t, checktest.OneALine(source))
	var texts []string
	for _, f := range result.Findings {
		if f.Code == code {
			texts = append(texts, result.File.Text(f.Span)+": "+f.Message)
		}
	}
	return strings.Join(texts, "\n")
}

func TestSymmetryCount(t *testing.T) {
	written := checktest.TriangleLines + "point D = (2, 3); point E = (6, 3); point F = (3, 5);" +
		"distance D E; distance E F; distance D F; distance A D; distance B E; distance C F"
	for source, want := range map[string]string{
		checktest.PrismLines: "up by (2, 3): extrusion symmetry Z2 along up proves 1 flex that the plain count hides: " +
			"it counts +1 where the copies move alike and 0 where opposite",
		written: "distance A D: extrusion symmetry Z2 along A-D proves 1 flex that the plain count hides: " +
			"it counts +1 where the copies move alike and 0 where opposite",
		"fourbar-square": "distance P1 P2: symmetry C4v proves 1 flex that the plain count hides: it counts B1 - B2",
		checktest.OneALine("fourbar-rhombus") + "point Free = (0, 0)": "distance P1 P2: symmetry C2v proves 3 flexes where the plain count shows 2: " +
			"it counts A1 + B1 + B2 - A2",
		checktest.PrismLines + "expect flexes 1":      "",
		checktest.PrismLines + "drop distance C C.up": "", // the plain count shows that flex
		"prism-4d":               "", // the count's motions are the same flexes, and rotations
		"cube-floppy":            "",
		"fourbar-rhombus-braced": "",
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
		checktest.TriangleLines + "expect symmetry C3":                  "the model has no symmetry: a turn of 120°",
		"dim 4; point A, B; expect symmetry C2":                         "only in 2 and 3 dimensions",
		"cone 3; point A = (1, 0); expect symmetry C3":                  "has no point group",
	} {
		if got := onlyFinding(t, "expectation", source); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s\ngives %q\n want %q", source, got, want)
		}
	}
}
