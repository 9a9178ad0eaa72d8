package pointgroup

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/symmetry/action"
)

func (s *Symmetry) operation(e int) *action.Operation {
	return s.scene.operation(s.matrix(e), func(b int) int { return s.geometries.image(e, b) })
}

// operation is a matrix about the centre, which takes each geometry to its image.
func (s *scene) operation(op matrix, image func(g int) int) *action.Operation {
	dim := s.system.Dim
	shift := coordinates(r3.Sub(s.centre, op.Apply(s.centre)), dim)
	return &action.Operation{
		Linear: flatten(op, dim),
		Image:  image,
		Shift:  func(int) []float64 { return shift },
	}
}

// Apply is what element e of the group makes of a vector of freedoms.
func (s *Symmetry) Apply(e int, v []float64) []float64 {
	return s.operation(e).Apply(s.scene.system, s.scene.x, v)
}

// Project is the part of a vector of freedoms that a subgroup, given by its
// elements, keeps. It costs a pass over the system for each of them.
func (s *Symmetry) Project(subgroup []int, v []float64) []float64 {
	kept := make([]float64, len(v))
	for _, e := range subgroup {
		floats.AddScaled(kept, 1/float64(len(subgroup)), s.Apply(e, v))
	}
	return kept
}

// Image is the geometry that element e takes geometry b to.
func (s *Symmetry) Image(e, b int) int { return s.geometries.image(e, b) }

// Trace is the character of element e on a space of motions of a part that it keeps.
// The part is a restriction of the system to the given geometries, and the basis is orthonormal.
func (s *Symmetry) Trace(e int, part *equations.System, x equations.Position, geometries []int32, basis [][]float64) float64 {
	images := make([]int, len(geometries))
	for k, b := range geometries {
		images[k], _ = slices.BinarySearch(geometries, int32(s.Image(e, int(b))))
	}
	op := s.operation(e)
	trace := 0.0
	op.Image = func(b int) int { return images[b] }
	for _, v := range basis {
		trace += floats.Dot(v, op.Apply(part, x, v))
	}
	return trace
}

// Centre is the point that every operation keeps, in the file's units.
func (s *Symmetry) Centre() []float64 {
	system := s.scene.system
	return floats.AddScaledTo(make([]float64, system.Dim), system.Centre, system.Scale, coordinates(s.scene.centre, system.Dim))
}

// Frame gives the axes x, y and, in space, z of the group's standard setting.
func (s *Symmetry) Frame() [][]float64 {
	dim := s.scene.system.Dim
	return slices.Collect(slices.Chunk(flatten(s.frame, dim), dim))
}

// Mirror is a plane of reflection, or in the plane a line.
type Mirror struct {
	// Normal is a unit vector.
	Normal []float64
	// Class is the same for mirrors that the group takes to one another.
	Class int
}

// Mirrors lists the mirrors.
func (s *Symmetry) Mirrors() []Mirror {
	var mirrors []Mirror
	for e := range s.Group.Order {
		// The other improper operation that is its own inverse is the inversion, of trace -3.
		if op := s.matrix(e); !op.Proper() && op.Trace() > 0 && s.Group.Mul(e, e) == 0 {
			mirrors = append(mirrors, Mirror{coordinates(op.Axis(), s.scene.system.Dim), s.Group.ClassOf(e)})
		}
	}
	return mirrors
}

// Axis is an axis of rotation.
type Axis struct {
	// Direction is a unit vector, or nil in the plane.
	Direction []float64
	// Order is the number of equal steps in a whole turn.
	Order int
	// Class is the same for axes that the group takes to one another.
	Class int
}

// sameAxis is a sine well below that between any two axes of a regular solid, which is over 0.35.
const sameAxis = 0.1

// Axes lists the axes of rotation, those of higher order first.
func (s *Symmetry) Axes() []Axis {
	var axes []Axis
	first := 1
	if n := s.Group.Name.N; n > 0 {
		first = s.Group.Periods[0] // past the turns about the main axis
		if n > 1 {
			axes = append(axes, Axis{coordinates(s.frame[2], 3), n, 0})
		}
	}
	for e := first; e < s.Group.Order; e++ {
		op := s.matrix(e)
		if !op.Proper() {
			continue
		}
		direction := op.Axis()
		known := -1
		if s.Group.Name.N == 0 { // the side axes of other groups have one turn each
			known = slices.IndexFunc(axes, func(a Axis) bool { return r3.Norm(r3.Cross(vec(a.Direction), direction)) < sameAxis })
		}
		if known >= 0 {
			axes[known].Order++
			axes[known].Class = min(axes[known].Class, s.Group.ClassOf(e))
		} else {
			axes = append(axes, Axis{coordinates(direction, 3), 2, s.Group.ClassOf(e)})
		}
	}
	if s.scene.plane() && len(axes) > 0 {
		axes[0].Direction = nil
	}
	slices.SortStableFunc(axes, func(a, b Axis) int { return b.Order - a.Order })
	return axes
}
