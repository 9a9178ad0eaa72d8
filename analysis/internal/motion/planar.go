package motion

import (
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/internal/model"
	"riglint/internal/shape"
)

// planarPositions tests for a regular point among the positions in which the bodies have only
// shifted across one axis and turned about it. A plane linkage that is built in space has
// three stresses in each loop, but none of them acts in its plane.
//
// Such steps add up to others like them, so those positions are a manifold, and the
// same projection gives its tangents everywhere.
func (j *judge) planarPositions() error {
	s := j.part.System
	if s.Dim != 3 || !s.HasBodies() || !j.mayBeSymmetric() {
		return nil
	}
	axis, turns := j.fastestTurn()
	if !turns {
		return nil
	}
	project := projection(func(v []float64) []float64 {
		for g := range s.Geometries {
			if s.Offers(g, shape.AsBody) {
				shift, turn := s.MotionOf(g, v)
				s.SetMotion(v, g, r3.Sub(shift, r3.Scale(r3.Dot(shift, axis), axis)), r3.Scale(r3.Dot(turn, axis), axis))
			}
		}
		return v
	})
	return j.regularWithin(j.within(j.part.KernelBasis(), project.outside), project, model.RegularPlanar)
}

// fastestTurn gives the unit axis of the body that turns fastest in a flex of the first open group.
func (j *judge) fastestTurn() (axis r3.Vec, turns bool) {
	s := j.part.System
	flex := j.part.GroupMotions(j.layout, j.openGroups()[0], 1, seedSymmetric)[0]
	for g := range s.Geometries {
		if !s.Offers(g, shape.AsBody) {
			continue
		}
		if _, turn := s.MotionOf(g, flex); r3.Norm2(turn) > r3.Norm2(axis) {
			axis = turn
		}
	}
	return r3.Unit(axis), axis != r3.Vec{}
}
