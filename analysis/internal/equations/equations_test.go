package equations

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/model"
)

type specimen struct {
	kind   model.Kind
	shapes []model.Shape
	dims   []int
}

func specimens() []specimen {
	const p, h, l = model.Point, model.Hyperplane, model.SpaceLine
	every, space := []int{2, 3, 5}, []int{3}
	of := func(shapes ...model.Shape) []model.Shape { return shapes }
	return []specimen{
		{model.PointDistance, of(p, p), []int{1, 2, 3, 16}},
		{model.CopyDistance, of(p, p), every}, {model.CopyDistance, of(p), every},
		{model.HyperplaneOffset, of(p, h), []int{1, 2, 3, 5}},
		{model.LineOffset, of(p, l), space}, {model.PointOnLine, of(p, l), space},
		{model.SkewDistance, of(l, l), space}, {model.LineGap, of(l, l), space},
		{model.HyperplaneGap, of(h, h), every}, {model.HyperplaneGap, of(l, h), space},
		{model.LineOnPlane, of(l, h), space},
		{model.AxisAngle, of(h, h), every}, {model.AxisAngle, of(l, l), space}, {model.AxisAngle, of(l, h), space},
		{model.AxesAligned, of(h, h), every}, {model.AxesAligned, of(l, l), space}, {model.AxesAligned, of(l, h), space},
		{model.CornerAngle, of(p, p, p), every},
		{model.PointDirection, of(p, p), every},
		{model.LineDirection, of(h), []int{2}}, {model.LineDirection, of(l), space},
		{model.Fix, of(p), every}, {model.Fix, of(h), every}, {model.Fix, of(l), space},
		{model.FixAxes, of(p), every},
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
	for g, shape := range sp.shapes {
		geometry := model.Geometry{Shape: shape, At: randomVector(rng, dim)}
		if shape != model.Point {
			geometry.Axis = randomVector(rng, dim)
			normalise(geometry.Axis)
		}
		m.Geometries, c.Operands = append(m.Geometries, geometry), append(c.Operands, g)
	}
	if sp.kind == model.CopyDistance {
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

func TestEveryKindHasASpecimen(t *testing.T) {
	seen := map[model.Kind]bool{}
	for _, sp := range specimens() {
		seen[sp.kind] = true
	}
	if len(seen) != len(kinds) {
		t.Errorf("%d of %d kinds are tested", len(seen), len(kinds))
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
		case model.PointDistance, model.HyperplaneOffset, model.LineOffset, model.SkewDistance, model.AxisAngle, model.CornerAngle:
			if change > 1e-10 {
				t.Fatalf("a rigid motion changes the value by %g", change)
			}
		case model.Fix, model.FixAxes, model.PointDirection, model.LineDirection:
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
		{Shape: model.SpaceLine, At: []float64{0, 0, 5}, Axis: []float64{1, 0, 0}},
		{Shape: model.SpaceLine, At: []float64{9, 9, -2}, Axis: []float64{-half, half, 0}},
		{Shape: model.Hyperplane, At: []float64{0, 3, 0}, Axis: []float64{0.5, -math.Sqrt(0.75), 0}},
	}, Constraints: []model.Constraint{
		{Kind: model.PointDistance, Operands: []int{0, 1}},
		{Kind: model.CornerAngle, Operands: []int{1, 0, 2}},
		{Kind: model.LineOffset, Operands: []int{2, 3}},
		{Kind: model.SkewDistance, Operands: []int{3, 4}},
		{Kind: model.AxisAngle, Operands: []int{3, 4}},
		{Kind: model.AxisAngle, Operands: []int{3, 4}, Stated: true, Value: 130},
		{Kind: model.AxisAngle, Operands: []int{3, 5}},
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
		if got := s.barCurvature(x, v); got != nil {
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
