package singular_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis"
	"riglint/parser"
)

func factsOf(t *testing.T, source string) *analysis.Facts {
	t.Helper()
	file := parser.Parse([]byte(strings.ReplaceAll(source, ";", "\n")))
	program := analysis.Build(t.Context(), file)
	if len(file.Problems) > 0 || len(program.Problems) > 0 {
		t.Fatalf("%+v %+v in\n%s", file.Problems, program.Problems, source)
	}
	facts, err := analysis.Analyze(t.Context(), program.Model)
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func trustModel(t *testing.T, name string) string {
	t.Helper()
	source, err := os.ReadFile("../../testdata/trust/" + name + ".rig")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func counts(f *analysis.Facts) string {
	if !f.Solved {
		return "a conflict"
	}
	return fmt.Sprintf("%d rigid motions, %d flexes, %d redundant", f.RigidMotions, f.Flexes, f.Redundant)
}

func countsAndGroup(t *testing.T, f *analysis.Facts) string {
	t.Helper()
	group, err := f.PointGroup(t.Context())
	if err != nil || group == nil {
		return counts(f)
	}
	return counts(f) + ", " + group.Name
}

func silent(f *analysis.Facts) bool {
	return f.Solved && len(f.Mechanisms) == 0 && len(f.Weaknesses) == 0
}

func blamesRounding(f *analysis.Facts) bool {
	return slices.ContainsFunc(f.Weaknesses, func(w analysis.Weakness) bool { return w.WithinRounding })
}

// eachClassic runs a test on some turned specimens of each family.
func eachClassic(t *testing.T, specimens int, test func(t *testing.T, c classic, specimen int, rng *rand.Rand)) {
	for k, family := range classics {
		t.Run(family.name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(11, uint64(k)))
			for specimen := range specimens {
				test(t, family.make(rng).turned(rng), specimen, rng)
			}
		})
	}
}

// allDigits loses nothing of a number.
const allDigits = 17

func TestRoundingNeverSilencesAClassicAndAToleranceRestoresIt(t *testing.T) {
	eachClassic(t, 12, func(t *testing.T, c classic, specimen int, _ *rand.Rand) {
		source, _ := c.source(typing{digits: allDigits})
		exact := factsOf(t, source)
		source, unit := c.source(typing{digits: 5 + specimen%3, stated: specimen%4 > 0})
		if silent(factsOf(t, source)) && !silent(exact) {
			t.Errorf("silent on\n%s", source)
		}
		source = fmt.Sprintf("tolerance %g\n%s", unit, source)
		if got, want := countsAndGroup(t, factsOf(t, source)), countsAndGroup(t, exact); got != want {
			t.Errorf("%s, want %s, in\n%s", got, want, source)
		}
	})
}

func TestRoundedValuesAloneDescribeARoughlyDrawnClassic(t *testing.T) {
	eachClassic(t, 3, func(t *testing.T, c classic, _ int, rng *rand.Rand) {
		source, _ := c.source(typing{digits: allDigits})
		exact := factsOf(t, source)
		source, unit := c.source(typing{digits: 5, stated: true, roughness: 0.03, rng: rng})
		if silent(factsOf(t, source)) && !silent(exact) {
			t.Errorf("silent on\n%s", source)
		}
		source = fmt.Sprintf("tolerance %g\n%s", unit, source)
		if got, want := counts(factsOf(t, source)), counts(exact); got != want {
			t.Errorf("%s, want %s, in\n%s", got, want, source)
		}
	})
}

// An arch of two bars is singular just when they add up to its span.
func TestAnArchIsBlamedJustWhenRoundingCanFlattenIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	blamed := 0
	for range 300 {
		decimals := 2 + rng.IntN(4)
		unit := math.Pow10(-decimals)
		// The left bar has a digit more, so that the two can add up to anything.
		left := math.Round(between(rng, 1.5, 4.5)/unit*10) * unit / 10
		right := math.Ceil((6-left)/unit+0.01) * unit
		// Every value is met within the default tolerance, those of the two supports too.
		tolerance := 1e-7 * math.Hypot(6, 0.3)
		leeway := max(tolerance, min(unit/20, left/1000)) + min(unit/2, right/1000) + 2*tolerance
		excess := left + right - 6
		if math.Abs(excess/leeway-1) < 0.05 {
			continue
		}
		source := fmt.Sprintf("point A = (0, 0);point B = (6, 0);point M = (%.1f, 0.3);fix A, B;distance A M = %.*f;distance M B = %.*f",
			left, decimals+1, left, decimals, right)
		f := factsOf(t, source)
		if len(f.Weaknesses) > 0 && !blamesRounding(f) {
			continue
		}
		if blamesRounding(f) != (excess < leeway) {
			t.Errorf("blamed is %v at %.2f of the leeway in %s", blamesRounding(f), excess/leeway, source)
		}
		if blamesRounding(f) {
			blamed++
		}
	}
	if blamed < 50 {
		t.Errorf("only %d arches are within their rounding", blamed)
	}
}

