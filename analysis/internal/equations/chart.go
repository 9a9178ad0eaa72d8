package equations

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// split divides a flat's freedoms into shifts and tilts. The shifts are along
// the vectors of its frame from first on.
func (s *System) split(freedoms []float64) (shifts, tilts []float64, first int) {
	count := len(freedoms) - (s.Dim - 1)
	return freedoms[:count], freedoms[count:], count - 1
}

// Move returns x displaced by factor·step, a vector of freedoms. A frame turns
// with its axis by the least rotation, so it varies smoothly with step.
func (s *System) Move(x Position, factor float64, step []float64) Position {
	y := slices.Clone(x)
	if s.size == s.Columns {
		sparse.AddScaled(y, factor, step)
		return y
	}
	shift, swing := make([]float64, s.Dim), make([]float64, s.Dim)
	for b := range s.Geometries {
		s.velocity(x, b, s.Of(step, b), shift, swing)
		floats.AddScaled(s.At(y, b), factor, shift)
		if s.Geometries[b].Shape == model.Point {
			continue
		}
		sin, cos := math.Sincos(factor * normalise(swing))
		axis := s.Frame(x, b, 0)
		for k := range s.Dim {
			vector := s.Frame(y, b, k)
			onAxis, onSwing := dot(vector, axis), dot(vector, swing)
			floats.AddScaled(vector, onAxis*(cos-1)-onSwing*sin, axis)
			floats.AddScaled(vector, onAxis*sin+onSwing*(cos-1), swing)
		}
	}
	return y
}

func (s *System) velocity(x Position, b int, freedoms, shift, swing []float64) {
	if s.Geometries[b].Shape == model.Point {
		copy(shift, freedoms)
		return
	}
	clear(shift)
	clear(swing)
	shifts, tilts, first := s.split(freedoms)
	for k, amount := range shifts {
		floats.AddScaled(shift, amount, s.Frame(x, b, first+k))
	}
	for k, amount := range tilts {
		floats.AddScaled(swing, amount/s.Geometries[b].Reach, s.Frame(x, b, k+1))
	}
}

// Velocity turns the freedoms of body b into the rates of its position and,
// unless it is a point, of its axis.
func (s *System) Velocity(x Position, b int, freedoms []float64) model.Pose {
	rate := model.Pose{At: make([]float64, s.Dim)}
	if s.Geometries[b].Shape != model.Point {
		rate.Axis = make([]float64, s.Dim)
	}
	s.velocity(x, b, freedoms, rate.At, rate.Axis)
	return rate
}

// SetFreedoms is the inverse of Velocity. For a flat, rate.At is the velocity of
// its anchor; what slides within the flat is ignored.
func (s *System) SetFreedoms(freedoms []float64, x Position, b int, rate model.Pose) {
	if s.Geometries[b].Shape == model.Point {
		copy(freedoms, rate.At)
		return
	}
	shifts, tilts, first := s.split(freedoms)
	for k := range shifts {
		shifts[k] = dot(rate.At, s.Frame(x, b, first+k))
	}
	for k := range tilts {
		tilts[k] = dot(rate.Axis, s.Frame(x, b, k+1)) * s.Geometries[b].Reach
	}
}

// Towards returns the step that takes x to y, to first order in their difference.
func (s *System) Towards(x, y Position) []float64 {
	step := make([]float64, s.Columns)
	rate := model.Pose{At: make([]float64, s.Dim), Axis: make([]float64, s.Dim)}
	for b := range s.Geometries {
		floats.SubTo(rate.At, s.At(y, b), s.At(x, b))
		if s.Geometries[b].Shape != model.Point {
			from, to := s.Frame(x, b, 0), s.Frame(y, b, 0)
			floats.ScaleTo(rate.Axis, math.Copysign(1, dot(from, to)), to)
		}
		s.SetFreedoms(s.Of(step, b), x, b, rate)
	}
	return step
}

