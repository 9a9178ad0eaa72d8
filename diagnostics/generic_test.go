package diagnostics_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	twoTriangles = "point A, B, C, D\ndistance A B\ndistance B C\ndistance C A\ndistance D A\ndistance D B\n"
	directedK3   = "point A, B, C\ndirection A B\ndirection B C\ndirection C A\ndistance A B\n"
	cornerAngle  = "point A, B, C\ndistance A B\nangle A B C\nangle B A C\n"
	// sixCycle with its three long diagonals is K3,3.
	sixCycle = "for i in 0..5 {\npoint P[i]\n}\nfor i in 0..5 {\ndistance P[i] P[(i + 1) % 6]\n}\n"
	k33      = sixCycle + "distance P[0] P[3]\ndistance P[1] P[4]\ndistance P[2] P[5]\n"
)

func TestExpectUniqueAndBoundedPointAtTheCause(t *testing.T) {
	for _, c := range []struct {
		source, message string
		related         []string
	}{
		{twoTriangles + "distance C D\nexpect unique", "", nil},
		{twoTriangles + "expect unique", "D can flip across A and B", []string{"A", "B", "D"}},
		{k33 + "point Q\ndistance Q P[0]\nexpect unique", "can move whatever the dimensions", []string{"Q"}},
		{twoTriangles + "distance C D\npoint E, F\ndistance E F\ndistance E A\ndistance E B\ndistance F C\nexpect unique", "F can flip across C and E", []string{"C", "E", "F"}},
		{k33 + "expect unique", "removing any one of distance P[0] P[1]", slices.Concat(slices.Repeat([]string{"distance P[i] P[(i + 1) % 6]"}, 6), []string{"distance P[0] P[3]", "distance P[1] P[4]", "distance P[2] P[5]"})},
		{directedK3 + "expect unique\nexpect bounded", "", nil},
		{directedK3 + "distance B C\nexpect unique", "undecided whether the model is unique: it meets the necessary conditions", nil},
		{cornerAngle + "expect unique", "undecided", nil},
		{cornerAngle + "expect bounded", "undecided", nil},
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

func TestReportLeavesOutWhatItCannotSay(t *testing.T) {
	const straightChain = "for i in 0..2500 {\npoint P[i] = (i, 0)\n}\nfor i in 1..2500 {\ndistance P[i - 1] P[i]\n}\n"
	for source, want := range map[string]struct{ keys, undecided string }{
		twoTriangles:                        {"rigidParts genericRigidParts boundedParts unique constructible", ""},
		twoTriangles + "fix A":              {"rigidParts boundedParts", ""},
		directedK3 + "distance B C":         {"rigidParts genericRigidParts boundedParts", "unique"},
		cornerAngle:                         {"rigidParts", ""},
		"cone 3\npoint A\ndistance A A@1\n": {"rigidParts genericRigidParts", ""},
		straightChain:                       {"genericRigidParts boundedParts unique", "rigid"},
	} {
		report, err := check(t, source).Report(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var object map[string]any
		if data, _ := report.MarshalJSON(); json.Unmarshal(data, &object) != nil {
			t.Fatalf("not JSON: %s", data)
		}
		keys := slices.DeleteFunc(strings.Fields("rigidParts genericRigidParts boundedParts unique constructible"), func(key string) bool { return object[key] == nil })
		var undecided string
		for line := range strings.Lines(report.String()) {
			if label, _, found := strings.Cut(line, "undecided"); found {
				undecided += strings.TrimSpace(label)
			}
		}
		if diff := cmp.Diff([]string{want.keys, want.undecided}, []string{strings.Join(keys, " "), undecided}); diff != "" {
			t.Errorf("%s\n%s", source, diff)
		}
	}
}
