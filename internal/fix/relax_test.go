package fix_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/internal/shape"
)

// looser gives every relaxation of a joint. A random second axis is as good as any.
func looser(random *rand.Rand, j checktest.Joint, all []checktest.Joint) (joints []checktest.Joint) {
	if j.Keyword == "slider" {
		for _, other := range all {
			if other.Keyword != "slider" {
				joints = append(joints, checktest.Joint{Keyword: "cylindrical", First: j.First, Second: j.Second, At: other.At, Axis: j.Axis})
			}
		}
		return joints
	}
	j.Across = checktest.RandomDirection(random)
	for _, j.Keyword = range []string{"cylindrical", "universal", "ball", "planar"} {
		joints = append(joints, j)
	}
	return joints
}

// fewestChanges tries every relaxation that adds no more freedoms than there are spare equations. It gives 0 if none will do.
func fewestChanges(random *rand.Rand, joints []checktest.Joint) (fewest int) {
	mobility, spare := checktest.Mobility(joints)
	var try func(design []checktest.Joint, changes, added int)
	try = func(design []checktest.Joint, changes, added int) {
		if len(design) == len(joints) {
			if added < spare || fewest > 0 && changes >= fewest {
				return
			}
			if moves, left := checktest.Mobility(design); moves == mobility && left == 0 {
				fewest = changes
			}
			return
		}
		next := joints[len(design)]
		try(append(design, next), changes, added)
		for _, loose := range looser(random, next, joints) {
			if more := added + len(loose.Twists()) - 1; more <= spare {
				try(append(design, loose), changes+1, more)
			}
		}
	}
	try(nil, 0, 0)
	return fewest
}

// ring makes one loop of hinges, from a place and an axis for each.
func ring(clauses ...r3.Vec) (joints []checktest.Joint) {
	n := len(clauses) / 2
	for k := range n {
		joints = append(joints, checktest.Joint{Keyword: "hinge", First: k, Second: (k + 1) % n, At: clauses[2*k], Axis: r3.Unit(clauses[2*k+1])})
	}
	return joints
}

func classicMechanisms(random *rand.Rand) map[string][]checktest.Joint {
	about := func(x float64) float64 { return x * (0.8 + 0.4*random.Float64()) }
	x, y, z := r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}
	fourBar := ring(r3.Vec{}, z, r3.Vec{X: about(1), Y: 2}, z, r3.Vec{X: 5, Y: about(3)}, z, r3.Vec{X: about(7)}, z)
	sliderCrank := slices.Clone(fourBar)
	sliderCrank[3].Keyword, sliderCrank[3].Axis = "slider", x
	var cardan, door []r3.Vec
	for _, axis := range []r3.Vec{x, {Y: about(1), Z: 1}, {X: -0.5, Y: 1, Z: -about(1)}, {X: 1, Y: about(1), Z: 0.2}} {
		cardan = append(cardan, r3.Scale(about(1), axis), axis)
	}
	door = []r3.Vec{{}, z, {Z: about(2)}, z}
	a, b, h := about(3), about(2), about(1)
	return map[string][]checktest.Joint{
		"four hinges": fourBar, "slider-crank": sliderCrank, "spherical": ring(cardan...), "door": ring(door...),
		"tall door": append(ring(door...), checktest.Joint{Keyword: "hinge", Second: 1, At: r3.Vec{Z: 4}, Axis: z}),
		"Sarrus":    ring(r3.Vec{X: 2}, y, r3.Vec{X: about(4), Z: 1}, y, r3.Vec{X: 2, Z: 3}, y, r3.Vec{Y: 2, Z: 3}, x, r3.Vec{Y: about(4), Z: 2}, x, r3.Vec{Y: 2}, x),
		"Bennett": ring(r3.Vec{X: a, Z: h}, r3.Vec{X: 2 * h, Z: -a}, r3.Vec{Y: b, Z: -h}, r3.Vec{Y: 2 * h, Z: b},
			r3.Vec{X: -a, Z: h}, r3.Vec{X: 2 * h, Z: a}, r3.Vec{Y: -b, Z: -h}, r3.Vec{Y: 2 * h, Z: -b}),
		"six-bar": append(slices.Clone(fourBar),
			checktest.Joint{Keyword: "hinge", First: 3, Second: 4, At: r3.Vec{X: 8, Y: about(4)}, Axis: z},
			checktest.Joint{Keyword: "hinge", First: 4, Second: 5, At: r3.Vec{X: about(12), Y: 5}, Axis: z},
			checktest.Joint{Keyword: "hinge", First: 5, At: r3.Vec{X: 11, Y: about(1)}, Axis: z}),
	}
}

