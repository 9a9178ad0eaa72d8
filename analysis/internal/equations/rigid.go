package equations

import "riglint/internal/model"

// Twists is the dimension of the rigid motions of space. A twist lists the
// translations along each axis, then the rotations in each plane (i, j) with
// i < j, which take axis i towards axis j.
func (u *Units) Twists() int { return u.Dim * (u.Dim + 1) / 2 }

// RigidRows writes how body b moves under each unit twist: one row of Twists
// entries for each of its freedoms. Rotations are about centre, at a rate of
// one over radius.
func (s *System) RigidRows(rows []float64, x Position, b int, centre []float64, radius float64) {
	body, twists := &s.Geometries[b], s.Twists()
	var arm, unit [maxDim]float64
	for k, coordinate := range s.At(x, b) {
		arm[k] = coordinate - centre[k]
	}
	tilts := body.Freedoms
	if body.Shape != model.Point {
		tilts -= s.Dim - 1
	}
	for f := range body.Freedoms {
		// The freedom reads the velocity of lever along probe.
		row, lever, rate := rows[f*twists:][:twists], arm[:], 1/radius
		var probe []float64
		switch {
		case body.Shape == model.Point:
			clear(unit[:])
			unit[f], probe = 1, unit[:s.Dim]
			copy(row, probe)
		case f < tilts:
			probe = s.Frame(x, b, f+tilts-1)
			copy(row, probe)
		default:
			probe, lever, rate = s.Frame(x, b, f-tilts+1), s.Frame(x, b, 0), body.Reach/radius
			clear(row[:s.Dim])
		}
		next := s.Dim
		for i := range s.Dim {
			for j := i + 1; j < s.Dim; j++ {
				row[next], next = rate*(lever[i]*probe[j]-lever[j]*probe[i]), next+1
			}
		}
	}
}
