package analysis

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/parser"
)

func assemblyFacts(t *testing.T, source string) *Facts {
	t.Helper()
	program := Build(context.Background(), parser.Parse([]byte(source)))
	if len(program.Problems) > 0 {
		t.Fatalf("%s\n%s", program.Problems[0].Message, source)
	}
	facts, err := Analyze(context.Background(), program.Model)
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func placeOf(f *Facts, name string) r3.Vec {
	for g := range f.Model.Geometries {
		if f.Model.Geometries[g].Name == name {
			return shape.InSpace(f.Pose(g).At)
		}
	}
	panic("no geometry is called " + name)
}

func spelt(v r3.Vec, dim int) string {
	return strings.NewReplacer("[", "(", "]", ")", " ", ", ").Replace(fmt.Sprint(shape.Coordinates(v, dim)))
}

// A twist is an angular velocity, and the velocity at the origin.
type twist [2]r3.Vec

func turnAbout(axis, at r3.Vec) twist { return twist{axis, r3.Cross(at, axis)} }

// randomJoint gives the clauses of a joint and the twists that it leaves free, which it knows
// from the manual alone. Its place and axes are on a small grid, where special positions are common.
func randomJoint(rng *rand.Rand, dim, grid int) (keyword, clauses string, free []twist) {
	pick := func() (v r3.Vec) {
		for v == (r3.Vec{}) {
			v = r3.Vec{X: float64(rng.IntN(grid)), Y: float64(rng.IntN(grid)), Z: float64(rng.IntN(grid) * (dim - 2))}
		}
		return v
	}
	p, v, w := pick(), pick(), pick()
	for r3.Cross(v, w) == (r3.Vec{}) {
		w = pick()
	}
	at, along := " at "+spelt(p, dim), " along "+spelt(v, dim)
	across := r3.Cross(v, w)
	switch choice := rng.IntN(map[int]int{2: 6, 3: 11}[dim]); {
	case choice == 0:
		return "weld", "", nil
	case choice == 1:
		return "slider", along, []twist{{1: v}}
	case dim == 2:
		return "hinge", at, []twist{turnAbout(r3.Vec{Z: 1}, p)}
	case choice == 2:
		return "ball", at, []twist{turnAbout(v, p), turnAbout(w, p), turnAbout(across, p)}
	case choice == 3:
		return "cylindrical", at + along, []twist{turnAbout(v, p), {1: v}}
	case choice == 4:
		return "planar", at + " normal " + spelt(v, dim), []twist{turnAbout(v, p), {1: across}, {1: r3.Cross(v, across)}}
	case choice == 5:
		return "universal", at + along + ", " + spelt(w, dim), []twist{turnAbout(v, p), turnAbout(w, p)}
	case choice == 6:
		pitch := float64(2*rng.IntN(4) - 3)
		return "screw", fmt.Sprint(at, along, " pitch ", pitch), []twist{{v, r3.Add(r3.Cross(p, v), r3.Scale(pitch/(2*math.Pi), v))}}
	}
	return "hinge", at + along, []twist{turnAbout(v, p)}
}

// randomMechanism joins bodies in a tree and then closes loops. Its mobility is the joints'
// freedoms less the rank of the loops' closures, each of which is a sum of twists.
func randomMechanism(rng *rand.Rand) (source string, mobility int, twists [][]twist) {
	dim, bodies, loops := 2+min(rng.IntN(3), 1), 2+rng.IntN(6), 1+rng.IntN(3)
	grid := []int{2, 2, 3, 50}[rng.IntN(4)]
	source = fmt.Sprintf("dim %d\nfor i in 0..%d {\n  body B[i]\n}\n", dim, bodies-1)
	var columns []twist
	// paths has for each body the sign of each joint freedom on the way from the first.
	paths := []map[int]float64{{}}
	var closures []map[int]float64
	for j := range bodies - 1 + loops {
		first, second := rng.IntN(min(j+1, bodies)), j+1
		if second >= bodies {
			second = (first + 1 + rng.IntN(bodies-1)) % bodies
		}
		keyword, clauses, free := randomJoint(rng, dim, grid)
		source += fmt.Sprintf("%s B[%d] B[%d]%s\n", keyword, first, second, clauses)
		twists = append(twists, free)
		path := map[int]float64{}
		for column, sign := range paths[first] {
			path[column] = sign
		}
		for _, t := range free {
			path[len(columns)] = 1
			columns = append(columns, t)
		}
		if second == len(paths) {
			paths = append(paths, path)
			continue
		}
		for column, sign := range paths[second] {
			path[column] -= sign
		}
		closures = append(closures, path)
	}
	rows := make([][]twist, len(closures))
	for k, closure := range closures {
		rows[k] = make([]twist, len(columns))
		for column, sign := range closure {
			rows[k][column] = twist{r3.Scale(sign, columns[column][0]), r3.Scale(sign, columns[column][1])}
		}
	}
	return source, len(columns) - rankOfTwists(rows...), twists
}

// rankOfTwists is that of a matrix whose entries are twists, each a column of six.
func rankOfTwists(rows ...[]twist) int {
	if len(rows[0]) == 0 {
		return 0
	}
	matrix := mat.NewDense(6*len(rows), len(rows[0]), nil)
	for k, row := range rows {
		for column, t := range row {
			for i, x := range append(shape.Coordinates(t[0], 3), shape.Coordinates(t[1], 3)...) {
				matrix.Set(6*k+i, column, x)
			}
		}
	}
	var svd mat.SVD
	if !svd.Factorize(matrix, mat.SVDNone) {
		panic("no decomposition")
	}
	return svd.Rank(1e-11)
}

func TestMobilityIsTheJointsFreedomsLessTheRankOfTheLoops(t *testing.T) {
	for seed := range uint64(400) {
		source, mobility, twists := randomMechanism(rand.New(rand.NewPCG(seed, 13)))
		if seed%2 == 0 {
			source += "fix B[0]\n"
		}
		facts := assemblyFacts(t, source)
		if !facts.Solved || facts.Flexes != mobility {
			t.Errorf("%d flexes, want %d\n%s", facts.Flexes, mobility, source)
		}
		// The screws that each kind says it leaves free must span the same motions.
		for c, want := range twists {
			drawn := shape.Placement{Rotation: shape.RotationOf(nil)}
			var got []twist
			for _, s := range constraint.FreeScrews(facts.Model.Constraints[c].Joint, facts.Model.Dim, drawn, drawn) {
				got = append(got, twist{s.Turn, r3.Add(r3.Cross(s.At, s.Turn), s.Shift)})
			}
			if len(got) != len(want) || rankOfTwists(got) != len(want) || rankOfTwists(append(got, want...)) != len(want) {
				t.Errorf("%s leaves %v free, want %v", facts.Model.Describe(c), got, want)
			}
		}
	}
}

const sarrus = `body Base, Top, A1, A2, B1, B2
fix Base
hinge Base A1 at (2, 0, 0) along (0, 1, 0)
hinge A1 A2 at (3, 0, 1) along (0, 1, 0)
hinge A2 Top at (2, 0, 2.5) along (0, 1, 0)
hinge Base B1 at (0, 2, 0) along (1, 0, 0)
hinge B1 B2 at (0, 3.5, 1) along (1, 0, 0)
hinge B2 Top at (0, 2, 2.5) along (1, 0, 0)
`

const archInSpace = `body Ground, Left, Right
fix Ground
hinge Ground Left at (0, 0, 0) along (0, 0, 1)
hinge Left Right at (4, 0, 0) along (0, 0, 1)
hinge Right Ground at (9, 0, 0) along (0, 0, 1)
`

func TestOverconstrainedLinkages(t *testing.T) {
	for _, test := range []struct {
		source            string
		redundant         int
		motion            Verdict
		flexesInGeneral   int
		redundantAnywhere int
	}{
		{sarrus, 1, Finite, 0, 0},
		{archInSpace, 4, Shaky, 0, 3},
		{strings.ReplaceAll(sarrus, "fix Base\n", ""), 1, Finite, 0, 0},
		{"body A, B, C\nslider A B along (1, 0)\nslider B C along (0, 1)\nslider C A along (1, 1)\n", 1, Finite, 1, 1},
	} {
		facts := assemblyFacts(t, test.source)
		flexes, redundant, err := facts.GenericCounts(context.Background())
		if facts.Flexes != 1 || facts.Redundant != test.redundant || facts.Motion != test.motion {
			t.Errorf("%d flexes, %d redundant, %s\n%s", facts.Flexes, facts.Redundant, facts.Motion, test.source)
		}
		if err != nil || flexes != test.flexesInGeneral || redundant != test.redundantAnywhere {
			t.Errorf("in general position %d flexes, %d redundant, %v\n%s", flexes, redundant, err, test.source)
		}
	}
}

// fourBar has a crank of 1 at the origin, a coupler of √13 and a rocker of √10 at (4, 0), and so the crank goes round.
const fourBar = `body Frame, Crank, Rocker
body Coupler {
  point Knee = (3, 3)
}
fix Frame
crank: hinge Frame Crank at (0, 0)
hinge Crank Coupler at (0, 1)
hinge Coupler Rocker at Knee
rocker: hinge Frame Rocker at (4, 0)
`

func TestADrivenCrankKeepsItsAssembly(t *testing.T) {
	for _, degrees := range []float64{1e-3, 30, -100, 179, 180, 181, 270, 360, -500, 3645} {
		facts := assemblyFacts(t, fmt.Sprint(fourBar, "travel crank = ", degrees))
		sin, cos := math.Sincos((90 + degrees) * math.Pi / 180)
		pin, pivot := r3.Vec{X: cos, Y: sin}, r3.Vec{X: 4}
		// The knee is where two circles meet, on the left of the way from the pin to the pivot.
		way := r3.Sub(pivot, pin)
		along := (13 - 10 + r3.Norm2(way)) / (2 * r3.Norm(way))
		left := r3.Cross(r3.Vec{Z: 1}, r3.Unit(way))
		want := r3.Add(pin, r3.Add(r3.Scale(along, r3.Unit(way)), r3.Scale(math.Sqrt(13-along*along), left)))
		if got := placeOf(facts, "Knee"); !facts.Solved || r3.Norm(r3.Sub(got, want)) > 1e-7 {
			t.Errorf("at %v degrees the knee is at %v, want %v", degrees, got, want)
		}
	}
}

func TestATravelPastALimitIsAConflictThatNamesTheLimit(t *testing.T) {
	// The rocker stops where crank and coupler are in line.
	rockerAt := func(reach float64) float64 { return 180 - math.Acos((16+10-reach*reach)/(8*math.Sqrt(10)))*180/math.Pi }
	drawn := math.Atan2(3, -1) * 180 / math.Pi
	for degrees, reach := range map[float64]float64{-60: math.Sqrt(13) + 1, 60: math.Sqrt(13) - 1, 130: math.Sqrt(13) - 1, 360: math.Sqrt(13) - 1} {
		facts := assemblyFacts(t, fmt.Sprint(fourBar, "travel rocker = ", degrees))
		if len(facts.Conflicts) != 1 {
			t.Errorf("%v degrees give %d conflicts", degrees, len(facts.Conflicts))
			continue
		}
		conflict, want := facts.Conflicts[0], rockerAt(reach)-drawn
		for _, fit := range [][]float64{conflict.Fit, conflict.RemedyFit} {
			if conflict.Slip != 5 || len(conflict.Constraints) != 5 || fit == nil || math.Abs(fit[0]-want) > 1e-4 {
				t.Errorf("%v degrees give %+v, want the limit %v", degrees, conflict, want)
			}
		}
	}
}

func TestTravelsOfGearsScrewsAndSliders(t *testing.T) {
	const gears = "body G, A\nbody B {\n  point T = (5, 0)\n}\nfix G\na: hinge G A at (0, 0)\nb: hinge G B at (3, 0)\n"
	const leadScrew = "body Bed, Spindle\nbody Nut {\n  point T = (3, 1, 0)\n}\nfix Bed\na: hinge Bed Spindle at (0, 0, 0) along (1, 0, 0)\n" +
		"b: screw Spindle Nut at (3, 0, 0) along (1, 0, 0) pitch 2\nc: slider Bed Nut along (-2, 0, 0)\n"
	// Each joint of this one turns on a body that is itself turning.
	const gimbal = "body G, A\nbody B {\n  point T = (0, 1, 0)\n}\nfix G\na: hinge G A at (0, 0, 0) along (0, 0, 1)\nb: hinge A B at (0, 0, 0) along (1, 0, 0)\n"
	const deadCentre = "body G, Crank, Rod\nbody Piston {\n  point T = (4, 0)\n}\nfix G\na: hinge G Crank at (0, 0)\n" +
		"hinge Crank Rod at (1, 0)\nhinge Rod Piston at T\nb: slider G Piston along (1, 0)\n"
	for source, want := range map[string]r3.Vec{
		gears + "travel b = -travel(a) / 2\ntravel a = 540":                      {X: 3, Y: 2},
		gears + "travel b = travel(a) / 8 + 360 * 3\ntravel a = -720":            {X: 3, Y: -2},
		gears + "travel a = 4 * travel(b)\ntravel a = 360":                       {X: 3, Y: 2},
		leadScrew + "travel a = 3690":                                            {X: 3 - 20.5, Y: 1},
		leadScrew + "travel b = 900":                                             {X: 8, Y: 1},
		leadScrew + "travel c = 101":                                             {X: -98, Y: 1},
		gimbal + "travel a = 36090\ntravel b = travel(a) * 2":                    {X: 1},
		deadCentre + "travel b = -1.5":                                           {X: 2.5},
		deadCentre + "travel b = -2":                                             {X: 2},
		deadCentre + "travel a = 90\ntravel b = sqrt(8) - 4":                     {X: math.Sqrt(8)},
		deadCentre + "travel a = 90\npoint P = (9, 0)\ndistance T P = travel(a)": {X: math.Sqrt(8)},
	} {
		facts := assemblyFacts(t, source)
		if got := placeOf(facts, "T"); !facts.Solved || r3.Norm(r3.Sub(got, want)) > 1e-6 {
			t.Errorf("solved is %v, and T is at %v, want %v\n%s", facts.Solved, got, want, source)
		}
	}
}

func TestABodyAssemblesFromAfarAndTurned(t *testing.T) {
	// Each mate is two geometries, one on each body, that are one when assembled. § stands for the name.
	mates := map[string][]string{
		"points":          {"point § = @", "point § = @", "point § = @"},
		"bolts and face":  {"line § at @ along ^", "line § at @ along ^", "line § at @ along ^", "plane § at @ normal ^"},
		"axis and point":  {"line § at @ along ^", "point § = @"},
		"faces and point": {"plane § at @ normal ~", "plane § at @ normal ~", "plane § at @ normal ~", "point § = @"},
		"skew lines":      {"line § at @ along ~", "line § at @ along ~", "line § at @ along ~"},
	}
	for name, declarations := range mates {
		for seed := range uint64(24) {
			rng := rand.New(rand.NewPCG(seed, 7))
			random := func() r3.Vec { return r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()} }
			source := "dim 3\nbody B0\nfix B0\n"
			blocks := make([]string, 2+seed%4)
			turns, shifts := []r3.Rotation{r3.NewRotation(0, r3.Vec{Z: 1})}, []r3.Vec{{}}
			for range blocks[1:] {
				turns = append(turns, r3.NewRotation((170-float64(seed%2*rng.Uint64N(90)))*math.Pi/180, random()))
				shifts = append(shifts, r3.Scale(math.Pow(10, float64(rng.IntN(4))), random()))
			}
			var constraints string
			for body := 1; body < len(blocks); body++ {
				common := random()
				for k, declaration := range declarations {
					at, own := random(), random()
					for side, b := range []int{body - 1, body} {
						blocks[b] += strings.NewReplacer("§", fmt.Sprintf("G[%d, %d, %d]", body, k, side),
							"@", spelt(r3.Add(turns[b].Rotate(at), shifts[b]), 3),
							"^", spelt(turns[b].Rotate(common), 3), "~", spelt(turns[b].Rotate(own), 3)).Replace(declaration) + "\n"
					}
					constraints += fmt.Sprintf("coincident G[%d, %d, 0] G[%[1]d, %d, 1]\n", body, k)
				}
			}
			for b, block := range blocks {
				source += fmt.Sprintf("body Part%d {\n%s}\n", b, block)
			}
			source += "weld B0 Part0\n" + constraints
			if facts := assemblyFacts(t, source); !facts.Solved {
				t.Errorf("%s, seed %d: %d bodies do not assemble", name, seed, len(blocks)-1)
			}
		}
	}
}

