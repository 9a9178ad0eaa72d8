package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

// Units relates a system's lengths to the file's. A model's systems share one.
type Units struct {
	Model *model.Model
	Dim   int
	// A position p of the file is (p - Centre) / Scale here.
	Centre []float64
	Scale  float64
	// Tolerance is the model's, Rounding is what floating point alone loses of a
	// coordinate in the file, and Typical is the median drawn constraint length.
	Tolerance, Rounding, Typical float64
	// stretch enlarges a drawing that is all in general position to its stated lengths.
	stretch float64
}

func newUnits(m *model.Model) *Units {
	u := &Units{Model: m, Dim: m.Dim, Centre: make([]float64, m.Dim), stretch: stretch(m)}
	u.Scale = m.Extent * u.stretch
	u.Tolerance = m.Tolerance / m.Extent
	if m.ToleranceStated {
		u.Tolerance /= u.stretch
	}
	points := slices.ContainsFunc(m.Geometries, func(g model.Geometry) bool { return g.IsPoint() })
	count, farthest := 0.0, 0.0
	for g := range m.Geometries {
		at := m.Geometries[g].At
		farthest = max(farthest, floats.Norm(at, math.Inf(1)))
		// A cone turns about the file's origin.
		if m.Cone == 0 && (m.Geometries[g].IsPoint() || !points) {
			count++
			for k := range at {
				u.Centre[k] += (at[k]*u.stretch - u.Centre[k]) / count
			}
		}
	}
	u.Rounding = 0x1p-52 * max(1, farthest/m.Extent)
	return u
}

func stretch(m *model.Model) float64 {
	if len(m.Lattice) > 0 || slices.ContainsFunc(m.Geometries, func(g model.Geometry) bool { return g.IsPoint() && !g.General || g.Copy }) {
		return 1
	}
	stated, drawn := 0.0, 0.0
	for i := range m.Constraints {
		c := &m.Constraints[i]
		if c.Fixes() {
			return 1
		}
		if c.Stated && (c.Kind == model.PointDistance || c.Kind == model.CopyDistance) {
			stated += c.Value
			drawn += max(floats.Distance(m.Geometries[c.Operands[0]].At, m.Geometries[c.Operands[1]].At, 2), m.Extent/10)
		}
	}
	if ratio := stated / drawn; ratio > 0 && !math.IsInf(ratio*m.Extent, 0) {
		return ratio
	}
	return 1
}

func (s *System) drawing() Position {
	x := make(Position, s.size)
	for b := range s.Geometries {
		g := &s.Model.Geometries[b]
		for k := range s.Dim {
			s.At(x, b)[k] = (g.At[k]*s.stretch - s.Centre[k]) / s.Scale
		}
		if !g.IsPoint() {
			completeFrame(x[s.Geometries[b].offset+s.Dim:], g.Axis)
		}
	}
	return x
}

// completeFrame writes an orthonormal frame that starts with the unit vector
// axis: the columns of the reflection between that and the first coordinate axis.
func completeFrame(frame, axis []float64) {
	d, sign := len(axis), math.Copysign(1, axis[0])
	copy(frame, axis)
	for k := 1; k < d; k++ {
		vector, factor := frame[k*d:][:d], -axis[k]/(1+sign*axis[0])
		floats.ScaleTo(vector, factor, axis)
		vector[0] += factor * sign
		vector[k]++
	}
}

// Pose returns the pose of body b in the file's units.
func (s *System) Pose(x Position, b int) model.Pose {
	pose := model.Pose{At: floats.AddScaledTo(make([]float64, s.Dim), s.Centre, s.Scale, s.At(x, b))}
	if s.Geometries[b].Shape != model.Point {
		pose.Axis = slices.Clone(s.Frame(x, b, 0))
	}
	return pose
}
