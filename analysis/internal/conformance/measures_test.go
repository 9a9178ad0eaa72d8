package conformance

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/internal/constraint"
	"riglint/parser"
)

// hasSize reports whether the value is one that a formula may give.
func (sp specimen) hasSize() bool {
	return !sp.periodic() && sp.form.Kind().Sense == constraint.Exactly && (sp.form.Value == constraint.Length || sp.form.Value == constraint.Angle)
}

// canResize is false for two arcs that share a point, between which no gap can open, and for a size within a body.
func (sp specimen) canResize() bool {
	return sp.hasSize() && !strings.HasPrefix(sp.first, "coincident") && !sp.holdsCarriedSize()
}

// call is the measure of what the specimen holds, or empty if there is none.
func (sp specimen) call(prefix string) string {
	if !sp.hasSize() || sp.form.Suffix != constraint.NoSuffix || constraint.MeasureNamed(sp.form.Keyword) == nil {
		return ""
	}
	return sp.form.Keyword + "(" + strings.Join(sp.names(prefix), ", ") + ")"
}

// ruler declares two points, U and V, that are 3 apart.
func (sp specimen) ruler() string {
	rest := strings.Repeat(", 1", sp.dim-1)
	return "point U = (1" + rest + ")\npoint V = (4" + rest + ")\n"
}

func (sp specimen) withValue(prefix, value string) string {
	return strings.TrimSuffix(sp.statement(sp.names(prefix)), "\n") + " = " + value + "\n"
}

// eachFormulaSpecimen gives each form with a size a formula, and puts each form that is a measure in one.
func eachFormulaSpecimen(t *testing.T, test func(t *testing.T, source string)) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		start := sp.settings() + sp.ruler() + sp.geometry("G", 1)
		if sp.hasSize() {
			test(t, start+sp.withValue("G", "distance(U, V)^2 / 7"))
			test(t, start+sp.withValue("G", "x(U) * y(V) + 1"))
		}
		if call := sp.call("G"); call != "" {
			test(t, start+"distance U V = 3 + sqrt(100 + "+call+")\n")
		}
	})
}

func TestFormulasOnEveryFormHaveExactDerivatives(t *testing.T) {
	eachFormulaSpecimen(t, func(t *testing.T, source string) {
		checkDerivatives(t, mustBuild(t, source))
		if got, err := parser.Format([]byte(source)); string(got) != source || err != nil {
			t.Errorf("formatted as\n%s", got)
		}
	})
}

func TestAMeasureReadsWhatItsConstraintHolds(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if sp.call("G") == "" || !sp.canResize() {
			return
		}
		start := sp.settings() + sp.ruler() + sp.geometry("G", 1)
		drawn := analyze(t, start+sp.statement(sp.names("G")))
		stated := 1.1 * drawn.Value(len(drawn.Model.Constraints) - 1).Solved[0]
		facts := analyze(t, start+sp.withValue("G", fmt.Sprint(stated))+"distance U V = 3 + "+sp.call("G")+" / 100\n")
		got := 100 * (facts.Value(len(facts.Model.Constraints) - 1).Solved[0] - 3)
		// Between two axes the stated angle may stand for its supplement.
		supplement := sp.form.Kind().Supplements && math.Abs(180-got-stated) < 1e-4
		if math.Abs(got-stated) > 1e-4 && !supplement {
			t.Errorf("the measure is %v where the constraint holds %v", got, stated)
		}
	})
}

func TestAFormulaHoldsWhatItsNumberWould(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if !sp.canResize() {
			return
		}
		start := sp.settings() + sp.ruler() + sp.geometry("G", 1)
		drawn := analyze(t, start+sp.statement(sp.names("G")))
		c := len(drawn.Model.Constraints) - 1
		size := 1.05 * drawn.Value(c).Solved[0]
		sizes := []float64{size}
		if sp.form.Kind().Supplements {
			sizes = append(sizes, 180-size)
		}
		for _, size := range sizes {
			plain := mustBuild(t, start+sp.withValue("G", fmt.Sprint(size)))
			s, x := equations.New(plain)
			x = solved(t, s, x)
			measured, _ := equations.New(mustBuild(t, start+sp.withValue("G", fmt.Sprint(size, " + 0 * distance(U, V)"))))
			if misfit := measured.Worst(measured.Residual(x)).Size; misfit > 1e-6 {
				t.Errorf("where the number %v is met, the formula is off by %v", size, misfit)
			}
		}
	})
}

const fivePoints = `point A = (0, 0, 0.2)
point B = (3, 0.5, 0)
point C = (1, 2.5, 1)
point D = (-1, 1, 2)
point E = (2, -2, 1.5)
`

