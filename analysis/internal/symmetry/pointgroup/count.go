package pointgroup

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/action"
	"riglint/analysis/internal/symmetry/schoenflies"
)

// Count is the symmetry-extended count. A character has one value a class.
type Count struct {
	// Freedoms has a row for each shape, and Constraints for each kind and shapes of operand.
	Freedoms, Constraints []Row
	Rigid                 []float64
	// Balance is the freedoms less the constraints and the rigid motions: the
	// character of the flexes less that of the stresses.
	Balance []float64
	// Net is the multiplicity of each irrep in Balance.
	Net []int
}

// Row is the character of all the geometries, or all the equations, of one sort.
type Row struct {
	// Example is one of them.
	Example   int
	Character []float64
}

// Count makes the count for a system that can move as a whole in rigidMotions ways.
func (s *Symmetry) Count(jacobian *sparse.Matrix, rigidMotions int) *Count {
	c := &Count{
		Freedoms:    s.geometryInducer().rows(&s.geometries, s.sortOfGeometry),
		Constraints: s.bundleInducer(jacobian).rows(&s.bundles, s.sortOfBundle),
		Rigid:       s.rigidCharacter(jacobian, rigidMotions),
		Balance:     make([]float64, len(s.Group.Classes)),
	}
	for _, row := range c.Freedoms {
		floats.Add(c.Balance, row.Character)
	}
	for i, row := range c.Constraints {
		c.Constraints[i].Example = s.scene.bundles.First(row.Example)
		floats.Sub(c.Balance, row.Character)
	}
	floats.Sub(c.Balance, c.Rigid)
	c.Net = s.Reduce(c.Balance)
	return c
}

// Reduce gives the multiplicity of each irrep in a character.
func (s *Symmetry) Reduce(character []float64) []int {
	counts := make([]int, len(s.Group.Irreps))
	for i, count := range s.Group.Reduce(character) {
		counts[i] = int(math.Round(count))
	}
	return counts
}

// Kept is the dimension of what a subgroup, given by its elements, keeps of a character. That is its mean there.
func (s *Symmetry) Kept(subgroup []int, character []float64) int {
	sum := 0.0
	for _, e := range subgroup {
		sum += character[s.Group.ClassOf(e)]
	}
	return int(math.Round(sum / float64(len(subgroup))))
}

// sortOfGeometry is a geometry's shape. What a body carries has no freedoms, and is counted with it.
func (s *Symmetry) sortOfGeometry(g int) int {
	return int(s.scene.system.Geometries[s.scene.system.BodyOf(g)].Shape)
}

// sortOfBundle is a number that bundles share if they have the same kind, and as
// many operands of each shape. It orders them by kind first.
func (s *Symmetry) sortOfBundle(bundle int) int {
	// Three bits count the operands of each of up to eight shapes.
	const bitsAShape, shapeBits = 3, 24
	key := &s.scene.bundles.Keys[bundle]
	sort := int(key.Kind) << shapeBits
	for _, g := range key.Operands {
		sort += 1 << (bitsAShape * s.scene.system.Geometries[g].Shape)
	}
	return sort
}

// rigidCharacter is the character of the rigid motions that the supports allow.
// It is a trace in an orthonormal basis of twists, whose slide is a vector and
// whose spin is an axial vector, which an improper operation reverses.
func (s *Symmetry) rigidCharacter(jacobian *sparse.Matrix, count int) []float64 {
	system := s.scene.system
	character := make([]float64, len(s.Group.Classes))
	if s.Group.Order == 1 {
		return []float64{float64(count)}
	}
	for _, twist := range action.AllowedTwists(system, s.scene.x, jacobian, coordinates(s.scene.centre, system.Dim), count) {
		slide := vec(twist[:system.Dim])
		planes := vec(twist[system.Dim:])
		spin := r3.Vec{X: planes.Z, Y: -planes.Y, Z: planes.X} // from the planes xy, xz and yz
		for c, class := range s.Group.Classes {
			op := s.matrix(class.Element)
			character[c] += r3.Dot(slide, op.Apply(slide)) + (2*oneIf(op.Proper())-1)*r3.Dot(spin, op.Apply(spin))
		}
	}
	return character
}

// Orbit is a constraint and those that the group takes it to.
type Orbit struct {
	// Equations are ascending, and include duplicates.
	Equations []int
	// Site is the subgroup that keeps the constraint.
	Site schoenflies.Name
	// Spans is the multiplicity of each irrep in the orbit's rows.
	Spans []int
}

// Orbit describes the orbit of equation e.
func (s *Symmetry) Orbit(jacobian *sparse.Matrix, e int) Orbit {
	bundle := s.scene.bundles.Of(s.scene.system, s.scene.x, e)
	bundles, keeping := s.bundles.orbitOf(bundle)
	character := make([]float64, len(s.Group.Classes))
	s.bundleInducer(jacobian).add(character, bundle, keeping, len(bundles))
	return Orbit{s.scene.bundles.Equations(bundles), s.Group.NameOf(keeping), s.Reduce(character)}
}
