package equations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// Units relates a system's lengths to the file's. A model's systems share one.
type Units struct {
	Model *model.Model
	// A place p of the file is (p - Centre) / Scale here.
	Centre []float64
	constraint.Scales
	// Typical is the median drawn constraint length.
	Typical float64
	// stretch enlarges a drawing that is all in general position to its stated lengths.
	stretch float64
}

// epsilon is the spacing of floating-point numbers at 1.
const epsilon = 0x1p-52

func newUnits(m *model.Model) *Units {
	u := &Units{Model: m, Centre: make([]float64, m.Dim), stretch: stretch(m)}
	u.Scale = m.Extent * u.stretch
	u.Tolerance = m.Tolerance / m.Extent
	if m.ToleranceStated {
		u.Tolerance /= u.stretch
	}
	hasPoints := slices.ContainsFunc(m.Geometries, func(g model.Geometry) bool { return g.IsPoint() })
	count, farthest := 0.0, 0.0
	for g := range m.Geometries {
		at := m.Geometries[g].At
		farthest = max(farthest, floats.Norm(at, math.Inf(1)))
		// A cone turns about the file's origin, which therefore stays the centre.
		if m.Cone == 0 && (m.Geometries[g].IsPoint() || !hasPoints) {
			// A running mean cannot overflow.
			count++
			for k := range at {
				u.Centre[k] += (at[k]*u.stretch - u.Centre[k]) / count
			}
		}
	}
	u.Rounding = epsilon * max(1, farthest/m.Extent)
	return u
}

// stretch is the ratio of the stated lengths to the drawn ones, where nothing but
// those lengths gives the model a size. Otherwise it is 1.
func stretch(m *model.Model) float64 {
	// Chance may draw two points very close, and that must not blow the drawing up.
	const leastShareOfExtent = 10
	hasSize := func(g model.Geometry) bool { return g.IsPoint() && !g.General || g.Copy || shape.IsBody(g.Shape) }
	if len(m.Lattice) > 0 || slices.ContainsFunc(m.Geometries, hasSize) {
		return 1
	}
	stated, drawn := 0.0, 0.0
	for i := range m.Constraints {
		c := &m.Constraints[i]
		if c.Fixes() {
			return 1
		}
		if c.Stated && model.TieOf(m, c) == constraint.Bar {
			p, q := &m.Geometries[c.Operands[0]], &m.Geometries[c.Operands[1]]
			stated += c.Value
			drawn += max(floats.Distance(p.At, q.At, 2), m.Extent/leastShareOfExtent)
		}
	}
	if ratio := stated / drawn; ratio > 0 && !math.IsInf(ratio*m.Extent, 0) {
		return ratio
	}
	return 1
}

// drawing is the position of a whole model as it is drawn.
func (s *System) drawing() Position {
	x := s.NewPosition()
	for g := range s.Geometries {
		drawn := &s.Model.Geometries[g]
		for k := range s.Dim {
			s.At(x, g)[k] = (drawn.At[k]*s.stretch - s.Centre[k]) / s.Scale
		}
		s.Draw(x, g, drawn, s.stretch/s.Scale)
	}
	return x
}

// Pose returns the pose of geometry g in the file's units.
func (s *System) Pose(x Position, g int) model.Pose {
	pose := s.PoseIn(x, g)
	floats.AddScaledTo(pose.At, s.Centre, s.Scale, pose.At)
	pose.Radius *= s.Scale
	return pose
}