// randomValue writes a formula on fivePoints whose every step is finite and of moderate size.
func randomValue(rng *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	if depth == 0 {
		return pick("distance(A, C)", "distance(E, D)", "angle(B, C, D) / 30", "x(C)", "y(E)", "z(D)", "distance(A, B)")
	}
	pattern := pick("(§ + §)", "(§ - §)", "§ * §", "(§) / (2 + (§)^2)", "(-§)", "(2 + sin(40 * §))^cos(30 * §)", "sqrt(1 + (§)^2)",
		"tan(atan(§) / 2)", "asin(sin(20 * §) / 2) / 30", "acos(cos(20 * §) / 2) / 60", "atan2(§, 9 + (§)^2) / 20",
		"abs(§)", "min(§, 1.5, §)", "max(§, §)", "(-2)^2 * §", "(1 - (§ - 0.5))")
	return regexp.MustCompile("§").ReplaceAllStringFunc(pattern, func(string) string { return randomValue(rng, depth-1) })
}

func TestRandomFormulasHaveExactDerivativesAndReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	exactly := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	for i := range 200 {
		statement := []string{"distance A B = ", "angle A B C = "}[i%2]
		m := mustBuild(t, fivePoints+statement+randomValue(rng, 1+i%3)+"\n")
		checkDerivatives(t, m)
		source := constraint.FormulaSource(last(m), m.Geometries, exactly)
		if again := mustBuild(t, fivePoints+statement+source+"\n"); !constraint.SameFormula(last(m), last(again), m.Geometries, 0) {
			t.Errorf("%s does not read back as itself", source)
		}
	}
}

func TestARowIsOfOrderOneWhateverItsFactors(t *testing.T) {
	for _, statement := range []string{
		"distance A B = 1e6 * (distance(C, D) - 2.6925) + 1", "distance A B = 3 + distance(C, D) / 1e6",
		"distance A B = angle(C, D, E)^2 / 800", "angle A B C = 20 * distance(C, D)",
	} {
		s, x := equations.New(mustBuild(t, fivePoints+statement+"\n"))
		if largest := floats.Norm(s.Jacobian(solved(t, s, x)).Value, math.Inf(1)); largest < 0.5 || largest > 2 {
			t.Errorf("%s has entries up to %v", statement, largest)
		}
	}
}

func TestAlikeTellsFormulasApart(t *testing.T) {
	for _, c := range []struct {
		first, second string
		alike         bool
	}{
		{"distance A B = distance(C, D)", "distance D C = distance(B, A)", true},
		{"distance A B = 2 * distance(C, D)", "distance C D = distance(A, B) / 2", true},
		{"distance A B = x(C) * y(D) + z(E)", "distance A B = z(E) + y(D) * x(C)", true},
		{"distance A B = abs(x(D))", "distance A B = -x(D)", true},
		{"distance A B = (x(C) - x(D))^2", "distance A B = (x(D) - x(C))^2", true},
		{"distance A B = 2 * distance(C, D)", "distance A B = 3 * distance(C, D)", false},
		{"distance A B = 2 * distance(C, D)", "distance C D = 2 * distance(A, B)", false},
		{"distance A B = distance(C, D)", "distance A C = distance(B, D)", false},
		{"distance A B = x(C)", "distance A B = y(C)", false},
		{"distance A B = x(C) / y(C)", "distance A B = y(C) / x(C)", false},
		{"distance A B = angle(C, D, E)", "distance A B = angle(D, C, E)", false},
		{"distance A B = distance(C, D)", "distance A B = 3", false},
	} {
		m := mustBuild(t, fivePoints+c.first+"\n"+c.second+"\n")
		if got := constraint.Alike(&m.Constraints[0], &m.Constraints[1]); got != c.alike {
			t.Errorf("%s and %s: alike is %v", c.first, c.second, got)
		}
	}
}

func TestDropFindsAFormula(t *testing.T) {
	const loop = fivePoints + "for i in 1..3 {\n  distance A B = i * distance(C, D)\n}\n"
	for drop, want := range map[string]string{
		"drop distance B A":                      "1 * distance(C, D); 2 * distance(C, D)",
		"drop distance A B = 2 * distance(D, C)": "1 * distance(C, D); 3 * distance(C, D)",
	} {
		m := mustBuild(t, loop+drop+"\n")
		var left []string
		for i := range m.Constraints {
			left = append(left, constraint.FormulaSource(&m.Constraints[i], m.Geometries, func(x float64) string { return fmt.Sprint(x) }))
		}
		if got := strings.Join(left, "; "); got != want {
			t.Errorf("%s leaves %s", drop, got)
		}
	}
	for _, drop := range []string{"distance A B = 0", "distance A B = 2 * distance(C, E)", "distance A B = 4 * distance(C, D)", "distance C D"} {
		if problems := build(loop + "drop " + drop + "\n").Problems; len(problems) != 1 {
			t.Errorf("drop %s gives %v", drop, problems)
		}
	}
	if removal, _ := build(loop).Removal(0); removal.Drop != "drop distance A B = 1 * distance(C, D)" {
		t.Errorf("the removal is %q", removal.Drop)
	}
}

