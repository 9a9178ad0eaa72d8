// Package loop says why equations repeat round a loop of joints.
//
// If every motion that the joints leave free lies in one space of screws, then each wrench
// that does no work on that space passes round the loop, and is a stress. So the loop repeats as many
// equations as that space has fewer dimensions than a body has freedoms. Each cause is such a space.
package loop

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/constraint"
)

// Cause is a reason for which equations repeat.
type Cause uint8

// The causes. All but the first two hold however many loops the joints make.
const (
	// TooFewFreedoms is a loop whose joints leave fewer freedoms than a body has.
	TooFewFreedoms Cause = iota
	// SharedAxis is that, or as many, where two of the joints also turn about one line.
	SharedAxis
	// OneAxis has every turn about one line, and every shift along it.
	OneAxis
	// Planar has every turn about parallel lines, and every shift square to them.
	Planar
	// Spherical has only turns, about lines through one place.
	Spherical
	// OnlyShifts has no turn.
	OnlyShifts
	// ParallelAxes has every turn about parallel lines.
	ParallelAxes
)

// Reason is a cause that is checked to hold.
type Reason struct {
	Cause Cause
	// Repeats is how many equations of a loop it accounts for.
	Repeats int
	// Pair holds, for SharedAxis, the indices of the two among the Joints.
	Pair [2]int
}

// The freedoms of a body, and the dimensions of the spaces of screws.
const (
	spaceFreedoms, planeFreedoms = 6, 3
	spaceShifts, planeShifts     = 3, 2
	turnsAboutPlace              = 3
	turnAndShifts                = 4
	turnAndSlide                 = 2
)

// Explain returns the reason that accounts for most. Among equals it takes the count,
// which holds wherever the joints are. Repeats is 0 if it knows none.
func (l *Linkage) Explain() (best Reason) {
	freedoms, shifts := spaceFreedoms, spaceShifts
	if l.inPlane {
		freedoms, shifts = planeFreedoms, planeShifts
	}
	screws := slices.Concat(l.screws...)
	consider := func(reason Reason, holds bool, dimensions int) {
		reason.Repeats = freedoms - dimensions
		if holds && reason.Repeats > best.Repeats {
			best = reason
		}
	}
	consider(Reason{Cause: TooFewFreedoms}, l.Loops == 1, len(screws))
	turns := slices.DeleteFunc(slices.Clone(screws), func(s constraint.Screw) bool { return s.Turn == r3.Vec{} })
	consider(Reason{Cause: OnlyShifts}, len(turns) == 0, shifts)
	if len(turns) == 0 {
		return best
	}
	axis := turns[0]
	parallel := all(turns, func(s constraint.Screw) bool { return l.isAlong(s.Turn, axis.Turn) })
	onAxis := all(turns, func(s constraint.Screw) bool { return l.isOn(s.At, axis) })
	onlyTurns := all(screws, func(s constraint.Screw) bool { return s.Shift == r3.Vec{} })
	shiftsAlong := all(screws, func(s constraint.Screw) bool { return l.isAlong(s.Shift, axis.Turn) })
	shiftsAcross := all(screws, func(s constraint.Screw) bool {
		return math.Abs(r3.Dot(s.Shift, axis.Turn)) <= l.angle*r3.Norm(s.Shift)
	})
	consider(Reason{Cause: OneAxis}, parallel && onAxis && onlyTurns, 1)
	consider(Reason{Cause: OneAxis}, parallel && onAxis && shiftsAlong, turnAndSlide)
	consider(Reason{Cause: Planar}, parallel && shiftsAcross, planeFreedoms)
	consider(Reason{Cause: Spherical}, onlyTurns && l.meet(turns), turnsAboutPlace)
	consider(Reason{Cause: ParallelAxes}, parallel, turnAndShifts)
	if l.Loops == 1 && len(screws) <= freedoms {
		pair, found := l.sharedAxis()
		consider(Reason{Cause: SharedAxis, Pair: pair}, found, len(screws)-1)
	}
	return best
}

func all(screws []constraint.Screw, test func(constraint.Screw) bool) bool {
	return !slices.ContainsFunc(screws, func(s constraint.Screw) bool { return !test(s) })
}

// isAlong reports whether a vector is zero or parallel to a unit one.
func (l *Linkage) isAlong(v, unit r3.Vec) bool {
	return r3.Norm(r3.Cross(v, unit)) <= l.angle*r3.Norm(v)
}

// isOn reports whether a place lies on the axis of a turn.
func (l *Linkage) isOn(place r3.Vec, turn constraint.Screw) bool {
	return r3.Norm(r3.Cross(r3.Sub(place, turn.At), turn.Turn)) <= l.length
}

// meet reports whether the axes of some turns pass through one place. That can only
// be where the first comes nearest to the one that is most nearly square to it.
func (l *Linkage) meet(turns []constraint.Screw) bool {
	first, other := turns[0], turns[0]
	var normal r3.Vec
	for _, turn := range turns {
		if cross := r3.Cross(first.Turn, turn.Turn); r3.Norm(cross) > r3.Norm(normal) {
			other, normal = turn, cross
		}
	}
	if r3.Norm(normal) <= l.angle {
		return false
	}
	along := r3.Dot(r3.Cross(r3.Sub(other.At, first.At), other.Turn), normal) / r3.Norm2(normal)
	centre := r3.Add(first.At, r3.Scale(along, first.Turn))
	return all(turns, func(turn constraint.Screw) bool { return l.isOn(centre, turn) })
}

// sharedAxis finds two joints that leave the same turn free.
func (l *Linkage) sharedAxis() (pair [2]int, found bool) {
	for second := range l.screws {
		for first := range second {
			if l.shareTurn(l.screws[first], l.screws[second]) {
				return [2]int{first, second}, true
			}
		}
	}
	return pair, false
}

func (l *Linkage) shareTurn(first, second []constraint.Screw) bool {
	isTurn := func(s constraint.Screw) bool { return s.Shift == r3.Vec{} }
	return slices.ContainsFunc(first, func(a constraint.Screw) bool {
		return isTurn(a) && slices.ContainsFunc(second, func(b constraint.Screw) bool {
			return isTurn(b) && l.isAlong(a.Turn, b.Turn) && l.isOn(b.At, a)
		})
	})
}
