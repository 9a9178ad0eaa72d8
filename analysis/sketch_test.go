package analysis

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/motion"
	"riglint/internal/model"
	"riglint/parser"
)

var sketches = flag.Int("sketches", 300, "how many random sketches to judge")

// randomSketch draws every kind of geometry and constraint on a small integer
// grid, where special positions are common. Some of its lines may be invalid.
func randomSketch(rng *rand.Rand) string {
	dim, count := 2+rng.IntN(2), 3+rng.IntN(5)
	var text strings.Builder
	var points, flats []string
	for k, cell := range rng.Perm([]int{16, 27}[dim-2])[:count] {
		side := 6 - dim
		at := []float64{float64(cell % side), float64(cell / side % side), float64(cell / side / side)}[:dim]
		fmt.Fprintf(&text, "point P%d = %s\n", k, formatVector(at))
		points = append(points, fmt.Sprint("P", k))
	}
	some := func(names []string, n int) string {
		rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		return strings.Join(names[:min(n, len(names))], " ")
	}
	for k := range rng.IntN(2) * rng.IntN(4) {
		kind := rng.IntN(dim - 1)
		fmt.Fprintf(&text, "%s F%d through %s\n", []string{"line", "plane"}[kind], k, some(points, 2+kind))
		flats = append(flats, fmt.Sprint("F", k))
	}
	variety := 1 + 11*rng.IntN(2)
	for range count + rng.IntN(dim*count) {
		switch choice := rng.IntN(variety); {
		case choice == 6:
			fmt.Fprintln(&text, "angle", some(points, 3))
		case choice == 7:
			fmt.Fprintln(&text, "direction", some(points, 2))
		case choice == 8:
			fmt.Fprintln(&text, "fix", some(points, 1), []string{"", "in x", "in y"}[rng.IntN(3)])
		case choice == 9 && len(flats) > 0:
			fmt.Fprintln(&text, "distance", some(points, 1), some(flats, 1))
		case choice >= 10 && len(flats) > 1:
			fmt.Fprintln(&text, []string{"angle", "distance"}[choice-10], some(flats, 2))
		default:
			fmt.Fprintln(&text, "distance", some(points, 2))
		}
	}
	return text.String()
}

func denseRankOf(f *Facts) int {
	var svd mat.SVD
	svd.Factorize(f.system.Jacobian(f.position).Dense(), mat.SVDNone)
	return len(slices.DeleteFunc(svd.Values(nil), func(sigma float64) bool { return sigma < 1e-9 }))
}

// isForced reports whether a path stops short, and only by straining the values. A
// blockage of high order gives way so within the tolerance, where a motion meets them to rounding.
func isForced(p *part, path []equations.Position) bool {
	const fullLength, strained = 30, 1e-9
	isStrained := func(x equations.Position) bool { return p.system.Worst(p.system.Residual(x)).Size > strained }
	return len(path) > 0 && len(path) < fullLength && isStrained(path[0]) && isStrained(path[len(path)-1])
}

// Following a motion shares nothing with the arguments that prove or refute it.
func TestVerdictsOnRandomSketchesAgreeWithFollowing(t *testing.T) {
	ctx, seen := context.Background(), map[string]int{}
	// These two are blocked at a high order, and can be traced a short way.
	seeds := []int{3115, 3333}
	for seed := range *sketches {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		source := randomSketch(rand.New(rand.NewPCG(uint64(seed), 5)))
		m := Build(ctx, parser.Parse([]byte(source))).Model
		f := factsOfModel(t, m)
		fail := func(format string, args ...any) {
			t.Errorf("seed %d: %s\n%q\n%s", seed, fmt.Sprintf(format, args...), describeMotions(f), source)
		}
		if !f.Solved || f.Rank != denseRankOf(f) {
			fail("solved %v at rank %d", f.Solved, f.Rank)
			continue
		}
		flexes := 0
		for k, mechanism := range f.Mechanisms {
			if mechanism.Scope != WholeBody {
				flexes += mechanism.Freedoms
			}
			seen[string(mechanism.Proof)]++
			from := f.sources[k]
			// Where only some of the motions are blocked, following finds the others.
			if judgement := from.part.judgement; from.block != nil && (from.group >= 0 && judgement.Groups[from.group].Verdict != Shaky ||
				from.group < 0 && (judgement.Whole.Verdict != Shaky || from.part.Flexes() > 0)) {
				continue
			}
			path, err := motion.Trace(ctx, from.part.Part, from.part.layout, from.group, nil)
			if mechanism.Proof == model.HigherOrder && isForced(from.part, path) {
				path = nil
			}
			if err != nil || mechanism.Verdict != Unknown && (len(path) > 0) != (mechanism.Verdict == Finite) {
				fail("mechanism %d is %s by %s, with a path of %d", k, mechanism.Verdict, mechanism.Proof, len(path))
			}
		}
		if flexes != f.Flexes {
			fail("the mechanisms have %d of %d flexes", flexes, f.Flexes)
		}
		lighter := *m
		lighter.Constraints = slices.Clone(m.Constraints)
		for _, d := range slices.Backward(f.Dependencies) {
			if d.Local && d.Equations == m.Equations(&m.Constraints[d.Constraint]) {
				lighter.Constraints = slices.Delete(lighter.Constraints, d.Constraint, d.Constraint+1)
			}
		}
		if after := factsOfModel(t, &lighter); after.Flexes != f.Flexes || after.Motion != f.Motion && f.Motion != Unknown && after.Motion != Unknown {
			fail("without its spare constraints it has %d flexes (%s)", after.Flexes, after.Motion)
		}
	}
	if t.Log(seen); len(seen) < 5 {
		t.Errorf("too few arguments were used: %v", seen)
	}
}
