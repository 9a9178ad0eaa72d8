package diagnostics_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"riglint/internal/checktest"
)

// halfDisc is an arc that is drawn roughly as a semicircle of radius 5.
const halfDisc = "point O = (5.3, 0.7); point A = (10, 0); point B = (0, 0); arc C around O from A to B; "

func TestASemicircleIsRegularHoweverItsSizesAreHeld(t *testing.T) {
	const (
		other = "point K = (20, 0); circle D around K radius 4; fix K; "
		box   = "point P = (10.2, -3); point Q = (0.1, -3.1); segment S from P to Q; segment T from A to B; fix B; " +
			"horizontal S; horizontal T; vertical B Q; distance B Q = 3; length S = 10; "
	)
	for _, holds := range []string{
		"fix A, B in x; fix A, B in y; radius C = 5",
		"fix B; horizontal A B; distance A B in x = 10; diameter C = 10",
		"fix B; distance A B in x = 8; distance A B in y = 6; radius C = 5",
		box + "vertical A P; radius C = 5",
		box + "equal S T; radius C = 5",
		other + "fix A, B; radius D = 5; equal D C",
		other + "fix A, B; equal C D; diameter D = 10",
		other + "circle E around K radius 3; fix A, B; equal E C D; radius D = 5",
		"point U = (4.8, -0.3); arc D around U from B to A; fix A, B; radius C = 5; equal C D",
	} {
		result := checktest.Check(t, checktest.OneALine(halfDisc+holds+"; expect dof 0"))
		if len(result.Findings) > 0 {
			t.Errorf("%s: %s", holds, result.Findings[0].Message)
		} else if radius := result.Facts.Pose(3).Radius; math.Abs(radius-5) > 1e-6 {
			t.Errorf("%s: the radius is %v", holds, radius)
		}
	}
}

func TestAnArcOnAChordOfAnotherLengthKeepsItsRadius(t *testing.T) {
	for _, holds := range []string{
		"fix B; horizontal A B; distance A B in x = 9; radius C = 5",
		"point M = (12, 0); fix B; horizontal A B; distance B M in x = 8; distance M A in x = 2; radius C = 5",
		// The ends slide onto the fixed arc, and are then nearer than they are drawn.
		"point U = (2, -3); arc D around U from B to A; fix D; radius C = 5",
	} {
		result := checktest.Check(t, checktest.OneALine(halfDisc+holds))
		if result.Facts.Solved && math.Abs(result.Facts.Pose(3).Radius-5) > 1e-6 {
			t.Errorf("%s: the radius is %v", holds, result.Facts.Pose(3).Radius)
		}
	}
}

func TestTooSmallASemicircleIsOfferedItsOwnSize(t *testing.T) {
	for size, want := range map[string]string{
		"fix A, B; radius C = 4":                                 "5",
		"fix A, B; diameter C = 9.9":                             "10",
		"fix B; horizontal A B; radius C = 5; distance A B = 13": "10",
	} {
		findings := checktest.Check(t, checktest.OneALine(halfDisc+size)).Findings
		if len(findings) != 1 || !strings.HasSuffix(findings[0].Message, "a value of "+want+" would fit") {
			t.Errorf("%s gives %v", size, findings)
		}
	}
}

func TestLinesThatAreHeldInOneDirectionHaveADistance(t *testing.T) {
	const sides = "point A = (0, 0); point B = (8, 0); point C = (8, 5); point D = (0, 4.6); " +
		"segment S from A to B; segment T from C to D; distance S T = 3; "
	for holds, want := range map[string]bool{
		"horizontal S; horizontal T":                   true,
		"horizontal B A; direction T = (-2, 0)":        true,
		"fix S; horizontal T":                          true,
		"direction S = (9, 1); direction T = (-9, -1)": true,
		"horizontal S; direction T":                    false,
		"horizontal S; horizontal A C":                 false,
	} {
		result := checktest.Check(t, checktest.OneALine(sides+holds))
		if got := len(result.Program.Problems) == 0 && result.Facts.Solved; got != want {
			t.Errorf("%s is accepted: %v", holds, got)
		}
	}
}

func TestAFormulaThatFoldsAnAngleInSpaceGivesNoVerdict(t *testing.T) {
	const ruler = "point A = (0, 0, 0); point B = (1, 0, 0); fix A, B; "
	const flats = ruler + "line L at A along (1, 0.2, 0.1); line M at B along (1, 0, 0); plane H at A normal (1, 0, 0); "
	for source, folds := range map[string]bool{
		ruler + "point C = (2, 0.2, 0.1); angle A B C = 180 * distance(A, B)": true,
		flats + "angle L M = 10 * (distance(A, B) - 1)":                       true,
		flats + "angle L H = 90 * distance(A, B)":                             true,
		flats + "angle L H = 10 * (distance(A, B) - 1)":                       false,
		flats + "angle L M = 90 * distance(A, B)":                             false,
	} {
		codes := checktest.Codes(checktest.Check(t, checktest.OneALine(source)))
		if slices.Contains(codes, "conflict") != folds {
			t.Errorf("%s gives %v", source, codes)
		}
	}
}

func TestAConflictOnAFormulaSaysWhatTheOthersAllow(t *testing.T) {
	const source = "point A = (0, 0); point B = (10, 0); point C = (6, 8); fix A, B, C; distance A C = distance(A, B) / 2"
	finding := checktest.Check(t, checktest.OneALine(source)).Findings[0]
	if finding.Label != "without it this measures 10" || strings.Contains(strings.Join(finding.Notes, ""), "opposite side") {
		t.Errorf("got %q, %q", finding.Label, finding.Notes)
	}
}