func TestACopyMeasuresTheCopies(t *testing.T) {
	m := mustBuild(t, "extrude up by (0, 0, 5) {\n"+fivePoints+"distance A B = angle(C, D, E) / z(A)\n}\n")
	copied := &m.Constraints[1]
	got := m.Source(copied) + " = " + constraint.FormulaSource(copied, m.Geometries, nil)
	if want := "distance A.up B.up = angle(C.up, D.up, E.up) / z(A.up)"; got != want {
		t.Errorf("the copy is %s", got)
	}
}

func TestAGapInAMeasureNeedsItsParallel(t *testing.T) {
	program := build("point A = (0, 0)\npoint B = (1, 0)\nline L at (0, 1) along (1, 0)\nline M at (0, 2) along (1, 0)\n" +
		"for i in 1..1 {\n  parallel L M\n}\ndistance A B = distance(L, M)\n")
	if removal, possible := program.Removal(0); possible || len(program.Problems) > 0 {
		t.Errorf("got %q and %v", removal.Drop, program.Problems)
	}
}

// kite has the mirror x = 0, and no other symmetry.
const kite = `point A = (-3, 1)
point B = (3, 1)
point C = (0, 5)
point D = (0, -1)
`

func TestAPointGroupKeepsJustTheFormulasThatMatch(t *testing.T) {
	const cross = "line H at (0, 0) along (1, 0)\nline V at (0, 0) along (0, 1)\n"
	for formulas, order := range map[string]int{
		"distance A C = distance(B, C)":                                                       2,
		"angle C A D = angle(D, B, C)":                                                        2,
		"distance C D = 0.6 * (distance(A, C) + distance(C, B))":                              2,
		"distance A C = distance(C, D) - 1\ndistance C B = -1 + distance(D, C)":               2,
		"distance A C = 5 * y(A)\ndistance B C = 5 * y(B)":                                    2,
		"distance A C = 2 + abs(x(A))\ndistance B C = 2 + abs(x(B))":                          2,
		"distance C D = x(B) - x(A)":                                                          2,
		"distance A C = distance(C, D) - 1":                                                   1,
		"distance A C = distance(C, D) - 1\ndistance B C = distance(C, D) * 5 / 6":            1,
		"distance C D = 0.4 * distance(A, C) + 0.8 * distance(B, C)":                          1,
		"distance A C = 8 + x(A)\ndistance B C = 2 + x(B)":                                    1,
		"distance C D = 6 + x(C)":                                                             1,
		cross + "distance C D = angle(H, V) / 15":                                             1,
		cross + "distance C D = 6 + distance(C, V)":                                           1,
		cross + "distance A C = 2 + distance(A, V)\n" + "distance B C = 2 + distance(V, B)\n": 2,
	} {
		group, err := analyze(t, kite+formulas+"\n").PointGroup(context.Background())
		if err != nil || group.Order != order {
			t.Errorf("%s\nhas the group %+v, %v; want the order %d", formulas, group, err, order)
			continue
		}
		if flexes, _, err := group.Kernels(context.Background()); order > 1 && (flexes == nil || err != nil) {
			t.Errorf("%s\nhas a count that does not fit the kernels: %v", formulas, err)
		}
	}
}

func TestACoordinateTakesARigidMotion(t *testing.T) {
	const triangle = "point A = (101, 2)\npoint B = (105, 2)\npoint C = (101, 5)\ndistance A B\ndistance B C\ndistance A C\n"
	for formulas, want := range map[string]int{
		"distance A B = x(A) - 97":                                                   2,
		"distance A B = sqrt(x(A) - 85)":                                             2,
		"distance A B = x(A) - 97\ndistance A C = y(A) + 1":                          1,
		"distance A B = x(A) - 97\ndistance A C = y(A) + 1\nangle B A C = 45 * y(B)": 0,
	} {
		facts := analyze(t, triangle+formulas+"\n")
		if facts.RigidMotions != want || facts.Flexes != 0 || facts.Redundant != 0 {
			t.Errorf("%s\nhas %d rigid motions, %d flexes and %d redundant", formulas, facts.RigidMotions, facts.Flexes, facts.Redundant)
		}
		flexes, redundant, err := facts.GenericCounts(context.Background())
		if err != nil || flexes != 0 || redundant != 0 {
			t.Errorf("%s\nhas %d flexes and %d redundant in general position: %v", formulas, flexes, redundant, err)
		}
	}
}

func TestBothEditorsKnowEveryMeasure(t *testing.T) {
	for _, path := range []string{"nvim/syntax/rig.vim", "vscode/syntaxes/rig.tmLanguage.json"} {
		text, err := os.ReadFile("../../../editors/" + path)
		if err != nil {
			t.Fatal(err)
		}
		functions := regexp.MustCompile(`sqrt\|[^)]*\)`).FindString(string(text))
		for _, m := range constraint.Measures {
			if !regexp.MustCompile(`\|` + m.Name + `[|)]`).MatchString(functions) {
				t.Errorf("%s lacks the function %s", path, m.Name)
			}
		}
	}
}
