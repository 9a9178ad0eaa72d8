package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// Brace returns a constraint whose value changes under a motion of the mechanism,
// so that adding it removes one freedom and makes nothing redundant. It is a
// distance or an angle, or else in a supported model a fix in one axis. Value is
// the solved one, and Stated is true where the drawing would give another.
func (f *Facts) Brace(mechanism int) (Constraint, bool) {
	m, p := &f.Mechanisms[mechanism], f.sources[mechanism].part
	basis := f.basis(mechanism, 3)
	if len(basis) == 0 {
		return Constraint{}, false
	}
	v := sparse.Combine(basis, []float64{1, 0.7, 0.4})
	if m.Scope == WholeBody {
		return f.roller(p, m, v)
	}
	reach := p.system.Shortest()
	nudged := p.system.Move(p.position, nudge*reach/sparse.MaxAbs(v), v)
	before := func(g int) Pose { return f.system.Pose(f.position, g) }
	after := func(g int) Pose {
		if f.parts[f.partOf[g]] == p {
			return p.system.Pose(nudged, p.geometry(g))
		}
		return before(g)
	}
	var best Constraint
	bestScore := 0.0
	for _, c := range f.braceCandidates(m, p) {
		value := f.measure(c, before)
		rate, length := math.Abs(f.measure(c, after)-value)/(nudge*reach*f.system.Scale), value/f.system.Scale
		if constraint.Of(&c).Quantity == constraint.Angle {
			rate, length = rate*f.system.Scale*reach*math.Pi/180, math.Min(value, 1)*reach
		}
		// A value near zero would be another kind of constraint, or a near-singular one.
		usable := length > 1e-3*reach || constraint.Of(&c).Touches != nil
		if score := rate / (length + reach); usable && rate > max(1e-3, 10*p.Noise) && score > 1.01*bestScore {
			best, bestScore = c, score
			best.Value = value
		}
	}
	if bestScore == 0 && f.system.Has((*Constraint).Fixes) {
		return f.roller(p, m, v)
	}
	if bestScore == 0 {
		return best, false
	}
	for _, g := range best.Operands {
		best.Stated = best.Stated || f.parts[f.partOf[g]].needsValue()
	}
	return best, true
}

// nudge is the step, over the shortest length, by which a rate is measured.
const nudge = 1e-5

// needsValue reports whether a new length or angle in the part must state its value.
func (p *part) needsValue() bool {
	if !p.system.HasGeneral() {
		return p.moved
	}
	return p.system.Has(func(c *Constraint) bool {
		return c.Stated && c.IsWritten() && constraint.TakesSize(c)
	})
}

func (f *Facts) roller(p *part, m *Mechanism, v []float64) (roller Constraint, found bool) {
	fastest := 10 * p.Noise * sparse.MaxAbs(v)
	for _, g := range m.Moving {
		rates := p.system.Of(v, p.geometry(g))
		unmoved := floats.EqualApprox(f.system.At(f.position, g), f.system.At(f.drawn, g), f.system.Tolerance/10)
		if axis, rate := sparse.Largest(rates[:min(3, len(rates))]); rate > fastest && unmoved && f.Model.Geometries[g].IsPoint() {
			roller, found, fastest = constraint.Roller(g, axis), true, rate
		}
	}
	return roller, found
}

// braceCandidates pairs some of what moves with the geometry nearest to it.
func (f *Facts) braceCandidates(m *Mechanism, p *part) (candidates []Constraint) {
	const movers, partners = 4, 10
	others := m.Against
	if m.Scope == Internal {
		others = pick(p.geometries, rigidity.Indices(len(p.geometries)))
	}
	for _, q := range f.parts {
		if len(m.Against) == 0 && q != p && q.layout.Grounded {
			others = append(others, pick(q.geometries, q.layout.Reference)...)
		}
	}
	from := []int{m.Lead}
	for k := range min(movers, len(m.Moving)) {
		from = append(from, m.Moving[k*len(m.Moving)/min(movers, len(m.Moving))])
	}
	for _, g := range from {
		chosen := f.nearest(g, others, partners)
		for k := range min(movers, len(others)) {
			chosen = append(chosen, others[k*len(others)/min(movers, len(others))])
		}
		for _, other := range chosen {
			candidates = append(candidates, constraint.Diagonals(min(g, other), max(g, other), f.Model.Geometries, f.unitShifts())...)
		}
	}
	return candidates
}

func (f *Facts) nearest(g int, among []int, count int) (near []int) {
	away := func(other int) float64 {
		return floats.Distance(f.system.At(f.position, g), f.system.At(f.position, other), 2)
	}
	for _, other := range among {
		if d := away(other); len(near) < count || d < away(near[count-1]) {
			at, _ := slices.BinarySearchFunc(near, d, func(n int, d float64) int { return cmp.Compare(away(n), d) })
			near = slices.Insert(near, at, other)
			near = near[:min(len(near), count)]
		}
	}
	return near
}

// unitShifts lists the shifts to a neighbouring cell or sector, one for each way that the model repeats.
func (f *Facts) unitShifts() (shifts [][]int) {
	if f.Model.Cone > 0 {
		return [][]int{{1}}
	}
	for k := range f.Model.Lattice {
		shift := make([]int, f.Model.Dim)
		shift[k] = 1
		shifts = append(shifts, shift)
	}
	return shifts
}

// alone gives the equation of one constraint, drawn with its geometry in the given poses.
func (f *Facts) alone(c Constraint, pose func(g int) Pose) (*equations.System, equations.Position) {
	geometries := model.Needed(f.Model, c.Operands)
	single := model.Restrict(f.Model, geometries, []Constraint{c})
	single.Extent = f.system.Scale
	for i, g := range geometries {
		shape.Redraw(&single.Geometries[i], pose(g))
	}
	return equations.New(single)
}

// measure returns the value of a constraint between geometries in the given poses.
func (f *Facts) measure(c Constraint, pose func(g int) Pose) float64 {
	s, x := f.alone(c, pose)
	return s.Value(x, 0)[0]
}
