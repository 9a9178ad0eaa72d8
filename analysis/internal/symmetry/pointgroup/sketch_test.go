package pointgroup

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
)

const (
	slot = `point L = (-3, 0); point R = (3, 0); point A = (-3, -1); point B = (3, -1); point C = (3, 1); point D = (-3, 1)
		segment Low from A to B; segment High from D to C; arc Tail around L from D to A; arc Head around R from B to C
		tangent Low Tail; tangent Head Low; tangent High Head; tangent High Tail; distance L R;`
	halfDisc = "point O = (0, 0); point A = (1, 0); point B = (-1, 0); arc Top around O from A to B;"
	boltRing = `point O = (0, 0); circle Pitch around O radius 5
		for i in 0..5 {; point P[i] = (5*cos(60*i), 5*sin(60*i)); circle H[i] around P[i] radius 1; on P[i] Pitch; }
		for i in 0..5 {; distance P[i] P[(i+1)%6]; };`
	// looseSquare has two points at each corner, in no regular order.
	looseSquare = `point A = (1, 1); point B = (-1, 1); point C = (-1, -1); point D = (1, -1)
		point E = (1, 1); point F = (-1, 1); point G = (-1, -1); point H = (1, -1)
		segment N from A to B; segment W from C to F; segment S from G to H; segment X from D to E
		coincident A E; coincident B F; coincident G C; coincident D H;`
)

func TestGroupsOfSketches(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{"slot", slot + "radius Tail; diameter Head", "C2v"},
		{"slot with one radius", slot + "radius Tail", "Cs"},
		{"slot with a width", slot + "parallel Low High; distance Low High", "C2v"},
		{"slot with fixed ends", slot + "fix Tail, Head", "C2v"},
		{"circle", "point O = (1, 2); circle C around O radius 3; fix C", "C4v infinite"},
		{"washer", "point O = (1, 2); circle C around O radius 3; circle D around O radius 2; concentric C D; distance C D", "C4v infinite"},
		{"washer with two centres", "point O = (1, 2); point P = (1, 2); circle C around O radius 3; circle D around P radius 2; concentric C D", "C4v infinite"},
		{"unequal circles", "point O = (0, 0); point P = (9, 0); circle C around O radius 3; circle D around P radius 2", "Cs"},
		{"circles within tolerance", "tolerance 0.01; point O = (0, 0); point P = (9, 0); circle C around O radius 3; circle D around P radius 3.005", "C2v"},
		{"semicircle", halfDisc + "distance A B; radius Top", "Cs"},
		{"two semicircles", halfDisc + "arc Bottom around O from B to A; distance A B", "C2v"},
		{"bolt circle", boltRing + "for i in 0..5 {; radius H[i]; }", "C6v"},
		{"bolt circle with a first hole", boltRing + "equal H[0] H[1] H[2] H[3] H[4] H[5]", "Cs"},
		{"pinwheel", `point O = (0, 0)
			for i in 0..4 {; point M[i] = (cos(72*i), sin(72*i)); point T[i] = (2*cos(72*i), 2*sin(72*i)); arc V[i] around M[i] from O to T[i]; }`, "C5"},
		{"coincident corners", looseSquare + "equal N S; equal W X; horizontal N; horizontal S; vertical W; vertical X", "C4v"},
		{"gaps in x", looseSquare + "distance A B in x; distance G H in x", "C2v"},
		{"gaps in x and y", looseSquare + "distance A B in x; distance G H in x; distance C F in y; distance D E in y", "C4v"},
		{"a diagonal", looseSquare + "point P = (2, 2); point Q = (-2, -2); point U = (2, -2); point V = (-2, 2); segment Z from P to Q", "C2v"},
		{"rows that say nothing", "point A = (-1, 0); point B = (0, 0); point C = (1, 0); segment S from A to B; segment T from B to C; coincident S T; distance S T; on B S; on B T", "C2v"},
		{"segments in space", "point A = (1, 1, 1); point B = (-1, -1, 1); point C = (1, -1, -1); point D = (-1, 1, -1); segment S from A to B; segment T from C to D; distance S T; equal S T", "D2d"},
		{"parallel segments in space", "point A = (1, 2, 0); point B = (-1, 2, 0); point C = (1, -2, 0); point D = (-1, -2, 0); segment S from A to B; segment T from D to C; parallel S T; distance S T", "D2h"},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := actiontest.Build(t, test.source)
			symmetry := detect(t, c)
			got := symmetry.Group.Name.String()
			if symmetry.Infinite {
				got += " infinite"
			}
			if got != test.want {
				t.Fatalf("found %s, want %s", got, test.want)
			}
			if c.Rows > 0 {
				checkSketch(t, c, symmetry)
			}
		})
	}
}

