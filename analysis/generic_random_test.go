package analysis

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/graphtest"
	"riglint/analysis/internal/numeric/lists"
)

// family writes random patterns of constraints. Its statements name different
// points P, Q and R, a cell or a number of turns S, and an axis X.
type family struct {
	dim        int
	setting    string
	statements []string
}

func (y family) String() string { return fmt.Sprint(y.dim, "D ", y.setting, y.statements) }

func families() []family {
	all := []family{
		{2, "", []string{"distance P Q"}},
		{3, "", []string{"distance P Q"}},
		{1, "", []string{"distance P Q", "fix P"}},
		{2, "", []string{"distance P Q", "direction P Q"}},
		{3, "", []string{"distance P Q", "distance Q R", "direction P Q"}},
		{2, "", []string{"distance P Q", "distance Q R", "angle P Q R", "fix P in X"}},
		{4, "", []string{"distance P Q", "distance Q R", "distance P R", "direction P Q", "fix P", "fix P in X"}},
		{2, "lattice (30, 1), (2, 29)", []string{"distance P Q", "distance P Q@S"}},
		{3, "lattice (30, 1, 0), (2, 29, 1), (0, 3, 31)", []string{"distance P Q", "distance P Q@S"}},
	}
	for order := 2; order <= 7; order++ {
		all = append(all, family{2, fmt.Sprint("cone ", order), []string{"distance P Q", "distance Q R", "distance P Q@S", "distance P P@1"}})
	}
	return all
}

