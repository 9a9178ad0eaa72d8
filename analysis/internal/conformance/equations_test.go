package conformance

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/solver"
	"riglint/internal/constraint"
)

// alone gives the specimen's constraint by itself, with these operands.
func alone(m *analysis.Model, operands []int) *analysis.Model {
	single, c := *m, *last(m)
	c.Operands = operands
	single.Constraints = []analysis.Constraint{c}
	return &single
}

func checkDerivatives(t *testing.T, m *analysis.Model) {
	t.Helper()
	s, drawn := equations.New(m)
	s = s.AsBars()
	rng := sparse.Seeded(1)
	for range 10 {
		x := s.Move(drawn, 0.1*s.Shortest(), sparse.Random(rng, 1, s.Columns)[0])
		v, step := sparse.Random(rng, 1, s.Columns)[0], 1e-5*s.Shortest()
		want := s.Residual(s.Move(x, step, v))
		floats.Sub(want, s.Residual(s.Move(x, -step, v)))
		floats.Scale(1/(2*step), want)
		if got := s.Jacobian(x).Mul(v); !floats.EqualApprox(got, want, 1e-6) {
			t.Fatalf("the derivative is %v, and finite differences give %v", got, want)
		}
		bent := s.Jacobian(s.Move(x, step, v)).Value
		floats.Sub(bent, s.Jacobian(s.Move(x, -step, v)).Value)
		floats.Scale(1/(2*step), bent)
		if got := s.Curvature(x, v).Value; !floats.EqualApprox(got, bent, 1e-5) {
			t.Fatalf("the curvature is %v, and finite differences give %v", got, bent)
		}
	}
}

func TestDerivativesAgreeWithFiniteDifferences(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) { checkDerivatives(t, mustBuild(t, sp.source())) })
}

func TestRowsAreIndependentWhereTheConstraintIsMet(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if sp.holdsCarriedSize() {
			return
		}
		facts := analyze(t, sp.source())
		if facts.Redundant > 0 && !strings.HasPrefix(sp.first, "parallel") {
			t.Errorf("%d of %d equations are redundant", facts.Redundant, facts.Equations)
		}
	})
}

func TestRigidMotionsKeepWhatIsNotTiedToSpace(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if sp.periodic() {
			return // The lattice or cone stays behind.
		}
		m := mustBuild(t, sp.source())
		s, x := equations.New(m)
		if !sp.holdsCarriedSize() {
			x = solved(t, s, x)
		}
		twist := sparse.Random(sparse.Seeded(2), 1, s.Twists())[0]
		v, rows := make([]float64, s.Columns), make([]float64, s.MostFreedoms()*s.Twists())
		for g, entry := range s.Geometries {
			s.RigidRows(rows, x, g, make([]float64, s.Dim), 1)
			for k := range entry.Freedoms {
				s.Of(v, g)[k] = floats.Dot(rows[k*s.Twists():][:s.Twists()], twist)
			}
		}
		change := floats.Norm(s.RowsOf(s.Jacobian(x).Mul(v), len(s.Equations)-1), 2)
		if tied := constraint.TiesToSpace(last(m)); tied && change < 1e-3 || !tied && change > 1e-9 {
			t.Errorf("a rigid motion changes it by %g, and tied to space is %v", change, tied)
		}
	})
}

// implies reports whether the second of two models' constraints holds wherever the first does, near the drawing.
func implies(t *testing.T, first, second *analysis.Model) bool {
	s, x := equations.New(first)
	other, _ := equations.New(second)
	rng := sparse.Seeded(3)
	for range 3 {
		start := s.Move(x, 0.03, sparse.Random(rng, 1, s.Columns)[0])
		out, err := solver.NewDescent(s, start).Run(context.Background(), start)
		if err != nil || !out.Met {
			t.Fatalf("not solved: %v", err)
		}
		if floats.Norm(other.Residual(out.Position), 2) > 1e-6 {
			return false
		}
	}
	return true
}

// A kind that lists too few exchanges would lose a mirror, and one with too many would gain one.
func TestOperandsMayBeExchangedJustWhereTheKindSays(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if sp.holdsCarriedSize() || sp.form.ByLabel {
			return // Nothing can meet the one, and the other names no operands.
		}
		m := mustBuild(t, sp.source())
		operands := last(m).Operands
		given := alone(m, operands)
		for _, order := range permutations(len(operands)) {
			other := reordered(operands, order)
			if !slices.EqualFunc(operands, other, func(g, h int) bool { return m.Geometries[g].Shape == m.Geometries[h].Shape }) {
				continue
			}
			exchanged := alone(m, other)
			same := implies(t, given, exchanged)
			if said := constraint.Alike(last(given), last(exchanged)); said != same {
				t.Errorf("the order %v says the same: %v; but the kind says %v", order, same, said)
			}
		}
	})
}

func TestAnOperandMayComeTwice(t *testing.T) {
	tried := 0
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		m := mustBuild(t, sp.source())
		for i, g := range last(m).Operands {
			for j, h := range last(m).Operands[:i] {
				operands := slices.Clone(last(m).Operands)
				operands[j] = g
				if repeated := alone(m, operands); m.Geometries[g].Shape == m.Geometries[h].Shape && isSmooth(repeated) {
					checkDerivatives(t, repeated)
					tried++
				}
			}
		}
	})
	if tried == 0 {
		t.Error("no operand was repeated")
	}
}

// isSmooth is false where the one constraint measures nothing, or has no arm, and so has no derivative.
func isSmooth(m *analysis.Model) bool {
	s, x := equations.New(m)
	value := s.Value(x, 0)
	return s.Collapsed(x) < 0 && (value == nil || math.Abs(value[0]) > 1e-6)
}
