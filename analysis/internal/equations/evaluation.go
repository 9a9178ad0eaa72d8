package equations

import (
	"math"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// kind is all that the engine knows of one kind of constraint.
type kind interface {
	// aim sets the equation's constants from its stated value or the drawing.
	aim(ev *evaluation)
	// evaluate gives the residuals, and their derivatives through shift and turn.
	evaluate(ev *evaluation)
	// value is what the constraint measures in the file's units, or nil.
	value(ev *evaluation) []float64
	// angular reports whether a row is an angle times the equation's weight.
	angular(ev *evaluation, row int) bool
}

var kinds = [...]kind{
	model.PointDistance:    length(pointDistance),
	model.CopyDistance:     length(copyDistance),
	model.HyperplaneOffset: length(hyperplaneOffset),
	model.LineOffset:       length(lineOffset),
	model.SkewDistance:     length(skewDistance),
	model.LineGap:          length(lineGap),
	model.HyperplaneGap:    length(hyperplaneGap),
	model.AxisAngle:        axisAngle{},
	model.CornerAngle:      cornerAngle{},
	model.PointOnLine:      pointOnLine{},
	model.LineOnPlane:      lineOnPlane{},
	model.AxesAligned:      axesAligned{},
	model.PointDirection:   pointDirection{},
	model.LineDirection:    lineDirection{},
	model.Fix:              fix{},
	model.FixAxes:          fixAxes{},
}

const maxDim = 16

// evaluation is one equation at one position.
type evaluation struct {
	*System
	x        Position
	equation *Equation
	residual []float64
	// derivatives holds the equation's rows of the Jacobian, or is nil.
	derivatives []float64
	scratch     [4][maxDim]float64
}

func (s *System) newEvaluation(x Position) *evaluation { return &evaluation{System: s, x: x} }

func (ev *evaluation) start(e int) *Equation {
	ev.equation = &ev.Equations[e]
	return ev.equation
}

func (ev *evaluation) constraint() *model.Constraint {
	return &ev.Model.Constraints[ev.equation.Constraint]
}
func (ev *evaluation) body(operand int) *Body { return &ev.Geometries[ev.equation.operands[operand]] }
func (ev *evaluation) at(operand int) []float64 {
	return ev.At(ev.x, int(ev.equation.operands[operand]))
}
func (ev *evaluation) frame(operand, k int) []float64 {
	return ev.Frame(ev.x, int(ev.equation.operands[operand]), k)
}

// combine returns a + factor·b in a scratch vector.
func (ev *evaluation) combine(slot int, a []float64, factor float64, b []float64) []float64 {
	sum := ev.scratch[slot][:len(a)]
	for k := range sum {
		sum[k] = a[k] + factor*b[k]
	}
	return sum
}

// entries returns one operand's part of one row of the derivatives.
func (ev *evaluation) entries(row, operand int) []float64 {
	column := 0
	if row > 0 {
		column = row * (len(ev.derivatives) / ev.equation.Rows)
	}
	// The two ends of a loop in a periodic model are one body.
	for k := range min(operand, int(ev.equation.arity)-1) {
		column += ev.body(k).Freedoms
	}
	return ev.derivatives[column:][:ev.body(operand).Freedoms]
}

// shift adds factor·gradient to a row's derivative by an operand's position.
func (ev *evaluation) shift(row, operand int, factor float64, gradient []float64) {
	if ev.derivatives == nil {
		return
	}
	entries := ev.entries(row, operand)
	switch ev.body(operand).Shape {
	case model.Point:
		for k := range entries {
			entries[k] += factor * gradient[k]
		}
	case model.Hyperplane:
		entries[0] += factor * dot(gradient, ev.frame(operand, 0))
	case model.SpaceLine:
		entries[0] += factor * dot(gradient, ev.frame(operand, 1))
		entries[1] += factor * dot(gradient, ev.frame(operand, 2))
	}
}

// turn adds factor·gradient to a row's derivative by vector k of an operand's frame.
func (ev *evaluation) turn(row, operand, k int, factor float64, gradient []float64) {
	if ev.derivatives == nil {
		return
	}
	entries := ev.entries(row, operand)
	tilts := entries[len(entries)-(ev.Dim-1):]
	factor /= ev.body(operand).Reach
	if k > 0 {
		tilts[k-1] -= factor * dot(gradient, ev.frame(operand, 0))
		return
	}
	for i := range tilts {
		tilts[i] += factor * dot(gradient, ev.frame(operand, i+1))
	}
}

// Aim fixes the value, side and sense of the chosen constraints as they are at x.
func (s *System) Aim(x Position, chosen func(*model.Constraint) bool) {
	ev := s.newEvaluation(x)
	for e := range s.Equations {
		if equation := ev.start(e); chosen(ev.constraint()) {
			kinds[equation.Kind].aim(ev)
		}
	}
}

// Evaluate writes the residuals at x, and their derivatives unless jacobian is nil.
func (s *System) Evaluate(x Position, residual []float64, jacobian *sparse.Matrix) {
	ev := s.newEvaluation(x)
	if jacobian != nil {
		clear(jacobian.Value)
	}
	for i := range s.Equations {
		e := ev.start(i)
		ev.residual = residual[e.Row : e.Row+e.Rows]
		if jacobian != nil {
			ev.derivatives = jacobian.Value[jacobian.Start[e.Row]:jacobian.Start[e.Row+e.Rows]]
		}
		kinds[e.Kind].evaluate(ev)
	}
}

// Residual returns the residuals at x.
func (s *System) Residual(x Position) []float64 {
	residual := make([]float64, s.Rows)
	s.Evaluate(x, residual, nil)
	return residual
}

// Jacobian returns the rigidity matrix at x. Its pattern does not depend on x.
func (s *System) Jacobian(x Position) *sparse.Matrix {
	jacobian := s.pattern.Like()
	s.Evaluate(x, make([]float64, s.Rows), jacobian)
	return jacobian
}

// Value returns what equation e measures at x: a length in the file's units, an
// angle in degrees or a unit direction. It is nil for a kind without a value.
func (s *System) Value(x Position, e int) []float64 {
	ev := s.newEvaluation(x)
	return kinds[ev.start(e).Kind].value(ev)
}

// Misfit is how far a constraint is from being met.
type Misfit struct {
	Equation int
	// Size is a length over the extent, or an angle in radians. Either is met at
	// Tolerance or below.
	Size    float64
	IsAngle bool
}

// Worst returns the largest misfit among the residuals.
func (s *System) Worst(residual []float64) Misfit {
	ev := s.newEvaluation(nil)
	var worst Misfit
	for i := range s.Equations {
		e := ev.start(i)
		for row, r := range residual[e.Row : e.Row+e.Rows] {
			size, angular := math.Abs(r), kinds[e.Kind].angular(ev, row)
			if angular {
				size /= e.weight
			}
			if math.IsNaN(size) {
				size = math.Inf(1)
			}
			if size > worst.Size {
				worst = Misfit{i, size, angular}
			}
		}
	}
	return worst
}

// Collapsed returns an equation whose direction or arm has shrunk to nothing at x, or -1.
func (s *System) Collapsed(x Position) int {
	ev := s.newEvaluation(x)
	for i := range s.Equations {
		if k := ev.start(i).Kind; (k == model.PointDirection || k == model.CornerAngle) && ev.length() <= s.Tolerance {
			return i
		}
	}
	return -1
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for k, value := range a {
		sum += value * b[k]
	}
	return sum
}

func distance(a, b []float64) float64 {
	sum := 0.0
	for k, value := range a {
		sum += (value - b[k]) * (value - b[k])
	}
	return math.Sqrt(sum)
}

// normalise scales v to unit length, unless it is zero, and returns its length.
func normalise(v []float64) float64 {
	norm := math.Sqrt(dot(v, v))
	if norm > 0 {
		for k := range v {
			v[k] /= norm
		}
	}
	return norm
}
