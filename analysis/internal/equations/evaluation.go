package equations

import (
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// evaluator puts one equation after another to its kind, at one position.
type evaluator struct {
	constraint.Evaluation
	system *System
}

func (s *System) evaluatorAt(x Position) *evaluator {
	return &evaluator{constraint.Evaluation{Scales: s.Scales, Period: model.PeriodOf(s.Model), Centre: s.Centre, Space: &s.Space, X: x}, s}
}

// start turns to equation e, and returns its kind.
func (ev *evaluator) start(e int) *constraint.Kind {
	equation := &ev.system.Equations[e]
	ev.Constraint, ev.Target = ev.system.Constraint(e), &equation.target
	ev.Operands, ev.Geometries = equation.Named(), equation.Operands()
	return equation.Kind()
}

// fill makes the present equation, e, write its rows of a matrix like the Jacobian.
func (ev *evaluator) fill(e int, matrix *sparse.Matrix) {
	equation := &ev.system.Equations[e]
	ev.Derivatives = matrix.Value[matrix.Start[equation.Row]:matrix.Start[equation.Row+equation.Rows]]
}

// lever is the distance over which the derivatives of equation e change wholly, or 0 where it has none.
func (ev *evaluator) lever(e int) float64 {
	if kind := ev.start(e); kind.Lever != nil {
		return kind.Lever(&ev.Evaluation)
	}
	return 0
}

// strays reports whether equation e is outside the range in which it has a meaning.
func (ev *evaluator) strays(e int) bool {
	return ev.system.Equations[e].Kind().Strays != nil && ev.start(e).Strays(&ev.Evaluation)
}

// Aim fixes the value, side and sense of the chosen constraints as they are at x.
func (s *System) Aim(x Position, chosen func(*model.Constraint) bool) {
	ev := s.evaluatorAt(x)
	for e := range s.Equations {
		if kind := ev.start(e); kind.Aim != nil && chosen(ev.Constraint) {
			kind.Aim(&ev.Evaluation)
		}
	}
}

// Branches lists the signs that the aim chose for all the equations whose kind has branches.
func (s *System) Branches() (signs []float64) {
	for e := range s.Equations {
		if s.Equations[e].Kind().Branches {
			signs = append(signs, s.Equations[e].target.Vectors...)
		}
	}
	return signs
}

// Evaluate writes the residuals at x, and their derivatives unless jacobian is nil.
func (s *System) Evaluate(x Position, residual []float64, jacobian *sparse.Matrix) {
	s.evaluateAsBars(x, residual, jacobian)
	if s.IsOneSided() {
		s.release(residual, jacobian)
	}
}

func (s *System) evaluateAsBars(x Position, residual []float64, jacobian *sparse.Matrix) {
	ev := s.evaluatorAt(x)
	if jacobian != nil {
		clear(jacobian.Value)
	}
	for e := range s.Equations {
		if s.Equations[e].Rows == 0 {
			continue
		}
		kind := ev.start(e)
		ev.Residual = s.RowsOf(residual, e)
		if jacobian != nil {
			ev.fill(e, jacobian)
		}
		kind.Evaluate(&ev.Evaluation)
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
	s.evaluateAsBars(x, make([]float64, s.Rows), jacobian)
	return jacobian
}

// Value returns what equation e measures at x: a length in the file's units, an
// angle in degrees or a unit direction. It is nil for a kind without a value.
func (s *System) Value(x Position, e int) []float64 {
	ev := s.evaluatorAt(x)
	if kind := ev.start(e); kind.Value != nil {
		return kind.Value(&ev.Evaluation)
	}
	return nil
}

// Required returns the value at x of the formula of equation e, which must have one. It is nil where that is not finite.
func (s *System) Required(x Position, e int) []float64 {
	ev := s.evaluatorAt(x)
	ev.start(e)
	if value, defined := constraint.Required(&ev.Evaluation); defined {
		return []float64{value}
	}
	return nil
}

// IsAngle reports whether the Value of equation e is an angle.
func (s *System) IsAngle(e int) bool { return s.Equations[e].Kind().Quantity == constraint.Angle }

// Side is the sign by which a stress in equation e becomes tension.
func (s *System) Side(e int) float64 { return math.Copysign(1, s.Equations[e].target.Value) }

// Direction returns the unit vector that equation e, a direction, is held along.
func (s *System) Direction(e int) []float64 {
	return slices.Clone(s.Equations[e].target.Vectors[:s.Dim])
}

// Touches reports whether equation e puts its first operand, a point, on its second at x.
func (s *System) Touches(x Position, e int) bool {
	touches := s.Equations[e].Kind().Touches
	if touches == nil {
		return false
	}
	ev := s.evaluatorAt(x)
	ev.start(e)
	return touches(&ev.Evaluation)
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
	ev := s.evaluatorAt(nil)
	var worst Misfit
	for e := range s.Equations {
		kind := ev.start(e)
		for row, r := range s.RowsOf(residual, e) {
			size := math.Abs(r)
			angular := kind.Angular != nil && kind.Angular(&ev.Evaluation, row)
			if angular || kind.Weigh != nil {
				size /= ev.Target.Weight
			}
			if math.IsNaN(size) {
				size = math.Inf(1)
			}
			if size > worst.Size {
				worst = Misfit{e, size, angular}
			}
		}
	}
	return worst
}

// Collapsed returns an equation whose direction or arm has shrunk to nothing at x, or
// that names a geometry which has collapsed, or whose formula has left its range. It is -1 if there is none.
func (s *System) Collapsed(x Position) int {
	ev := s.evaluatorAt(x)
	hasCollapsed := func(g int32) bool {
		size, sized := s.SizeOf(x, int(g))
		return sized && size <= s.Tolerance
	}
	for e := range s.Equations {
		if s.Equations[e].Kind().Collapses && ev.lever(e) <= s.Tolerance || ev.strays(e) ||
			!s.OnlyPoints() && slices.ContainsFunc(s.Equations[e].Named(), hasCollapsed) {
			return e
		}
	}
	return -1
}
