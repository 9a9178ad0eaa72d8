package fix_test

import (
	"strings"
	"testing"

	"riglint/internal/checktest"
)

func TestTaut(t *testing.T) {
	const knot = "point A = (0, 0)\npoint M = (3, -4)\npoint B = (6, 0)\nfix A, B\n"
	const prism = "for i in 0..2 {\npoint F[i] = (cos(120 * i), sin(120 * i), 0)\npoint H[i] = (cos(120 * i + 10), sin(120 * i + 10), 2)\n}\n" +
		"for i in 0..2 {\nparam n = (i + 1) % 3\ncable F[i] F[n]\ncable H[i] H[n]\ncable F[i] H[i]\nstrut F[i] H[n]\n}\n"
	for _, test := range []struct {
		name, source string
		// has is part of the new file, note part of the notes, and summary the start of its verdict.
		has, note, summary string
	}{
		{"plain", knot + "cable A M\ncable M B = 5\n", "(3, 0)\npoint B = (6, 0)\nfix A, B\ncable A M = 3\ncable M B = 3\n", "shortened 2 cables by 40%", "1 flex (shaky)"},
		{"an expression", knot + "param l = 5\ncable A M = l\ncable M B = l\n", "cable M B = 0.6 * (l)", "40%", "1 flex (shaky)"},
		{"a loop", prism, "strut F[i] H[n]\n", "shortened 9 cables", "1 flex (shaky), 1 redundant, D3"},
		{"struts", knot + "distance A M\nstrut M B\n", "(-5, 0)", "lengthened strut M B", "1 flex (shaky)"},
		{"nothing stops it", "point A = (0, 0)\npoint B = (1, 0)\ncable A B\n", "", "nothing stops", ""},
		{"stressed already", "point A = (0, 0)\npoint B = (1, 0)\ncable A B\nstrut A B\n", "", "stressed already", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			taut, err := checktest.Check(t, test.source).Taut(t.Context())
			source, notes := string(taut.Source), strings.Join(taut.Notes, "\n")
			if err != nil || !strings.Contains(source, test.has) || !strings.Contains(notes, test.note) || (source == "") != (test.has == "") {
				t.Fatalf("got %q with notes %q: %v", source, notes, err)
			}
			if summary := checktest.Check(t, source).Summary(t.Context()); !strings.HasPrefix(summary, test.summary) || strings.Contains(summary, "slack") {
				t.Errorf("%s in\n%s", summary, source)
			}
		})
	}
}
