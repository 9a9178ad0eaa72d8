package rigidity

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/sparse"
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

// clearRung returns the first rung from start with no singular value near it,
// and the count below. Failing one under the ceiling, it takes the clearest.
func (l *ladder) clearRung(ctx context.Context, start int, ceiling float64) (best, count int, err error) {
	leastBlur := math.Inf(1)
	for rung := start; leastBlur > 0.05 && (rung == start || dampingAt(rung-2) < ceiling); rung++ {
		var logs [3]float64
		for k := range logs {
			if logs[k], err = l.logAt(ctx, rung+k-1); err != nil {
				return 0, 0, err
			}
		}
		below, above := (logs[1]-logs[0])/math.Log(rungRatio), (logs[2]-logs[1])/math.Log(rungRatio)
		if blur := above - below; blur < leastBlur {
			leastBlur, best, count = blur, rung, int(math.Round((above+below)/2))
		}
	}
	return best, min(max(count, l.matrix.Cols-l.matrix.Rows), l.matrix.Cols), nil
}

// decomposeByCounting leaves the kernel implicit, as what a damped factor passes.
// It raises the cut while the modes just above it all count as zero.
func decomposeByCounting(ctx context.Context, m *sparse.Matrix, plan *sparse.Structure, finest *sparse.QR, gauge Gauge) (*Spectrum, error) {
	l := &ladder{matrix: m, plan: plan, logs: map[int]float64{0: finest.LogDeterminant()}}
	for start := 0; ; {
		rung, count, err := l.clearRung(ctx, start, gauge.Ceiling)
		if err != nil {
			return nil, err
		}
		cut := dampingAt(rung)
		s := &Spectrum{Matrix: m, Nullity: count, filtered: true, factor: finest}
		if rung > 0 {
			s.Dropped = cut / 10
			if err := finest.Refactor(ctx, m, cut); err != nil {
				return nil, err
			}
		}
		modes, err := l.modesAbove(ctx, finest, m.Cols-count, gauge.Limit)
		if err != nil {
			return nil, err
		}
		modes = slices.DeleteFunc(modes, func(mode Mode) bool { return mode.Sigma < cut })
		s.judge(modes, gauge)
		more := len(modes) > 0 && len(modes) < m.Cols-count
		s.Partial = more && modes[len(modes)-1].Sigma <= gauge.Limit
		if !s.Partial || len(s.null) < len(modes)/2 {
			return s, nil
		}
		for start = rung + 1; dampingAt(start) < s.Dropped; {
			start++
		}
		if dampingAt(start-2) >= gauge.Ceiling {
			return s, nil
		}
	}
}

// modesAbove finds the smallest modes that the kernel's factor does not pass. It
// iterates with σ² / (σ² + λ²)², which is blind to the kernel however large it is.
func (l *ladder) modesAbove(ctx context.Context, kernel *sparse.QR, rank int, limit float64) ([]Mode, error) {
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
		for _, v := range vectors {
			copy(v, l.matrix.MulTransposed(l.matrix.Mul(v)))
		}
		band.Solve(vectors...)
	})
	search.confine = func(vectors [][]float64) {
		for range 3 {
			passed := cloneAll(vectors)
			filter(kernel, passed)
			for k, v := range vectors {
				sparse.AddScaled(v, -1, passed[k])
			}
		}
	}
	return search.grow(ctx, rank, limit, func([]Mode) bool { return false })
}
