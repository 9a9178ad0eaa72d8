package analysis

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/internal/model"
)

// tensegrity is a small framework, with its own arithmetic. The first pinned points are fixed.
type tensegrity struct {
	dim, pinned int
	at          []float64
	members     []member
}

// member has the sense 1 for a cable, -1 for a strut and 0 for a bar. Play is how far it is drawn from its limit.
type member struct {
	p, q        int
	sense, play float64
}

// randomTensegrity draws on a small grid, where special positions abound.
func randomTensegrity(rng *rand.Rand, pinned bool) (f tensegrity) {
	const mostLimits = 7
	f.dim = 2 + rng.IntN(4)/3
	count := f.dim + 1 + rng.IntN(3)
	if pinned {
		f.pinned = f.dim + rng.IntN(2)
		count = f.pinned + 1 + rng.IntN(3)
	}
	side := 3 + rng.IntN(2)
	for _, cell := range rng.Perm(int(math.Pow(float64(side), float64(f.dim))))[:count] {
		for range f.dim {
			f.at = append(f.at, float64(cell%side))
			cell /= side
		}
	}
	limits, barShare := 0, 0.7*rng.Float64()
	for range count + rng.IntN(2*count) {
		m := member{p: rng.IntN(count), q: f.pinned + rng.IntN(count-f.pinned)}
		if m.p == m.q {
			continue
		}
		if limits < mostLimits && rng.Float64() > barShare {
			limits++
			m.sense = []float64{1, 1, -1}[rng.IntN(3)]
			m.play = 0.25 * float64(rng.IntN(12)/11)
		}
		f.members = append(f.members, m)
	}
	return f
}

func (f tensegrity) point(at []float64, p int) []float64 { return at[p*f.dim:][:f.dim] }

func (f tensegrity) length(at []float64, m member) float64 {
	return floats.Distance(f.point(at, m.p), f.point(at, m.q), 2)
}

func (f tensegrity) source() string {
	var text strings.Builder
	for p := range len(f.at) / f.dim {
		fmt.Fprintf(&text, "point P%d = %s\n", p, formatVector(f.point(f.at, p)))
	}
	for _, m := range f.members {
		fmt.Fprintf(&text, "%s P%d P%d", []string{"strut", "distance", "cable"}[int(m.sense)+1], m.p, m.q)
		if m.play > 0 {
			fmt.Fprint(&text, " = ", f.length(f.at, m)+m.sense*m.play)
		}
		text.WriteString("\n")
	}
	for p := range f.pinned {
		fmt.Fprintf(&text, "fix P%d\n", p)
	}
	return text.String()
}

// row is the gradient of a member's length by the free coordinates.
func (f tensegrity) row(at []float64, m member) []float64 {
	row := make([]float64, len(at))
	floats.SubTo(f.point(row, m.q), f.point(at, m.q), f.point(at, m.p))
	floats.SubTo(f.point(row, m.p), f.point(at, m.p), f.point(at, m.q))
	floats.Scale(1/f.length(at, m), row)
	return row[f.pinned*f.dim:]
}

// dependencies gives the rank of some rows, and the last of their left singular vectors.
func dependencies(rows [][]float64) (rank int, last []float64) {
	if len(rows) == 0 {
		return 0, nil
	}
	var svd mat.SVD
	svd.Factorize(mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...)), mat.SVDFullU)
	for _, value := range svd.Values(nil) {
		if value > 1e-9 {
			rank++
		}
	}
	var left mat.Dense
	svd.UTo(&left)
	return rank, mat.Col(nil, len(rows)-1, &left)
}

// bruteForce tries every set of limits. Every proper stress is a sum of circuits that are
// proper, so a limit is engaged just if it lies in one of those.
func (f tensegrity) bruteForce() (engaged []bool, rank int) {
	var bars [][]float64
	var limits []int
	for k, m := range f.members {
		row := f.row(f.at, m)
		if with, _ := dependencies(append(slices.Clip(bars), row)); m.sense == 0 && with > len(bars) {
			bars = append(bars, row)
		} else if m.sense != 0 && m.play == 0 {
			limits = append(limits, k)
		}
	}
	engaged = make([]bool, len(f.members))
	for set := uint(1); set < 1<<len(limits); set++ {
		rows, chosen := slices.Clone(bars), []int{}
		for rest := set; rest != 0; rest &= rest - 1 {
			k := limits[bits.TrailingZeros(rest)]
			chosen = append(chosen, k)
			rows = append(rows, floats.ScaleTo(make([]float64, len(f.at)-f.pinned*f.dim), f.members[k].sense, f.row(f.at, f.members[k])))
		}
		if len(rows) > len(rows[0])+1 {
			continue
		}
		rank, stress := dependencies(rows)
		if forces := stress[len(bars):]; rank == len(rows)-1 && (slices.Min(forces) > 1e-9 || slices.Max(forces) < -1e-9) {
			for _, k := range chosen {
				engaged[k] = true
			}
		}
	}
	for k, m := range f.members {
		if engaged[k] {
			bars = append(bars, f.row(f.at, m))
		}
	}
	rank, _ = dependencies(bars)
	return engaged, rank + f.pinned*f.dim
}

