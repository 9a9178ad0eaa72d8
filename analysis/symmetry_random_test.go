package analysis

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/parser"
)

// crowdedModel has few places and directions, so that geometries often coincide,
// line up and repeat. Its lines need not all be sound.
func crowdedModel(rng *rand.Rand) string {
	dim, count := 2+rng.IntN(2), 1+rng.IntN(5)
	vector := func() string {
		return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint([]int{rng.IntN(3) - 1, rng.IntN(3) - 1, rng.IntN(2)}[:dim]), "[]"), " ", ", ") + ")"
	}
	name := func() string { return fmt.Sprint(" G", rng.IntN(count)) }
	var lines []string
	for g := range count {
		tail := []string{"= " + vector(), "= " + vector(), "at " + vector() + " along " + vector(), "at " + vector() + " normal " + vector()}
		shape := rng.IntN(4)
		lines = append(lines, fmt.Sprintf("%s G%d %s", []string{"point", "point", "line", "hyperplane"}[shape], g, tail[shape]))
	}
	for range rng.IntN(9) {
		pair := name() + name()
		lines = append(lines, []string{
			"distance" + pair, "distance" + pair, "angle" + pair + "\ndistance" + pair, "angle" + pair, "angle" + pair + name(),
			"direction" + pair, "fix" + name(), "fix" + name() + " in y",
		}[rng.IntN(8)])
	}
	if body := strings.Join(lines, "\n"); rng.IntN(2) == 0 {
		return body
	}
	return "extrude up by " + vector() + []string{"", ", on by " + vector()}[rng.IntN(2)] + " {\n" + strings.Join(lines, "\n") + "\n}"
}

func TestCountsNeverPassWhatTheModelHas(t *testing.T) {
	for seed := range uint64(400) {
		source := crowdedModel(rand.New(rand.NewPCG(seed, 9)))
		f := factsOfModel(t, Build(t.Context(), parser.Parse([]byte(source))).Model)
		g, _ := f.PointGroup(t.Context())
		e, _ := f.ExtrusionSymmetry(t.Context())
		if g == nil {
			continue
		}
		net := g.Count().Net
		if flexes, _, _ := g.Kernels(t.Context()); flexes == nil || g.dimension(positive(net)) > f.Flexes || g.dimension(net) != f.ScalarCount() {
			t.Errorf("seed %d: %s counts %v, with flexes %v of %d, in\n%s", seed, g.Name, net, flexes, f.Flexes, source)
		}
		if ranks, _ := e.Ranks(t.Context()); e.Count != nil && (ranks == nil || e.Count.Flexes > f.Flexes) {
			t.Errorf("seed %d: the extrusion counts %+v, with ranks %v, of %d flexes, in\n%s", seed, e.Count, ranks, f.Flexes, source)
		}
		if symbol := []string{"Cs", "C2", "C3v", "C2v"}[seed/16%4]; seed%16 == 0 && !g.Has(symbol) {
			if flaws, _, _ := g.Flaws(t.Context(), symbol); len(flaws) == 0 {
				t.Errorf("seed %d: nothing keeps %s from being %s, in\n%s", seed, g.Name, symbol, source)
			}
		}
	}
}

// tiltedAndRounded rewrites the points of a model in space as an export to a few places would.
func tiltedAndRounded(t *testing.T, source string, places int, rng *rand.Rand) string {
	t.Helper()
	m, next := modelOf(t, source), 0
	turn := r3.NewRotation(1+rng.Float64(), r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
	points := slices.DeleteFunc(slices.Clone(m.Geometries), func(g Geometry) bool { return !g.IsPoint() })
	return fmt.Sprintf("tolerance %g\n", math.Pow10(-places)) + regexp.MustCompile(`(?m)^point .*`).ReplaceAllStringFunc(source, func(string) string {
		g := points[next]
		next++
		at := turn.Rotate(r3.Vec{X: g.At[0], Y: g.At[1], Z: g.At[2]})
		return fmt.Sprintf("point %s = (%.*f, %.*f, %.*f)", g.Name, places, at.X+512345.678, places, at.Y+6123456.789, places, at.Z)
	})
}

func TestRoundedSurveyCoordinatesKeepGroupAndCount(t *testing.T) {
	sorted := func(g *PointGroup) string { return fmt.Sprint(g.Name, slices.Sorted(slices.Values(g.Count().Net))) }
	rng := rand.New(rand.NewPCG(4, 4))
	for _, name := range []string{"cube-floppy", "dodecahedron", "dodecahedron-offsets", "dodecahedron-parallel", "fourbar-3d", "fourbar-3d-skew"} {
		exact, _ := symmetriesOf(t, referenceSource(t, name))
		for _, places := range []int{3, 5} {
			g, _ := symmetriesOf(t, tiltedAndRounded(t, referenceSource(t, name), places, rng))
			if g == nil {
				t.Errorf("%s to %d places is in conflict", name, places)
			} else if flexes, _, _ := g.Kernels(t.Context()); sorted(g) != sorted(exact) || flexes == nil {
				t.Errorf("%s to %d places: %s with flexes %v, want %s", name, places, sorted(g), flexes, sorted(exact))
			}
		}
	}
}

func TestARoughExtrusionKeepsItsSymmetryOnceSolved(t *testing.T) {
	for _, source := range []string{
		"extrude up by (2, 3) {\npoint A = (0, 0)\npoint B = (4, 0)\npoint C = (1, 2)\ndistance A B = 5\ndistance B C = 4\ndistance A C = 3\nline L through A B\n}",
		"extrude up by (2, 3) {\npoint A, B, C\ndistance A B = 5\ndistance B C = 4\ndistance A C = 3\n}",
		"extrude up by (0, 3) {\npoint A = (0.3, 0)\npoint B = (4, 1)\nline L at (0, 0) along (0, 1)\non A L\ndistance A B = 5\n}",
	} {
		if _, e := symmetriesOf(t, source); e.ProvenFlexes() != 1 {
			t.Errorf("breaks %v and count %+v in\n%s", e.Breaks, e.Count, source)
		}
	}
}
