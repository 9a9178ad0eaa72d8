// Package linkage answers the questions that only a mechanism of bodies and joints has:
// which joints are locked, which bodies are idle, and which joints to relax. It works to
// first order on one connected part, and in that part's own indices.
package linkage

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
	"riglint/internal/shape"
)

// lockedShare is the most of its bodies' speed that a locked joint may seem to have. The
// part's Noise can be far more, but far out on a lever a joint that does move has only
// a small share: a thousandth, at the top of a scissor lift of a thousand stages.
const lockedShare = 1e-5

// Locked returns the joints, ascending, that leave some motion free and have none to
// first order, unless a travel drives their mechanism. A joint that moves in any motion
// moves in a random one, so a few of those decide.
func Locked(p *rigidity.Part, layout *rigidity.Layout) (locked []int32) {
	s := p.System
	driven := drivenEquations(s)
	samples := p.Samples(rigidity.MotionSamples)
	// Between two that no flex moves, the samples show only their own error.
	flexes := func(g int32) bool {
		_, still := slices.BinarySearch(layout.Reference, g)
		return !still
	}
	for e := range s.Equations {
		pairing := s.Equations[e].Kind().Pairing
		if pairing == nil || len(pairing.In(s.Dim).Leaves) == 0 || driven[e] {
			continue
		}
		bodies := s.Equations[e].Named()
		parts := func(v []float64) bool { return !moveAsOne(p, int(bodies[0]), int(bodies[1]), v) }
		if !slices.ContainsFunc(bodies, flexes) || !slices.ContainsFunc(samples, parts) {
			locked = append(locked, int32(e))
		}
	}
	return locked
}

// moveAsOne reports whether a motion gives two bodies the same twist.
func moveAsOne(p *rigidity.Part, first, second int, v []float64) bool {
	s := p.System
	carried := freedomsOf(s, p.Position, second, screwOf(s, p.Position, first, s.Of(v, first)))
	speed := max(sparse.Norm(s.Of(v, first)), sparse.Norm(s.Of(v, second)))
	return floats.Distance(carried, s.Of(v, second), 2) <= min(p.Noise, lockedShare)*speed
}

// screwOf is the motion that some rates of its freedoms give body g.
func screwOf(s *equations.System, x equations.Position, g int, freedoms []float64) constraint.Screw {
	shift, turn := s.Motion(g, freedoms)
	return constraint.Screw{At: shape.InSpace(s.At(x, g)), Turn: turn, Shift: shift}
}

// freedomsOf is the inverse of screwOf.
func freedomsOf(s *equations.System, x equations.Position, g int, screw constraint.Screw) []float64 {
	return s.FreedomsFor(g, screw.Velocity(shape.InSpace(s.At(x, g))), screw.Turn)
}

// drivenEquations marks the equations of each mechanism that a travel without a measure
// drives or holds. Two mechanisms are separate if they share only fixed bodies.
func drivenEquations(s *equations.System) []bool {
	drivers := map[string]bool{}
	for e := range s.Equations {
		if c := s.Constraint(e); constraint.Of(c).Drives && !constraint.HasFormula(c) {
			drivers[c.Joint.Label] = true
		}
	}
	driven := make([]bool, len(s.Equations))
	if len(drivers) == 0 {
		return driven
	}
	for e := range driven {
		c := s.Constraint(e)
		driven[e] = constraint.IsJoint(c) && drivers[c.Joint.Label]
	}
	fixed := fixedBodies(s)
	_, mechanisms := s.Components(func(g int32) bool { return !fixed[s.BodyOf(int(g))] })
	for _, mechanism := range mechanisms {
		isDriven := slices.ContainsFunc(mechanism, func(e int32) bool { return driven[e] })
		for _, e := range mechanism {
			driven[e] = isDriven
		}
	}
	return driven
}

// fixedBodies marks the bodies that a support holds wholly.
func fixedBodies(s *equations.System) []bool {
	fixed := make([]bool, len(s.Geometries))
	for e := range s.Equations {
		if g := s.Equations[e].Named()[0]; s.Constraint(e).Fixes() && s.Offers(int(g), shape.AsBody) {
			fixed[g] = true
		}
	}
	return fixed
}
