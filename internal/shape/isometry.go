package shape

import "gonum.org/v1/gonum/floats"

// Isometry is an orthogonal map followed by a translation.
type Isometry struct {
	// Linear is the orthogonal matrix by rows, or nil for the identity.
	Linear []float64
	// Shift gives the translation for geometry g. It is the same for all under a
	// point group, but not under an extrusion. Only flats and bodies ask for it.
	Shift func(g int) []float64
}

// turn writes the image of the vector v in dst, and returns dst.
func (by Isometry) turn(dst, v []float64) []float64 {
	if by.Linear == nil {
		copy(dst, v)
		return dst
	}
	for i := range dst {
		dst[i] = floats.Dot(by.Linear[i*len(v):][:len(v)], v)
	}
	return dst
}

// turned returns the image of the vector v.
func (by Isometry) turned(v []float64) []float64 { return by.turn(make([]float64, len(v)), v) }

// Carry writes the freedoms of the geometry image that result when an isometry
// takes geometry g there together with its motion, which freedoms gives.
func (s *Space) Carry(carried, freedoms []float64, x Position, g, image int, by Isometry) {
	s.chart(g).carry(carried, freedoms, s, x, g, image, by)
}

// Twists is the dimension of the rigid motions of space. A twist lists the
// translations along each axis, then the rotations in each plane (i, j) with
// i < j, which take axis i towards axis j.
func (s *Space) Twists() int { return s.Dim * (s.Dim + 1) / 2 }

// Pivot says how the unit twists rotate: about Centre, at a rate of one over Radius.
type Pivot struct {
	Centre []float64
	Radius float64
}

// RigidRows writes how geometry g moves under each unit twist: one row of Twists
// entries for each of its freedoms. Rotations are about centre, at a rate of one over radius.
func (s *Space) RigidRows(rows []float64, x Position, g int, centre []float64, radius float64) {
	s.chart(g).rigidRows(rows, s, x, g, Pivot{centre, radius})
}

// placeRow writes how fast each unit twist moves a place along a unit direction.
func placeRow(row, place, direction []float64, about Pivot) {
	var arm [MaxDim]float64
	for k, coordinate := range place {
		arm[k] = coordinate - about.Centre[k]
	}
	copy(row, direction)
	rotationRow(row[len(place):], arm[:len(place)], direction, 1/about.Radius)
}

// rotationRow writes how fast the rotation in each plane, at the given rate, moves
// the tip of arm along a unit direction. That is their exterior product.
func rotationRow(row, arm, direction []float64, rate float64) {
	plane := 0
	for i := range arm {
		for j := i + 1; j < len(arm); j++ {
			row[plane] = rate * (arm[i]*direction[j] - arm[j]*direction[i])
			plane++
		}
	}
}
