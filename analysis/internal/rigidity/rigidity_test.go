package rigidity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/build"
	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/parser"
)

func partOf(t *testing.T, source string) *Part {
	t.Helper()
	file := parser.Parse([]byte(strings.ReplaceAll(source, ";", "\n")))
	program := build.Build(t.Context(), file)
	if len(file.Problems) > 0 || len(program.Problems) > 0 {
		t.Fatalf("%+v %+v in\n%s", file.Problems, program.Problems, source)
	}
	s, x := equations.New(program.Model)
	p, err := Analyze(t.Context(), s, x, Options{Tolerance: s.Tolerance, Near: NearFraction * s.Typical})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// gridFrame writes a connected frame on points of a small grid, where many are in line.
func gridFrame(rng *rand.Rand, dim, points, extraBars int) string {
	var source strings.Builder
	side := int(math.Pow(float64(points), 1/float64(dim))) + 2
	for k, cell := range rng.Perm(int(math.Pow(float64(side), float64(dim))))[:points] {
		at := []string{fmt.Sprint(cell % side), fmt.Sprint(cell / side % side), fmt.Sprint(cell / side / side)}
		fmt.Fprintf(&source, "point P%d = (%s);", k, strings.Join(at[:dim], ", "))
	}
	for k := 1; k < points+extraBars; k++ {
		end := 1 + (k-1)%(points-1)
		fmt.Fprintf(&source, "distance P%d P%d;", rng.IntN(end), end)
	}
	return source.String()
}

// denseRank is the rank of some rows, by a dense SVD.
func denseRank(m *sparse.Matrix, rows []int) int {
	if len(rows) == 0 {
		return 0
	}
	var svd mat.SVD
	svd.Factorize(m.Select(rows, upTo(m.Cols)).Dense(), mat.SVDNone)
	return svd.Rank(1e-9)
}

func upTo(n int) (all []int) {
	for k := range n {
		all = append(all, k)
	}
	return all
}

func checkBasis(t *testing.T, name string, basis [][]float64, size int, image func([]float64) []float64) {
	t.Helper()
	if len(basis) != size {
		t.Fatalf("%d %s, want %d", len(basis), name, size)
	}
	for k, v := range basis {
		if left := sparse.Norm(image(v)); left > 1e-8 || math.Abs(sparse.Norm(v)-1) > 1e-10 {
			t.Errorf("%s %d leaves %g, and has length %g", name, k, left, sparse.Norm(v))
		}
		for _, earlier := range basis[:k] {
			if overlap := sparse.Dot(v, earlier); math.Abs(overlap) > 1e-8 {
				t.Errorf("%s %d overlaps an earlier one by %g", name, k, overlap)
			}
		}
	}
}

func TestEachMethodAgreesWithADenseSVD(t *testing.T) {
	rng := sparse.Seeded(1)
	used := map[string]int{}
	for round := range 90 {
		dim := 2 + round%2
		points := 5 + rng.IntN(35)
		p := partOf(t, gridFrame(rng, dim, points, rng.IntN(2*dim*points)))
		switch {
		case p.factor == nil:
			used["dense"]++
		case p.filtered:
			used["counting"]++
		default:
			used["iteration"]++
		}
		if want := denseRank(p.Matrix, upTo(p.Matrix.Rows)); p.Rank != want {
			t.Fatalf("round %d: rank %d, want %d", round, p.Rank, want)
		}
		checkBasis(t, "motions", p.KernelBasis(), p.Nullity, p.Matrix.Mul)
		checkBasis(t, "stresses", p.StressBasis(), p.Stresses(), p.Matrix.MulTransposed)
	}
	if len(used) < 3 {
		t.Errorf("the frames reach only %v", used)
	}
}

// checkCircuit holds that the rows are dependent, and that none can be spared.
func checkCircuit(t *testing.T, p *Part, circuit sparse.Vector) {
	t.Helper()
	stress := make([]float64, p.Matrix.Rows)
	var rows []int
	for n, row := range circuit.Index {
		stress[row] = circuit.Value[n]
		rows = append(rows, int(row))
	}
	if force := sparse.Norm(p.Matrix.MulTransposed(stress)); force > 1e-7*sparse.Norm(stress) {
		t.Errorf("circuit %v leaves a force of %g", rows, force)
	}
	if rank := denseRank(p.Matrix, rows); rank != len(rows)-1 {
		t.Errorf("circuit %v has rank %d", rows, rank)
	}
}

func TestDependentRowsAreThoseThatAddNoRank(t *testing.T) {
	rng := sparse.Seeded(2)
	for round := range 40 {
		points := 5 + rng.IntN(15)
		p := partOf(t, gridFrame(rng, 2, points, points+rng.IntN(6)))
		var want []int32
		rank := 0
		for row := range p.Matrix.Rows {
			if denseRank(p.Matrix, upTo(row+1)) == rank {
				want = append(want, int32(row))
			} else {
				rank++
			}
		}
		d, err := p.Dependence(t.Context())
		if err != nil || !slices.Equal(d.Rows, want) {
			t.Fatalf("round %d: rows %v, want %v (%v)", round, d.Rows, want, err)
		}
		for k, row := range d.Rows {
			checkCircuit(t, p, d.Circuit(k))
			nearby, found := p.NearbyCircuit(row)
			if !found {
				t.Fatalf("round %d: no circuit near row %d", round, row)
			}
			checkCircuit(t, p, nearby)
		}
	}
}

func TestGroupsHoldEveryFlexOfASupportedFrame(t *testing.T) {
	rng := sparse.Seeded(3)
	for round := range 60 {
		points := 5 + rng.IntN(20)
		p := partOf(t, gridFrame(rng, 2, points, points)+"fix P0, P1")
		layout, err := p.Layout(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		flexes := 0
		for _, group := range layout.Groups {
			flexes += group.Freedoms
		}
		if want := p.Matrix.Cols - denseRank(p.Matrix, upTo(p.Matrix.Rows)); flexes != want {
			t.Errorf("round %d: the groups have %d flexes, want %d", round, flexes, want)
		}
	}
}

func TestSupportsLeaveTheRigidMotionsOfTheTextbook(t *testing.T) {
	const triangle = "point A = (0, 0);point B = (4, 0);point C = (1, 3);distance A B;distance B C;distance A C;"
	const bar = "point A = (0, 0, 0);point B = (1, 2, 3);distance A B;"
	for source, want := range map[string]int{
		triangle: 3, triangle + "fix A": 1, triangle + "fix A, B": 0, triangle + "direction A B": 2,
		bar: 5, bar + "fix A": 2, bar + "direction A B": 3,
	} {
		if p := partOf(t, source); len(p.Rigid) != want || p.Flexes() != 0 {
			t.Errorf("%s: %d rigid motions and %d flexes, want %d and 0", source, len(p.Rigid), p.Flexes(), want)
		}
	}
}

const flatArch = "point A = (0, 0);point B = (6, 0);point M = (3, 0.001);fix A, B;distance A M;distance M B"

// The nearest three points in line are those on the line of least squares.
func TestAFlatArchIsAsFarFromSingularAsItsPointsFromALine(t *testing.T) {
	p := partOf(t, flatArch)
	found := p.Weaknesses(NearFraction * p.System.Typical)
	if len(found) != 1 || !slices.Equal(found[0].Moving, []int32{2}) {
		t.Fatalf("weaknesses %+v", found)
	}
	if got, want := found[0].Distance*p.System.Scale, 0.001*math.Sqrt(2.0/3); math.Abs(got-want) > want/100 {
		t.Errorf("distance %g, want %g", got, want)
	}
}

func TestTheGradientOfASingularValueMatchesFiniteDifferences(t *testing.T) {
	p := partOf(t, flatArch)
	least := func(x equations.Position) float64 {
		var svd mat.SVD
		svd.Factorize(p.System.Jacobian(x).Dense(), mat.SVDNone)
		return floats.Min(svd.Values(nil))
	}
	const h = 1e-7
	way := p.System.Jitter(sparse.Seeded(4))
	want := (least(p.System.Move(p.Position, h, way)) - least(p.System.Move(p.Position, -h, way))) / (2 * h)
	if got := sparse.Dot(p.gradient(&p.Weak[0], p.Left(&p.Weak[0])), way); math.Abs(got-want) > 1e-5*math.Abs(want) {
		t.Errorf("slope %g, want %g", got, want)
	}
}