func TestOnlyPlainDecimalsAreRounded(t *testing.T) {
	const arch = "point A = (0, 0);point B = (4, 4);point M = (2, 2.1);fix A, B;"
	for bars, want := range map[string]bool{
		"distance A M = 2.82843;distance M B = 2.82843":                   true,
		"distance A M = +(2.82843);distance M B = 282.843e-2":             true,
		"param a = 2.82843;param b = a;distance A M = a;distance M B = b": true,
		"distance A M = 2.828430;distance M B = 2.828430":                 false,
		"distance A M = 282843 / 100000;distance M B = 1 * 2.82843":       false,
		"param a = 2 * 1.414215;distance A M = a;distance M B = a":        false,
	} {
		if got := blamesRounding(factsOf(t, arch+bars)); got != want {
			t.Errorf("%s: blamed is %v", bars, got)
		}
	}
	const span = "point A = (0, 0);point M = (1000, 20);distance A M = 1000;"
	if f := factsOf(t, span+"point B = (1999, 0);fix A, B;distance M B = 1000"); !silent(f) {
		t.Errorf("whole numbers give %+v", f.Weaknesses)
	}
	if f := factsOf(t, span+"point B = (1414.2, 1414.2);fix A, B;distance M B = 1000"); !blamesRounding(f) {
		t.Error("whole lengths between rounded supports are not blamed")
	}
}

func TestARoundedDirectionHidesNoTangent(t *testing.T) {
	// The slot leaves A at 30 degrees, and so passes B at exactly 3.
	f := factsOf(t, "point A = (0, 0);point B = (6, 0);point P = (4.4, 2.5);fix A, B;direction A P = (0.86603, 0.49999999);distance B P = 3")
	if !blamesRounding(f) {
		t.Errorf("%s, and weaknesses %+v", counts(f), f.Weaknesses)
	}
}

// A parallelogram passes through a singular position, and is sound until it gets there.
func TestALinkageIsNotMovedToItsChangePoint(t *testing.T) {
	for _, degrees := range []float64{2, 4, 8} {
		for _, setting := range []string{"", "tolerance 0.005;"} {
			crank := polar(2.5, degrees, 0)
			f := factsOf(t, setting+fmt.Sprintf(`point A = (0, 0);point B = (4, 0);point C = (%f, %f);point D = (%f, %f)
				fix A, B;distance A C = 2.5;distance B D = 2.5;distance C D = 4.0`, crank.X, crank.Y, 4+crank.X, crank.Y))
			if f.Flexes != 1 || len(f.Weaknesses) > 0 {
				t.Errorf("%sat %v degrees: %s, and weaknesses %+v", setting, degrees, counts(f), f.Weaknesses)
			}
		}
	}
}

// soundTruss is a strip of triangles of uneven bays, or of tetrahedra in space.
func soundTruss(rng *rand.Rand) classic {
	c := classic{dim: 2 + rng.IntN(2)}
	for k := range 5 + rng.IntN(20) {
		around := polar(between(rng, 0.8, 1.2), 360*float64(k)/float64(c.dim), 0)
		c.points = append(c.points, r3.Vec{X: float64(k) + between(rng, -0.2, 0.2), Y: around.X, Z: around.Y})
		for earlier := max(0, k-c.dim); earlier < k; earlier++ {
			c.loop(earlier, k)
		}
	}
	return c
}

func TestSoundTrussesWithShortDecimalsStaySilent(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for specimen := range 90 {
		source, unit := soundTruss(rng).turned(rng).source(typing{digits: 3 + specimen%3, stated: true})
		if specimen%2 == 0 {
			source = fmt.Sprintf("tolerance %g\n%s", min(unit, 0.01), source)
		}
		if f := factsOf(t, source); !silent(f) {
			t.Errorf("%s, and weaknesses %+v, in\n%s", counts(f), f.Weaknesses, source)
		}
	}
}

