package loop

import (
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// tolerances is how many times the model's tolerance a distance may be and count as zero. Two
// axes may each be off by one, and a third is compared with where they meet.
const tolerances = 4

// Linkage is some connected joints at one position.
type Linkage struct {
	// Joints are constraints of the model.
	Joints []int
	// Loops is how many independent loops they make, with all fixed bodies as one.
	Loops int

	// screws has, for each joint, those that it leaves free. Every Turn is zero or a unit vector.
	screws  [][]constraint.Screw
	inPlane bool
	// length and angle are the least that differ from zero.
	length, angle float64
}

// Of returns the linkage of some connected constraints, with the bodies at their poses. It has
// no Loops if anything else is among them than joints and the supports of bodies.
func Of(m *model.Model, constraints []int, pose func(g int) model.Pose) *Linkage {
	l := &Linkage{inPlane: m.Dim == 2, length: tolerances * m.Tolerance, angle: tolerances * m.Tolerance / m.Extent}
	placement := func(g int) shape.Placement { return shape.PlacementOf(&m.Geometries[g], pose(g)) }
	bodies := map[int]bool{}
	supports := 0
	for _, c := range constraints {
		member := &m.Constraints[c]
		switch {
		case constraint.IsJoint(member):
			l.Joints = append(l.Joints, c)
			l.screws = append(l.screws, constraint.FreeScrews(member.Joint, m.Dim, placement(member.Operands[0]), placement(member.Operands[1])))
		case member.Fixes() && shape.Offers(&m.Geometries[member.Operands[0]], shape.AsBody):
			supports++
		default:
			return &Linkage{}
		}
		for _, body := range member.Operands {
			bodies[body] = true
		}
	}
	// There is a loop for each joint beyond those of a tree.
	l.Loops = max(0, len(l.Joints)+max(supports, 1)-len(bodies))
	return l
}

// AlwaysRepeats reports whether a linkage with so many stresses is proved to have as many at every
// position nearby. That is so where one cause accounts for them all and its screws generate a group,
// such as the motions of a plane: the bodies then stay within that group, and the cause holds on.
func (l *Linkage) AlwaysRepeats(stresses int) bool {
	reason := l.Explain()
	return reason.Cause != SharedAxis && reason.Cause != TooFewFreedoms && reason.Repeats*l.Loops == stresses
}