// excess is by how much a position breaks a member.
func (f tensegrity) excess(at []float64, m member) float64 {
	excess := f.length(at, m) - f.length(f.at, m) - m.sense*m.play
	if m.sense*excess < 0 {
		return 0
	}
	return excess
}

// canLeave seeks a position that keeps every member at some distance from the drawing, by Gauss-Newton steps.
func (f tensegrity) canLeave(rng *rand.Rand, starts int) bool {
	const radius, steps = 0.1, 60
	fixed := f.pinned * f.dim
	free := len(f.at) - fixed
	for range starts {
		at := slices.Clone(f.at)
		// Some points stay, since one that is shaky would come back only slowly.
		stays := rng.Uint() &^ (1 << rng.IntN(free/f.dim))
		for k := range free {
			if stays>>(k/f.dim)&1 == 0 {
				at[fixed+k] += radius * rng.NormFloat64()
			}
		}
		for range steps {
			away := floats.SubTo(make([]float64, free), at[fixed:], f.at[fixed:])
			residual := []float64{floats.Norm(away, 2) - radius}
			floats.Scale(1/floats.Norm(away, 2), away)
			rows := away
			for _, m := range f.members {
				if excess := f.excess(at, m); excess != 0 || m.sense == 0 {
					residual = append(residual, excess)
					rows = append(rows, f.row(at, m)...)
				}
			}
			if floats.Norm(residual, 2) < 1e-11 {
				return true
			}
			jacobian := mat.NewDense(len(residual), free, rows)
			var normal mat.Dense
			normal.Mul(jacobian.T(), jacobian)
			for k := range free {
				normal.Set(k, k, normal.At(k, k)+0.01*floats.Norm(residual, 2))
			}
			var step mat.VecDense
			step.MulVec(jacobian.T(), mat.NewVecDense(len(residual), residual))
			_ = step.SolveVec(&normal, &step)
			floats.Sub(at[fixed:], step.RawVector().Data)
		}
	}
	return false
}

func TestEngagedLimitsAgreeWithBruteForce(t *testing.T) {
	var mixed, loaded int
	for seed := range uint64(3000) {
		frame := randomTensegrity(rand.New(rand.NewPCG(seed, 14)), seed%2 == 0)
		f := factsOf(t, frame.source())
		engaged, rank := frame.bruteForce()
		got := make([]bool, len(engaged))
		for _, limit := range f.Limits {
			got[limit.Constraint] = limit.Engaged
		}
		if !slices.Equal(got, engaged) || f.Rank != rank {
			t.Fatalf("seed %d: engaged %v with rank %d, want %v and %d\n%s", seed, got, f.Rank, engaged, rank, frame.source())
		}
		checkFlexesAddUp(t, f, frame.source())
		if prestress, err := f.Prestress(context.Background()); err == nil {
			frame.checkPrestress(t, prestress, engaged)
			loaded++
			mixed += min(1, len(model.Slack(f.Limits)))
		}
	}
	if loaded < 500 || mixed < 300 {
		t.Errorf("only %d models have a prestress, and %d of those a slack limit", loaded, mixed)
	}
}

func (f tensegrity) checkPrestress(t *testing.T, prestress model.Prestress, engaged []bool) {
	t.Helper()
	balance := make([]float64, len(f.at)-f.pinned*f.dim)
	for k, m := range f.members {
		floats.AddScaled(balance, prestress.Forces[k], f.row(f.at, m))
		if force := m.sense * prestress.Forces[k]; force < 0 || force > 0 != engaged[k] {
			t.Fatalf("member %d has the wrong force in %v\n%s", k, prestress.Forces, f.source())
		}
	}
	if floats.Norm(balance, 2) > 1e-6 || floats.Norm(prestress.Forces, math.Inf(1)) != 1 {
		t.Fatalf("the forces %v are out of balance or scale\n%s", prestress.Forces, f.source())
	}
}

