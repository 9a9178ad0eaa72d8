package pointgroup

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/action"
	"riglint/analysis/internal/model"
	"riglint/analysis/internal/schoenflies"
	"riglint/analysis/internal/sparse"
)

// Count is the symmetry-extended count. A character has one value a class.
type Count struct {
	Freedoms    map[model.Shape][]float64
	Constraints map[model.Kind][]float64
	Rigid       []float64
	// Balance is the freedoms less the constraints and the rigid motions: the
	// character of the flexes less that of the stresses.
	Balance []float64
	// Net is the multiplicity of each irrep in Balance.
	Net []int
}

// Count makes the count for a system that can move as a whole in rigidMotions ways.
func (s *Symmetry) Count(jacobian *sparse.Matrix, rigidMotions int) *Count {
	c := &Count{
		Freedoms: characters(s, &s.geometries, s.scene.shape, func(e, b int) float64 {
			return s.operation(e).Trace(s.scene.system, s.scene.x, b)
		}, func(b int) int { return s.scene.system.Bodies[b].Freedoms }),
		Constraints: characters(s, &s.bundles, s.kindOf, s.bundleTrace(jacobian), s.bundleRows),
		Rigid:       s.rigidCharacter(jacobian, rigidMotions),
		Balance:     make([]float64, len(s.Group.Classes)),
	}
	for _, shape := range slices.Sorted(maps.Keys(c.Freedoms)) {
		floats.Add(c.Balance, c.Freedoms[shape])
	}
	for _, kind := range slices.Sorted(maps.Keys(c.Constraints)) {
		floats.Sub(c.Balance, c.Constraints[kind])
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

func (s *Symmetry) kindOf(bundle int) model.Kind { return s.scene.bundles.Keys[bundle].Kind }

func (s *Symmetry) bundleRows(bundle int) int {
	members := s.scene.bundles.Members(bundle)
	return len(members) * s.scene.system.Equations[members[0]].Rows
}

// bundleTrace gives the character of an element on the rows of a bundle that it keeps.
func (s *Symmetry) bundleTrace(jacobian *sparse.Matrix) func(e, bundle int) float64 {
	rows := action.Rows{System: s.scene.system, X: s.scene.x, Jacobian: jacobian}
	return func(e, bundle int) float64 {
		members := s.scene.bundles.Members(bundle)
		return float64(len(members)) * rows.Compare(s.operation(e), int(members[0]), int(members[0])).Trace
	}
}

// An inducer sums the characters of orbits from those of their first items.
type inducer struct {
	*Symmetry
	trace func(e, item int) float64
	size  func(item int) int
}

// local is the character of an element on an item that it keeps. Where that must be a
// whole number it is rounded, so that the errors of many items do not add up.
func (in inducer) local(e, item int) float64 {
	if e == 0 {
		return float64(in.size(item))
	}
	trace := in.trace(e, item)
	if whole := in.Group.Matrix(e).Trace(); math.Abs(whole-math.Round(whole)) < 1e-13 {
		return math.Round(trace)
	}
	return trace
}

// add adds the character of an item's orbit, times weight over the size of the orbit.
func (in inducer) add(character []float64, item int, keeping []int, weight int) {
	for _, e := range keeping {
		class := in.Group.ClassOf(e)
		character[class] += in.local(e, item) * float64(weight) / float64(in.Group.Classes[class].Size)
	}
}

// characters sums the characters of all the items, sort by sort.
func characters[Sort comparable](
	s *Symmetry, items *permutations, sortOf func(item int) Sort, trace func(e, item int) float64, size func(item int) int,
) map[Sort][]float64 {
	in, sums := inducer{s, trace, size}, map[Sort][]float64{}
	// Items on the axis of a large group cost a pass over the group each, so
	// those that agree on the sample share one.
	type likeness struct {
		sort Sort
		hash uint64
	}
	var firsts, keeping []int
	weights, models := map[int]int{}, map[likeness]int{}
	for o := range items.orbits() {
		sort := sortOf(o.first)
		if sums[sort] == nil {
			sums[sort] = make([]float64, len(s.Group.Classes))
		}
		if keeping = o.keeping(keeping[:0]); !items.onAxis(o.first) {
			in.add(sums[sort], o.first, keeping, o.size)
			continue
		}
		like := likeness{sort: sort}
		for _, e := range keeping {
			like.hash = mix(mix(like.hash, uint64(e)), uint64(int64(math.Round(16*in.local(e, o.first)))))
		}
		if _, known := models[like]; !known {
			models[like], firsts = o.first, append(firsts, o.first)
		}
		weights[models[like]] += o.size
	}
	for _, item := range firsts {
		_, all := items.orbitOf(item)
		in.add(sums[sortOf(item)], item, all, weights[item])
	}
	return sums
}

// keeping appends the elements that keep the orbit's first item.
func (o orbit) keeping(elements []int) []int {
	for i, e := range o.elements {
		if o.images[i] == o.first {
			elements = append(elements, e)
		}
	}
	return elements
}

// rigidCharacter is the character of the rigid motions that the supports allow.
func (s *Symmetry) rigidCharacter(jacobian *sparse.Matrix, count int) []float64 {
	system := s.scene.system
	character := make([]float64, len(s.Group.Classes))
	if s.Group.Order == 1 {
		return []float64{float64(count)}
	}
	for _, twist := range action.AllowedTwists(system, s.scene.x, jacobian, coordinates(s.scene.centre, system.Dim), count) {
		slide, planes := vec(twist[:system.Dim]), vec(twist[system.Dim:])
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
	inducer{s, s.bundleTrace(jacobian), s.bundleRows}.add(character, bundle, keeping, len(bundles))
	return Orbit{s.scene.bundles.Equations(bundles), s.Group.NameOf(keeping), s.Reduce(character)}
}
