package pointgroup

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/constraint"
	"riglint/internal/vector"
)

// travelsUnder gives the travel of each joint that a bundle's formula reads in terms of that of the joint's image.
// It reports false if one has no image with a label. Land and move are as for imageOf.
func (s *scene) travelsUnder(bundle int, op matrix, land, move func(int32) int32) (travels map[string]constraint.Travel, found bool) {
	for _, label := range constraint.TravelsRead(s.system.Constraint(s.bundles.First(bundle))) {
		joint, known := s.labelled()[label]
		if !known {
			return nil, false
		}
		image := s.imageOfJoint(joint, land, move)
		if image < 0 {
			return nil, false
		}
		if travels == nil {
			travels = map[string]constraint.Travel{}
		}
		travels[label] = s.travelUnder(op, joint, image, move)
	}
	return travels, true
}

// imageOfJoint is the equation that an operation takes a joint's to, or -1. Duplicates keep their order.
func (s *scene) imageOfJoint(joint int, land, move func(int32) int32) int {
	bundle := s.bundles.Of(s.system, s.x, joint)
	image := s.bundles.SeatedImage(bundle, land, move)
	for rank, member := range s.bundles.Members(bundle) {
		if image >= 0 && int(member) == joint {
			return int(s.bundles.Members(image)[rank])
		}
	}
	return -1
}

// travelUnder compares the one motion of a joint with that of its image. They have the same sense unless
// the image's axis is written the other way, or its bodies are, or a mirror reverses a turn.
func (s *scene) travelUnder(op matrix, joint, image int, move func(int32) int32) constraint.Travel {
	system := s.system
	motion := func(e int) constraint.Screw {
		return system.FreeScrews(s.x, system.Constraint(e).Joint, system.Equations[e].Named())[0]
	}
	from, to := motion(joint), motion(image)
	sense := r3.Dot(op.Apply(from.Shift), to.Shift)
	// An error of one tolerance is that share of the extent, or as many radians.
	slack := 2 * s.tol * system.Scale
	if from.Turn != (r3.Vec{}) {
		sense = r3.Dot(op.Apply(from.Turn), to.Turn) * (2*oneIf(op.Proper()) - 1)
		slack = 2 * s.tol / vector.Degree
	}
	if move(system.Equations[joint].Named()[0]) != system.Equations[image].Named()[0] {
		sense = -sense
	}
	travel := constraint.Travel{Label: system.Constraint(image).Joint.Label, Sign: math.Copysign(1, sense)}
	// The two count from the drawing, which need not have the symmetry.
	if shift := system.Travel(s.x, joint) - travel.Sign*system.Travel(s.x, image); math.Abs(shift) > slack {
		travel.Shift = shift
	}
	return travel
}