func TestVerdictsWithLimitsAgreeWithASearch(t *testing.T) {
	seen := map[Verdict]int{}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 15))
		frame := randomTensegrity(rng, true)
		f := factsOf(t, frame.source())
		if f.RigidMotions > 0 || f.Limits == nil {
			continue
		}
		seen[f.Motion]++
		if f.Motion == Shaky && frame.canLeave(rng, 20) || f.Motion == Finite && !frame.canLeave(rng, 300) {
			t.Errorf("seed %d: %s by %s is wrong\n%s", seed, f.Motion, f.MotionProof, frame.source())
		}
	}
	if seen[Shaky] < 10 || seen[Unknown] > seen[Shaky]/2 {
		t.Errorf("the verdicts are %v", seen)
	}
	t.Log(seen)
}

func TestPathsKeepTheLimits(t *testing.T) {
	traced := 0
	for seed := range uint64(150) {
		frame := randomTensegrity(rand.New(rand.NewPCG(seed, 16)), seed%2 == 0)
		f := factsOf(t, frame.source())
		for k := range f.Mechanisms {
			geometries, frames := f.Path(context.Background(), k)
			traced += min(1, len(frames))
			for _, poses := range frames {
				at := slices.Clone(frame.at)
				for n, g := range geometries {
					copy(frame.point(at, g), poses[n].At)
				}
				if slices.ContainsFunc(frame.members, func(m member) bool { return math.Abs(frame.excess(at, m)) > 1e-6 }) {
					t.Fatalf("seed %d: the path passes %v\n%s", seed, at, frame.source())
				}
			}
		}
	}
	if traced < 80 {
		t.Errorf("only %d paths", traced)
	}
}

func TestSolvingWithLimitsMovesLeast(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 17))
		exact := randomTensegrity(rng, true)
		m := modelOf(t, exact.source())
		for k, member := range exact.members {
			m.Constraints[k].Stated, m.Constraints[k].Value = true, exact.length(exact.at, member)+member.sense*member.play
		}
		drawn := slices.Clone(exact.at)
		for k := exact.pinned * exact.dim; k < len(drawn); k++ {
			drawn[k] += 0.05 * rng.NormFloat64()
			m.Geometries[k/exact.dim].At[k%exact.dim] = drawn[k]
		}
		f := factsOfModel(t, m)
		if !f.Solved {
			t.Fatalf("seed %d is not solved\n%s", seed, exact.source())
		}
		var at []float64
		for g := range m.Geometries {
			at = append(at, f.Pose(g).At...)
		}
		if slices.ContainsFunc(exact.members, func(m member) bool { return math.Abs(exact.excess(at, m)) > 1e-6 }) {
			t.Fatalf("seed %d: a member is broken at %v\n%s", seed, at, exact.source())
		}
		if moved, known := floats.Distance(at, drawn, 2), floats.Distance(exact.at, drawn, 2); moved > known+1e-6 {
			t.Errorf("seed %d: moved %g, where %g is enough\n%s", seed, moved, known, exact.source())
		}
		// A rough drawing must not hide a stress that holds the exact model still.
		if want := factsOf(t, exact.source()); want.RigidMotions == 0 && (want.Motion == Shaky || want.Motion == None) && (f.Rank != want.Rank || f.Motion != want.Motion) {
			t.Errorf("seed %d: rank %d and %s, want %d and %s\n%s", seed, f.Rank, f.Motion, want.Rank, want.Motion, exact.source())
		}
	}
}

// Many frames on one loose cable are one part, and large enough for the sparse methods. They are
// turned and given eight decimals, so that no special position is exact.
func TestEngagementInALargeRoundedPart(t *testing.T) {
	for seed := range uint64(25) {
		rng := rand.New(rand.NewPCG(seed, 19))
		var source, tether string
		var want []bool
		for k := 0; k < 15; {
			frame := randomTensegrity(rng, true)
			if frame.dim != 2 {
				continue
			}
			engaged, _ := frame.bruteForce()
			for n, m := range frame.members {
				if m.sense != 0 {
					want = append(want, engaged[n])
				}
			}
			sin, cos := math.Sincos(rng.Float64())
			for p := range len(frame.at) / 2 {
				at := frame.point(frame.at, p)
				at[0], at[1] = math.Round(1e8*(cos*at[0]-sin*at[1]))/1e8, math.Round(1e8*(sin*at[0]+cos*at[1]))/1e8
			}
			source += strings.ReplaceAll(frame.source(), "P", fmt.Sprintf("F%dP", k))
			for p := range len(frame.at) / 2 {
				tether += fmt.Sprintf("cable Hub F%dP%d = 50\n", k, p)
			}
			k++
		}
		f := factsOf(t, source+"point Hub = (-1, -1)\n"+tether)
		for k, engaged := range want {
			if limit := f.Limits[k]; limit.Engaged != engaged {
				t.Errorf("seed %d: %s is engaged: %v", seed, f.Model.Describe(limit.Constraint), limit.Engaged)
			}
		}
	}
}
