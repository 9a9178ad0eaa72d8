package general

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/symmetry/action/actiontest"
)

// family writes random connected patterns. Its statements name different points P, Q and R.
type family struct {
	dim        int
	setting    string
	statements []string
}

// families has one for each pebble game, and several for the prime field.
var families = []family{
	{2, "", []string{"distance P Q"}},
	{2, "", []string{"distance P Q", "direction P Q"}},
	{2, "lattice (30, 1), (2, 29)", []string{"distance P Q", "distance P Q@(1, 0)", "distance P Q@(0, 1)"}},
	{2, "cone 3", []string{"distance P Q", "distance P Q@1"}},
	{2, "cone 4", []string{"distance P Q", "distance P Q@1", "distance P Q@2"}},
	{2, "", []string{"distance P Q", "angle P Q R", "fix P in x"}},
	{3, "", []string{"distance P Q"}},
	{3, "", []string{"distance P Q", "distance Q R", "direction P Q", "angle P Q R", "fix P"}},
	{3, "lattice (30, 1, 0), (2, 29, 1), (0, 3, 31)", []string{"distance P Q", "distance P Q@(1, 0, 1)"}},
}

// draw gives one pattern at a random position, and with all its points on one line.
func (y family) draw(t *testing.T, r *rand.Rand) (random, special actiontest.Case) {
	t.Helper()
	n := 3 + r.IntN(5)
	var scattered, aligned, pattern strings.Builder
	for p, at := range graphtest.Points(r, n, y.dim) {
		fmt.Fprintf(&scattered, "point p%d = %s;", p, actiontest.Vector(at...))
		for a := range at {
			at[a] = float64(1 + a + p)
		}
		fmt.Fprintf(&aligned, "point p%d = %s;", p, actiontest.Vector(at...))
		if p > 0 {
			fmt.Fprintf(&pattern, "distance p%d p%d;", r.IntN(p), p)
		}
	}
	for range r.IntN(y.dim * n) {
		p := r.Perm(n)
		names := strings.NewReplacer("P", fmt.Sprint("p", p[0]), "Q", fmt.Sprint("p", p[1]), "R", fmt.Sprint("p", p[2]))
		pattern.WriteString(names.Replace(y.statements[r.IntN(len(y.statements))]) + ";")
	}
	head := fmt.Sprintf("dim %d;%s;", y.dim, y.setting)
	random = actiontest.Build(t, head+scattered.String()+pattern.String())
	if strings.Contains(pattern.String(), "angle") {
		// A straight angle is another constraint, with other rows.
		return random, random
	}
	return random, actiontest.Build(t, head+aligned.String()+pattern.String())
}

func eachPattern(t *testing.T, test func(random, special actiontest.Case)) {
	t.Helper()
	for seed, y := range families {
		r := graphtest.Random(seed)
		for range 40 {
			test(y.draw(t, r))
		}
	}
}

// denseRank is the rank of some equations where they are drawn, by a dense SVD.
func denseRank(c actiontest.Case, chosen []int) int {
	jacobian := c.Jacobian(c.X).Dense()
	var rows [][]float64
	for _, e := range chosen {
		for i := range c.Equations[e].Rows {
			rows = append(rows, jacobian.RawRowView(c.Equations[e].Row+i))
		}
	}
	return c.Columns - len(graphtest.Kernel(rows, c.Columns))
}

