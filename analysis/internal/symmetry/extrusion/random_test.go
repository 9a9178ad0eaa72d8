package extrusion

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/action/actiontest"
)

// randomExtrusion writes points and flats, some of which contain directions or are
// parallel, with constraints as they are drawn.
func randomExtrusion(rng *rand.Rand, dim, directions int) string {
	random := func() []float64 {
		v := make([]float64, dim)
		for k := range v {
			v[k] = rng.NormFloat64()
		}
		return v
	}
	var vectors, axes [][]float64
	var heads, lines []string
	for i := range directions {
		vectors = append(vectors, random())
		heads = append(heads, fmt.Sprintf("d%d by %s", i, actiontest.Vector(vectors[i]...)))
	}
	count := 2 + rng.IntN(4)
	for g := range count {
		at, some := actiontest.Vector(random()...), vectors[rng.IntN(directions)]
		switch choice := rng.IntN(6); {
		case g == 0 || choice < 3:
			lines = append(lines, fmt.Sprintf("point G%d = %s", g, at))
		case choice == 3 && dim == 3:
			lines = append(lines, fmt.Sprintf("line G%d at %s along %s", g, at, actiontest.Vector([][]float64{some, random()}[rng.IntN(2)]...)))
		default:
			axes = append(axes, randomNormal(rng, random(), vectors, axes))
			lines = append(lines, fmt.Sprintf("hyperplane G%d at %s normal %s", g, at, actiontest.Vector(axes[len(axes)-1]...)))
		}
	}
	for range 2 * count {
		a, b := rng.IntN(count), rng.IntN(count)
		lines = append(lines, fmt.Sprintf("angle G%d G%d\ndistance G%[1]d G%[2]d", a, b))
	}
	lines = append(lines, []string{"fix G0", "fix G0 in x", "fix G1", "direction G0 G1", "", "", "", ""}[rng.IntN(8)])
	return fmt.Sprintf("extrude %s {\n%s\n}\n", strings.Join(heads, ", "), strings.Join(lines, "\n"))
}

func randomNormal(rng *rand.Rand, normal []float64, vectors, earlier [][]float64) []float64 {
	if earlier != nil && rng.IntN(3) == 0 {
		return earlier[0]
	}
	var basis [][]float64
	for _, v := range vectors {
		if rng.IntN(2) == 0 && len(basis) < len(normal)-1 {
			basis = sparse.Extend(basis, slices.Clone(v), 0)
		}
	}
	return sparse.Extend(basis, normal, 0)[len(basis)]
}

func TestRandomExtrusionsSplitAsCounted(t *testing.T) {
	var pinned, steadied, plain int
	for seed := range uint64(240) {
		rng := rand.New(rand.NewPCG(seed, 3))
		c := actiontest.Sound(t, randomExtrusion(rng, 2+int(seed%3), 1+rng.IntN(2)+int(seed%20/19)))
		s := find(t, c)
		if s.Directions == nil || slices.ContainsFunc(s.Breaks, func(b Break) bool { return b.Cause != PinnedAway }) {
			t.Fatalf("breaks %v in\n%s", s.Breaks, c.Source)
		}
		checkBlocks(t, c, s)
		switch {
		case s.Pinned >= 0:
			pinned++
		case s.Steadied != nil:
			steadied++
		default:
			plain++
		}
	}
	if min(pinned, steadied, plain) < 10 {
		t.Errorf("too few of a sort: %d pinned, %d steadied, %d plain", pinned, steadied, plain)
	}
}