// checkSketch holds the count against dense kernels. Where the rows of a constraint are
// dependent among themselves their action is a choice, so only the count's bounds are held.
func checkSketch(t *testing.T, c actiontest.Case, s *Symmetry) {
	t.Helper()
	checkCountIsACharacter(t, c, s)
	jacobian := c.Jacobian(c.X)
	for _, e := range c.Equations {
		_, dependent := actiontest.Kernels(t, actiontest.Matrix(c.Columns, func(v []float64) []float64 {
			rows := make([]float64, c.Columns)
			copy(rows, jacobian.Mul(v)[e.Row:][:e.Rows])
			return rows
		}))
		if c.Columns-len(dependent) < e.Rows {
			return
		}
	}
	checkKernels(t, c, s)
}

// checkCountIsACharacter holds that each irrep's count is a whole number, and no more than its flexes.
func checkCountIsACharacter(t *testing.T, c actiontest.Case, s *Symmetry) {
	t.Helper()
	jacobian := c.Jacobian(c.X)
	dense := jacobian.Dense()
	motions, _ := actiontest.Kernels(t, dense)
	count := s.Count(jacobian, len(c.Rigid()))
	character := make([]float64, len(s.Group.Classes))
	for k, class := range s.Group.Classes {
		external := actiontest.Matrix(c.Columns, func(v []float64) []float64 { return s.Apply(class.Element, v) })
		character[k] = actiontest.Trace(external, motions) - count.Rigid[k]
	}
	flexes := s.Reduce(character)
	for irrep, net := range s.Group.Reduce(count.Balance) {
		if math.Abs(net-math.Round(net)) > 1e-6 || count.Net[irrep] > flexes[irrep] {
			t.Fatalf("irrep %d counts %g, and has %d flexes, in\n%s", irrep, net, flexes[irrep], c.Source)
		}
	}
}