func inGeneral(t *testing.T, c actiontest.Case) *Part {
	t.Helper()
	solved, err := rigidity.Analyze(t.Context(), c.System, c.X, rigidity.Options{Tolerance: c.Tolerance})
	if err != nil {
		t.Fatal(err)
	}
	p, err := Analyze(solved, budget.Unlimited())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestRankIsThatOfARandomPosition(t *testing.T) {
	eachPattern(t, func(random, special actiontest.Case) {
		_, all := members(random.System)
		rank, motions := denseRank(random, all), len(random.Rigid())
		if p := inGeneral(t, special); p.Rank != rank || p.Motions != motions {
			t.Fatalf("got rank %d and %d motions, want %d and %d for\n%s", p.Rank, p.Motions, rank, motions, special.Source)
		}
		factor, err := NewMatrix(special.Model).Factor(special.Model.Constraints, budget.Unlimited())
		if err != nil || factor.Rank != rank {
			t.Fatalf("over the field: %v, %v; want rank %d for\n%s", factor, err, rank, special.Source)
		}
	})
}

func TestGainsAreTheStepsOfTheRank(t *testing.T) {
	eachPattern(t, func(random, special actiontest.Case) {
		_, all := members(random.System)
		from := len(all) / 2
		var want []int
		for e := from; e < len(all); e++ {
			want = append(want, denseRank(random, all[:e+1])-denseRank(random, all[:e]))
		}
		got, err := exactGains(special.Model, from, total(want), budget.Unlimited())
		if !slices.Equal(got, want) || err != nil {
			t.Fatalf("got %v, %v; want %v for\n%s", got, err, want, special.Source)
		}
	})
}

func TestBarsOutsideTheCoreAreIndependent(t *testing.T) {
	removed := 0
	eachPattern(t, func(random, _ actiontest.Case) {
		_, all := members(random.System)
		inner := core(random.Model)
		removed += len(all) - len(inner)
		if gained := denseRank(random, all) - denseRank(random, inner); gained != len(all)-len(inner) {
			t.Fatalf("the rest adds rank %d to the core %v of\n%s", gained, inner, random.Source)
		}
	})
	if removed == 0 {
		t.Error("no pattern had a loose end")
	}
}

func TestComponentsAgainstEverySetOfPoints(t *testing.T) {
	r := graphtest.Random(1)
	for range 100 {
		random, special := families[0].draw(t, r)
		n := len(random.Geometries)
		kernel, _ := actiontest.Kernels(t, random.Jacobian(random.X).Dense())
		points := slices.Collect(slices.Chunk([]float64(random.X), 2))
		stretches := func(e graph.Edge) bool {
			d := graphtest.Between(points, e)
			return !graphtest.Implied(kernel, graphtest.Row(n, e, d, d))
		}
		free := slices.DeleteFunc(graphtest.Complete(n), func(e graph.Edge) bool { return !stretches(e) })
		want := graphtest.Maximal(n, func(set uint) bool { return bits.OnesCount(set) > 1 && graphtest.Spanned(free, set) == 0 })
		got, found, err := Components(special.Model, budget.Unlimited())
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" || !found || err != nil {
			t.Fatalf("%v, %v in\n%s\n%s", found, err, special.Source, diff)
		}
	}
}

// Three points in line carry a stress. It is there in general position only if the model puts them in line.
func TestOnlyRelationsOutlastTheDrawing(t *testing.T) {
	const flatTriangle = `point A = (0, 0); point B = (1, 0); point C = (3, 0)
distance A B; distance B C; distance A C;`
	for line, stresses := range map[string]int{
		"hyperplane H through A B; on C H": 1,
		"hyperplane H through A B":         0,
	} {
		c := actiontest.Build(t, flatTriangle+line)
		if p := inGeneral(t, c); c.Rows-p.Rank != stresses {
			t.Errorf("%s: got %d stresses, want %d", line, c.Rows-p.Rank, stresses)
		}
	}
}

func TestClosesSumsTheShiftsOnEveryAxis(t *testing.T) {
	const path = `dim 3; lattice (9, 0, 0), (0, 9, 0), (0, 0, 9)
point A = (0, 0, 0); point B = (1, 0, 0); point C = (0, 1, 0)
distance A B@(1, 0, 1); distance B C@(0, 1, 0); distance A C@`
	for shift, want := range map[string]bool{"(1, 1, 1)": true, "(0, 1, 1)": false, "(1, 0, 1)": false, "(1, 1, 0)": false} {
		if got := Closes(actiontest.Build(t, path+shift).Model, []int{0, 1, 2}); got != want {
			t.Errorf("%s: got %v", shift, got)
		}
	}
}
