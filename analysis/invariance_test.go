package analysis

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/constraint"
)

// moved returns a model scaled, turned by an angle in each coordinate plane, and
// shifted by so many of its scaled units.
func moved(m *Model, scale, angle, shift float64) *Model {
	turn := func(v []float64, factor float64) []float64 {
		v = slices.Clone(v)
		sin, cos := math.Sincos(angle)
		for k := 1; k < len(v); k++ {
			v[k-1], v[k] = cos*v[k-1]-sin*v[k], sin*v[k-1]+cos*v[k]
		}
		floats.Scale(factor, v)
		return v
	}
	out := *m
	out.Geometries, out.Constraints, out.Extrusions = slices.Clone(m.Geometries), slices.Clone(m.Constraints), slices.Clone(m.Extrusions)
	out.Extent, out.Tolerance, out.Lattice = scale*m.Extent, scale*m.Tolerance, nil
	for g := range out.Geometries {
		geometry := &out.Geometries[g]
		geometry.At, geometry.Axis = turn(geometry.At, scale), turn(geometry.Axis, 1)
		if m.Cone == 0 {
			floats.AddConst(shift*scale, geometry.At)
		}
	}
	for k := range out.Constraints {
		c := &out.Constraints[k]
		if c.Vector = turn(c.Vector, 1); c.Kind != constraint.AxisAngle && c.Kind != constraint.CornerAngle && c.Kind != constraint.AxesAligned {
			c.Value *= scale
		}
	}
	for k := range out.Extrusions {
		out.Extrusions[k].Vector = turn(out.Extrusions[k].Vector, scale)
	}
	for _, vector := range m.Lattice {
		out.Lattice = append(out.Lattice, turn(vector, scale))
	}
	return &out
}

func verdicts(f *Facts) string {
	text := fmt.Sprintln(f.Solved, f.Rank, f.RigidMotions, f.Motion, len(f.Weaknesses))
	for _, d := range f.Dependencies {
		text += fmt.Sprintln("dependency", d.Constraint, d.Equations, d.Blocks >= 0)
	}
	for _, m := range f.Mechanisms {
		text += fmt.Sprintln("mechanism", m.Scope, m.Verdict, m.Freedoms, m.Lead)
	}
	for _, c := range f.Conflicts {
		text += fmt.Sprintln("conflict", c.Constraints)
	}
	return text
}

func TestUnitsAndPlacementChangeNoVerdict(t *testing.T) {
	eachReferenceModel(t, func(t *testing.T, source string, _ map[string]referenceAnswer) {
		t.Parallel()
		m := modelOf(t, source)
		want := verdicts(factsOfModel(t, m))
		for _, c := range [][3]float64{{1e-6, 0, 0}, {1e6, 1.1, 0}, {1, 0.4, 5.4e6}} {
			if got := verdicts(factsOfModel(t, moved(m, c[0], c[1], c[2]))); got != want {
				t.Errorf("scaled by %g, turned by %g and shifted by %g:\n%swant\n%s", c[0], c[1], c[2], got, want)
			}
		}
	})
}

func TestRoundedCoordinatesAreJudgedWithinTolerance(t *testing.T) {
	eachReferenceModel(t, func(t *testing.T, source string, answers map[string]referenceAnswer) {
		t.Parallel()
		exact := modelOf(t, source)
		if exact.Periodic() || slices.ContainsFunc(exact.Geometries, func(g Geometry) bool { return g.General }) {
			return
		}
		for _, angle := range []float64{0.3, 0.9} {
			m := moved(exact, 1, angle, 0)
			m.Tolerance, m.ToleranceStated = 1e-5, true
			for _, g := range m.Geometries {
				for k := range g.At {
					g.At[k] = math.Round(g.At[k]*1e5) / 1e5
				}
			}
			checkAgainstReference(t, factsOfModel(t, m), answers)
		}
	})
}
