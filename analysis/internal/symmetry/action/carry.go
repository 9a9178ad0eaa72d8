// Package action holds what point groups and extrusions share: how an operation
// moves constraints, freedoms and the rows of the rigidity matrix.
package action

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/internal/model"
)

// FineTolerance is the tolerance of a file that states none.
const FineTolerance = 1e-7

// Tolerance is the system's, but no less than its coordinates can resolve. Points
// without coordinates get no coarse one, under which chance could pass for symmetry.
func Tolerance(s *equations.System) float64 {
	tolerance := s.Tolerance
	if s.Model.ToleranceStated && s.HasGeneral() {
		tolerance = min(tolerance, FineTolerance)
	}
	return max(tolerance, 8*s.Rounding, 1e-12)
}

// An Operation takes each body to another by an isometry. Under a point group that
// is one isometry for all, and under an extrusion a translation that depends on the body.
type Operation struct {
	// Linear is the orthogonal matrix by rows, or nil for the identity.
	Linear []float64
	// Image gives the body that b is taken to, and the translation that follows
	// Linear. The translation is needed, and so asked for, only for flats.
	Image func(b int) int
	Shift func(b int) []float64
}

func (op *Operation) turn(dst, v []float64) []float64 {
	if op.Linear == nil {
		copy(dst, v)
		return dst
	}
	for i := range dst {
		dst[i] = 0
		for j, entry := range op.Linear[i*len(v):][:len(v)] {
			dst[i] += entry * v[j]
		}
	}
	return dst
}

// Carry writes the freedoms of the body image that result when the operation
// carries body b there together with its motion.
func (op *Operation) Carry(dst, freedoms []float64, s *equations.System, x equations.Position, b, image int) {
	if s.Geometries[b].Shape == model.Point {
		op.turn(dst, freedoms)
		return
	}
	turned := func(v []float64) []float64 { return op.turn(make([]float64, s.Dim), v) }
	rate := s.Velocity(x, b, freedoms)
	rate = model.Pose{At: turned(rate.At), Axis: turned(rate.Axis)}
	axis := s.Frame(x, image, 0)
	floats.Scale(math.Copysign(1, floats.Dot(axis, turned(s.Frame(x, b, 0)))), rate.Axis)

	// The anchor need not land on the image's anchor, and a tilt moves the one
	// against the other. For an extrusion this is the τ term of Owen and Schulze.
	landed := turned(s.At(x, b))
	floats.Add(landed, op.Shift(b))
	apart := floats.SubTo(landed, s.At(x, image), landed)
	if s.Geometries[b].Shape == model.SpaceLine {
		floats.AddScaled(rate.At, floats.Dot(apart, axis), rate.Axis)
	} else {
		floats.AddScaled(rate.At, -floats.Dot(apart, rate.Axis), axis)
	}
	s.SetFreedoms(dst, x, image, rate)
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

// Trace is the character of the operation on the freedoms of a body that it keeps.
func (op *Operation) Trace(s *equations.System, x equations.Position, b int) float64 {
	var unit, carried [16]float64
	n, trace := s.Geometries[b].Freedoms, 0.0
	for k := range n {
		unit[k] = 1
		op.Carry(carried[:n], unit[:n], s, x, b, b)
		trace, unit[k] = trace+carried[k], 0
	}
	return trace
}

// IsTilt reports whether freedom k of body b turns its axis.
func IsTilt(s *equations.System, b, k int) bool {
	body := &s.Geometries[b]
	return body.Shape != model.Point && k >= body.Freedoms-(s.Dim-1)
}