func vectorText(dim int, coordinate func() any) string {
	texts := make([]string, dim)
	for k := range texts {
		texts[k] = fmt.Sprint(coordinate())
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// write returns one pattern twice: at a random position, and on a small grid.
func (y family) write(r *rand.Rand) (random, special string) {
	n := 3 + r.IntN(4)
	random = fmt.Sprintf("dim %d\n%s\ntolerance 1e-9\n", y.dim, y.setting)
	special = random
	for p := 0; p < n; {
		if at := vectorText(y.dim, func() any { return 1 + r.IntN(max(2, 8/y.dim)) }); !strings.Contains(special, at) {
			special += fmt.Sprintf("point p%d = %s\n", p, at)
			random += fmt.Sprintf("point p%d = %s\n", p, vectorText(y.dim, func() any { return 9 * r.Float64() }))
			p++
		}
	}
	var pattern strings.Builder
	for range 1 + r.IntN(y.dim*n+2) {
		p, shift := r.Perm(n), vectorText(y.dim, func() any { return r.IntN(2) })
		if strings.HasPrefix(y.setting, "cone") {
			shift = fmt.Sprint(r.IntN(8))
		}
		names := strings.NewReplacer("P", fmt.Sprint("p", p[0]), "Q", fmt.Sprint("p", p[1]), "R", fmt.Sprint("p", p[2]), "S", shift, "X", "xy"[p[0]%2:][:1])
		pattern.WriteString(names.Replace(y.statements[r.IntN(len(y.statements))]) + "\n")
	}
	return random + pattern.String(), special + pattern.String()
}

// What is found in general position for a special drawing is what the rigidity matrix says of a random one.
func TestGeneralPositionIsARandomDrawing(t *testing.T) {
	for seed, y := range families() {
		t.Run(y.String(), func(t *testing.T) {
			r := graphtest.Random(seed)
			for range 70 {
				random, special := y.write(r)
				want := factsOf(t, random)
				checkGenericCounts(t, want, want, random)
				onGrid := factsOf(t, special)
				checkGenericCounts(t, onGrid, want, special)
				checkAgainstAllPairs(t, onGrid, special)
				checkGenericParts(t, want, random)
			}
		})
	}
}

func checkGenericCounts(t *testing.T, f, want *Facts, source string) {
	if flexes, redundant, err := f.GenericCounts(t.Context()); flexes != want.Flexes || redundant != want.Redundant || err != nil {
		t.Fatalf("got %d, %d, %v; want %d, %d for\n%s", flexes, redundant, err, want.Flexes, want.Redundant, source)
	}
	factor, err := general.NewMatrix(f.Model).Factor(f.Model.Constraints, budget.Unlimited())
	if err != nil || factor.Rank != want.Rank {
		t.Fatalf("over the field: %v, %v; want rank %d for\n%s", factor, err, want.Rank, source)
	}
	least, most := 0, 0
	for _, d := range f.Dependencies {
		switch f.DependencyPersistence(t.Context(), d.Constraint) {
		case Always:
			least, most = least+d.Equations, most+d.Equations
		case Partly:
			least, most = least+1, most+d.Equations-1
		}
	}
	if want.Redundant < least || want.Redundant > most {
		t.Fatalf("%d to %d dependent equations persist, want %d in\n%s", least, most, want.Redundant, source)
	}
}

func checkGenericParts(t *testing.T, f *Facts, source string) {
	if combinatorial, err := f.GenericRigidParts(t.Context()); err == nil {
		numerical, err := f.RigidParts(t.Context())
		if diff := cmp.Diff(combinatorial, numerical, cmpopts.EquateEmpty()); diff != "" || err != nil {
			t.Fatalf("rigid parts: %v\n%s\n%s", err, diff, source)
		}
	}
	if b, err := f.Boundedness(t.Context()); err == nil && b.GenericParts != nil {
		if diff := cmp.Diff(b.GenericParts, b.Parts); diff != "" {
			t.Fatalf("bounded parts:\n%s\n%s", diff, source)
		}
	}
}

// checkAgainstAllPairs holds the rigid parts against a search that takes no hint from the constraints.
func checkAgainstAllPairs(t *testing.T, f *Facts, source string) {
	if f.Model.Periodic() {
		return
	}
	var points []int
	var star []graph.Edge
	for _, p := range f.parts {
		points = append(points, slices.DeleteFunc(pick(p.geometries, lists.UpTo[int32](len(p.geometries))), func(g int) bool { return !f.Model.Geometries[g].IsPoint() })...)
	}
	for k := range points {
		star = append(star, graph.Edge{U: k, V: len(points)})
	}
	want, _ := f.sampleOf(f.parts).Find(graph.New(len(points)+1, star), budget.Unlimited())
	for _, body := range want {
		for k := range body {
			body[k] = points[body[k]]
		}
	}
	got, err := f.RigidParts(t.Context())
	if diff := cmp.Diff(named(f.Model, want), named(f.Model, got)); diff != "" || err != nil {
		t.Fatalf("rigid parts: %v\n%s\n%s", err, diff, source)
	}
}

// flatDrawing draws six points, the first dim + 1 of them and no other in a hyperplane H.
func flatDrawing(dim int, coordinate func(p, a int) float64) (source string) {
	for p := range 6 {
		a := -1
		source += fmt.Sprintf("point p%d = %s\n", p, vectorText(dim, func() any {
			if a++; p <= dim && a == dim-1 {
				return 0
			}
			return coordinate(p, a)
		}))
	}
	return source + "hyperplane H through " + "p0 p1 p2 p3"[:3*dim+2] + "\n"
}

func TestGeneralPositionKeepsIncidences(t *testing.T) {
	r := graphtest.Random(1)
	for trial := range 150 {
		dim, pattern := 2+trial%2, ""
		for _, e := range graphtest.Edges(r, 6, r.IntN(7*dim)) {
			if pattern += fmt.Sprintf("distance p%d p%d\n", e.U, e.V); e.U > dim && r.IntN(3) == 0 {
				pattern += fmt.Sprintf("distance p%d H\n", e.U)
			}
		}
		want := factsOf(t, flatDrawing(dim, func(int, int) float64 { return 9 * r.Float64() })+pattern)
		special := flatDrawing(dim, func(p, a int) float64 { return float64([][]int{{p % 3, 1}, {p % 2, p / 2 % 2, 1}}[dim-2][a]) }) + pattern
		f := factsOf(t, special)
		checkAgainstAllPairs(t, f, special)
		if flexes, redundant, err := f.GenericCounts(t.Context()); flexes != want.Flexes || redundant != want.Redundant || err != nil {
			t.Fatalf("got %d, %d, %v; want %d, %d for\n%s", flexes, redundant, err, want.Flexes, want.Redundant, special)
		}
	}
}
