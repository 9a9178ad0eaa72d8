package build_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"riglint/analysis/internal/build"
	"riglint/parser"
)

func TestALimitEndsTheBuild(t *testing.T) {
	var nested, directions []string
	for i := range 60 {
		nested = append(nested, fmt.Sprintf("for i%d in 1..9999 {", i))
		directions = append(directions, fmt.Sprintf("%s%d by (1, %[2]d)", strings.Repeat("e", 400), i))
	}
	for source, want := range map[string]string{
		"for i in 1..1e12 {|}":                                       "the loops make more",
		"for i in 1..1e300 {|}":                                      "the end of a loop of 1e+300 is beyond",
		strings.Join(nested, "|") + strings.Repeat("|}", 60):         "the loops make more",
		"for i in 1..1e6 {" + strings.Repeat("|", 1000) + "}":        "expanding the file takes more",
		"for i in 1..1e6 {|param a = 1e300 % 1e-300 + 5e-324|}":      "expanding the file takes more",
		"extrude " + strings.Join(directions, ", ") + " {|point A|}": "expanding the file takes more",
	} {
		p := buildText(t, lines(source))
		if len(p.Problems) != 1 || p.Problems[0].Code != "limit" || !strings.HasPrefix(p.Problems[0].Message, want) {
			t.Errorf("%.60s: got %.200v", source, p.Problems)
		}
		if len(p.Model.Geometries) > 0 {
			t.Errorf("%.60s leaves a model", source)
		}
	}
}

func TestACancelledBuildIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if p := build.Build(ctx, parser.Parse([]byte("point A"))); !p.Abandoned || len(p.Model.Geometries) > 0 {
		t.Errorf("got %+v", p)
	}
}
