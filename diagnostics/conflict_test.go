package diagnostics_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/parser"
)

var sketches = flag.Int("sketches", 1, "multiplies the number of random sketches with a conflict")

// rate counts how often something holds that a local solver cannot promise every time.
type rate struct{ held, cases int }

func (r *rate) add(holds bool) {
	r.cases++
	if holds {
		r.held++
	}
}

func (r *rate) want(t *testing.T, what string, share float64, cases int) {
	t.Helper()
	t.Logf("%s: %d of %d", what, r.held, r.cases)
	if r.cases < cases || float64(r.held) < share*float64(r.cases) {
		t.Errorf("%s: want a share of %v in %d cases or more", what, share, cases)
	}
}

func isSolvable(t *testing.T, m *analysis.Model) bool {
	t.Helper()
	solvable, err := analysis.Solvable(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return solvable
}

// conflictCount analyses a model only if the quick answer is no.
func conflictCount(t *testing.T, m *analysis.Model) int {
	t.Helper()
	if isSolvable(t, m) {
		return 0
	}
	facts, err := analysis.Analyze(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return len(facts.Conflicts)
}

func built(t *testing.T, source string) *analysis.Model {
	t.Helper()
	program := analysis.Build(t.Context(), parser.Parse([]byte(source)))
	if len(program.Problems) > 0 {
		t.Fatalf("%+v in\n%s", program.Problems, source)
	}
	return program.Model
}

// cutOut is a model with only some of its constraints.
func cutOut(m *analysis.Model, constraints []int) *analysis.Model {
	part := *m
	part.Constraints = nil
	for _, c := range constraints {
		part.Constraints = append(part.Constraints, m.Constraints[c])
	}
	return &part
}

func conflictsIn(result *diagnostics.Result) []diagnostics.Finding {
	return slices.DeleteFunc(slices.Clone(result.Findings), func(f diagnostics.Finding) bool { return f.Code != "conflict" })
}

// advice tests what the findings of conflicts claim, by trying it.
type advice struct{ fixes, irreducible, failing rate }

// try returns the fixes of the first conflict, which are dear to make again.
func (a *advice) try(t *testing.T, result *diagnostics.Result) (first []diagnostics.Fix) {
	t.Helper()
	for k, finding := range conflictsIn(result) {
		fixes := result.Fixes(t.Context(), finding)
		if k == 0 {
			first = fixes
		}
		_, value, offers := strings.Cut(finding.Message, "a value of ")
		value, _, _ = strings.Cut(value, " would fit")
		if offers && !strings.HasSuffix(fixes[0].Title, " to "+value) {
			t.Errorf("%q has the first fix %q", finding.Message, fixes[0].Title)
		}
		for _, fix := range fixes {
			fewer := conflictCount(t, built(t, string(result.File.Apply(fix.Edits)))) < len(result.Facts.Conflicts)
			a.fixes.add(fewer)
		}
	}
	m := result.Program.Model
	for _, conflict := range result.Facts.Conflicts {
		a.failing.add(!isSolvable(t, cutOut(m, conflict.Constraints)))
		if !conflict.Irreducible {
			continue
		}
		holds := true
		for k := range conflict.Constraints {
			holds = holds && conflictCount(t, cutOut(m, slices.Delete(slices.Clone(conflict.Constraints), k, k+1))) == 0
		}
		a.irreducible.add(holds)
	}
	return first
}

func (a *advice) want(t *testing.T, cases int) {
	t.Helper()
	a.fixes.want(t, "a fix removes a conflict", 1, cases)
	a.irreducible.want(t, "a set can be met without any one member", 1, cases)
	a.failing.want(t, "a set fails by itself", 0.9, cases)
}

// names reports whether the headline and the first fix are both about a statement.
func names(finding diagnostics.Finding, fixes []diagnostics.Fix, statement string) bool {
	return strings.HasPrefix(finding.Message, statement+" ") && len(fixes) > 0 && strings.Contains(fixes[0].Title, statement+" ")
}

// isOnlyCure reports whether the sketch still fails without any one dimension but the kth.
func isOnlyCure(t *testing.T, s *planeSketch, k int) bool {
	for other := range s.dimensions {
		rest := *s
		rest.dimensions = slices.Delete(slices.Clone(s.dimensions), other, other+1)
		if other != k && isSolvable(t, built(t, rest.String())) {
			return false
		}
	}
	return true
}

func TestOneSlipIsOneFindingThatNamesIt(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(11, 1))
	var single, overall rate
	var claims advice
	for round := range 150 * *sketches {
		s := newPlaneSketch(rng, 4+rng.IntN(4), 1+rng.IntN(5))
		roughness := []float64{0, 0.05, 0.2}[round%3]
		s.roughen(rng, roughness)
		if len(s.misdrawn()) > 0 || !isSolvable(t, built(t, s.String())) {
			continue
		}
		k := rng.IntN(len(s.dimensions))
		slip := s.mistype(rng, k)
		result := checktest.Check(t, s.String())
		found := conflictsIn(result)
		if len(found) == 0 {
			continue
		}
		single.add(len(found) == 1)
		var fixes []diagnostics.Fix
		if round%2 == 0 {
			fixes = claims.try(t, result)
		} else {
			fixes = result.Fixes(t.Context(), found[0])
		}
		named := len(found) == 1 && names(found[0], fixes, slip)
		overall.add(named)
		if !named && (roughness == 0 || isOnlyCure(t, s, k)) {
			t.Errorf("the drawing or the values tell that %s is the slip, but got %q in\n%s", slip, found[0].Message, s)
		}
	}
	single.want(t, "one finding", 1, 100)
	overall.want(t, "named in all", 0.9, 100)
	claims.want(t, 50)
}

func TestTwoSlipsGetSoundAdvice(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(11, 2))
	var few rate
	var claims advice
	for range 6 * *sketches {
		s := newPlaneSketch(rng, 5+rng.IntN(3), 3+rng.IntN(3))
		s.roughen(rng, 0.05)
		if len(s.misdrawn()) > 0 {
			continue
		}
		for _, k := range rng.Perm(len(s.dimensions))[:2] {
			s.mistype(rng, k)
		}
		result := checktest.Check(t, s.String())
		few.add(len(conflictsIn(result)) <= 2)
		claims.try(t, result)
	}
	few.want(t, "at most two findings", 0.95, 4)
	claims.want(t, 4)
}

