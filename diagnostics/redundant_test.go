package diagnostics_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/internal/checktest"
)

var specials = flag.Int("specials", 300, "how many random special models to check")

func trustModel(t *testing.T, name string) string {
	t.Helper()
	source, err := os.ReadFile("../analysis/testdata/trust/" + name + ".rig")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// marked gives the constraint that a finding marks, and those that it lists.
func marked(m *analysis.Model, finding diagnostics.Finding) (own, listed []analysis.Constraint) {
	for _, c := range m.Constraints {
		if c.Span == finding.Span {
			own = append(own, c)
		}
		if slices.ContainsFunc(finding.Related, func(r diagnostics.Related) bool { return r.Span == c.Span }) {
			listed = append(listed, c)
		}
	}
	return own, listed
}

func TestEachListImpliesItsConstraintAlone(t *testing.T) {
	seen := map[string]int{}
	for seed := range *specials {
		source := checktest.SpecialModel(rand.New(rand.NewPCG(uint64(seed), 11)))
		result := checktest.Check(t, source)
		m := result.Program.Model
		for _, finding := range result.Findings {
			if finding.Code != "redundant" || strings.Contains(finding.Message, "partly") {
				continue
			}
			own, listed := marked(m, finding)
			if strings.Contains(finding.Message, "to first order") {
				seen["first order"]++
				continue
			}
			seen["proved"]++
			if !checktest.Implies(m, listed, own) {
				t.Errorf("seed %d: %s in\n%s", seed, fullText(finding), source)
			}
			c := slices.IndexFunc(m.Constraints, func(c analysis.Constraint) bool { return c.Span == finding.Span })
			var circuit []analysis.Constraint
			for _, member := range result.Facts.Circuits(c)[0] {
				if member.Constraint != c {
					circuit = append(circuit, m.Constraints[member.Constraint])
				}
			}
			if len(circuit) < len(listed) && !checktest.Implies(m, circuit, own) {
				seen["more than the circuit"]++
			}
		}
	}
	t.Log(seen)
	if seen["proved"] < *specials || seen["first order"] == 0 || seen["more than the circuit"] < *specials/20 {
		t.Errorf("the models test too little: %v", seen)
	}
}

func TestScottRussellTakesItsGuide(t *testing.T) {
	findings := only(t, "redundant", trustModel(t, "scott-russell"), 0)
	const want = "with: fix O (line 7), fix Foot in y (8), distance O Mid (9), distance Foot Mid (10), distance Mid Tip (11) and guide: fix Tip in x (13)"
	if len(findings) != 1 || !strings.Contains(fullText(findings[0]), want) || strings.Contains(findings[0].Message, "first order") {
		t.Errorf("findings are %v", findings)
	}
}

// The least singular value falls with the square of the tilt, to about 1e-12. A tail
// of triangles takes the part past the size of a dense decomposition.
func TestCircuitsStayRightNearASingularPosition(t *testing.T) {
	const tail = `for i in 0..12 {
  point T[i] = (-1 - i, sin(100 * i + 20), cos(100 * i + 20))
}
for i in 0..2 {
  distance T[i] A0
  distance T[i] A1
  distance T[i] D0
}
for i in 3..12 {
  distance T[i] T[i - 1]
  distance T[i] T[i - 2]
  distance T[i] T[i - 3]
}
`
	for _, tilt := range []float64{0.05, 0.008, 0.002, 0.0008, 0.0003, 0.0001, 0.00003, 0.00001} {
		for _, more := range []string{"", tail} {
			source := strings.Replace(trustModel(t, "hinges-tilted"), "(5.0008,", fmt.Sprintf("(5 + %g,", tilt), 1) + more
			facts := checktest.Check(t, source).Facts
			var blamed []string
			for _, d := range facts.Dependencies {
				blamed = append(blamed, facts.Model.Describe(d.Constraint))
			}
			want := []string{"distance A1 B1", "distance C1 D1"}
			if facts.Flexes > 0 && tilt < 0.0001 {
				// Within the tolerance the hinges are parallel, and the middle plate is flat too.
				want = slices.Insert(want, 1, "distance B1 C1")
			}
			if !slices.Equal(blamed, want) {
				t.Errorf("tilt %g, tail %t: blamed %v", tilt, more != "", blamed)
				continue
			}
			// The first is the flat plate A0 A1 B0 B1: two pins and five bars.
			if circuit := facts.Circuits(facts.Dependencies[0].Constraint)[0]; len(circuit) != 7 {
				t.Errorf("tilt %g, tail %t: the plate's circuit is %v", tilt, more != "", circuit)
			}
		}
	}
}
