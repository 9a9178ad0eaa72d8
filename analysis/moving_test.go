package analysis

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"riglint/parser"
)

var movingModels = flag.Int("moving", 60, "how many random models of each family to account for")

func trustModel(t *testing.T, name string) string {
	t.Helper()
	source, err := os.ReadFile("testdata/trust/" + name + ".rig")
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func namesOf(f *Facts, geometries []int) string {
	var names []string
	for _, g := range geometries {
		names = append(names, f.Model.Geometries[g].Name)
	}
	return strings.Join(names, " ")
}

// account gives each mechanism as "verdict freedoms: moving / against / may follow", and then what is held.
func account(f *Facts) (found []string) {
	for _, m := range f.Mechanisms {
		lists := []string{namesOf(f, m.Moving), namesOf(f, m.Against), namesOf(f, m.MayFollow)}
		found = append(found, fmt.Sprintf("%s %d: %s", m.Verdict, m.Freedoms, strings.Join(lists, "/")))
	}
	held := slices.DeleteFunc(upTo(len(f.Model.Geometries)), func(g int) bool { return !f.Mobility(g).Held })
	return append(found, "held: "+namesOf(f, held))
}

func TestAccountOfWhatMoves(t *testing.T) {
	roof := trustModel(t, "roof-unbraced")
	for name, c := range map[string]struct {
		source string
		want   []string
	}{
		"a chain of levers": {trustModel(t, "lever-chain"), []string{
			"finite 1: P0 P1 P2 P3 P4 P5 P6 P7 P8 P9 P10 P11 P12//", "held: G0 G1 G2 G3 G4 G5 G6 G7 G8 G9 G10 G11 G12",
		}},
		"flaps on a base that wobbles": {trustModel(t, "flaps"), []string{
			"shaky 1: C/A B D/", "finite 1: G/A B D/C", "finite 1: F/A B D/", "held: A B D",
		}},
		"a roof that folds": {roof, []string{"finite 1: E//B C D R", "held: A"}},
		"the roof without supports": {
			strings.NewReplacer("fix A", "", "fix C in y", "").Replace(roof), []string{"finite 1: E/A B D R/C", "held: A B D R"},
		},
		"a piston at dead centre": {
			ground + "point K = (0, 1); point S = (0, 4); distance A K; distance K S; fix S in x", []string{"finite 1: K//S", "held: A B"},
		},
		"a ladder with a point at its centre of turning": {
			"point A = (0, 3); point B = (4, 0); point C = (4, 3); distance A B; distance B C; distance A C; fix A in x; fix B in y",
			[]string{"finite 1: A B//", "held: "},
		},
		"a segment between two cranks": {
			ground + "point C = (0, 1); point D = (3, 2); distance A C; distance B D; segment S from C to D; segment T from A to B",
			[]string{"finite 1: C S//", "finite 1: D S//", "held: A B T"},
		},
		"an arc with a free end": {
			ground + "point E = (0, 2); arc C around A from B to E", []string{"finite 1: E C//", "held: A B"},
		},
		"a circle with a free radius": {triangle + "circle K around C radius 1", []string{"finite 1: K/A B C/", "held: A B C"}},
		"a roller that only a taut joint holds": {
			"point A = (0, 0); point B = (2, 0); point P = (1, 0); point C = (3, 0); fix A, C; fix B in y; distance A P; distance P B; distance B C",
			[]string{"shaky 1: P//", "held: A B C"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			source := c.source
			if !strings.Contains(source, "#") {
				source = lines(source)
			}
			if diff := cmp.Diff(c.want, account(factsOf(t, source))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

// In any order of the lines, the flaps move and one corner of their base wobbles.
func TestFlapsMoveAgainstTheirBase(t *testing.T) {
	source := trustModel(t, "flaps")
	first := strings.Index(source, "distance")
	bars := strings.Split(strings.TrimSpace(source[first:]), "\n")
	rng := rand.New(rand.NewPCG(1, 11))
	for range 30 {
		rng.Shuffle(len(bars), func(i, j int) { bars[i], bars[j] = bars[j], bars[i] })
		f := factsOf(t, source[:first]+strings.Join(bars, "\n"))
		var moving, wobbling []int
		for _, m := range f.Mechanisms {
			if m.Verdict != Shaky {
				moving = append(moving, m.Moving...)
			} else {
				wobbling = append(wobbling, m.Moving...)
			}
		}
		slices.Sort(moving)
		if namesOf(f, moving) != "F G" || len(wobbling) != 1 || slices.Contains(moving, wobbling[0]) {
			t.Errorf("got %q from %q", account(f), bars)
		}
	}
}

func TestRigidPartsAreProvedApart(t *testing.T) {
	f := factsOf(t, trustModel(t, "roof-unbraced"))
	firstOrder, _ := f.RigidParts(t.Context())
	proved, _ := f.ProvedRigidParts(t.Context())
	if diff := cmp.Diff([]string{"[A B C D R]", "[C E]", "[E R]"}, named(f.Model, firstOrder)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]string{"[A B D R]", "[B C]", "[C E]", "[E R]"}, named(f.Model, proved)); diff != "" {
		t.Error(diff)
	}
}

// leverChain writes rockers that gear down and up at random. They have one flex.
func leverChain(rng *rand.Rand, name string, offset int) string {
	var text strings.Builder
	count := 4 + rng.IntN(12)
	gear := 5 + 25*rng.Float64()
	turn := 1 + rng.IntN(count-2)
	for k := range count {
		x, y := float64(offset+20*((k+1)/2)), float64(20*(k/2))
		// The bar that leaves an even rocker runs along x. An arm nearly along that bar gears down.
		along, across := 30.0, 30/gear
		if k > turn {
			along, across = across, along
		}
		if k%2 == 1 {
			along, across = across, along
		}
		fmt.Fprintf(&text, "point %[1]s%[2]d = (%[3]v, %[4]v); point G%[1]s%[2]d = (%[5]v, %[6]v);", name, k, x, y, x+along, y+across)
		fmt.Fprintf(&text, "fix G%[1]s%[2]d; distance G%[1]s%[2]d %[1]s%[2]d;", name, k)
		if k > 0 {
			fmt.Fprintf(&text, "distance %[1]s%[2]d %[1]s%[3]d;", name, k-1, k)
		}
	}
	return lines(text.String())
}

// withSupports adds up to three pins and rollers.
func (b barFrame) withSupports(rng *rand.Rand) string {
	source := b.source()
	for _, g := range rng.Perm(len(b.points))[:rng.IntN(4)] {
		source += fmt.Sprintf("fix P%d %s\n", g, []string{"", "", "in x", "in y"}[rng.IntN(4)])
	}
	return source
}

// roundedSurface is a closed lumpy mesh with some bars missing, rounded like a scan.
func roundedSurface(rng *rand.Rand) string {
	rings := 4 + rng.IntN(3)
	around := 2 * rings
	b := barFrame{points: [][]float64{{0, 0, 1}, {0, 0, -1}}}
	at := func(i, j int) int { return 2 + i*around + j%around }
	for i := range rings {
		for j := range around {
			u := math.Pi * (float64(i) + 0.7 + 0.6*rng.Float64()) / float64(rings+1)
			v := math.Pi * (float64(j) + 0.6*rng.Float64()) / float64(rings)
			point := []float64{math.Sin(u) * math.Cos(v), math.Sin(u) * math.Sin(v), math.Cos(u)}
			for k := range point {
				point[k] = math.Round(1000*point[k]*(1+0.25*math.Sin(3*u)*math.Sin(2*v))) / 1000
			}
			b.points = append(b.points, point)
			b.bars = append(b.bars, [2]int{at(i, j), at(i, j+1)})
			if i > 0 {
				b.bars = append(b.bars, [2]int{at(i-1, j), at(i, j)}, [2]int{at(i-1, j), at(i, j+1)})
			}
		}
	}
	for j := range around {
		b.bars = append(b.bars, [2]int{0, at(0, j)}, [2]int{1, at(rings-1, j)})
	}
	rng.Shuffle(len(b.bars), func(i, j int) { b.bars[i], b.bars[j] = b.bars[j], b.bars[i] })
	b.bars = b.bars[rng.IntN(5):]
	return "tolerance 0.001\n" + b.source()
}

// framedCurves builds segments and circles on a frame in a special position, and constrains some.
func framedCurves(rng *rand.Rand) string {
	b := randomFrame(rng, 2, 4+rng.IntN(4), true, rng.Float64())
	source := b.withSupports(rng)
	for k := range 1 + rng.IntN(3) {
		p := rng.Perm(len(b.points))
		source += fmt.Sprintf("segment S%d from P%d to P%d\n", k, p[0], p[1])
		source += []string{
			"", fmt.Sprintf("circle C%d around P%d radius 1\n", k, p[2]), fmt.Sprintf("circle C%d around P%d through P%d\n", k, p[2], p[3]),
			fmt.Sprintf("distance P%d S%d\n", p[2], k), fmt.Sprintf("angle S0 S%d\n", k),
		}[rng.IntN(5)]
	}
	return source
}

var movingFamilies = map[string]func(*rand.Rand) string{
	"random": func(rng *rand.Rand) string {
		return randomFrame(rng, 2+rng.IntN(2), 4+rng.IntN(8), false, 0.6+0.5*rng.Float64()).withSupports(rng)
	},
	"special": func(rng *rand.Rand) string {
		return randomFrame(rng, 2, 4+rng.IntN(6), true, 0.8+0.5*rng.Float64()).withSupports(rng)
	},
	"several parts": func(rng *rand.Rand) string {
		return randomFrame(rng, 2+rng.IntN(2), 4+rng.IntN(6), true, 0.3*rng.Float64()).withSupports(rng)
	},
	"sheets": func(rng *rand.Rand) string {
		b := randomFrame(rng, 2, 4+rng.IntN(4), rng.IntN(2) == 0, 1+0.5*rng.Float64())
		for k := range b.points {
			b.points[k] = append(b.points[k], 0)
		}
		return b.withSupports(rng)
	},
	"levers": func(rng *rand.Rand) string {
		return leverChain(rng, "P", 0) + leverChain(rng, "Q", 100) + "distance GP0 GQ0\n"
	},
	"sketches": randomSketch,
	"curves":   framedCurves,
}

// eachMovingFamily gives a test the seeded models that solve, less their invalid lines.
func eachMovingFamily(t *testing.T, count int, test func(t *testing.T, f *Facts, source string)) {
	for name, write := range movingFamilies {
		t.Run(name, func(t *testing.T) {
			for seed := range count {
				source := write(rand.New(rand.NewPCG(uint64(seed), 11)))
				m := Build(t.Context(), parser.Parse([]byte(source))).Model
				if f := factsOfModel(t, m); f.Solved {
					test(t, f, source)
				}
			}
		})
	}
}

func checkFlexesAddUp(t *testing.T, f *Facts, source string) {
	t.Helper()
	sum := 0
	for _, m := range f.Mechanisms {
		if m.Scope != WholeBody {
			sum += m.Freedoms
		}
		overlaps := slices.ContainsFunc(m.Moving, func(g int) bool { return slices.Contains(m.Against, g) })
		overlaps = overlaps || slices.ContainsFunc(m.Moving, func(g int) bool { return slices.Contains(m.MayFollow, g) })
		leads := slices.Contains(m.Moving, m.Lead) && f.system.Geometries[m.Lead].Freedoms > 0
		if m.Freedoms < 1 || !leads || overlaps {
			t.Errorf("a mechanism is malformed: %+v\n%s", m, source)
		}
	}
	for g, geometry := range f.Model.Geometries {
		mobility := f.Mobility(g)
		carried := slices.ContainsFunc(geometry.BuiltOn, func(base int) bool { return f.Mobility(base).Freedoms > 0 })
		moves := mobility.Freedoms > 0
		if moves != (mobility.Mechanism >= 0) || moves && mobility.Held || carried && !moves {
			t.Errorf("%s has the mobility %+v\n%s", geometry.Name, mobility, source)
		}
	}
	if sum != f.Flexes {
		t.Errorf("%d flexes, but the mechanisms have %d: %q\n%s", f.Flexes, sum, describeMotions(f), source)
	}
}

func TestFlexesOfTheMechanismsAddUp(t *testing.T) {
	eachMovingFamily(t, *movingModels, checkFlexesAddUp)
	t.Run("rounded surfaces", func(t *testing.T) {
		for seed := range *movingModels / 10 {
			source := roundedSurface(rand.New(rand.NewPCG(uint64(seed), 11)))
			checkFlexesAddUp(t, factsOf(t, source), fmt.Sprint("seed ", seed))
		}
	})
}

func TestEachChainOfLeversIsOneMechanism(t *testing.T) {
	for seed := range *movingModels {
		source := movingFamilies["levers"](rand.New(rand.NewPCG(uint64(seed), 11)))
		f := factsOf(t, source)
		// A chain that magnifies more than floating point resolves is counted as two flexes.
		if f.Flexes == 2 && len(f.Mechanisms) != 2 {
			t.Errorf("got %q\n%s", describeMotions(f), source)
		}
	}
}

// Along every traced path, what is held stays in place and what is called rigid keeps its distances.
func TestWhatIsHeldStaysStillAlongAPath(t *testing.T) {
	eachMovingFamily(t, *movingModels/3, func(t *testing.T, f *Facts, source string) {
		sets, _ := f.ProvedRigidParts(t.Context())
		for k, m := range f.Mechanisms {
			geometries, frames := f.Path(t.Context(), k)
			if len(frames) == 0 {
				continue
			}
			// Directions may turn the set that all is measured against. Then only its shape is held.
			turns := f.sources[k].part.stillness.turns
			// A shaky joint gives by the square root of what following leaves unmet.
			most := 1e-2 * f.system.Shortest() * f.system.Scale
			for _, frame := range [][]Pose{frames[0], frames[len(frames)/4], frames[len(frames)-1]} {
				at := func(g int) []float64 {
					if n, found := slices.BinarySearch(geometries, g); found {
						return frame[n].At
					}
					return f.Pose(g).At
				}
				for _, g := range geometries {
					moved := floats.Distance(at(g), f.Pose(g).At, 2)
					if !turns && f.Model.Geometries[g].IsPoint() && f.Mobility(g).Held && moved > most {
						t.Fatalf("%s is held, and moves by %g\n%s", namesOf(f, []int{g}), moved, source)
					}
				}
				for _, set := range append(slices.Clip(sets), m.Against) {
					if strain := strainOf(f, set, at); strain > most {
						t.Fatalf("%s is rigid, and changes by %g\n%s", namesOf(f, set), strain, source)
					}
				}
			}
		}
	})
}

// strainOf is the largest change in a distance between the points of a set.
func strainOf(f *Facts, set []int, at func(g int) []float64) (strain float64) {
	for k, g := range set {
		for _, h := range set[:k] {
			if f.Model.Geometries[g].IsPoint() && f.Model.Geometries[h].IsPoint() {
				strain = max(strain, math.Abs(floats.Distance(at(g), at(h), 2)-floats.Distance(f.Pose(g).At, f.Pose(h).At, 2)))
			}
		}
	}
	return strain
}
