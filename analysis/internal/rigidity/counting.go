package rigidity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
)

// ladder counts the singular values below a cut without finding them. The log
// determinant of JᵀJ + λ²·I grows with log λ² at the rate of one for each
// singular value well below λ, and not at all for those well above.
type ladder struct {
	matrix *sparse.Matrix
	plan   *sparse.Structure
	// logs holds the log determinant at each rung, and scratch the last factor made.
	logs    map[int]float64
	scratch *sparse.QR
}

const rungRatio = 4

func dampingAt(rung int) float64 { return finestDamping * math.Pow(rungRatio, float64(rung)) }

func (l *ladder) logAt(ctx context.Context, rung int) (_ float64, err error) {
	if _, known := l.logs[rung]; !known {
		if l.scratch == nil {
			l.scratch, err = l.plan.Factor(ctx, l.matrix, dampingAt(rung))
		} else {
			err = l.scratch.Refactor(ctx, l.matrix, dampingAt(rung))
		}
		l.logs[rung] = l.scratch.LogDeterminant()
	}
	return l.logs[rung], err
}

// reading is the count of singular values below one rung. Its blur is near zero
// if none is close to the rung.
type reading struct {
	rung, count int
	blur        float64
}

func (r reading) clear() bool { return r.blur <= 0.05 }

// read returns the first clear reading from one rung to another, or else the clearest.
func (l *ladder) read(ctx context.Context, from, to int) (best reading, err error) {
	best.blur = math.Inf(1)
	for rung, step := from, cmp.Compare(to, from); ; rung += step {
		var logs [3]float64
		for k := range logs {
			if logs[k], err = l.logAt(ctx, rung+k-1); err != nil {
				return best, err
			}
		}
		below, above := (logs[1]-logs[0])/math.Log(rungRatio), (logs[2]-logs[1])/math.Log(rungRatio)
		if blur := math.Abs(above - below); blur < best.blur {
			count := int(math.Round((above + below) / 2))
			best = reading{rung, min(max(count, l.matrix.Cols-l.matrix.Rows), l.matrix.Cols), blur}
		}
		if best.clear() || rung == to {
			return best, nil
		}
	}
}

// deepestRung is the last whose determinants are accurate.
const deepestRung = -7

func rungAbove(sigma float64) int {
	return int(math.Ceil(math.Log(max(sigma, finestDamping)/finestDamping) / math.Log(rungRatio)))
}

// decomposeByCounting leaves the kernel implicit, as what a damped factor passes.
// It raises the cut past modes that count as zero, and lowers it under sound ones.
func decomposeByCounting(ctx context.Context, m *sparse.Matrix, plan *sparse.Structure, factor *sparse.QR, gauge Gauge) (*Spectrum, error) {
	l := &ladder{matrix: m, plan: plan, logs: map[int]float64{0: factor.LogDeterminant()}}
	highest := rungAbove(gauge.Ceiling) + 1
	for from, to := 0, 0; ; {
		r, err := l.read(ctx, from, to)
		if err != nil {
			return nil, err
		}
		s, modes, err := l.spectrum(ctx, factor, r, gauge)
		if err != nil {
			return nil, err
		}
		soundNearCut := len(modes) > 0 && modes[0].Sigma == s.Kept && s.Kept < 100*factor.Damping
		switch full := len(modes) > 0 && len(modes) < m.Cols-r.count && modes[len(modes)-1].Sigma <= gauge.Limit; {
		case to == 0 && !r.clear() && soundNearCut:
			from, to = -1, deepestRung
		case to >= 0 && r.rung < highest && (to == 0 && !r.clear() || full && len(s.null) >= len(modes)/2):
			from, to = min(highest, max(r.rung+1, rungAbove(s.Dropped))), highest
		default:
			s.Blurred = r.blur > 0.4
			return s, s.seekSensitive(ctx, plan, modes, gauge)
		}
	}
}

// spectrum refactors at the reading's rung, and judges the modes just above it.
func (l *ladder) spectrum(ctx context.Context, factor *sparse.QR, r reading, gauge Gauge) (*Spectrum, []Mode, error) {
	cut := dampingAt(r.rung)
	s := &Spectrum{Matrix: l.matrix, Nullity: r.count, Kept: 1, filtered: true, factor: factor}
	if r.rung > 0 {
		s.Dropped = cut / 10
	}
	if factor.Damping != cut {
		if err := factor.Refactor(ctx, l.matrix, cut); err != nil {
			return nil, nil, err
		}
	}
	modes, err := l.modesAbove(ctx, factor, l.matrix.Cols-r.count)
	modes = slices.DeleteFunc(modes, func(mode Mode) bool { return mode.Sigma < cut })
	s.judge(modes, gauge, 0)
	return s, modes, err
}

// removePassed leaves of each vector what a factor's damping does not pass.
func removePassed(factor *sparse.QR, vectors [][]float64) {
	passed := cloneAll(vectors)
	filter(factor, passed)
	for k, v := range vectors {
		sparse.AddScaled(v, -1, passed[k])
	}
}

// modesAbove finds the smallest modes that the kernel's factor does not pass. It
// iterates with σ² / (σ² + λ²)², which is blind to the kernel however large it is.
func (l *ladder) modesAbove(ctx context.Context, kernel *sparse.QR, rank int) ([]Mode, error) {
	if rank == 0 {
		return nil, nil
	}
	// A smaller damping would magnify rounding errors in the kernel past the modes sought.
	band := l.scratch
	if err := band.Refactor(ctx, l.matrix, max(kernel.Damping, 1e-6)); err != nil {
		return nil, err
	}
	search := newSearch(l.matrix, func(vectors [][]float64) {
		band.Solve(vectors...)
		sparse.ForEach(vectors, func(_ int, v []float64) { copy(v, l.matrix.MulTransposed(l.matrix.Mul(v))) })
		band.Solve(vectors...)
	})
	search.confine = func(vectors [][]float64) {
		removePassed(kernel, vectors)
		removePassed(kernel, vectors)
	}
	return search.widen(ctx, rank)
}
