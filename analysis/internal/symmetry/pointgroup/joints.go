package pointgroup

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/symmetry/action"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// This file marks joints. A body has no mark, since its origin is only a chart. It
// is told by its joints and by what it carries, and a joint by the motions that it leaves free.

// A seating is where one equation's joint lies, as each of its two bodies has it.
type seating struct {
	equation int
	ends     [2]mark
}

// seatings lists them for the joints and their travels, seen from a centre. A weld lies nowhere, and has none.
func (s *scene) seatings(centre r3.Vec) (all []seating) {
	if !s.system.HasBodies() {
		return nil
	}
	for e := range s.system.Equations {
		c := s.system.Constraint(e)
		// A gear is matched by its formula.
		if c.Joint == nil || constraint.HasFormula(c) {
			continue
		}
		if screws := s.system.FreeScrews(s.x, c.Joint, s.system.Equations[e].Named()); len(screws) > 0 {
			all = append(all, seating{e, marksOfScrews(screws, s.system, centre)})
		}
	}
	return all
}

// marksOfScrews marks, for each body of a joint, what an isometry must keep in order to keep
// the joint's motions. That is a place that all turns are about, the line of a turn, or a
// mere direction where the joint may shift across that line or does not turn at all.
func marksOfScrews(screws []constraint.Screw, system *equations.System, centre r3.Vec) [2]mark {
	var turns, shifts []constraint.Screw
	for _, screw := range screws {
		if screw.Turn == (r3.Vec{}) {
			shifts = append(shifts, screw)
		} else {
			turns = append(turns, screw)
		}
	}
	var both mark
	switch everyTurn := system.Twists() - system.Dim; {
	case len(turns) == everyTurn:
		both = newMark(pointMark, r3.Sub(turns[0].At, centre), r3.Vec{})
	case len(turns) == 0:
		both = newMark(directionMark, r3.Vec{}, shifts[0].Shift)
	case len(shifts) > 1:
		both = newMark(directionMark, r3.Vec{}, turns[0].Turn)
	default:
		// Of two turns, the first is about a line of the first body, and the second about one of the second.
		return [2]mark{markOfTurn(turns[0], centre), markOfTurn(turns[len(turns)-1], centre)}
	}
	return [2]mark{both, both}
}

func markOfTurn(screw constraint.Screw, centre r3.Vec) mark {
	m := newMark(lineMark, r3.Sub(screw.At, centre), screw.Turn)
	m.pitch = 2 * math.Pi * r3.Dot(screw.Shift, screw.Turn)
	return m
}

// endMarks lists both marks of each seating in turn.
func endMarks(seatings []seating) []mark {
	marks := make([]mark, 0, 2*len(seatings))
	for _, seating := range seatings {
		marks = append(marks, seating.ends[:]...)
	}
	return marks
}

// seats gives each equation's Seat, from the sites of the endMarks.
func (s *scene) seats(seatings []seating, sites []int32) []action.Seat {
	seats := make([]action.Seat, len(s.system.Equations))
	for i, seating := range seatings {
		seats[seating.equation] = action.SeatAt(sites[2*i], sites[2*i+1])
	}
	return seats
}

// colourByBodies adds the colour of each body, which has no site of its own, to the sites of its
// joints and its geometry. Otherwise one fixed link in a ring would show only in a full check of each operation.
func (s *scene) colourByBodies() {
	bodies := make([]uint64, len(s.siteOf))
	for b, key := range s.bundles.Keys {
		for _, g := range key.Operands {
			if s.system.Offers(int(g), shape.AsBody) {
				bodies[g] += mix(uint64(key.Sort()), uint64(len(s.bundles.Members(b))))
			}
		}
	}
	for g, entry := range s.system.Geometries {
		if entry.Carried {
			bodies[s.system.BodyOf(g)] += mix(0, uint64(entry.Shape))
		}
	}
	for g, entry := range s.system.Geometries {
		if entry.Carried && s.siteOf[g] >= 0 {
			s.colours[s.siteOf[g]] += mix(bodies[s.system.BodyOf(g)], 0)
		}
	}
	for _, key := range s.bundles.Keys {
		for end, site := range key.Seat.Sites() {
			s.colours[site] += mix(bodies[key.Operands[end]], uint64(key.Sort()))
		}
	}
}
