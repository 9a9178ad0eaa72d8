package rigidity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// earlierPerStep is how many earlier stresses a circuit in file order passes
	// over in the time of one step for each row, since most do not touch it.
	earlierPerStep = 100
	// sweepRatio lowers the threshold from one sweep for pivots to the next, down to lastSweep.
	sweepRatio, lastSweep = 100, 1e-20
	// mostBlameless caps what is put down to the default tolerance, which grows with
	// the model. It is the rounding of seven digits, in a model of twenty lengths.
	mostBlameless = 2e-5
	// mostDoubt keeps a doubt smaller than a stress, whose largest entry is 1.
	mostDoubt = 0.1
	// entryRounding, over the least singular value that is kept, is the error that
	// floating point leaves in an entry of a stress. It is a few roundings.
	entryRounding = 1e-15
	// tinyPivot is the size under which a pivot's error is kept track of. It takes
	// four of this size to raise the rounding above the noise.
	tinyPivot = 1e-2
)

// stressNoise is the size up to which an entry of a stress may be zero at the singular
// position that this one is judged as. That can be far more than the Noise, since a
// singular value may fall with the square of the distance while the entries do not.
func (p *Part) stressNoise() float64 {
	return max(p.Noise, min(mostNoise, roundingMargin*p.offSingular/p.System.Shortest()))
}

// doubts returns the errors that a computed stress may have beyond its noise. An
// error δ in the matrix adds to a stress up to δ/σ times the left vector of each
// weak mode, since that vector is itself a stress but for σ.
func (p *Part) doubts() (doubts [][]float64) {
	inexact := droppedMargin * max(p.Dropped, p.System.Rounding/p.System.Shortest())
	for k := range p.Weak {
		mode := &p.Weak[k]
		size := min(mostDoubt, inexact/mode.Sigma)
		if size > p.Noise {
			doubts = append(doubts, floats.ScaleTo(make([]float64, p.System.Rows), size, p.Left(mode)))
		}
	}
	return doubts
}

// leastBlamed is the entry of a stress that a row must pass to be blamed for it. A
// smaller one may be due to the rounding that the tolerance allows for, and the
// other rows would then be dependent without it.
func (p *Part) leastBlamed() float64 {
	s := p.System
	most := mostBlameless
	if s.Model.ToleranceStated {
		most = mostNoise
	}
	return min(most, deviations*fastestChange*s.Tolerance/s.Shortest())
}

// pivot is a stress, or a doubt, with the row that it is used to clear.
type pivot struct {
	row     int32
	vector  []float64
	isDoubt bool
}

