package motion_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
	"riglint/parser"
)

var copies = flag.Int("copies", 3, "how many models of each known family to judge in each way of writing it")

func TestProofsOfTheHardCases(t *testing.T) {
	for name, want := range map[string]struct {
		motion model.Verdict
		proof  model.Proof
	}{
		"cusp":             {model.Finite, model.Followed},
		"second-order":     {model.Shaky, model.NoCommonZero},
		"dodecahedron":     {model.Shaky, model.NoCommonZero},
		"watt-third-order": {model.Shaky, model.HigherOrder},
		"free-slide":       {model.Finite, model.Hinged},
		"quad-tube":        {model.Finite, model.LinearPush},
	} {
		f := factsOf(t, hardCase(t, name))
		if f.Motion != want.motion || f.MotionProof != want.proof {
			t.Errorf("%s is %s by %s, want %v", name, f.Motion, f.MotionProof, want)
		}
	}
	if f := factsOf(t, hardCase(t, "bricard-rounded")); f.Motion != model.Finite && f.Motion != model.Unknown {
		t.Errorf("Bricard's rounded octahedron is %s by %s", f.Motion, f.MotionProof)
	}
}

func factsOf(t *testing.T, source string) *analysis.Facts {
	t.Helper()
	program := analysis.Build(t.Context(), parser.Parse([]byte(source)))
	if len(program.Problems) > 0 {
		t.Fatalf("%+v in\n%s", program.Problems, source)
	}
	f, err := analysis.Analyze(t.Context(), program.Model)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func hardCase(t *testing.T, name string) string {
	t.Helper()
	return contentsOf(t, "../../testdata/trust/"+name+".rig")
}

func contentsOf(t *testing.T, path string) string {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// turned returns the linkage under a random isometry.
func (l linkage) turned(rng *rand.Rand) linkage {
	dim := len(l.points[0])
	random := mat.NewDense(dim, dim, nil)
	random.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, random)
	var qr mat.QR
	var turn mat.Dense
	qr.Factorize(random)
	qr.QTo(&turn)
	l.points = slices.Clone(l.points)
	for k, at := range l.points {
		var image mat.VecDense
		image.MulVec(&turn, mat.NewVecDense(dim, at))
		l.points[k] = image.RawVector().Data
	}
	return l
}

// writing is a way to put a linkage in a file.
type writing struct {
	// decimals are those of the coordinates and lengths.
	decimals int
	// lengths are stated, and tolerance is stated as one in the last decimal.
	lengths, tolerance bool
	// roughness is how far the points that are not fixed are drawn from their places.
	roughness float64
}

func (w writing) source(l linkage, rng *rand.Rand) string {
	var text strings.Builder
	if w.tolerance {
		fmt.Fprintf(&text, "tolerance 1e-%d\n", w.decimals)
	}
	for k, at := range l.points {
		var coordinates []string
		for _, coordinate := range at {
			if k >= l.fixed {
				coordinate += between(rng, -w.roughness, w.roughness)
			}
			coordinates = append(coordinates, fmt.Sprintf("%.*f", w.decimals, coordinate))
		}
		fmt.Fprintf(&text, "point P%d = (%s)\n", k, strings.Join(coordinates, ", "))
		if k < l.fixed {
			fmt.Fprintf(&text, "fix P%d\n", k)
		}
	}
	for _, bar := range l.bars {
		fmt.Fprintf(&text, "distance P%d P%d", bar[0], bar[1])
		if w.lengths {
			fmt.Fprintf(&text, " = %.*f", w.decimals, floats.Distance(l.points[bar[0]], l.points[bar[1]], 2))
		}
		text.WriteString("\n")
	}
	return text.String()
}

// writings are all within their tolerance of the linkage: stated, or the default from seven decimals on.
func writings() (all []writing) {
	for _, decimals := range []int{2, 3, 4, 5, 7, 9, 15} {
		stated := decimals < 7
		all = append(all,
			writing{decimals: decimals, tolerance: stated},
			writing{decimals: decimals, tolerance: stated, lengths: true},
			writing{decimals: decimals, tolerance: stated, lengths: true, roughness: 0.05},
		)
	}
	return all
}

// eachWriting judges seeded members of some families, in each way of writing them.
func eachWriting(t *testing.T, families map[string]family, check func(w writing, f *analysis.Facts) (fault string)) {
	for name, draw := range families {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			tally := map[string]int{}
			for n, w := range writings() {
				for seed := range *copies {
					rng := rand.New(rand.NewPCG(uint64(seed), uint64(n)))
					source := w.source(draw(rng).turned(rng), rng)
					f := factsOf(t, source)
					if !f.Solved {
						tally["conflict"]++
						continue
					}
					tally[fmt.Sprint(f.Motion, " by ", f.MotionProof)]++
					if fault := check(w, f); fault != "" {
						t.Errorf("%+v, seed %d: %s: %s by %s\n%s", w, seed, fault, f.Motion, f.MotionProof, source)
					}
				}
			}
			t.Log(tally)
		})
	}
}

