package analysis

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// barFrame is a framework whose rigidity matrix the tests build for themselves.
type barFrame struct {
	points [][]float64
	bars   [][2]int
}

func formatVector(v []float64) string {
	return "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(v), "[]"), " ", ", ") + ")"
}

func (b barFrame) source() string {
	var text strings.Builder
	for k, at := range b.points {
		fmt.Fprintf(&text, "point P%d = %s\n", k, formatVector(at))
	}
	for _, bar := range b.bars {
		fmt.Fprintf(&text, "distance P%d P%d\n", bar[0], bar[1])
	}
	return text.String()
}

func (b barFrame) singularValues(bars []int) []float64 {
	if len(bars) == 0 {
		return nil
	}
	dim := len(b.points[0])
	matrix := mat.NewDense(len(bars), dim*len(b.points), nil)
	for i, bar := range bars {
		p, q := b.bars[bar][0], b.bars[bar][1]
		for k := range dim {
			matrix.Set(i, dim*p+k, b.points[p][k]-b.points[q][k])
			matrix.Set(i, dim*q+k, b.points[q][k]-b.points[p][k])
		}
	}
	var svd mat.SVD
	svd.Factorize(matrix, mat.SVDNone)
	return svd.Values(nil)
}

func (b barFrame) rank(bars []int) int {
	return len(slices.DeleteFunc(b.singularValues(bars), func(sigma float64) bool { return sigma < 1e-10 }))
}

func upTo(n int) []int {
	all := make([]int, n)
	for k := range all {
		all[k] = k
	}
	return all
}

// randomFrame joins near points, on an integer grid or at random.
func randomFrame(rng *rand.Rand, dim, count int, onGrid bool, density float64) (b barFrame) {
	side := int(math.Ceil(math.Pow(1.5*float64(count), 1/float64(dim))))
	for _, cell := range rng.Perm(int(math.Pow(float64(side), float64(dim))))[:count] {
		at := make([]float64, dim)
		for k := range at {
			if at[k], cell = float64(cell%side), cell/side; !onGrid {
				at[k] += 0.8 * rng.Float64()
			}
		}
		b.points = append(b.points, at)
	}
	for range int(density * float64(dim*count)) {
		p, q := rng.IntN(count), rng.IntN(count)
		for range count / 4 {
			other := rng.IntN(count)
			if other != p && (p == q || floats.Distance(b.points[p], b.points[other], 2) < floats.Distance(b.points[p], b.points[q], 2)) {
				q = other
			}
		}
		if p != q {
			b.bars = append(b.bars, [2]int{p, q})
		}
	}
	return b
}

func blamed(f *Facts) (constraints []int) {
	for _, d := range f.Dependencies {
		constraints = append(constraints, d.Constraint)
	}
	return constraints
}

func (b barFrame) checkCircuit(t *testing.T, through int, circuit []Member) (members []int) {
	t.Helper()
	dim, total := len(b.points[0]), 0.0
	load := make([]float64, dim*len(b.points))
	for _, member := range circuit {
		members, total = append(members, member.Constraint), total+member.Share
		p, q := b.bars[member.Constraint][0], b.bars[member.Constraint][1]
		for k := range dim {
			pull := member.Force * (b.points[q][k] - b.points[p][k]) / floats.Distance(b.points[p], b.points[q], 2)
			load[dim*p+k], load[dim*q+k] = load[dim*p+k]+pull, load[dim*q+k]-pull
		}
	}
	if off := floats.Norm(load, math.Inf(1)); !slices.Contains(members, through) || off > 1e-6 || math.Abs(total-1) > 1e-9 {
		t.Fatalf("circuit %v of bar %d leaves a load of %g in\n%s", members, through, off, b.source())
	}
	// With a stress on every member, one dependency makes the set minimal.
	if rank := b.rank(members); rank < len(members)-1 {
		t.Fatalf("circuit %v of bar %d has rank %d in\n%s", members, through, rank, b.source())
	}
	return members
}

