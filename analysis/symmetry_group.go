package analysis

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/pointgroup"
	"riglint/analysis/internal/symmetry/schoenflies"
)

// PointGroup is the turns and mirrors that take a solved model, with its
// constraints, to itself. It is read-only, and safe for concurrent use.
type PointGroup struct {
	// Name is the Schoenflies symbol in ASCII.
	Name  string
	Order int
	// Infinite is true where every turn about some axis is a symmetry. The group
	// is then the subgroup C4v, D4h or Oh, or with a screw D4, C4h or C4.
	Infinite bool
	// Partial is true where the search spent its budget, so that the model may have a larger group.
	Partial bool
	// Centre is in the file's units. Frame holds the unit vectors that the names of
	// classes and irreps call x, y and, in space, z.
	Centre []float64
	Frame  [][]float64
	// A character has one value for each of Classes, and a list of multiplicities one for each of Irreps.
	Classes []schoenflies.Class
	Irreps  []schoenflies.Irrep

	facts    *Facts
	symmetry *pointgroup.Symmetry
	jacobian func() *sparse.Matrix
	count    func() *pointgroup.Count
}

// PointGroup finds the point group within the tolerance. It is nil for a model that
// is empty, in conflict, periodic, or neither in the plane nor in space.
func (f *Facts) PointGroup(ctx context.Context) (*PointGroup, error) {
	if !f.Solved || !pointgroup.Applies(f.system) {
		return nil, nil
	}
	return f.symmetry.pointGroup.get(func() (*PointGroup, error) {
		s, x, err := f.detectPointGroup(ctx)
		if err != nil {
			return nil, err
		}
		g := &PointGroup{
			Name: s.Group.Name.String(), Order: s.Group.Order, Infinite: s.Infinite, Partial: s.Partial,
			Centre: s.Centre(), Frame: s.Frame(), Classes: s.Group.Classes, Irreps: s.Group.Irreps,
			facts: f, symmetry: s, jacobian: sync.OnceValue(func() *sparse.Matrix { return f.system.Jacobian(x) }),
		}
		g.count = sync.OnceValue(func() *pointgroup.Count { return s.Count(g.jacobian(), f.RigidMotions) })
		return g, nil
	})
}

// detectPointGroup returns the group, and the position that has it. Polishing a
// rounded drawing can magnify its errors past the tolerance, so it is asked too.
func (f *Facts) detectPointGroup(ctx context.Context) (*pointgroup.Symmetry, equations.Position, error) {
	solved, err := pointgroup.Detect(ctx, f.system, f.position)
	if err != nil {
		return nil, nil, err
	}
	x, err := f.drawnWithinTolerance(ctx)
	if err != nil || x == nil {
		return solved, f.position, err
	}
	drawn, err := pointgroup.Detect(ctx, f.system, x)
	if err != nil || drawn.Group.Order > solved.Group.Order {
		return drawn, x, err
	}
	return solved, f.position, nil
}

// Mirrors lists the mirrors. All pass through the centre.
func (g *PointGroup) Mirrors() []pointgroup.Mirror { return g.symmetry.Mirrors() }

// Axes lists the axes of rotation, those of higher order first. All pass through the centre.
func (g *PointGroup) Axes() []pointgroup.Axis { return g.symmetry.Axes() }

// Character is one entry of the group's character table.
func (g *PointGroup) Character(irrep, class int) float64 {
	return g.symmetry.Group.Character(irrep, class)
}

// Count is the symmetry-extended count, Γ(m) − Γ(s). The example of a row is a
// geometry or a constraint.
func (g *PointGroup) Count() *pointgroup.Count { return g.count() }

// ProvenFlexes is the number of flexes that the count shows.
func (g *PointGroup) ProvenFlexes() int {
	if g.Order == 1 {
		return max(0, g.facts.ScalarCount())
	}
	// At the very edge of the tolerance, a position may pass for symmetric and not for singular.
	return min(g.dimension(positive(g.Count().Net)), g.facts.Flexes)
}

func positive(counts []int) []int {
	kept := make([]int, len(counts))
	for i, count := range counts {
		kept[i] = max(count, 0)
	}
	return kept
}

func (g *PointGroup) dimension(counts []int) (sum int) {
	for i, count := range counts {
		sum += count * g.Irreps[i].Degree
	}
	return sum
}

// Orbit gives the constraints that the group takes constraint c to, the subgroup
// that keeps c, and the irreps that their equations span.
func (g *PointGroup) Orbit(c int) pointgroup.Orbit { return g.symmetry.Orbit(g.jacobian(), c) }

