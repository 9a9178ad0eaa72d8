package equations

import (
	"cmp"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
)

// HasLimits reports whether some row belongs to a cable or a strut.
func (s *System) HasLimits() bool { return s.senses != nil }

// Senses gives each row the sign of a residual that breaks its limit, which is that of a
// force that it can bear. It is 0 for a row that holds both ways. The list is nil without
// limits, and the caller must not change it.
func (s *System) Senses() []float64 { return s.senses }

// IsOneSided reports whether the system has limits, and lets them go slack. Such a one
// has a residual of zero. Jacobian and Curvature take every limit for a bar all the same.
func (s *System) IsOneSided() bool { return s.senses != nil && !s.asBars }

// AsBars returns the same system, with every limit held both ways.
func (s *System) AsBars() *System {
	held := *s
	held.asBars = true
	return &held
}

// findSenses notes the rows of the limits.
func (s *System) findSenses() {
	for e := range s.Equations {
		equation := &s.Equations[e]
		sense := equation.Kind().Sense
		if sense == constraint.Exactly || equation.Rows == 0 {
			continue
		}
		if s.senses == nil {
			s.senses = make([]float64, s.Rows)
		}
		s.senses[equation.Row] = float64(sense)
	}
}

// release clears the residual and the derivatives of each limit that is not reached.
func (s *System) release(residual []float64, jacobian *sparse.Matrix) {
	for row, sense := range s.senses {
		if !(sense*residual[row] < 0) {
			continue
		}
		residual[row] = 0
		if jacobian != nil {
			_, values := jacobian.Row(row)
			clear(values)
		}
	}
}

// Gaps gives, for each equation, how far it is at x from reaching its limit. That is 0 for
// one that has reached or passed it, and for one that holds both ways.
func (s *System) Gaps(x Position) []float64 {
	residual := s.AsBars().Residual(x)
	gaps := make([]float64, len(s.Equations))
	for row, sense := range s.senses {
		gaps[s.EquationAt(int32(row))] = max(0, -sense*residual[row])
	}
	return gaps
}

// Limit is the length to which equation e, a cable or a strut, is held.
func (s *System) Limit(e int) float64 { return s.Equations[e].target.Value }

// Scaled returns the system with every limit of one sense multiplied by a factor.
func (s *System) Scaled(sense constraint.Sense, factor float64) *System {
	scaled := *s
	scaled.Equations = slices.Clone(s.Equations)
	for e := range scaled.Equations {
		if equation := &scaled.Equations[e]; equation.Kind().Sense == sense {
			equation.target.Value *= factor
		}
	}
	return &scaled
}

// Only returns the system of some equations, ascending, on all the geometry. It has the same positions.
func (s *System) Only(equations []int32) *System {
	kept := make([]Equation, len(equations))
	for k, e := range equations {
		kept[k] = s.Equations[e]
	}
	sub := assemble(s.Units, slices.Clone(s.Geometries), kept)
	sub.asBars = s.asBars
	return sub
}

// Slack is a limit that counts as no equation, and its gap.
type Slack struct {
	Equation int
	Gap      float64
}

// Slackened returns the system in which some limits have no row, and the others are bars.
// The equations keep their numbers. It sorts the list.
func (s *System) Slackened(slack []Slack) *System {
	equations := slices.Clone(s.Equations)
	slices.SortFunc(slack, func(a, b Slack) int { return cmp.Compare(a.Gap, b.Gap) })
	class := int32(1)
	for k, limit := range slack {
		if k > 0 && limit.Gap-slack[k-1].Gap > gapTolerances*s.Tolerance {
			class++
		}
		equations[limit.Equation].Rows = 0
		equations[limit.Equation].slackClass = class
	}
	return assemble(s.Units, slices.Clone(s.Geometries), equations).AsBars()
}

// gapTolerances is how far the gaps of two images may differ: by the tolerance at each of their four ends.
const gapTolerances = 4

// SlackClass is a number that the slack limits of one gap share. It is 0 for any other equation.
func (e *Equation) SlackClass() int32 { return e.slackClass }

// OneSided returns the same system, with every limit free to go slack.
func (s *System) OneSided() *System {
	free := *s
	free.asBars = false
	return &free
}