func TestADrawingOnTheWrongSideIsNamedAsTheCause(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(11, 3))
	var single, named, redrawn rate
	var claims advice
	// Each costs many searches, so the default is few.
	cases := 30 * *sketches
	for single.cases < cases {
		s := newPlaneSketch(rng, 3+rng.IntN(4), 1+rng.IntN(4))
		if rng.IntN(3) > 0 {
			s.roughen(rng, 0.6)
		} else {
			s.drawn[rng.IntN(len(s.drawn))] += complex(3*rng.NormFloat64(), 3*rng.NormFloat64())
		}
		if len(s.misdrawn()) == 0 {
			continue
		}
		result := checktest.Check(t, s.String())
		found := conflictsIn(result)
		if len(found) == 0 {
			continue
		}
		single.add(len(found) == 1)
		named.add(slices.ContainsFunc(s.misdrawn(), func(statement string) bool { return strings.HasPrefix(found[0].Message, statement+" is drawn ") }))
		fixes := claims.try(t, result)
		redrawn.add(len(fixes) > 0 && strings.HasPrefix(fixes[0].Title, "Redraw "))
	}
	single.want(t, "one finding", 0.9, cases)
	named.want(t, "the headline names a misdrawn constraint", 0.9, cases)
	redrawn.want(t, "the first fix redraws", 0.9, cases)
	claims.want(t, cases)
}

func TestRoughGridsAreSolved(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(11, 4))
	var solved rate
	for range 40 * *sketches {
		solved.add(conflictCount(t, built(t, roughGrid(rng, 6, 0.5))) == 0)
	}
	solved.want(t, "solved", 0.95, 40)
}

func TestKnownSlipsGetTheirAdvice(t *testing.T) {
	for name, want := range map[string]struct{ message, firstFix string }{
		"angle-past-right":   {"angle AB CA is drawn on the other side of 90°", "Redraw C "},
		"crank-too-long":     {"crank conflicts", "Set crank to 3"},
		"one-slip":           {"distance P2 P3 conflicts", "Set distance P2 P3 to 4.587036"},
		"conflict-reducible": {"distance P", "Set distance P"},
		"grid-rough":         {},
	} {
		t.Run(name, func(t *testing.T) {
			source, err := os.ReadFile("../analysis/testdata/trust/" + name + ".rig")
			if err != nil {
				t.Fatal(err)
			}
			result := checktest.Check(t, string(source))
			found := conflictsIn(result)
			if want.message == "" && len(found) == 0 {
				return
			}
			if len(found) != 1 || want.message == "" || !strings.HasPrefix(found[0].Message, want.message) {
				t.Fatalf("got %+v", found)
			}
			if title := result.Fixes(t.Context(), found[0])[0].Title; !strings.HasPrefix(title, want.firstFix) {
				t.Errorf("the first fix is %q", title)
			}
			var claims advice
			claims.try(t, result)
			claims.want(t, 1)
		})
	}
}

