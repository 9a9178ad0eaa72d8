// Package action holds what point groups and extrusions share: how an operation
// moves constraints, freedoms and the rows of the rigidity matrix.
package action

import (
	"riglint/analysis/internal/equations"
	"riglint/internal/model"
	"riglint/internal/shape"
)

const (
	// roundings is how many errors of a coordinate a comparison may gather, on
	// its way through a centre, an operation and a distance. It is empirical.
	roundings = 8
	// finestTolerance leaves room for the errors of arithmetic on lengths of order one.
	finestTolerance = 1e-12
)

// Tolerance is the system's, but no less than its coordinates can resolve. Points
// without coordinates get no coarse one, under which chance could pass for symmetry.
func Tolerance(s *equations.System) float64 {
	tolerance := s.Tolerance
	if s.Model.ToleranceStated && s.HasGeneral() {
		tolerance = min(tolerance, model.DefaultTolerance)
	}
	return max(tolerance, roundings*s.Rounding, finestTolerance)
}

// An Operation takes each geometry to another by an isometry. Under a point group that is
// one isometry for all, and under an extrusion a translation that depends on the geometry.
type Operation struct {
	// Linear is the orthogonal matrix by rows, or nil for the identity.
	Linear []float64
	// Image gives the geometry that b is taken to, and Shift the translation that follows
	// Linear. The translation is needed, and so asked for, only for flats and bodies.
	Image func(b int) int
	Shift func(b int) []float64
}

// Carry writes the freedoms of the geometry image that result when the operation
// carries geometry g there together with its motion.
func (op *Operation) Carry(dst, freedoms []float64, s *equations.System, x equations.Position, g, image int) {
	s.Carry(dst, freedoms, x, g, image, shape.Isometry{Linear: op.Linear, Shift: op.Shift})
}

// Apply is the external representation: the operation on a vector of all the freedoms.
func (op *Operation) Apply(s *equations.System, x equations.Position, v []float64) []float64 {
	moved := make([]float64, len(v))
	for b := range s.Geometries {
		image := op.Image(b)
		op.Carry(s.Of(moved, image), s.Of(v, b), s, x, b, image)
	}
	return moved
}

// Trace is the character of the operation on the freedoms of a geometry that it
// keeps: the sum of what each freedom alone is carried back onto itself.
func (op *Operation) Trace(s *equations.System, x equations.Position, b int) float64 {
	var unit, carried [shape.MaxDim]float64
	n := s.Geometries[b].Freedoms
	trace := 0.0
	for k := range n {
		unit[k] = 1
		op.Carry(carried[:n], unit[:n], s, x, b, b)
		trace += carried[k]
		unit[k] = 0
	}
	return trace
}