func isExact(w writing) bool { return w.decimals == 15 && w.roughness == 0 }

func TestAKnownMechanismIsNeverShaky(t *testing.T) {
	eachWriting(t, mechanismFamilies, func(w writing, f *analysis.Facts) string {
		if f.Motion == model.Shaky || isExact(w) && f.Flexes == 0 {
			return "it moves"
		}
		return ""
	})
}

func TestAKnownShakyModelIsNeverProvedFinite(t *testing.T) {
	eachWriting(t, shakyFamilies, func(w writing, f *analysis.Facts) string {
		// A position that is not judged singular is another model, which may well move.
		if f.Motion == model.Finite && f.Redundant > 0 && !f.MotionProof.IsEvidence() || isExact(w) && f.Motion != model.Shaky {
			return "it is shaky"
		}
		return ""
	})
}

// A bar that hangs from a model swings, however the model is held or written.
func TestAPendulumMovesOnAnyKnownModel(t *testing.T) {
	withPendulum := map[string]family{}
	for name, draw := range shakyFamilies {
		withPendulum[name] = func(rng *rand.Rand) linkage {
			l := draw(rng)
			last := len(l.points) - 1
			end := slices.Clone(l.points[last])
			floats.AddConst(1, end)
			return linkage{append(l.points, end), append(slices.Clip(l.bars), [2]int{last, last + 1}), l.fixed}
		}
	}
	eachWriting(t, withPendulum, func(_ writing, f *analysis.Facts) string {
		if f.Motion != model.Finite || f.MotionProof.IsEvidence() {
			return "the pendulum moves"
		}
		return ""
	})
}

// The cusp and Watt's linkage, with angles for bars, and drawn anywhere near their places.
func TestARoughDrawingChangesNoVerdict(t *testing.T) {
	for name, want := range map[string]model.Verdict{"cusp": model.Finite, "watt-third-order": model.Shaky} {
		rng := sparse.Seeded(1)
		for range 10 * *copies {
			source := regexp.MustCompile(`(?m)^point [BC]2? = .*$`).ReplaceAllStringFunc(hardCase(t, name), func(line string) string {
				return fmt.Sprintf("%s + (%.3f, %.3f)", line, between(rng, -0.1, 0.1), between(rng, -0.1, 0.1))
			})
			f := factsOf(t, source)
			if f.Motion != want {
				t.Errorf("%s by %s, want %s\n%s", f.Motion, f.MotionProof, want, source)
			}
		}
	}
}

func TestHigherOrderTest(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		shaky  int
	}{
		"three of Watt's linkages on one pivot": {`point A = (0, 0); fix A; for k in 1..3 {
			point B[k] = (2 * k, 0); point C[k] = (4 * k, 2); point D[k] = (6 * k, 2); point M[k] = (3 * k, 1); fix D[k]; fix M[k] in x
			distance A B[k]; distance C[k] D[k]; distance B[k] M[k]; distance M[k] C[k]; angle B[k] M[k] C[k];}`, 3},
		"a string on a string, beside a pendulum": {`point A = (0, 0); point B = (2, 0); point C = (1, 2); fix A, B, C; point P = (1, 0); point Q = (1, 1)
			distance A P; distance B P; distance P Q; distance Q C; point R = (3, 3); distance B R`, 1},
		"a tracer on a line": {`point A = (0, 0); point B = (2, 0); point C = (4, 2); point D = (6, 2); point M = (3, 1)
			line L at (3, 0) along (0, 1); fix A, D, L; on M L; distance A B; distance C D; distance B M; distance M C; angle B M C`, 1},
	} {
		f := factsOf(t, strings.ReplaceAll(c.source, ";", "\n"))
		blocked := slices.DeleteFunc(slices.Clone(f.Mechanisms), func(m analysis.Mechanism) bool { return m.Proof != model.HigherOrder })
		if len(blocked) != c.shaky {
			t.Errorf("%s: got %+v", name, f.Mechanisms)
		}
	}
}

// The sheet is far too large for the second-order test. Two of its corners are
// flaps unless they are braced, and then only a straight row can crease it.
func TestAFlatSheetFoldsOnAFlapOrACrease(t *testing.T) {
	const sheet = `for i in 0..24 {; for j in 0..24 {; point P[i, j] = (i + %[1]v * sin(97 * i * j), j + %[1]v * cos(53 * i * j), 0);};}
		for i in 0..24 {; for j in 1..24 {; distance P[i, j - 1] P[i, j]; distance P[j - 1, i] P[j, i];};}
		for i in 1..24 {; for j in 1..24 {; distance P[i - 1, j - 1] P[i, j];};};`
	const corners = "distance P[0, 24] P[1, 23]; distance P[24, 0] P[23, 1]"
	for _, c := range []struct {
		source string
		folds  bool
	}{{fmt.Sprintf(sheet, 0.2), true}, {fmt.Sprintf(sheet, 0) + corners, true}, {fmt.Sprintf(sheet, 0.2) + corners, false}} {
		f := factsOf(t, strings.ReplaceAll(c.source, ";", "\n"))
		if (f.MotionProof == model.Hinged) != c.folds {
			t.Errorf("%s by %s for\n%s", f.Motion, f.MotionProof, c.source)
		}
	}
}

