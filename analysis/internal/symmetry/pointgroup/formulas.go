package pointgroup

import (
	"math"

	"riglint/analysis/internal/symmetry/action"
	"riglint/internal/constraint"
)

// imageOf is the bundle that an operation takes one to, or -1.
// Land says where it takes a site, and move where it takes a geometry. Either may give -1.
func (s *scene) imageOf(bundle int, op matrix, land, move func(int32) int32) int {
	key := &s.bundles.Keys[bundle]
	if !key.Seat.IsEmpty() {
		return s.bundles.SeatedImage(bundle, land, move)
	}
	var read constraint.Substitution
	if key.Signature != "" {
		travels, found := s.travelsUnder(bundle, op, land, move)
		if !found {
			return -1
		}
		read = constraint.Substitution{Coordinates: s.coordinatesUnder(op), Travels: travels}
	}
	return s.bundles.ImageUnder(bundle, axesUnder(op, key.Axes), read, move)
}

// coordinatesUnder gives each coordinate of a point in terms of those of its image.
// It takes op for the nearest exchange of axes, which the marks of heldAxes make it on the axes that are read.
func (s *scene) coordinatesUnder(op matrix) []constraint.Coordinate {
	system := s.system
	centre := coordinates(s.centre, system.Dim)
	inFile := func(k int) float64 { return system.Centre[k] + system.Scale*centre[k] }
	read := make([]constraint.Coordinate, system.Dim)
	for k := range read {
		image := coordinates(op.T()[k], system.Dim)
		nearest := 0
		for j := range image {
			if math.Abs(image[j]) > math.Abs(image[nearest]) {
				nearest = j
			}
		}
		// The operation keeps the centre, so offsets from that agree but for their sign.
		sign := math.Copysign(1, image[nearest])
		shift := inFile(k) - sign*inFile(nearest)
		if math.Abs(shift) <= 2*s.tol*system.Scale {
			shift = 0
		}
		read[k] = constraint.Coordinate{Axis: nearest, Sign: sign, Shift: shift}
	}
	return read
}

// A row and its image's may differ by rowTolerances tolerances, as an angle, or at least by
// leastRowMisfit. Both are empirical: a reversed term turns a row by about that term's share of it.
const (
	rowTolerances  = 100
	leastRowMisfit = 1e-6
)

// keepsRow reports whether an operation takes the row of a formula to that of its image.
// Their signatures do not show a term that is counted the other way: an angle between
// lines of which the operation reverses one, or a length of zero whose side it changes.
func (s *scene) keepsRow(op matrix, geometries []int32, bundle, image int) bool {
	if s.rows == nil {
		s.rows = &action.Rows{System: s.system, X: s.x, Jacobian: s.system.Jacobian(s.x)}
	}
	e := s.bundles.First(bundle)
	shortest := 1.0
	for _, g := range s.system.Equations[e].Operands() {
		shortest = min(shortest, s.system.Geometries[g].Reach)
	}
	operation := s.operation(op, func(g int) int { return int(geometries[g]) })
	return s.rows.Compare(operation, e, s.bundles.First(image)).Misfit <= max(leastRowMisfit, rowTolerances*s.tol/shortest)
}
