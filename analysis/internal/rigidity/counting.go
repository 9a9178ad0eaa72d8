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

const (
	// rungRatio is the factor between the dampings of two rungs.
	rungRatio = 4
	// deepestRung is the last whose determinants are accurate.
	deepestRung = -7
	// clearBlur is the blur up to which a reading is taken at once. One singular
	// value gives that much when it is about ten times from the rung.
	clearBlur = 0.05
	// hopelessBlur is the blur above which the count, which is rounded, may be off by one.
	hopelessBlur = 0.4
	// nearCut is the factor above the cut within which a sound mode is taken to
	// be what blurs the reading.
	nearCut = 100
	// droppedBelowCut is about how far under a clear cut the values below it lie.
	droppedBelowCut = 10
	// leastBandDamping keeps rounding errors in the kernel from being magnified
	// past the modes that are sought above it.
	leastBandDamping = 1e-6
)

func dampingAt(rung int) float64 { return finestDamping * math.Pow(rungRatio, float64(rung)) }

// rungAbove is the lowest rung, from 0 up, whose damping is sigma or more.
func rungAbove(sigma float64) int {
	return int(math.Ceil(math.Log(max(sigma, finestDamping)/finestDamping) / math.Log(rungRatio)))
}

// logAt returns the log determinant at a rung, which costs one factorisation the first time.
func (l *ladder) logAt(ctx context.Context, rung int) (float64, error) {
	if log, known := l.logs[rung]; known {
		return log, nil
	}
	var err error
	if l.scratch == nil {
		l.scratch, err = l.plan.Factor(ctx, l.matrix, dampingAt(rung))
	} else {
		err = l.scratch.Refactor(ctx, l.matrix, dampingAt(rung))
	}
	if err != nil {
		return 0, err
	}
	l.logs[rung] = l.scratch.LogDeterminant()
	return l.logs[rung], nil
}

// reading is the count of singular values below one rung. Its blur is near zero
// if none is close to the rung.
type reading struct {
	rung, count int
	blur        float64
}

func (r reading) clear() bool { return r.blur <= clearBlur }

// readAt takes the slope of the log determinant on either side of a rung. Their
// mean is the count, and their difference the blur.
func (l *ladder) readAt(ctx context.Context, rung int) (reading, error) {
	var logs [3]float64
	for k := range logs {
		log, err := l.logAt(ctx, rung+k-1)
		if err != nil {
			return reading{}, err
		}
		logs[k] = log
	}
	below := (logs[1] - logs[0]) / math.Log(rungRatio)
	above := (logs[2] - logs[1]) / math.Log(rungRatio)
	count := int(math.Round((above + below) / 2))
	// The matrix's size bounds its nullity, whatever the rounding.
	count = min(max(count, l.matrix.Cols-l.matrix.Rows), l.matrix.Cols)
	return reading{rung: rung, count: count, blur: math.Abs(above - below)}, nil
}

// read returns the first clear reading from one rung to another, or else the clearest.
func (l *ladder) read(ctx context.Context, from, to int) (reading, error) {
	best := reading{blur: math.Inf(1)}
	for rung := from; ; rung += cmp.Compare(to, from) {
		r, err := l.readAt(ctx, rung)
		if err != nil {
			return best, err
		}
		if r.blur < best.blur {
			best = r
		}
		if best.clear() || rung == to {
			return best, nil
		}
	}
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
		blurredAtFirst := to == 0 && !r.clear()
		soundNearCut := len(modes) > 0 && modes[0].Sigma == s.Kept && s.Kept < nearCut*factor.Damping
		// A block that ends below the limit, and is half zeros, has probably missed some.
		full := len(modes) > 0 && len(modes) < m.Cols-r.count && modes[len(modes)-1].Sigma <= gauge.Limit
		moreZeros := full && len(s.null) >= len(modes)/2
		switch {
		case blurredAtFirst && soundNearCut:
			from, to = -1, deepestRung
		case to >= 0 && r.rung < highest && (blurredAtFirst || moreZeros):
			from, to = min(highest, max(r.rung+1, rungAbove(s.Dropped))), highest
		default:
			s.Blurred = r.blur > hopelessBlur
			return s, s.seekSensitive(ctx, plan, modes, gauge)
		}
	}
}

// spectrum refactors at the reading's rung, and judges the modes just above it.
func (l *ladder) spectrum(ctx context.Context, factor *sparse.QR, r reading, gauge Gauge) (*Spectrum, []Mode, error) {
	cut := dampingAt(r.rung)
	s := &Spectrum{Matrix: l.matrix, Nullity: r.count, Kept: 1, filtered: true, factor: factor}
	if r.rung > 0 {
		s.Dropped = cut / droppedBelowCut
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

// removePassed leaves of each vector what a factor's damping does not pass. The
// second pass removes the rounding error of the first.
func removePassed(factor *sparse.QR, vectors [][]float64) {
	for range 2 {
		passed := cloneAll(vectors)
		filter(factor, passed)
		for k, v := range vectors {
			sparse.AddScaled(v, -1, passed[k])
		}
	}
}

// modesAbove finds the smallest modes that the kernel's factor does not pass. It
// iterates with σ² / (σ² + λ²)², which is blind to the kernel however large it is.
func (l *ladder) modesAbove(ctx context.Context, kernel *sparse.QR, rank int) ([]Mode, error) {
	if rank == 0 {
		return nil, nil
	}
	band := l.scratch
	if err := band.Refactor(ctx, l.matrix, max(kernel.Damping, leastBandDamping)); err != nil {
		return nil, err
	}
	search := newSearch(l.matrix, func(vectors [][]float64) {
		band.Solve(vectors...)
		sparse.ForEach(vectors, func(_ int, v []float64) { copy(v, l.matrix.MulTransposed(l.matrix.Mul(v))) })
		band.Solve(vectors...)
	})
	search.confine = func(vectors [][]float64) { removePassed(kernel, vectors) }
	return search.widen(ctx, rank)
}
