package equations

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

// HasBodies reports whether the system has a rigid body.
func (s *System) HasBodies() bool {
	return !s.OnlyPoints() && slices.ContainsFunc(s.Geometries, func(g shape.Entry) bool { return shape.IsBody(g.Shape) })
}

// FreeScrews gives the motions that a joint between two bodies leaves free at x, in the system's units.
func (s *System) FreeScrews(x Position, joint *constraint.Joint, bodies []int32) []constraint.Screw {
	scaled := *joint
	scaled.Pitch /= s.Scale
	if joint.At != nil {
		scaled.At = vector.Difference(joint.At, s.Centre)
		floats.Scale(1/s.Scale, scaled.At)
	}
	return constraint.FreeScrews(&scaled, s.Dim, s.Placement(x, int(bodies[0])), s.Placement(x, int(bodies[1])))
}

// Travel is how far the joint of equation e, which must have a travel, has moved from the drawing to x: in degrees, or in the file's units.
func (s *System) Travel(x Position, e int) float64 {
	ev := s.evaluatorAt(x)
	return ev.start(e).Pairing.Travel.Value(&ev.Evaluation)[0]
}

// LabelledJoints gives the equation of each joint that has a label.
func (s *System) LabelledJoints() map[string]int {
	joints := map[string]int{}
	for e := range s.Equations {
		if c := s.Constraint(e); constraint.IsJoint(c) && c.Joint.Label != "" {
			joints[c.Joint.Label] = e
		}
	}
	return joints
}

// bodyRadii gives each body the distance from its origin to the farthest place at which
// it is in use, and other geometry 0. It is nil for a system without bodies.
func (s *System) bodyRadii(x Position) []float64 {
	if !s.HasBodies() {
		return nil
	}
	radii := make([]float64, len(s.Geometries))
	reach := func(carried, place int) {
		body := s.BodyOf(carried)
		radii[body] = max(radii[body], floats.Distance(s.At(x, body), s.At(x, place), 2))
	}
	for g := range s.Geometries {
		if s.Geometries[g].Carried {
			reach(g, g)
		}
	}
	ev := s.evaluatorAt(x)
	for e := range s.Equations {
		kind := ev.start(e)
		for operand, g := range ev.Operands {
			if kind.Pairing != nil {
				radii[g] = max(radii[g], constraint.Arm(&ev.Evaluation, operand))
			}
			if !s.Geometries[g].Carried || !s.Offers(int(g), shape.AsAxis) || kind.OnlyTurns {
				continue
			}
			// A line or plane acts wherever the other operands are. A free flat comes to it instead.
			for _, other := range ev.Operands {
				if !s.isFlat(other) {
					reach(int(g), int(other))
				}
			}
		}
	}
	return radii
}

// reachOverBodies gives each body its radius as its Reach, or a typical length if that is
// more. What it carries turns with it, and so has the same, unless it has a size of its own.
func (s *System) reachOverBodies(x Position) {
	for g, radius := range s.bodyRadii(x) {
		switch entry := &s.Geometries[g]; {
		case shape.IsBody(entry.Shape):
			entry.Reach = max(radius, s.Typical)
		case entry.Carried && entry.Reach == unsettled:
			entry.Reach = s.Geometries[s.BodyOf(g)].Reach
		}
	}
}
