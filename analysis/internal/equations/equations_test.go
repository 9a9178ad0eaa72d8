package equations

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

type specimen struct {
	kind   constraint.ID
	shapes []shape.ID
	dims   []int
}

func specimens() []specimen {
	const p, h, l = shape.Point, shape.Hyperplane, shape.SpaceLine
	every, space := []int{2, 3, 5}, []int{3}
	of := func(shapes ...shape.ID) []shape.ID { return shapes }
	return []specimen{
		{constraint.PointDistance, of(p, p), []int{1, 2, 3, 16}},
		{constraint.CopyDistance, of(p, p), every}, {constraint.CopyDistance, of(p), every},
		{constraint.HyperplaneOffset, of(p, h), []int{1, 2, 3, 5}},
		{constraint.LineOffset, of(p, l), space}, {constraint.PointOnLine, of(p, l), space},
		{constraint.SkewDistance, of(l, l), space}, {constraint.LineGap, of(l, l), space},
		{constraint.HyperplaneGap, of(h, h), every}, {constraint.HyperplaneGap, of(l, h), space},
		{constraint.LineOnPlane, of(l, h), space},
		{constraint.AxisAngle, of(h, h), every}, {constraint.AxisAngle, of(l, l), space}, {constraint.AxisAngle, of(l, h), space},
		{constraint.AxesAligned, of(h, h), every}, {constraint.AxesAligned, of(l, l), space}, {constraint.AxesAligned, of(l, h), space},
		{constraint.CornerAngle, of(p, p, p), every},
		{constraint.PointDirection, of(p, p), every},
		{constraint.LineDirection, of(h), []int{2}}, {constraint.LineDirection, of(l), space},
		{constraint.Fix, of(p), every}, {constraint.Fix, of(h), every}, {constraint.Fix, of(l), space},
		{constraint.FixAxes, of(p), every},
	}
}

func randomVector(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for k := range v {
		v[k] = rng.NormFloat64()
	}
	return v
}

func (sp specimen) build(rng *rand.Rand, dim int) *model.Model {
	m := &model.Model{Dim: dim, Extent: 3, Tolerance: 3e-7}
	c := model.Constraint{Kind: sp.kind, Axes: []int{dim - 1}}
	for g, id := range sp.shapes {
		geometry := model.Geometry{Shape: id, At: randomVector(rng, dim)}
		if id != shape.Point {
			geometry.Axis = randomVector(rng, dim)
			vector.Normalise(geometry.Axis)
		}
		m.Geometries, c.Operands = append(m.Geometries, geometry), append(c.Operands, g)
	}
	if sp.kind == constraint.CopyDistance {
		c.Operands = []int{0, len(sp.shapes) - 1}
		if dim == 2 && rng.IntN(2) == 0 {
			m.Cone, c.Shift = 5, []int{2}
		} else {
			for k := range dim {
				m.Lattice, c.Shift = append(m.Lattice, randomVector(rng, dim)), append(c.Shift, k-1)
			}
		}
	}
	m.Constraints = []model.Constraint{c}
	return m
}

func eachSpecimen(t *testing.T, test func(t *testing.T, rng *rand.Rand, m *model.Model)) {
	rng := rand.New(rand.NewPCG(1, 7))
	for _, sp := range specimens() {
		for _, dim := range sp.dims {
			t.Run(fmt.Sprintf("kind %d of %v in %dD", sp.kind, sp.shapes, dim), func(t *testing.T) {
				for range 20 {
					test(t, rng, sp.build(rng, dim))
				}
			})
		}
	}
}

func TestJacobianAgreesWithFiniteDifferences(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, rng *rand.Rand, m *model.Model) {
		s, drawn := New(m)
		x := s.Move(drawn, 0.1*s.Shortest(), randomVector(rng, s.Columns))
		v, step := randomVector(rng, s.Columns), 1e-5*s.Shortest()
		want := s.Residual(s.Move(x, step, v))
		floats.Sub(want, s.Residual(s.Move(x, -step, v)))
		floats.Scale(1/(2*step), want)
		if got := s.Jacobian(x).Mul(v); !floats.EqualApprox(got, want, 1e-6) {
			t.Fatalf("derivative %v, want %v", got, want)
		}
	})
}

