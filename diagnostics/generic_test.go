package diagnostics_test

import (
	"slices"
	"strings"
	"testing"

	"riglint/internal/checktest"
)

const (
	// sixCycle with its three long diagonals is K3,3.
	sixCycle = "for i in 0..5 {\npoint P[i]\n}\nfor i in 0..5 {\ndistance P[i] P[(i + 1) % 6]\n}\n"
	k33      = sixCycle + "distance P[0] P[3]\ndistance P[1] P[4]\ndistance P[2] P[5]\n"
)

func TestExpectUniqueAndBoundedPointAtTheCause(t *testing.T) {
	for _, c := range []struct {
		source, message string
		related         []string
	}{
		{checktest.TwoTriangles + "distance C D\nexpect unique", "", nil},
		{checktest.TwoTriangles + "expect unique", "D can flip across A and B", []string{"A", "B", "D"}},
		{k33 + "point Q\ndistance Q P[0]\nexpect unique", "can move whatever the dimensions", []string{"Q"}},
		{checktest.TwoTriangles + "distance C D\npoint E, F\ndistance E F\ndistance E A\ndistance E B\ndistance F C\nexpect unique", "F can flip across C and E", []string{"C", "E", "F"}},
		{k33 + "expect unique", "removing any one of distance P[0] P[1]", slices.Concat(slices.Repeat([]string{"distance P[i] P[(i + 1) % 6]"}, 6), []string{"distance P[0] P[3]", "distance P[1] P[4]", "distance P[2] P[5]"})},
		{checktest.DirectedK3 + "expect unique\nexpect bounded", "", nil},
		{checktest.DirectedK3 + "distance B C\nexpect unique", "undecided whether the model is unique: it meets the necessary conditions", nil},
		{checktest.CornerAngle + "expect unique", "undecided", nil},
		{checktest.CornerAngle + "expect bounded", "undecided", nil},
		{sixCycle + "angle P[0] P[1] P[2]\nline L through P[0] P[3]\nexpect bounded", "", nil},
		{sixCycle + "line L at (0, 0) along (1, 0)\nexpect bounded", "undecided", nil},
		{sixCycle + "point Q, R\ndistance Q R\nexpect bounded", "Q and R can go arbitrarily far from P[0]", []string{"Q"}},
		{"cone 3\npoint A\ndistance A A@1\nexpect bounded", "undecided", nil},
	} {
		var message string
		var related []string
		for _, finding := range only(t, "expectation", c.source, 0) {
			message += finding.Message
			for _, place := range finding.Related {
				related = append(related, strings.Split(c.source, "\n")[place.Span.Line][place.Span.Start:place.Span.End])
			}
		}
		if (message == "") != (c.message == "") || !strings.Contains(message, c.message) || !slices.Equal(related, c.related) {
			t.Errorf("got %q at %q for\n%s", message, related, c.source)
		}
	}
}