// randomSketch writes one sector of a sketch, and its images under n turns and perhaps as many mirrors.
func randomSketch(rng *rand.Rand, n int, mirrors bool) string {
	centre := []float64{3 + rng.Float64(), 1 + rng.Float64()}
	radius, start := 0.5+rng.Float64()/3, 2*math.Pi*rng.Float64()
	onRim := func(angle, out float64) []float64 {
		sin, cos := math.Sincos(angle)
		return []float64{centre[0] + radius*cos - out*sin, centre[1] + radius*sin + out*cos}
	}
	end := start + 1 + rng.Float64()
	places := map[string][]float64{
		"O": centre, "A": onRim(start, 0), "B": onRim(end, 0), "E": onRim(end, 0), "F": onRim(end, 2), "M": onRim(end, 1),
		"P": {7 + rng.Float64(), 2 + rng.Float64()},
	}
	// # is this sector, and $ the next.
	statements := []string{
		"coincident B# E#", "tangent S# R#", "midpoint M# S#", "radius R#", "diameter C#", "length R#", "length S#", "fix R#", "fix S#", "fix C#",
		"distance P# R#", "distance T# C#", "distance C# R#", "distance C# C$", "distance Hub C#", "equal C# C$", "equal S# S$",
		"angle S# T#", "distance A# T#", "direction T#", "symmetric E# F# about M#", "distance O# P$", "distance Z O#", "radius Hub",
	}
	rng.Shuffle(len(statements), func(i, j int) { statements[i], statements[j] = statements[j], statements[i] })
	statements = statements[:3+rng.IntN(8)]
	if slices.Contains(statements, "tangent S# R#") && !slices.Contains(statements, "coincident B# E#") {
		statements = append(statements, "coincident B# E#")
	}
	tilt := rng.Float64()
	points, curves, constraints := "point Z = (0, 0)\n", "circle Hub around Z radius 1\n", ""
	for sector := range n * (1 + int(oneIf(mirrors))) {
		sense := 1 - 2*float64(sector/n)
		sin, cos := math.Sincos(tilt + sense*2*math.Pi*float64(sector)/float64(n))
		numbered := strings.NewReplacer("#", fmt.Sprint(sector), "$", fmt.Sprint(sector/n*n+(sector+1)%n))
		for _, k := range rng.Perm(len(places)) {
			name := "OABEFMP"[k : k+1]
			x, y := places[name][0], sense*places[name][1]
			points += fmt.Sprintf("point %s%d = %s\n", name, sector, actiontest.Vector(cos*x-sin*y, sin*x+cos*y))
		}
		arcEnds := []string{"A# to B#", "B# to A#"}[sector/n]
		ends := []string{"E# to F#", "F# to E#"}[rng.IntN(2)]
		curves += numbered.Replace("arc R# around O# from " + arcEnds + "\nsegment S# from " + ends + "\nsegment T# from F# to Z\ncircle C# around P# radius 0.3\n")
		constraints += numbered.Replace(strings.Join(statements, "\n") + "\n")
	}
	return points + curves + constraints
}

func TestRandomSketchesHaveTheCharactersOfTheirKernels(t *testing.T) {
	for seed := range uint64(24) {
		name := schoenflies.Name{Family: schoenflies.Cn, N: 2 + int(seed%3)}
		if seed%2 == 1 {
			name = schoenflies.Name{Family: schoenflies.Cnv, N: 2 + int(seed%4/3)}
		}
		c := actiontest.Build(t, randomSketch(rand.New(rand.NewPCG(seed, 12)), name.N, name.Family == schoenflies.Cnv))
		symmetry := detect(t, c)
		if symmetry.Group.Name != name {
			t.Fatalf("found %v, want %v in\n%s", symmetry.Group.Name, name, c.Source)
		}
		checkKernels(t, c, symmetry)
	}
}

func TestFlawsOfSketches(t *testing.T) {
	for _, test := range []struct{ source, group, want string }{
		{halfDisc, "C2", "Top"},
		{slot + "radius Tail", "C2v", "radius Tail"},
		{looseSquare + "length N", "C4v", "length N"},
		{looseSquare + "point O = (0, 0); segment Spoke from O to A", "C4", "Spoke"},
		{boltRing + "circle Bore around P[2] radius 2", "C6", "Bore"},
	} {
		c := actiontest.Build(t, test.source)
		name, _ := schoenflies.Parse(test.group)
		if got := blamed(t, c, name); !slices.Equal(got, []string{test.want}) {
			t.Errorf("blamed %q, want %s", got, test.want)
		}
	}
}

// blamed names the flaws that keep a model from having a group.
func blamed(t *testing.T, c actiontest.Case, name schoenflies.Name) (names []string) {
	t.Helper()
	flaws, err := detect(t, c).Flaws(t.Context(), name)
	if err != nil {
		t.Fatal(err)
	}
	for _, flaw := range flaws {
		if flaw.Body >= 0 {
			names = append(names, c.Model.Geometries[flaw.Body].Name)
		} else {
			names = append(names, c.Model.Source(c.Constraint(flaw.Equation)))
		}
	}
	return names
}
