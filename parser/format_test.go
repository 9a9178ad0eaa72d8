package parser_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"riglint/parser"
)

const untidy = "\n\n#A wedge.  \nDIM 3\n\n\n\tPARAM   H=-2*SQRT( 3 )^ - 1+ +1e−3\nExtrude Up BY(0,0,−1),b by -H*v{#why\n\n" +
	"for i IN -1 .. n-1{\npoint P [ i,1 ]=( .5,1. ) \n# last\n\n}\nfor in in 1. ..2{\n}\n}\n" +
	"Point :distance\u00a0Point P[1] . Up @ -1=Point-1\nfix In,At IN X Z\nline L at - A along( 1,0 )\nexpect SYMMETRY C2v"

const tidy = `#A wedge.
dim 3

param H = -2 * sqrt(3)^-1 + +1e-3
extrude Up by (0, 0, -1), b by -H * v { #why
  for i in -1..n - 1 {
    point P[i, 1] = (.5, 1.)
    # last
  }
  for in in 1..2 {
  }
}
Point: distance Point P[1].Up@-1 = Point - 1
fix In, At in x z
line L at -A along (1, 0)
expect symmetry C2v
`

func TestFormatGivesTheStyleInTheFilesOwnEncoding(t *testing.T) {
	want := savedForms(tidy)
	for name, src := range savedForms(untidy) {
		if got, err := parser.Format(src); err != nil || !bytes.Equal(got, want[name]) {
			t.Errorf("%s: got %v and\n%s", name, err, got)
		}
	}
}

func TestFormatLeavesTheReferenceModelsAlone(t *testing.T) {
	paths, _ := filepath.Glob("../analysis/testdata/models/*.rig")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := parser.Format(src); err != nil || !bytes.Equal(got, src) {
			t.Errorf("%s: got %v and\n%s", path, err, got)
		}
	}
}

func TestFormatRefusesABrokenFile(t *testing.T) {
	out, err := parser.Format([]byte("point A\npoint\n"))
	if problem, ok := errors.AsType[*parser.Problem](err); out != nil || !ok || problem.Span.Line != 1 {
		t.Errorf("got %q, %v", out, err)
	}
}
