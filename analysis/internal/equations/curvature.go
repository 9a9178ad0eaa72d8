package equations

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
)

const (
	// curvatureStep is the step of the central differences of the Jacobian, as a share
	// of a geometry's Reach. Their error is its square, and rounding adds 1e-16 over it.
	curvatureStep = 5e-5
	// chartStep is the same for the differences of a move, which is smooth on the same scale.
	chartStep = 1e-5
)

// Curvature returns the rate at which the Jacobian changes as x moves along v,
// to eight digits or better. For a stress ω and a flex u, ωᵀ·Curvature(v)·u is
// the stress's second-order form, whatever the charts.
func (s *System) Curvature(x Position, v []float64) *sparse.Matrix {
	if curvature := s.closedCurvature(x, v); curvature != nil {
		return curvature
	}
	return s.differenceCurvature(x, v)
}

// closedCurvature is for points whose constraints are linear or have a closed
// form, which most large models are. It is nil for any other system.
func (s *System) closedCurvature(x Position, v []float64) *sparse.Matrix {
	if !s.OnlyPoints() {
		return nil
	}
	curvature := s.pattern.Like()
	ev := s.evaluatorAt(x)
	// A kind learns its number of rows from its residuals, which it does not write here.
	unused := make([]float64, s.Rows)
	for e := range s.Equations {
		switch kind := ev.start(e); {
		case kind.Linear || s.Equations[e].slackClass > 0:
		case kind.Curvature != nil:
			ev.Residual = s.RowsOf(unused, e)
			ev.fill(e, curvature)
			kind.Curvature(&ev.Evaluation, v)
		default:
			return nil
		}
	}
	return curvature
}

// differenceCurvature takes central differences of the exact Jacobian.
func (s *System) differenceCurvature(x Position, v []float64) *sparse.Matrix {
	fastest := 0.0
	for g := range s.Geometries {
		for _, rate := range s.Of(v, g) {
			fastest = max(fastest, math.Abs(rate)/s.Geometries[g].Reach)
		}
	}
	if fastest == 0 {
		return s.pattern.Like()
	}
	step := curvatureStep / fastest
	ahead := s.Jacobian(s.Move(x, step, v))
	behind := s.Jacobian(s.Move(x, -step, v))
	for k, value := range behind.Value {
		ahead.Value[k] = (ahead.Value[k] - value) / (2 * step)
	}
	return ahead
}

// Jitter returns a random step in which each geometry moves by about its Reach.
func (s *System) Jitter(rng *rand.Rand) []float64 {
	step := sparse.Random(rng, 1, s.Columns)[0]
	for g := range s.Geometries {
		floats.Scale(s.Geometries[g].Reach, s.Of(step, g))
	}
	return step
}

// PullBack rewrites vectors of freedoms at Move(x, 1, step) in the chart at x.
// For points the two charts are the same.
func (s *System) PullBack(x Position, step []float64, vectors [][]float64) {
	if s.OnlyPoints() {
		return
	}
	// No geometry's chart depends on another's, so one pair of moves serves freedom k of them all.
	y := s.Move(x, 1, step)
	differences := make([][]float64, s.MostFreedoms())
	for k := range differences {
		ahead := s.Towards(y, s.Move(x, 1, s.nudged(step, k, chartStep)))
		behind := s.Towards(y, s.Move(x, 1, s.nudged(step, k, -chartStep)))
		differences[k] = floats.SubTo(ahead, ahead, behind)
	}
	for g := range s.Geometries {
		entry := &s.Geometries[g]
		if entry.IsPoint() || entry.Freedoms == 0 {
			continue
		}
		// Column k is how freedom k at x moves the geometry at y.
		forward := mat.NewDense(entry.Freedoms, entry.Freedoms, nil)
		for k := range entry.Freedoms {
			forward.SetCol(k, s.Of(differences[k], g))
		}
		forward.Scale(1/(2*chartStep*entry.Reach), forward)
		var back mat.Dense
		if back.Inverse(forward) != nil {
			continue
		}
		for _, v := range vectors {
			own := mat.NewVecDense(entry.Freedoms, s.Of(v, g))
			own.MulVec(&back, mat.VecDenseCopyOf(own))
		}
	}
}

// nudged returns a step with freedom k of each geometry larger by a share of its Reach.
func (s *System) nudged(step []float64, k int, share float64) []float64 {
	step = slices.Clone(step)
	for g := range s.Geometries {
		if entry := &s.Geometries[g]; k < entry.Freedoms {
			s.Of(step, g)[k] += share * entry.Reach
		}
	}
	return step
}