// shaken returns a model with each geometry moved by less than a tolerance, which it states.
func shaken(m *model.Model, tolerance float64, rng *rand.Rand) *model.Model {
	copied := *m
	copied.Tolerance = tolerance
	copied.ToleranceStated = true
	copied.Geometries = slices.Clone(m.Geometries)
	for g := range copied.Geometries {
		at := slices.Clone(m.Geometries[g].At)
		for k := range at {
			at[k] += between(rng, -tolerance, tolerance) / 4
		}
		copied.Geometries[g].At = at
	}
	return &copied
}

// The reference models have lines, planes, angles and directions too.
func TestShakingAReferenceModelNeverProvesTheOpposite(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/models/*.rig")
	if err != nil || len(paths) == 0 {
		t.Fatalf("%d models, %v", len(paths), err)
	}
	tally := map[string]int{}
	for _, path := range paths {
		exact := factsOf(t, contentsOf(t, path))
		if exact.Flexes == 0 || exact.Redundant == 0 {
			continue
		}
		rng := sparse.Seeded(1)
		for round := range 3 * *copies {
			tolerance := exact.Model.Extent * math.Pow10(-3-2*(round%3))
			f, err := analysis.Analyze(t.Context(), shaken(exact.Model, tolerance, rng))
			if err != nil {
				t.Fatal(err)
			}
			tally[fmt.Sprint(exact.Motion, " becomes ", f.Motion)]++
			provedFinite := f.Motion == model.Finite && !f.MotionProof.IsEvidence() && f.Rank == exact.Rank
			if exact.Motion == model.Finite && f.Motion == model.Shaky || exact.Motion == model.Shaky && provedFinite {
				t.Errorf("%s, round %d: %s becomes %s by %s", path, round, exact.Motion, f.Motion, f.MotionProof)
			}
		}
	}
	t.Log(tally)
}

func TestARoundedDodecahedronStaysShaky(t *testing.T) {
	exact := factsOf(t, hardCase(t, "dodecahedron")).Model
	for _, tolerance := range []float64{1e-3, 1e-4, 1e-6} {
		f, err := analysis.Analyze(t.Context(), shaken(exact, tolerance, sparse.Seeded(2)))
		if err != nil {
			t.Fatal(err)
		}
		if f.Motion != model.Shaky {
			t.Errorf("at %g it is %s by %s", tolerance, f.Motion, f.MotionProof)
		}
	}
}

// The strip is rigid, but bends about as easily as the solved cusp is off its singular position.
func TestASlenderStripMakesNoCuspRegular(t *testing.T) {
	for _, bays := range []int{200, 300, 400} {
		f := factsOf(t, hardCase(t, "cusp")+fmt.Sprintf(`
			for i in 0..%[1]d {
				point Z[i] = (-3.2 * (i + 1), 4.4 * cos(180 * i) + 0.3 * sin(77 * i))
			}
			distance Z[0] A
			distance Z[0] D
			distance Z[1] D
			distance Z[1] Z[0]
			for i in 2..%[1]d {
				distance Z[i] Z[i - 1]
				distance Z[i] Z[i - 2]
			}`, bays))
		if f.MotionProof == model.RegularPoint || f.Motion == model.Shaky {
			t.Errorf("with %d bays it is %s by %s", bays, f.Motion, f.MotionProof)
		}
	}
}

// A string's stress resists its longest wave far less than its shortest.
func TestEveryWaveOfARoundedStringIsBlocked(t *testing.T) {
	rng := sparse.Seeded(3)
	for range 10 * *copies {
		l := linkage{points: [][]float64{{0, 0}, {8, 0}}, fixed: 2}
		last := 0
		for k := range 5 {
			l.points = append(l.points, []float64{1.3*float64(k+1) + between(rng, -0.3, 0.3), 0})
			l.bars = append(l.bars, [2]int{last, k + 2})
			last = k + 2
		}
		l.bars = append(l.bars, [2]int{last, 1})
		source := writing{decimals: 3, tolerance: true}.source(l.turned(rng), rng)
		if f := factsOf(t, source); f.Flexes != 5 || f.Motion != model.Shaky {
			t.Errorf("%d flexes, %s by %s\n%s", f.Flexes, f.Motion, f.MotionProof, source)
		}
	}
}