// checkBlocks holds the count and the blocks against the dense pinned matrix.
func checkBlocks(t *testing.T, c actiontest.Case, s *Symmetry) *Count {
	t.Helper()
	count, whole := s.Count(len(c.Rigid())), c.Jacobian(c.X).Dense()
	motions, stresses := actiontest.Kernels(t, whole)
	if flexes := len(motions) - len(c.Rigid()); count.Flexes > flexes {
		t.Fatalf("the count proves %d flexes of %d in\n%s", count.Flexes, flexes, c.Source)
	}
	pinned := mat.DenseCopyOf(whole)
	pinned.Apply(func(_, j int, v float64) float64 { return v * oneIf(!s.Holds(j)) }, whole)
	var ranks, proven int
	for irrep, block := range s.Blocks() {
		projector := actiontest.Matrix(c.Columns, func(v []float64) []float64 { return s.Project(irrep, v) })
		var restricted mat.Dense
		restricted.Mul(pinned, projector)
		rank := rankOf(t, &restricted)
		if math.Abs(projector.Trace()-float64(count.Freedoms[irrep])) > 1e-9 || block.Cols != count.Freedoms[irrep] {
			t.Fatalf("irrep %d has %g freedoms, counted %d, in\n%s", irrep, projector.Trace(), count.Freedoms[irrep], c.Source)
		}
		if block.Rows*block.Cols > 0 && rankOf(t, block.Dense()) != rank || count.Equations[irrep] < rank {
			t.Fatalf("block %d does not have rank %d in\n%s", irrep, rank, c.Source)
		}
		checkEntries(t, c, s, irrep, pinned, projector)
		ranks, proven = ranks+rank, proven+max(0, -count.Net[irrep])
	}
	if ranks != rankOf(t, pinned) || count.StressesHold && proven > len(stresses) {
		t.Fatalf("the blocks have rank %d of %d, and prove %d stresses of %d, in\n%s", ranks, rankOf(t, pinned), proven, len(stresses), c.Source)
	}
	if s.held == nil {
		checkCharacters(t, c, s, count, whole, motions, stresses)
	}
	return count
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func rankOf(t *testing.T, m *mat.Dense) int {
	t.Helper()
	var svd mat.SVD
	if !svd.Factorize(m, mat.SVDNone) {
		t.Fatal("no SVD")
	}
	return floats.Count(func(sigma float64) bool { return sigma > 1e-9 }, svd.Values(nil))
}

// checkEntries checks that a block is exactly the matrix times the adapted basis,
// on the first rows of the orbits.
func checkEntries(t *testing.T, c actiontest.Case, s *Symmetry, irrep int, pinned, projector *mat.Dense) {
	t.Helper()
	var columns [][]float64
	for o := range s.geometryOrbits() {
		body := c.Geometries[o.images[0]]
		for j := body.Column; j < body.Column+body.Freedoms; j++ {
			if column := mat.Col(nil, j, projector); math.Abs(column[j]) > 1e-9 {
				floats.Scale(1/column[j], column)
				columns = append(columns, column)
			}
		}
	}
	var rows []int
	for o := range s.bundleOrbits() {
		for _, e := range s.bundles.Members(int(o.images[0])) {
			for k := 0; o.size > 0 && o.spans(irrep) && k < c.Equations[e].Rows; k++ {
				rows = append(rows, c.Equations[e].Row+k)
			}
		}
	}
	if len(rows)*len(columns) == 0 {
		return
	}
	want := mat.NewDense(len(rows), len(columns), nil)
	want.Apply(func(i, j int, _ float64) float64 { return floats.Dot(pinned.RawRowView(rows[i]), columns[j]) }, want)
	if !mat.EqualApprox(s.Blocks()[irrep].Dense(), want, 1e-9) {
		t.Fatalf("block %d is not the transformed matrix in\n%s", irrep, c.Source)
	}
}

// checkCharacters checks that the count is the character of the motions less that of the stresses.
func checkCharacters(t *testing.T, c actiontest.Case, s *Symmetry, count *Count, whole *mat.Dense, motions, stresses [][]float64) {
	t.Helper()
	for element := range s.Order() {
		external := actiontest.Matrix(c.Columns, func(v []float64) []float64 { return s.Apply(element, v) })
		internal := c.Internal(t, whole, external, func(e int) int {
			var o orbit
			bundle := s.bundles.Of(c.System, c.X, e)
			s.trace(&o, bundle, func(d *Direction) []int32 { return d.images })
			return int(s.bundles.Members(int(o.images[element]))[slices.Index(s.bundles.Members(bundle), int32(e))])
		})
		got := count.Translations
		for irrep, net := range count.Net {
			got += net * character(irrep, element)
		}
		if want := actiontest.Trace(external, motions) - actiontest.Trace(internal, stresses); math.Abs(float64(got)-want) > 1e-6 {
			t.Fatalf("element %d: the count is %d, the kernels give %g, in\n%s", element, got, want, c.Source)
		}
	}
}
