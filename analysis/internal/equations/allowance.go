package equations

import (
	"math"

	"riglint/internal/constraint"
	"riglint/internal/model"
)

const (
	// mostRounding is the share of a value that its rounding may be taken for. A
	// short number such as 2.5 is more likely meant than rounded from 2.54.
	mostRounding = 1e-3
	// shortRounding is the share of a typical length allowed to a coordinate that is
	// too short for mostRounding. It is what five digits lose, with their zeros left off.
	shortRounding = 1e-4
)

// Allowance is how far one row's residual may be from zero.
type Allowance struct {
	// Tolerance is what the model's tolerance allows.
	Tolerance float64
	// Rounding is what the written digits allow: those of a stated value, or else
	// those of the coordinates that the value is read from. It is 0 where they are exact.
	Rounding float64
}

// Allowances returns that of each row, for positions near x.
func (s *System) Allowances(x Position) []Allowance {
	allowances := make([]Allowance, s.Rows)
	jacobian := s.Jacobian(x)
	ofColumn := s.columnRoundings()
	ev := s.evaluatorAt(x)
	for e := range s.Equations {
		kind := ev.start(e)
		for k := range s.Equations[e].Rows {
			row := s.Equations[e].Row + k
			// unit is the residual for a misfit of one, and radian that for a turn of one radian.
			unit, radian := 1.0, ev.lever(e)
			if kind.Angular != nil && kind.Angular(&ev.Evaluation, k) {
				unit, radian = ev.Target.Weight, ev.Target.Weight
			} else if kind.Weigh != nil {
				unit = ev.Target.Weight
			}
			allowances[row].Tolerance = s.Tolerance * unit
			if ev.Constraint.Stated {
				allowances[row].Rounding = s.statedRounding(ev.Constraint, radian)
				continue
			}
			columns, slopes := jacobian.Row(row)
			for n, j := range columns {
				allowances[row].Rounding += math.Abs(slopes[n]) * ofColumn[j]
			}
		}
	}
	return allowances
}

// statedRounding is the residual that the rounding of a stated value can cause,
// in a row whose residual for one radian is given.
func (s *System) statedRounding(c *model.Constraint, radian float64) float64 {
	rounding := min(c.Rounding, mostRounding*math.Abs(c.Value))
	switch quantity := constraint.Of(c).Quantity; {
	case c.Relation:
		// The value has been taken for the exact one that makes it a relation.
		return 0
	case quantity == constraint.Length:
		return rounding / s.Scale
	case quantity == constraint.Angle:
		return rounding * math.Pi / 180 * radian
	case quantity == constraint.Direction:
		return min(c.Rounding, mostRounding) * radian
	}
	return 0
}

// columnRoundings returns how far the digits of its coordinates leave each freedom open.
func (s *System) columnRoundings() []float64 {
	roundings := make([]float64, s.Columns)
	for b := range s.Geometries {
		rounding := s.Model.Geometries[s.Geometries[b].Index].Rounding / s.Scale
		if rounding > mostRounding*s.Typical {
			rounding = shortRounding * s.Typical
		}
		own := s.Of(roundings, b)
		for f := range own {
			own[f] = rounding
		}
	}
	return roundings
}