func TestRigidMotionsKeepDrawnValues(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, rng *rand.Rand, m *model.Model) {
		s, x := New(m)
		twist, v := randomVector(rng, s.Twists()), make([]float64, s.Columns)
		centre := randomVector(rng, m.Dim)
		for b, body := range s.Geometries {
			rows := make([]float64, body.Freedoms*s.Twists())
			s.RigidRows(rows, x, b, centre, 2)
			for f := range body.Freedoms {
				s.Of(v, b)[f] = floats.Dot(rows[f*s.Twists():][:s.Twists()], twist)
			}
		}
		change := floats.Norm(s.Jacobian(x).Mul(v), 2)
		switch c := &m.Constraints[0]; c.Kind {
		case constraint.PointDistance, constraint.HyperplaneOffset, constraint.LineOffset, constraint.SkewDistance, constraint.AxisAngle, constraint.CornerAngle:
			if change > 1e-10 {
				t.Fatalf("a rigid motion changes the value by %g", change)
			}
		case constraint.Fix, constraint.FixAxes, constraint.PointDirection, constraint.LineDirection:
			if change < 1e-6 {
				t.Fatal("a rigid motion is not resisted")
			}
		}
	})
}

func TestVelocityAndFreedomsAreInverse(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, rng *rand.Rand, m *model.Model) {
		s, x := New(m)
		v := randomVector(rng, s.Columns)
		got := s.Towards(x, s.Move(x, 1e-8, v))
		floats.Scale(1e8, got)
		if !floats.EqualApprox(got, v, 1e-5) {
			t.Fatalf("got %v, want %v", got, v)
		}
	})
}

func TestValuesAreInTheFilesUnits(t *testing.T) {
	half := math.Sqrt(0.5)
	m := &model.Model{Dim: 3, Extent: 50, Tolerance: 5e-6, Geometries: []model.Geometry{
		{At: []float64{100, 0, 0}}, {At: []float64{130, 40, 0}}, {At: []float64{100, 0, 12}},
		{Shape: shape.SpaceLine, At: []float64{0, 0, 5}, Axis: []float64{1, 0, 0}},
		{Shape: shape.SpaceLine, At: []float64{9, 9, -2}, Axis: []float64{-half, half, 0}},
		{Shape: shape.Hyperplane, At: []float64{0, 3, 0}, Axis: []float64{0.5, -math.Sqrt(0.75), 0}},
	}, Constraints: []model.Constraint{
		{Kind: constraint.PointDistance, Operands: []int{0, 1}},
		{Kind: constraint.CornerAngle, Operands: []int{1, 0, 2}},
		{Kind: constraint.LineOffset, Operands: []int{2, 3}},
		{Kind: constraint.SkewDistance, Operands: []int{3, 4}},
		{Kind: constraint.AxisAngle, Operands: []int{3, 4}},
		{Kind: constraint.AxisAngle, Operands: []int{3, 4}, Stated: true, Value: 130},
		{Kind: constraint.AxisAngle, Operands: []int{3, 5}},
	}}
	s, x := New(m)
	for e, want := range []float64{50, 90, 7, 7, 45, 135, 30} {
		if got := s.Value(x, e)[0]; math.Abs(got-want) > 1e-9 {
			t.Errorf("constraint %d measures %v, want %v", e, got, want)
		}
	}
}

func TestClosedCurvatureAgreesWithDifferences(t *testing.T) {
	compared := 0
	eachSpecimen(t, func(t *testing.T, rng *rand.Rand, m *model.Model) {
		s, x := New(m)
		v := randomVector(rng, s.Columns)
		if got := s.closedCurvature(x, v); got != nil {
			if want := s.differenceCurvature(x, v); !floats.EqualApprox(got.Value, want.Value, 1e-6) {
				t.Fatalf("got %v, want %v", got.Value, want.Value)
			}
			compared++
		}
	})
	if compared == 0 {
		t.Error("the closed form was never used")
	}
}