func TestRankAndCircuitsAgreeWithDenseSVD(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	special := 0
	for trial := range 160 {
		b := randomFrame(rng, 2+trial%2, 4+rng.IntN(40), trial%4 < 2, 0.5+1.3*rng.Float64())
		f := factsOf(t, b.source())
		if want := b.rank(upTo(len(b.bars))); f.Rank != want {
			t.Fatalf("rank %d, want %d in\n%s", f.Rank, want, b.source())
		}
		dependent := blamed(f)
		basis := slices.DeleteFunc(upTo(len(b.bars)), func(bar int) bool { return slices.Contains(dependent, bar) })
		if len(basis) != f.Rank || b.rank(basis) != f.Rank {
			t.Fatalf("the bars left by %v are no basis in\n%s", dependent, b.source())
		}
		for k, circuit := range f.Circuits(dependent...) {
			if members := b.checkCircuit(t, dependent[k], circuit); slices.Max(members) != dependent[k] {
				t.Fatalf("bar %d is blamed for %v in\n%s", dependent[k], members, b.source())
			}
		}
		bar := basis[rng.IntN(len(basis))]
		circuit := f.Circuits(bar)[0]
		if spare := b.rank(slices.Delete(upTo(len(b.bars)), bar, bar+1)) == f.Rank; spare != (circuit != nil) {
			t.Fatalf("bar %d has circuit %v in\n%s", bar, circuit, b.source())
		} else if spare {
			b.checkCircuit(t, bar, circuit)
		}
		if slices.ContainsFunc(f.Dependencies, func(d Dependency) bool { return !d.Local }) {
			special++
		}
	}
	if special < 10 {
		t.Errorf("only %d positions were special", special)
	}
}

// squareGrid has k×k points, with a diagonal in the cells that are braced.
func squareGrid(k int, jitter float64, braced func(i, j int) bool) (b barFrame) {
	rng := rand.New(rand.NewPCG(1, 2))
	for p := range k * k {
		i, j := p/k, p%k
		b.points = append(b.points, []float64{float64(i) + jitter*rng.Float64(), float64(j) + jitter*rng.Float64()})
		if i+1 < k {
			b.bars = append(b.bars, [2]int{p, p + k})
		}
		if j+1 < k {
			b.bars = append(b.bars, [2]int{p, p + 1})
		}
		if i+1 < k && j+1 < k && braced(i, j) {
			b.bars = append(b.bars, [2]int{p, p + k + 1})
		}
	}
	return b
}

// A square grid has one flex fewer than its brace graph, on the rows and
// columns, has components (Bolker and Crapo).
func TestBracedSquareGrids(t *testing.T) {
	const k = 36
	for name, c := range map[string]struct {
		braced func(i, j int) bool
		flexes int
	}{
		"all":         {func(int, int) bool { return true }, 0},
		"none":        {func(int, int) bool { return false }, 2*(k-1) - 1},
		"chequered":   {func(i, j int) bool { return (i+j)%2 == 0 }, 1},
		"one quarter": {func(i, j int) bool { return i < 20 && j < 20 }, 2 * (k - 1 - 20)},
	} {
		b := squareGrid(k, 0, c.braced)
		for _, shift := range []float64{0, 4e6} {
			f := factsOfModel(t, moved(modelOf(t, b.source()), 1, 0.7, shift))
			if f.Flexes != c.flexes || len(f.Dependencies) != f.Redundant || len(f.Weaknesses) > 0 || (f.Motion == Finite) != (c.flexes > 0) {
				t.Errorf("%s, shifted by %g: %d flexes (%s), want %d; %d of %d dependencies; %d weaknesses",
					name, shift, f.Flexes, f.Motion, c.flexes, len(f.Dependencies), f.Redundant, len(f.Weaknesses))
			}
		}
	}
}

func TestBlameFollowsTheFileAmongManyStresses(t *testing.T) {
	b := squareGrid(14, 0.3, func(int, int) bool { return true })
	f := factsOf(t, b.source())
	dependent := blamed(f)
	if len(dependent) != 12*12 {
		t.Fatalf("%d dependencies, want one for each inner point", len(dependent))
	}
	for k, circuit := range f.Circuits(dependent...) {
		if last := circuit[len(circuit)-1].Constraint; last != dependent[k] {
			t.Fatalf("bar %d is blamed for a circuit that ends on %d", dependent[k], last)
		}
		if k%40 == 0 {
			b.checkCircuit(t, dependent[k], circuit)
		}
	}
}

func TestCircuitsOfALargeMeshAreSmallAndTrue(t *testing.T) {
	b := squareGrid(28, 0.3, func(int, int) bool { return true })
	f := factsOf(t, b.source())
	asked := append(blamed(f)[:5], 0, 1000, len(b.bars)-1)
	for k, circuit := range f.Circuits(asked...) {
		if members := b.checkCircuit(t, asked[k], circuit); len(members) > 40 {
			t.Errorf("the circuit of bar %d has %d members", asked[k], len(members))
		}
	}
	// The corner that no diagonal reaches hangs on two bars, which carry no stress.
	if hanging := slices.Index(b.bars, [2]int{26, 27}); f.Circuits(hanging)[0] != nil {
		t.Error("a bar that holds a corner has a circuit")
	}
}

