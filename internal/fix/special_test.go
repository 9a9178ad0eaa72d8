package fix_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/internal/fix"
)

var specials = flag.Int("specials", 200, "how many random special models to fix")

func supports(result *diagnostics.Result) (count int) {
	for _, c := range result.Program.Model.Constraints {
		if c.Fixes() {
			count++
		}
	}
	return count
}

// keepsSolutions reports whether the constraints that are left imply all that there were.
func keepsSolutions(before, after *diagnostics.Result) bool {
	return checktest.Implies(before.Program.Model, after.Program.Model.Constraints, before.Program.Model.Constraints)
}

// sortOf tells the fixes apart by what their titles promise.
func sortOf(offered diagnostics.Fix) string {
	sort := strings.Fields(offered.Title)[0]
	for _, sign := range []string{"instead", "together", fix.MayFree} {
		if strings.Contains(offered.Title, sign) {
			sort += " " + sign
		}
	}
	if offered.Safe {
		sort += " safely"
	}
	return sort
}

func TestFixesOnSpecialModels(t *testing.T) {
	seen := map[string]int{}
	for seed := range *specials {
		random := rand.New(rand.NewPCG(uint64(seed), 12))
		source := checktest.SpecialModel(random)
		before := checktest.Check(t, source)
		fixes := checktest.AllFixes(t, before)
		random.Shuffle(len(fixes), func(i, j int) { fixes[i], fixes[j] = fixes[j], fixes[i] })
		// Each fix costs an analysis, so one of each sort is tried.
		tried := map[string]bool{"Ignore": true}
		for _, offered := range fixes {
			sort := sortOf(offered)
			if tried[sort] {
				continue
			}
			tried[sort] = true
			seen[sort]++
			after := checktest.Check(t, string(before.File.Apply(offered.Edits)))
			relieves := strings.HasPrefix(sort, "Delete") || strings.HasPrefix(sort, "Change")
			if !keepsPromise(offered, before, after) || offered.Safe && supports(after) != supports(before) ||
				relieves && !strings.Contains(sort, fix.MayFree) && !keepsSolutions(before, after) {
				t.Errorf("seed %d: %s: from %q to %q in\n%s", seed, offered.Title, before.Summary(t.Context()), after.Summary(t.Context()), source)
			}
		}
		after, text, rounds := repaired(t, source)
		if rounds > 0 && (supports(after) != supports(before) || !keepsSolutions(before, after)) {
			t.Errorf("seed %d: repairing\n%s\ngives\n%s", seed, source, text)
		}
		checkPinsHaveRollers(t, before, source)
	}
	t.Log(seen)
	for _, sort := range []string{"Delete safely", "Delete instead", "Change", "Add", "Add together", "Record"} {
		if seen[sort] == 0 {
			t.Errorf("no fix of the sort %q was tried", sort)
		}
	}
}

func checkPinsHaveRollers(t *testing.T, result *diagnostics.Result, source string) {
	m := result.Program.Model
	for _, finding := range result.Findings {
		if finding.Code != "redundant" {
			continue
		}
		fixes := result.Fixes(t.Context(), finding)
		c := slices.IndexFunc(m.Constraints, func(c analysis.Constraint) bool { return c.Span == finding.Span })
		for _, member := range result.Facts.Circuits(c)[0] {
			pin := &m.Constraints[member.Constraint]
			title := "Change to a roller: " + m.Describe(member.Constraint) + " in "
			offered := slices.ContainsFunc(fixes, func(f diagnostics.Fix) bool { return strings.HasPrefix(f.Title, title) })
			if pin.Fixes() && pin.Axes == nil && !offered {
				t.Errorf("no %q for %s in\n%s", title, finding.Message, source)
			}
		}
	}
}

func TestRepairKeepsSupportsAndWhatIsOnlyFollowed(t *testing.T) {
	checktest.EachFile(t, func(t *testing.T, source string) {
		result, text, _ := repaired(t, source)
		if text != source || slices.ContainsFunc(checktest.AllFixes(t, result), func(f diagnostics.Fix) bool { return f.Safe }) {
			t.Errorf("it has a safe fix, or became:\n%s", text)
		}
	}, "analysis/testdata/trust/cranks-unequal.rig", "analysis/testdata/trust/supports-last.rig")
}

func TestRollerIsOfferedWhateverTheOrderAndSize(t *testing.T) {
	const points = "point A = (0, 0)\npoint B = (4, 0)\n"
	for _, test := range []struct{ source, roller string }{
		{points + "distance A B\nfix A, B\n", "fix B in y"},
		{points + "fix A, B\ndistance A B\n", "fix B in y"},
		{points + "fix B\ndistance A B\nfix A\n", "fix B in y"},
		{points + "fix A\nfix B in y x\ndistance A B\n", "fix B in y"},
		{points + "for i in 1..1 {\nfix A, B\n}\ndistance A B\n", "fix A in y"},
		{"point A, B\nfix A, B\ndistance A B\n", "fix B in x"},
		{"dim 4\npoint A = (0, 0, 0, 0)\npoint B = (1, 0, 0, 0)\nfix A, B\ndistance A B\n", "fix B in y z w"},
		{"point A = (0, 0, 0)\npoint B = (4, 0, 0)\npoint C = (1, 2, 0)\ndistance A C\ndistance B C\nfix A, B, C\n", "fix C in z"},
		{checktest.Strip(400) + "fix P[1], P[400]\n", "fix P[1] in y"},
	} {
		before := checktest.Check(t, test.source)
		fixes := checktest.AllFixes(t, before)
		i := slices.IndexFunc(fixes, func(f diagnostics.Fix) bool { return f.Title == "Change to a roller: "+test.roller })
		if i < 0 {
			t.Errorf("%s is not offered for\n%s", test.roller, test.source)
			continue
		}
		after := checktest.Check(t, string(before.File.Apply(fixes[i].Edits)))
		if !keepsPromise(fixes[i], before, after) || after.Facts.Redundant != 0 {
			t.Errorf("%s leaves %s of\n%s", test.roller, after.Summary(t.Context()), test.source)
		}
	}
}