// selfAligned applies the self-aligning fix, and holds it to its title. It gives "" if none is offered.
func selfAligned(t *testing.T, source string) string {
	t.Helper()
	before := checktest.Check(t, source)
	for _, finding := range before.Findings {
		if finding.Code != "redundant" {
			continue
		}
		for _, fix := range before.Fixes(t.Context(), finding) {
			if strings.HasPrefix(fix.Title, "Make ") {
				checkOrder(t, fix)
				fixed := string(before.File.Apply(fix.Edits))
				checkAligned(t, before, checktest.Check(t, fixed), fixed)
				return fixed
			}
		}
	}
	return ""
}

func checkAligned(t *testing.T, before, after *diagnostics.Result, fixed string) {
	t.Helper()
	was, is := before.Facts, after.Facts
	if after.Broken() || is.Redundant > 0 || is.Flexes != was.Flexes || is.Motion != was.Motion ||
		checktest.CountOf(after, "idle") != checktest.CountOf(before, "idle") {
		t.Fatalf("from %q to %q with %v in\n%s", before.Summary(t.Context()), after.Summary(t.Context()), checktest.Codes(after), fixed)
	}
	if was.Flexes != 1 {
		return
	}
	u, v := placeRates(before), placeRates(after)
	if cosine := mat.Dot(u, v) / (mat.Norm(u, 2) * mat.Norm(v, 2)); math.Abs(cosine) < 1-1e-9 {
		t.Errorf("the motion differs, with a cosine of %g, in\n%s", cosine, fixed)
	}
}

// placeRates gives the velocity, in the one flex, of the same four places on every body that moves.
func placeRates(result *diagnostics.Result) *mat.VecDense {
	facts := result.Facts
	var rates []float64
	for k, rate := range facts.Velocities(0, 1)[0] {
		home := shape.InSpace(facts.Model.Geometries[facts.Mechanisms[0].Moving[k]].At)
		for _, place := range []r3.Vec{{}, {X: 1}, {Y: 1}, {Z: 1}} {
			v := r3.Add(shape.InSpace(rate.At), shape.RotationOf(rate.Frame).Of(r3.Sub(place, home)))
			rates = append(rates, v.X, v.Y, v.Z)
		}
	}
	return mat.NewVecDense(len(rates), rates)
}

func changedLines(before, after string) (changed int) {
	for line := range strings.Lines(after) {
		if !strings.Contains(before, line) {
			changed++
		}
	}
	return changed
}

func TestSelfAligningChangesAsFewJointsAsBruteForce(t *testing.T) {
	for seed := range uint64(2) {
		for name, joints := range classicMechanisms(rand.New(rand.NewPCG(seed, 0))) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, 1))
				if mobility, spare := checktest.Mobility(joints); mobility != 1 || spare == 0 {
					t.Fatalf("the specimen has mobility %d and %d spare equations", mobility, spare)
				}
				source := checktest.MechanismSource(random, joints)
				fixed := selfAligned(t, source)
				if got, want := changedLines(source, fixed), fewestChanges(random, joints); got != want {
					t.Errorf("%d joints changed, want %d, from\n%s\nto\n%s", got, want, source, fixed)
				}
			})
		}
	}
}

const fourHinges = `dim 3
body Frame, Crank, Coupler, Rocker
fix Frame
a: hinge Frame Crank at (0, 0, 0) along (0, 0, 1)
b: hinge Crank Coupler at (1, 1 + 1, 0) along (0, 0, 1) # the crank pin
c: hinge Coupler Rocker at (5, 3, 0) along (0, 0, 2)
d: hinge Rocker Frame at (6, 0, 0) along (0, 0, 1)
`