// Rough costs, in the steps of the budgets that they are spent from.
const (
	// orbitCost is that of an orbit, besides one step for each operation.
	orbitCost = 100
	// imageCost is that of carrying one entry or one part through an operation.
	imageCost = 20
	// basisCost is that of one entry of a kernel's basis, besides its orthogonalisation.
	basisCost = 100
)

// Involved lists the constraints that carry a self-stress, ascending. Lead is the first
// of them that takes part in an irrep with a negative count, or -1 if the list is empty.
func (g *PointGroup) Involved(ctx context.Context) (constraints []int, lead int) {
	constraints = g.facts.stressed(ctx)
	if constraints == nil {
		return nil, -1
	}
	seen := map[int]bool{}
	for i, work := 0, 0; i < len(constraints) && work < budget.OrbitSteps; i++ {
		if seen[constraints[i]] {
			continue
		}
		orbit := g.Orbit(constraints[i])
		for irrep, net := range g.Count().Net {
			if net < 0 && orbit.Spans[irrep] > 0 {
				return constraints, constraints[i]
			}
		}
		for _, c := range orbit.Equations {
			seen[c] = true
		}
		work += orbitCost + g.Order
	}
	return constraints, constraints[0]
}

// Kernels gives the multiplicities of Γ(m) and of Γ(s), which show what cancels in
// the count. They are nil where the kernel is too large to sort, or too blurred
// by the tolerance.
func (g *PointGroup) Kernels(ctx context.Context) (flexes, stresses []int, err error) {
	net := g.Count().Net
	flexes = positive(net)
	if g.Order == 1 {
		flexes[0] = g.facts.Flexes
	}
	if g.dimension(flexes) < g.facts.Flexes {
		// Some flex cancels a stress in the count, so the kernel itself must be sorted.
		character := g.motionCharacter(ctx)
		if character == nil {
			return nil, nil, ctx.Err()
		}
		floats.Sub(character, g.Count().Rigid)
		flexes = g.symmetry.Reduce(character)
	}
	stresses = make([]int, len(net))
	for i := range stresses {
		stresses[i] = flexes[i] - net[i]
	}
	if min(slices.Min(flexes), slices.Min(stresses)) < 0 || g.dimension(flexes) != g.facts.Flexes {
		return nil, nil, nil
	}
	return flexes, stresses, nil
}

// motionCharacter is the character of the whole kernel, or nil past the budget.
// Only the connected parts that an operation keeps add to its trace.
func (g *PointGroup) motionCharacter(ctx context.Context) []float64 {
	f := g.facts
	character := make([]float64, len(g.Classes))
	character[0] = float64(f.Flexes + f.RigidMotions)
	work := imageCost * float64(len(f.parts)) * float64(len(g.Classes))
	for k, p := range f.parts {
		var basis [][]float64
		for class := 1; class < len(g.Classes) && p.Nullity > 0; class++ {
			e := g.Classes[class].Element
			if int(f.partOf[g.symmetry.Image(e, int(p.geometries[0]))]) != k {
				continue
			}
			entries := float64(p.Nullity) * float64(p.system.Columns)
			work += imageCost * entries
			if basis == nil {
				work += entries * float64(basisCost+p.Nullity)
			}
			if work > budget.KernelFlops || ctx.Err() != nil {
				return nil
			}
			if basis == nil {
				basis = p.KernelBasis()
			}
			character[class] += g.symmetry.Trace(e, p.system, p.Position, p.geometries, basis)
		}
		if work > budget.KernelFlops {
			return nil
		}
	}
	return character
}

// Has reports whether the group of this Schoenflies symbol is a subgroup of the model's.
func (g *PointGroup) Has(symbol string) bool {
	name, ok := schoenflies.Parse(symbol)
	return ok && g.symmetry.Has(name)
}

// Flaws names the geometries, or else the constraints, that keep the model from
// having a group, the worst first. Possible is false for a group that nothing in
// the model's dimension has.
func (g *PointGroup) Flaws(ctx context.Context, symbol string) (flaws []pointgroup.Flaw, possible bool, err error) {
	name, ok := schoenflies.Parse(symbol)
	if !ok || g.facts.Model.Dim == 2 && !name.InPlane() {
		return nil, false, nil
	}
	flaws, err = g.symmetry.Flaws(ctx, name)
	return flaws, true, err
}