func TestTheSmallCasesOfRounding(t *testing.T) {
	for name, want := range map[string]struct {
		moving    []int
		tolerance float64
		verdict   analysis.Verdict
	}{
		"cranks-rounded": {[]int{3, 4, 5}, 0.0005, analysis.Finite},
		"taut-rounded":   {[]int{2}, 0.000005, analysis.Shaky},
	} {
		found := factsOf(t, trustModel(t, name)).Weaknesses
		if len(found) != 1 || !slices.Equal(found[0].Moving, want.moving) || math.Abs(found[0].Tolerance/want.tolerance-1) > 1e-9 {
			t.Errorf("%s has weaknesses %+v", name, found)
		}
		f := factsOf(t, fmt.Sprintf("tolerance %g\n%s", want.tolerance, trustModel(t, name)))
		if f.Flexes != 1 || f.Motion != want.verdict || len(f.Weaknesses) > 0 {
			t.Errorf("%s with its tolerance: %s, %s", name, counts(f), f.Motion)
		}
	}
	for name, want := range map[string]string{
		"schonhardt-rounded": "6 rigid motions, 1 flexes, 1 redundant, D3",
		"frustum-rounded":    "6 rigid motions, 0 flexes, 0 redundant, C3v",
	} {
		if got := countsAndGroup(t, factsOf(t, trustModel(t, name))); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

// The rounded cranks just fail to reach their fold, so the solver ends at another assembly.
func TestAFoldThatNoSolutionIsNearIsStillFound(t *testing.T) {
	f := factsOf(t, `point A = (3.586927025599, -2.384490234727); point B = (2.856548641254, 2.167397456798)
		point C = (-1.052017725487, -1.726034612381); fix A, B, C
		point D = (2.472959339232, -1.836289097502); point E = (1.042341592589, 3.153750278309)
		point F = (-3.649679975697, -0.274187919455)
		distance A D = 1.2536; distance B E = 2.0428; distance C F = 2.9532
		distance D E = 5.1375; distance E F = 5.8315; distance D F = 6.3001`)
	if !blamesRounding(f) {
		t.Errorf("%s, and weaknesses %+v", counts(f), f.Weaknesses)
	}
}

var specimens = flag.Int("specimens", 8, "how many models of each classic family have their values typed to decimals")

// statedValue matches a length or an angle that a classic states.
var statedValue = regexp.MustCompile(`(?m) = [0-9][0-9.e-]*$`)

func TestValuesOfFewDecimalsNeverSilenceAClassic(t *testing.T) {
	eachClassic(t, *specimens, func(t *testing.T, c classic, specimen int, rng *rand.Rand) {
		source, _ := c.source(typing{digits: allDigits})
		if silent(factsOf(t, source)) {
			return
		}
		decimals := 3 + specimen%4
		source, _ = c.source(typing{digits: allDigits, stated: true, roughness: 0.03 * float64(specimen/4%2), rng: rng})
		source = statedValue.ReplaceAllStringFunc(source, func(stated string) string {
			value, _ := strconv.ParseFloat(strings.TrimPrefix(stated, " = "), 64)
			return fmt.Sprintf(" = %.*f", decimals, value)
		})
		if silent(factsOf(t, source)) {
			t.Errorf("silent on\n%s", source)
		}
	})
}

// bracedBlock is a rigid grid of so many bays that hangs from the points A and B.
func bracedBlock(bays int) string {
	return fmt.Sprintf(`
		for i in 0..%[1]d {; for j in 0..%[1]d {; point G[i, j] = (1 + 2 * i, -3 - 2 * j);};}
		for i in 0..%[1]d {; for j in 1..%[1]d {; distance G[i, j - 1] G[i, j] = 2; distance G[j - 1, i] G[j, i] = 2;};}
		for j in 1..%[1]d {; distance G[0, j - 1] G[1, j];}
		for i in 2..%[1]d {; distance G[i - 1, 0] G[i, 1];}
		distance A G[0, 0]; distance B G[0, 0]; distance B G[1, 0]`, bays)
}

// The cranks are solved only from a shaken start, which must not fold the block.
// Past 400 equations the whole gets no such start, and past 1,000 no second search.
func TestRoundingIsBlamedWithinALargerModel(t *testing.T) {
	const taut = "point A = (0, 0); point B = (4, 0); point C = (6, 6); point M = (3, 3); fix A, B, C; distance A M = 4.243; distance M C = 4.243"
	for name, small := range map[string]string{"cranks": trustModel(t, "cranks-rounded"), "string": taut} {
		for _, bays := range []int{8, 22} {
			f := factsOf(t, small+bracedBlock(bays))
			if !blamesRounding(f) || len(f.Mechanisms) > 0 {
				t.Errorf("%s on %d bays: %s, and weaknesses %+v", name, bays, counts(f), f.Weaknesses)
			}
		}
	}
}