func scissorLift(stages int) string {
	return fmt.Sprintf(`dim 3
body Base, Shoe
for i in 0..%d {
  body L[i], R[i]
  hinge L[i] R[i] at (2, 3 * i + 1.5, 0) along (0, 0, 1)
}
fix Base
hinge Base L[0] at (0, 0, 0) along (0, 0, 1)
hinge Shoe R[0] at (4, 0, 0) along (0, 0, 1)
slider Base Shoe along (1, 0, 0)
for i in 1..%[1]d {
  hinge R[i - 1] L[i] at (0, 3 * i, 0) along (0, 0, 1)
  hinge L[i - 1] R[i] at (4, 3 * i, 0) along (0, 0, 1)
}
`, stages)
}

func TestSelfAligningText(t *testing.T) {
	const welded = "body A, B\nfix A\nhinge A B at (1, 2)\nweld A B\nweld B A\n"
	const flatParallelogram = "dim 3\nbody F, A, B, C\nfix F\nhinge F A at (0, 0, 0) along (0, 0, 1)\nhinge A B at (1, 0, 0) along (0, 0, 1)\n" +
		"hinge B C at (4, 0, 0) along (0, 0, 1)\nhinge C F at (3, 0, 0) along (0, 0, 1)\n"
	for name, test := range map[string]struct {
		source string
		// want is nil where nothing is to be offered.
		want []string
	}{
		"keeps the text": {fourHinges, []string{
			"b: ball Crank Coupler at (1, 1 + 1, 0) # the crank pin\n", "c: cylindrical Coupler Rocker at (5, 3, 0) along (0, 0, 2)\n",
		}},
		"keeps a driven joint":   {fourHinges + "travel b = 20\n", []string{"b: hinge"}},
		"keeps a geared joint":   {fourHinges + "body Wheel\nw: hinge Frame Wheel at (9, 0, 0) along (0, 0, 1)\ntravel w = 2 * travel(b)\n", []string{"b: hinge"}},
		"has only driven joints": {fourHinges + "travel a\ntravel b\ntravel c\ntravel d\n", nil},
		"rewrites a loop":        {scissorLift(15), []string{"  ball R[i - 1] L[i] at (0, 3 * i, 0)\n"}},
		"drops from a loop":      {scissorLift(3), []string{"drop hinge "}},
		"meets a drop":           {scissorLift(15) + "drop hinge R[14] L[15]\n", []string{"drop hinge R[0] L[1]"}},
		"frees a weld":           {"body A, B, C\nfix A\nweld A B\nhinge B C at (0, 3)\nhinge C A at (4, 2)\n", []string{"slider A B along ("}},
		"cannot free enough":     {welded, nil},
		"is singular":            {flatParallelogram, nil},
	} {
		t.Run(name, func(t *testing.T) {
			fixed := selfAligned(t, test.source)
			if test.want == nil && fixed != "" || slices.ContainsFunc(test.want, func(text string) bool { return !strings.Contains(fixed, text) }) {
				t.Errorf("want %q in:\n%s", test.want, fixed)
			}
		})
	}
}

func TestRepairKeepsTheJointsThatAreNeeded(t *testing.T) {
	const door = "dim 3\nbody Wall, Door\nfix Wall\nlower: hinge Wall Door at (0, 0, 0) along (0, 0, 1)\nupper: hinge Wall Door at (0, 0, 2) along (0, 0, 1)\n"
	for source, want := range map[string]int{
		fourHinges: 0, door: 1, door + "travel lower = 400\n": 1, door + "travel upper = 30\n": 0,
	} {
		result := checktest.Check(t, source)
		repair, err := result.Repair(t.Context())
		if err != nil || repair.Changed != want {
			t.Errorf("%d deleted, want %d, with error %v in\n%s", repair.Changed, want, err, source)
		}
		checkFixes(t, source)
	}
}