// inFileOrder reduces a basis of the stresses to echelon form from the last row
// back. A row follows from earlier ones just when some stress ends on it.
func (p *Part) inFileOrder(ctx context.Context, basis, doubts [][]float64, noise float64) (*Dependence, error) {
	for _, stress := range basis {
		floats.Scale(1/sparse.MaxAbs(stress), stress)
	}
	r := reduction{stresses: basis, doubts: doubts, noise: noise, rounding: min(noise, entryRounding/p.Kept)}
	// A second sweep, with a lower threshold, is only for stresses lost in the noise.
	for least := max(noise, p.leastBlamed()); len(r.stresses) > 0 && least > lastSweep; least /= sweepRatio {
		for i := p.System.Rows - 1; i >= 0; i-- {
			if r.pivotOn(i, least) && ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	}
	pivots := r.pivots
	var own []int // the index of each dependent row's pivot
	for n, pivot := range pivots {
		if !pivot.isDoubt {
			own = append(own, n)
		}
	}
	slices.SortFunc(own, func(a, b int) int { return cmp.Compare(pivots[a].row, pivots[b].row) })
	d := &Dependence{noise: noise}
	for _, n := range own {
		d.Rows = append(d.Rows, pivots[n].row)
	}
	index := lists.UpTo[int32](p.System.Rows)
	d.circuit = func(k int) (sparse.Vector, int) {
		stress := backSubstituted(pivots[own[k]:], p.System.Rows)
		return sparse.Vector{Index: index[:len(stress)], Value: stress}, (1 + k/earlierPerStep) * len(stress)
	}
	return d, nil
}

// reduction is Gaussian elimination of the stresses, with partial pivoting.
//
// The doubts take part. Where one has the largest entry, that entry of the stresses
// is error, and to cancel it takes the weak mode out of them altogether. What is
// left is as good a stress, and ends earlier.
type reduction struct {
	// stresses and doubts are those that are not yet pivots. Each is zero on every pivot's row.
	stresses, doubts [][]float64
	// rounding is the error of an entry of the stresses as they were given. It is at most the noise.
	noise, rounding float64
	pivots          []pivot
}

// pivotOn clears row i, if a stress is above least there or a doubt is the largest.
func (r *reduction) pivotOn(i int, least float64) (found bool) {
	stress := largestAt(r.stresses, i, min(least, r.noise))
	size := r.noise
	if stress >= 0 {
		size = math.Abs(r.stresses[stress][i])
	}
	chosen := pivot{row: int32(i)}
	switch doubt := largestAt(r.doubts, i, size); {
	case doubt >= 0:
		chosen.vector = r.doubts[doubt]
		chosen.isDoubt = true
		r.doubts = slices.Delete(r.doubts, doubt, doubt+1)
	case stress >= 0 && size > least:
		chosen.vector = r.stresses[stress]
		r.stresses = slices.Delete(r.stresses, stress, stress+1)
	default:
		return false
	}
	// Past the row, what is noise is cut off. What is only too small to blame stays.
	end := len(chosen.vector)
	for end > i+1 && math.Abs(chosen.vector[end-1]) <= r.noise {
		end--
	}
	chosen.vector = chosen.vector[:end]
	for _, others := range [][][]float64{r.stresses, r.doubts} {
		for _, other := range others {
			cancel(other, chosen.vector, i)
		}
	}
	r.pivots = append(r.pivots, chosen)
	if !chosen.isDoubt {
		r.doubtMultiplesOf(chosen)
	}
	return true
}

// doubtMultiplesOf allows for a tiny pivot. The multiple of it that was taken from
// each other stress is off by their rounding over the pivot, and so much of it is left in them.
// That may be less than the noise at first, and grow with the next tiny pivot.
func (r *reduction) doubtMultiplesOf(p pivot) {
	entry := math.Abs(p.vector[p.row])
	if entry > tinyPivot || len(r.stresses) == 0 {
		return
	}
	doubt := make([]float64, len(r.stresses[0]))
	sparse.AddScaled(doubt[:p.row], min(mostDoubt, r.rounding/entry), p.vector[:p.row])
	r.doubts = append(r.doubts, doubt)
}

// backSubstituted clears, in the first pivot's stress, the rows of those that were
// chosen after it. That leaves the least support. The result is 1 on its own row.
func backSubstituted(pivots []pivot, rows int) []float64 {
	stress := make([]float64, rows)
	end := copy(stress, pivots[0].vector)
	for _, next := range pivots[1:] {
		// An entry that is larger than its doubt is real.
		if !next.isDoubt || math.Abs(stress[next.row]) <= math.Abs(next.vector[next.row]) {
			cancel(stress, next.vector, int(next.row))
			end = max(end, len(next.vector))
		}
	}
	floats.Scale(1/stress[pivots[0].row], stress[:end])
	return stress[:end]
}

// largestAt returns the stress whose entry i is largest, or -1 if none is above least.
func largestAt(stresses [][]float64, i int, least float64) int {
	best := -1
	for k, stress := range stresses {
		if size := math.Abs(stress[i]); size > least {
			best, least = k, size
		}
	}
	return best
}

// cancel clears entry i of target with a source, which may be shorter.
func cancel(target, source []float64, i int) {
	if math.Abs(target[i]) > lowestThreshold {
		sparse.AddScaled(target[:len(source)], -target[i]/source[i], source)
	}
	target[i] = 0
}