func slenderTruss(bays int) (b barFrame) {
	for p := range 2*bays + 2 {
		b.points = append(b.points, []float64{float64(p) / 2, float64(p % 2)})
		for q := max(0, p-2); q < p; q++ {
			b.bars = append(b.bars, [2]int{q, p})
		}
	}
	return b
}

func TestSlenderTrussIsSoundButItsFlatJointIsNot(t *testing.T) {
	for _, c := range []struct {
		rise               float64
		flexes, weaknesses int
	}{{0.3, 0, 0}, {6e-4, 0, 1}, {1e-6, 1, 0}, {0, 1, 0}} {
		b := slenderTruss(2500)
		joint := len(b.points)
		b.points, b.bars = append(b.points, []float64{1000.5, -c.rise}), append(b.bars, [2]int{2000, joint}, [2]int{2002, joint})
		f := factsOf(t, "tolerance 1e-5\n"+b.source())
		if f.Flexes != c.flexes || f.Redundant != c.flexes || len(f.Weaknesses) != c.weaknesses {
			t.Fatalf("rise %g: %d flexes, %d redundant, weaknesses %v", c.rise, f.Flexes, f.Redundant, f.Weaknesses)
		}
		if c.weaknesses > 0 && f.Weaknesses[0].Lead != joint || c.flexes > 0 && (f.Motion != Shaky || !slices.Equal(f.Mechanisms[0].Moving, []int{joint})) {
			t.Errorf("rise %g: %s, and the joint is not what is marked", c.rise, f.Motion)
		}
	}
}

// Each point hangs on the two before by bars at a sharp angle, a lever that
// magnifies a strain. The frame is rigid by construction.
func TestLeversMultiplyWithoutLosingTheRank(t *testing.T) {
	for levers := 4; levers <= 26; levers += 2 {
		b := barFrame{points: [][]float64{{0, 0}}}
		var fixes []string
		for k := range levers {
			turn := float64(k) * 1.25
			last := b.points[len(b.points)-1]
			joint := []float64{last[0] + math.Cos(turn), last[1] + math.Sin(turn)}
			b.points = append(b.points, []float64{joint[0] + math.Cos(turn-0.3), joint[1] + math.Sin(turn-0.3)}, joint)
			b.bars = append(b.bars, [2]int{2 * k, 2*k + 2}, [2]int{2*k + 1, 2*k + 2})
			fixes = append(fixes, fmt.Sprint("P", 2*k+1))
		}
		f := factsOf(t, b.source()+"fix P0, "+strings.Join(fixes, ", "))
		if f.Flexes != 0 || f.Redundant != 0 {
			t.Errorf("%d levers: %d flexes and %d redundant, at a least singular value of %.1e", levers, f.Flexes, f.Redundant, f.parts[0].Dropped)
		}
	}
}

// At a random position this grid's levers are too long for floating point.
func TestLargeFrameInGeneralPositionHasItsGenericRank(t *testing.T) {
	b := squareGrid(24, 0, func(i, j int) bool { return i == 0 || j == 0 })
	_, bars, _ := strings.Cut(b.source(), "distance")
	var source strings.Builder
	for k := range b.points {
		fmt.Fprintf(&source, "point P%d\n", k)
	}
	if f := factsOf(t, source.String()+"distance"+bars); f.Flexes != 0 || f.Redundant != 0 || len(f.Weaknesses) > 0 {
		t.Errorf("%d flexes, %d redundant, %d weaknesses", f.Flexes, f.Redundant, len(f.Weaknesses))
	}
}

func TestTheNumberOfCoresChangesNoBit(t *testing.T) {
	m := modelOf(t, squareGrid(70, 0.3, func(i, j int) bool { return i == 0 || j == 0 || i == j }).source())
	describe := func(cores int) string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		f := factsOfModel(t, m)
		return fmt.Sprint(f.Dependencies, f.Circuits(blamed(f)[:3]...), f.parts[0].Kept, f.parts[0].Weak[0].Vector[:50])
	}
	if one, many := describe(1), describe(5); one != many {
		t.Errorf("one core gives\n%.300s\nand five give\n%.300s", one, many)
	}
}