// Curvature returns the rate at which the Jacobian changes as x moves along v,
// to eight digits or better. For a stress ω and a flex u, ωᵀ·Curvature(v)·u is
// the second-order form, whatever the charts.
func (s *System) Curvature(x Position, v []float64) *sparse.Matrix {
	if curvature := s.barCurvature(x, v); curvature != nil {
		return curvature
	}
	return s.differenceCurvature(x, v)
}

// barCurvature is the closed form for points held by bars and linear
// constraints, which most large models are. It is nil for any other system.
func (s *System) barCurvature(x Position, v []float64) *sparse.Matrix {
	if s.size != s.Columns {
		return nil
	}
	curvature, ev := s.pattern.Like(), s.newEvaluation(x)
	for i := range s.Equations {
		switch e := ev.start(i); e.Kind {
		case model.Fix, model.FixAxes, model.PointDirection:
		case model.PointDistance:
			along := ev.combine(0, ev.at(1), -1, ev.at(0))
			rate := ev.combine(1, s.Of(v, int(e.operands[1])), -1, s.Of(v, int(e.operands[0])))
			size := max(normalise(along), s.Rounding)
			stretch, values := dot(along, rate), curvature.Value[curvature.Start[e.Row]:]
			for k := range along {
				turning := (rate[k] - stretch*along[k]) / size
				values[k], values[s.Dim+k] = -turning, turning
			}
		default:
			return nil
		}
	}
	return curvature
}

func (s *System) differenceCurvature(x Position, v []float64) *sparse.Matrix {
	fastest := 0.0
	for b := range s.Geometries {
		for _, rate := range s.Of(v, b) {
			fastest = max(fastest, math.Abs(rate)/s.Geometries[b].Reach)
		}
	}
	if fastest == 0 {
		return s.pattern.Like()
	}
	step := 5e-5 / fastest
	ahead, behind := s.Jacobian(s.Move(x, step, v)), s.Jacobian(s.Move(x, -step, v))
	for k, value := range behind.Value {
		ahead.Value[k] = (ahead.Value[k] - value) / (2 * step)
	}
	return ahead
}

// Jitter returns a random step in which each body moves by about its Reach.
func (s *System) Jitter(rng *rand.Rand) []float64 {
	step := sparse.Random(rng, 1, s.Columns)[0]
	for b, body := range s.Geometries {
		floats.Scale(body.Reach, s.Of(step, b))
	}
	return step
}

// PullBack rewrites vectors of freedoms at Move(x, 1, step) in the chart at x.
// The two charts differ only for lines and hyperplanes.
func (s *System) PullBack(x Position, step []float64, vectors [][]float64) {
	if s.size == s.Columns {
		return
	}
	// Column f of a body's matrix is how its freedom f at x moves it at y.
	y, most := s.Move(x, 1, step), max(4, s.Dim)
	columns := make([][]float64, most)
	for f := range columns {
		ahead, behind := slices.Clone(step), slices.Clone(step)
		for b, body := range s.Geometries {
			if f < body.Freedoms {
				s.Of(ahead, b)[f] += 1e-5 * body.Reach
				s.Of(behind, b)[f] -= 1e-5 * body.Reach
			}
		}
		columns[f] = s.Towards(y, s.Move(x, 1, ahead))
		floats.Sub(columns[f], s.Towards(y, s.Move(x, 1, behind)))
	}
	for b, body := range s.Geometries {
		if body.Shape == model.Point {
			continue
		}
		forward := mat.NewDense(body.Freedoms, body.Freedoms, nil)
		for f := range body.Freedoms {
			forward.SetCol(f, s.Of(columns[f], b))
		}
		forward.Scale(1/(2e-5*body.Reach), forward)
		var back mat.Dense
		if back.Inverse(forward) != nil {
			continue
		}
		for _, v := range vectors {
			own := mat.NewVecDense(body.Freedoms, s.Of(v, b))
			own.MulVec(&back, mat.VecDenseCopyOf(own))
		}
	}
}
