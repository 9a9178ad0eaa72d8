package shape

// A reorderer is a shape whose bases an isometry need not keep in their order.
type reorderer interface {
	// baseRole is BaseRole for this shape.
	baseRole(base int, reflects bool) int
}

// BaseRole is the part that the given one of a geometry's bases plays in that geometry's
// image under an isometry. Bases with the same role may be listed in either order.
func BaseRole(id ID, base int, reflects bool) int {
	if shape, ok := Of(id).(reorderer); ok {
		return shape.baseRole(base, reflects)
	}
	return base
}

// BuiltAlike reports whether image has the shape of geometry g, and is built on what
// an isometry makes of g's bases. Move says where that takes each of them.
func (s *Space) BuiltAlike(g, image int, reflects bool, move func(base int32) int32) bool {
	from, to := &s.Geometries[g], &s.Geometries[image]
	if from.Shape != to.Shape || from.Carried != to.Carried || len(from.BuiltOn) != len(to.BuiltOn) {
		return false
	}
	// A geometry's bases are distinct, so finding each of them finds them all.
	for i, base := range from.BuiltOn {
		found := false
		for k, other := range to.BuiltOn {
			found = found || other == move(base) && BaseRole(to.Shape, k, false) == BaseRole(from.Shape, i, reflects)
		}
		if !found {
			return false
		}
	}
	return true
}

// Dependants lists for each geometry, ascending, those that are built on it. It is nil if there are only points.
func (s *Space) Dependants() [][]int32 {
	if s.onlyPoints {
		return nil
	}
	dependants := make([][]int32, len(s.Geometries))
	for g := range s.Geometries {
		for _, base := range s.Geometries[g].BuiltOn {
			dependants[base] = append(dependants[base], int32(g))
		}
	}
	return dependants
}
