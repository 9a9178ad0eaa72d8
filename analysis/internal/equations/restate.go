package equations

import "riglint/internal/model"

// Restated returns a system of equation e alone, as it would be if the file gave
// it a value in the form of Value, with the side that it has in the drawing. It
// also returns that system's share of x.
func (s *System) Restated(e int, value []float64, drawn, x Position) (*System, Position) {
	stated := *s.Constraint(e)
	stated.Stated = true
	if stated.Directs() {
		stated.Vector = value
	} else {
		stated.Value = value[0]
	}
	edited := *s.Model
	edited.Constraints = []model.Constraint{stated}
	units := *s.Units
	units.Model = &edited

	set := []int32{int32(e)}
	alone, y := s.Restrict(x, s.Touched(set), set)
	_, drawing := s.Restrict(drawn, s.Touched(set), set)
	alone.Units = &units
	alone.Equations[0].Constraint = 0
	alone.Aim(drawing, func(*model.Constraint) bool { return true })
	return alone, y
}