// No move of the bodies brings the two hinges of a door into line, so the tolerance must count on the joints themselves.
func TestJointsThatAreNearlyInLine(t *testing.T) {
	const door = "body Wall, Door\nfix Wall\nhinge Wall Door at (0, 0, 0) along (0, 0, 1)\n"
	const rod = "body Wall {\n  point A = (0, 0, 0)\n  point B = (%[1]v, 0, 1)\n  point C = (0, 0, 2)\n}\nfix A, B, C\n"
	for _, pattern := range []string{door + "hinge Wall Door at (%v, 0, 2) along (0, 0, 1)\n", door + "hinge Wall Door at (0, 0, 2) along (%v, 0, 1)\n", rod} {
		for _, test := range []struct {
			tolerance     string
			off           float64
			moves, isWeak bool
		}{{"", 3e-8, true, false}, {"tolerance 0.001\n", 1e-4, true, false}, {"", 1e-4, false, true}, {"", 0.1, false, false}} {
			source := test.tolerance + fmt.Sprintf(pattern, test.off)
			facts := assemblyFacts(t, source)
			if moves := facts.Freedoms > facts.Rank; moves != test.moves || (len(facts.Weaknesses) > 0) != test.isWeak || facts.Motion == Shaky {
				t.Errorf("moves is %v, with the motion %s and %d weaknesses\n%s", moves, facts.Motion, len(facts.Weaknesses), source)
			}
		}
	}
}

func TestTwoDriversThatDisagreeByAWholeTurnConflict(t *testing.T) {
	facts := assemblyFacts(t, "body A, B\nfix A\nj: hinge A B at (0, 0)\ntravel j = 30\ntravel j = 390\n")
	if len(facts.Conflicts) != 1 || fmt.Sprint(facts.Conflicts[0].Constraints) != "[2 3]" {
		t.Errorf("the conflicts are %+v", facts.Conflicts)
	}
}