func TestTheSlipIsFoundInAwkwardFiles(t *testing.T) {
	const triangle = "point A = (0, 0); point B = (4, 0); point C = (0, 3);"
	for name, c := range map[string]struct{ source, message string }{
		"a drawing in other units": {
			triangle + "distance A B = 4300; distance A C = 3000; distance B C = 5000; angle B A C = 90", "distance A B conflicts|a value of 4000 ",
		},
		"a point on the wrong side of a line": {
			"line L at (0, 0) along (1, 0); point O = (0, 5); point P = (2.5, -0.3); fix L, O; distance P L = 2; distance O P = 4",
			"distance P L is drawn on the opposite side",
		},
		"a plane that leans past the upright": {
			"plane S at (0, 0, 0) normal (0, 0, 1); plane T at (0, 0, 0) normal (1, 0, -0.02); plane U at (0, 0, 0) normal (1, 0, 1);" +
				"line L at (0, 0, 0) along (0, 1, 0); on L S; on L T; on L U; angle S U = 45; angle T U = 42; angle S T = 87",
			"angle S T is drawn on the other side of 90°",
		},
		"a slip that an extrusion copies": {
			"extrude up by (0, 0, 2) {; point A = (0, 0, 0); point B = (4, 0, 0); point C = (0, 3, 0);" +
				"distance A B = 40; distance A C = 3; distance B C = 5;}", "distance A B conflicts",
		},
		"one value in a loop, between pins": {
			"for i in 0..6 {; point P[i] = (i, 0); fix P[i];}; for i in 1..6 {; distance P[i - 1] P[i] = 2;}", "distance P[0] P[1] conflicts|a value of 1 ",
		},
		"a wrong value that is also drawn short of 90": {
			"point A = (0, 0); point B = (4, 0); point C = (0.1, 5); line AB through A B; line BC through B C; line CA through C A;" +
				"angle AB BC = 50; angle BC CA = 38; angle AB CA = 80", "angle AB CA conflicts|other side of 90°",
		},
		"a fit of zero, which no distance may have": {
			"point A = (0, 0); point B = (0, 0); fix A, B; distance A B = 1", "distance A B conflicts",
		},
	} {
		t.Run(name, func(t *testing.T) {
			result := checktest.Check(t, strings.ReplaceAll(c.source, ";", "\n"))
			found := conflictsIn(result)
			if len(found) != 1 {
				t.Fatalf("got %+v", result.Findings)
			}
			for part := range strings.SplitSeq(c.message, "|") {
				if !strings.Contains(fullText(found[0]), part) {
					t.Errorf("%q lacks %q", fullText(found[0]), part)
				}
			}
			var claims advice
			claims.try(t, result)
			claims.fixes.want(t, "a fix removes a conflict", 1, 0)
		})
	}
}

func TestChanceSensesOfPointsWithoutCoordinatesAreNoConflict(t *testing.T) {
	source := "point A, B, C, D, E\n"
	for _, corner := range []string{"A B C", "B C D", "C D E", "D E A", "E A B"} {
		source += "angle " + corner + " = 108\n"
	}
	if count := conflictCount(t, built(t, source)); count > 0 {
		t.Errorf("%d conflicts in a pentagon", count)
	}
}

func TestAnIgnoreAtTheLastMemberSilencesAConflict(t *testing.T) {
	source := "point A = (0, 0)\npoint B = (4, 0)\ndistance A B = 9\ndistance A B = 4"
	if found := conflictsIn(checktest.Check(t, source)); len(found) != 1 || found[0].Span.Line != 2 {
		t.Errorf("got %+v", found)
	}
	if found := checktest.Check(t, source+" # riglint: ignore conflict").Findings; len(found) > 0 {
		t.Errorf("got %+v", found)
	}
}

func TestAWrongSideAndASlipAreToldApart(t *testing.T) {
	source, err := os.ReadFile("../analysis/testdata/trust/angle-past-right.rig")
	if err != nil {
		t.Fatal(err)
	}
	result := checktest.Check(t, string(source)+"distance A B = 7\n")
	found := conflictsIn(result)
	if len(found) != 2 || !strings.HasPrefix(found[0].Message, "angle AB CA is drawn") || !strings.HasSuffix(found[1].Message, "a value of 4 would fit") {
		t.Fatalf("got %+v", found)
	}
	var claims advice
	claims.try(t, result)
	claims.want(t, 2)
}
