package motion_test

import (
	"fmt"
	"strings"
	"testing"

	"riglint/internal/model"
)

// threefold is a ring of six links, whose hinges lie in three mirrors. It takes the place and axis of the two in one sector.
func threefold(even, odd string) string {
	return fmt.Sprintf(`dim 3; for i in 0..5 {; body L[i]; }
		for i in 0..2 {; param a = 120 * i; param b = a + 60; hinge L[2*i] L[2*i+1] %s; hinge L[2*i+1] L[(2*i+2)%%6] %s; };`, even, odd)
}

func TestSymmetryProvesTheMotionOfOverconstrainedLinkages(t *testing.T) {
	const (
		bennett = `dim 3; body A, B, C, D
			hinge A B at (3, 0, 1) along (2, 0, -3); hinge B C at (0, 2, -1) along (0, 1, 1)
			hinge D C at (-5, 0, -2) along (2, 0, 3); hinge D A at (0, -2, -1) along (0, -1, 1);`
		sarrus = `dim 3; body A, Top, P, Q, R, S
			hinge A P at (2, 0, 0) along (0, 1, 0); hinge P Q at (3, 1, 1) along (0, 1, 0); hinge Q Top at (2, 0, 2) along (0, -1, 0)
			hinge A R at (0, 2, 0) along (1, 0, 0); hinge S R at (0, 3, 1) along (1, 0, 0); hinge S Top at (5, 2, 2) along (1, 0, 0);`
		fourBar = `dim 3; body A, B, C, D
			hinge A B at (0, 0, 0) along (0, 0, 1); hinge B C at (1, 2, 1) along (0, 0, 1)
			hinge C D at (4, 3, 2) along (0, 0, -1); hinge D A at (5, 0, 0) along (0, 0, 1);`
		lineSymmetric = `dim 3; body A, B, C, D, E, F
			hinge A B at (3, 0, 1) along (1, 2, 3); hinge B C at (2, 2, -1) along (0, 1, 2); hinge C D at (-1, 3, 0) along (3, 1, -1)
			hinge D E at (-3, 0, 1) along (-1, -2, 3); hinge F E at (-2, -2, -1) along (0, -1, 2); hinge F A at (1, -3, 0) along (3, 1, 1);`
	)
	bricard := threefold("at (2*cos(a), 2*sin(a), 0.5) along (cos(a), sin(a), 2)", "at (3*cos(b), 3*sin(b), -0.5) along (cos(b), sin(b), -0.7)")
	kaleidocycle := threefold("at (cos(a), sin(a), 0) along (cos(a), sin(a), 0)", "at (2*cos(b), 2*sin(b), 0) along (0, 0, 1)")
	for _, test := range []struct{ name, source, frame, group string }{
		{"Bennett's rhombus", bennett, "A", "C2v"},
		{"Sarrus", sarrus, "A", "C2v"},
		{"four-bar", fourBar, "A", "Cs"},
		{"Bricard's line-symmetric", lineSymmetric, "A", "C2"},
		{"Bricard's threefold", bricard, "L[0]", "C3v"},
		{"kaleidocycle", kaleidocycle, "L[0]", "D3h"},
	} {
		t.Run(test.name, func(t *testing.T) {
			source := strings.ReplaceAll(test.source, ";", "\n")
			group, err := factsOf(t, source).PointGroup(t.Context())
			if err != nil || group.Name != test.group || group.ProvenFlexes() != 1 {
				t.Errorf("the group is %s and proves %d flexes, %v", group.Name, group.ProvenFlexes(), err)
			}
			for _, support := range []string{"", "fix " + test.frame} {
				if f := factsOf(t, source+support); f.Motion != model.Finite || f.MotionProof.IsEvidence() {
					t.Errorf("with %q it is %s by %s", support, f.Motion, f.MotionProof)
				}
			}
		})
	}
}

// Each has a flex and a stress that both keep its mirror.
func TestASymmetricStressMayBlockASymmetricFlexOfBodies(t *testing.T) {
	for _, source := range []string{
		"body G, L, R; hinge G L at (-1, 0); hinge L R at (0, 0); hinge R G at (1, 0)",
		`dim 3; body G, L, R; fix G
			hinge G L at (-1, 0, 0) along (0, 0, 1); hinge L R at (0, 0, 0) along (0, 0, 1); hinge R G at (1, 0, 0) along (0, 0, 1)`,
	} {
		if f := factsOf(t, strings.ReplaceAll(source, ";", "\n")); f.Motion != model.Shaky {
			t.Errorf("%s by %s:\n%s", f.Motion, f.MotionProof, source)
		}
	}
}
