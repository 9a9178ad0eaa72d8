package fix_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
)

// repaired repairs until nothing changes.
func repaired(t *testing.T, source string) (result *diagnostics.Result, text string, rounds int) {
	t.Helper()
	for text = source; ; rounds++ {
		result = checktest.Check(t, text)
		repair, err := result.Repair(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if repair.Changed == 0 {
			return result, text, rounds
		}
		text = string(repair.Source)
	}
}

func checkRepairKeepsMotions(t *testing.T, source string) {
	before := checktest.Check(t, source)
	after, text, _ := repaired(t, source)
	was, is := before.Facts, after.Facts
	if after.Broken() != before.Broken() || is.Solved != was.Solved || is.Flexes != was.Flexes || is.RigidMotions != was.RigidMotions ||
		is.Motion != was.Motion || checktest.CountOf(after, "expectation") > checktest.CountOf(before, "expectation") {
		t.Errorf("from %q to %q:\n%s\n%s", before.Summary(t.Context()), after.Summary(t.Context()), source, text)
	}
}

func TestRepairKeepsMotions(t *testing.T) {
	checktest.EachFile(t, checkRepairKeepsMotions, checktest.MarkedModels, checktest.ReferenceModels)
}

// Bars on a small grid are often in line or parallel, which is where deleting goes wrong.
func TestRepairKeepsMotionsOnGrids(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var source strings.Builder
		points := 4 + random.IntN(3)
		for i, cell := range random.Perm(9)[:points] {
			fmt.Fprintf(&source, "point P%d = (%d, %d)\n", i, cell/3, cell%3)
		}
		for range 2 * points {
			ends := random.Perm(points)
			fmt.Fprintf(&source, "distance P%d P%d\n", ends[0], ends[1])
		}
		checkRepairKeepsMotions(t, source.String())
	}
}

func TestRepairLeavesWhatIsNeededOrMeant(t *testing.T) {
	const k4 = "point A, B, C, D\ndistance A B\ndistance A C\ndistance A D\ndistance B C\ndistance B D\ndistance C D\n"
	for name, source := range map[string]string{
		"taut":       "point A = (0, 0)\npoint B = (2, 0)\npoint P = (1, 0)\nfix A, B\ndistance A P\ndistance B P\n",
		"second pin": checktest.Bar + "fix A, B\n",
		"ignored":    checktest.Bar + "distance A B # riglint: ignore redundant\n",
		"expected":   k4 + "expect redundant 1\n",
		"ambiguous":  k4 + "distance A B\nexpect redundant 1\n",
		"unique":     k4 + "expect unique\n",
		"broken":     k4 + "distance A\n",
	} {
		result, text, _ := repaired(t, source)
		if text != source {
			t.Errorf("%s became:\n%s", name, text)
		}
		if slices.ContainsFunc(checktest.AllFixes(t, result), func(fix diagnostics.Fix) bool { return fix.Safe }) {
			t.Errorf("%s has a safe fix", name)
		}
	}
}

func TestRepairFindsTheOneDeletionThatWouldBreakTheFile(t *testing.T) {
	const needed = `line L at (0, 0) along (1, 0)
line M at (0, 2) along (1, 0)
line N at (0, 0) along (0, 1)
perpendicular L N
perpendicular M N
parallel L M
distance L M = 2
`
	if _, text, _ := repaired(t, needed+strings.Repeat("perpendicular M N\n", 9)); text != needed {
		t.Errorf("got:\n%s", text)
	}
}

func TestRepairTakesOneRoundForThousands(t *testing.T) {
	const points = 700
	spare := fmt.Sprintf("for i in 5..%d {\n  distance P[i - 3] P[i]\n}\n", points)
	for i := 5; i <= points; i++ {
		spare += fmt.Sprintf("distance P[%d] P[%d]\ndistance P[%d] P[%[2]d]\n", i-4, i, i-1)
	}
	result, _, rounds := repaired(t, checktest.Strip(points)+spare)
	if facts := result.Facts; rounds != 1 || facts.Redundant != 0 || facts.Flexes != 0 {
		t.Errorf("%d rounds leave %s", rounds, result.Summary(t.Context()))
	}
}
