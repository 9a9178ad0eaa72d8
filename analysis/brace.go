package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
)

const (
	// nudge is the step, over the shortest length, by which a rate is measured. Its
	// square is far below any rate that counts, and rounding further still.
	nudge = 1e-5
	// leastRate is the rate, against the fastest geometry, below which a brace would hold too softly to be worth adding.
	leastRate = 1e-3
	// leastLength is the share of the shortest length below which a new value would
	// make another kind of constraint, or a near-singular one.
	leastLength = 1e-3
	// braceNoiseMargin is how many times the noise in a motion a rate must be, to be sure that it is one.
	braceNoiseMargin = 10
	// clearlyBetter is the factor by which a later brace must beat an earlier one, so that rounding breaks no tie.
	clearlyBetter = 1.01
)

// mixture weighs a mechanism's first few motions into one that is unlikely to be special.
var mixture = []float64{1, 0.7, 0.4}

// Brace returns a constraint that a motion of the mechanism would break, so that adding
// it takes as many freedoms as it has equations and makes nothing redundant. Between bodies it
// is a travel, with the Span of its joint, which may still lack a label. In a sketch it is
// what a draughtsman would add, if there is such a thing. Otherwise it is a distance or an angle, or else in
// a supported model a fix in one axis. Value is the solved one, and Stated is true
// where the drawing would give another, or where the keyword states its own.
func (f *Facts) Brace(mechanism int) (Constraint, bool) {
	b := f.newBracer(mechanism)
	if b == nil {
		return Constraint{}, false
	}
	if brace, found := b.travel(); found {
		return brace, true
	}
	if brace, found := b.sketched(); found {
		return brace, true
	}
	if b.mechanism.Scope == WholeBody {
		return b.roller()
	}
	brace, found := b.firmest(b.diagonals(), leastRate)
	switch {
	case found:
		return b.closed(brace), true
	case f.system.Has((*Constraint).Fixes):
		return b.roller()
	}
	return Constraint{}, false
}

// A bracer tries constraints against one motion of a mechanism.
type bracer struct {
	*Facts
	mechanism *Mechanism
	part      *part
	motion    []float64
	// nudged is the part's position after its fastest freedom has moved by nudge times reach.
	nudged equations.Position
	reach  float64
}

// newBracer returns nil if no motion of the mechanism is at hand.
func (f *Facts) newBracer(mechanism int) *bracer {
	basis := f.basis(mechanism, len(mixture))
	if len(basis) == 0 {
		return nil
	}
	p := f.sources[mechanism].part
	b := &bracer{Facts: f, mechanism: &f.Mechanisms[mechanism], part: p, motion: sparse.Combine(basis, mixture), reach: p.system.Shortest()}
	b.nudged = p.system.Move(p.position, nudge*b.reach/sparse.MaxAbs(b.motion), b.motion)
	return b
}

// before and after give the pose of any geometry of the model, on either side of the nudge.
func (b *bracer) before(g int) Pose { return b.system.Pose(b.position, g) }
func (b *bracer) after(g int) Pose {
	if b.parts[b.partOf[g]] == b.part {
		return b.part.system.Pose(b.nudged, b.part.geometry(g))
	}
	return b.before(g)
}

// alone gives the equation of one constraint, drawn with its geometry in the given poses.
func (b *bracer) alone(c Constraint, pose func(g int) Pose) (*equations.System, equations.Position) {
	geometries := model.Needed(b.Model, c.Operands)
	single := model.Restrict(b.Model, geometries, []Constraint{c})
	single.Extent = b.system.Scale
	for i, g := range geometries {
		shape.Redraw(&single.Geometries[i], pose(g))
	}
	return equations.New(single)
}

// measure returns the value of a constraint between geometries in the given poses.
func (b *bracer) measure(c Constraint, pose func(g int) Pose) float64 {
	s, x := b.alone(c, pose)
	return s.Value(x, 0)[0]
}

// firmest picks the size that changes fastest for its length, of those that change
// at more than the given rate, and gives it its value.
func (b *bracer) firmest(sizes []Constraint, least float64) (best Constraint, found bool) {
	bestScore := 0.0
	for _, c := range sizes {
		kind, scale := constraint.Of(&c), b.system.Scale
		c.Value = b.measure(c, b.before)
		rate := math.Abs(b.measure(c, b.after)-c.Value) / (nudge * b.reach * scale)
		length := c.Value / scale
		if kind.Quantity == constraint.Angle {
			// An angle counts as the arc that it cuts at the shortest length.
			rate *= scale * b.reach * vector.Degree
			length = math.Min(c.Value, 1) * b.reach
		}
		// A point may come to touch a flat without the constraint changing its kind.
		usable := length > leastLength*b.reach || kind.Touches != nil
		score := rate / (length + b.reach)
		if usable && rate > max(least, braceNoiseMargin*b.part.Noise) && score > clearlyBetter*bestScore {
			best, bestScore = c, score
		}
	}
	for _, g := range best.Operands {
		best.Stated = best.Stated || b.parts[b.partOf[g]].needsValue()
	}
	return best, bestScore > 0
}

// needsValue reports whether a new length or angle in the part must state its value.
func (p *part) needsValue() bool {
	if !p.system.HasGeneral() {
		return p.moved
	}
	return p.system.Has(func(c *Constraint) bool {
		return c.Stated && c.IsWritten() && constraint.TakesSize(c)
	})
}

// roller picks the fastest coordinate of a point that stands where it is drawn, which is where a fix would hold it.
func (b *bracer) roller() (roller Constraint, found bool) {
	// A roller has a one-letter axis in up to three dimensions, and a point counts as unmoved well within the tolerance.
	const plainAxes, margin = 3, 10
	fastest := braceNoiseMargin * b.part.Noise * sparse.MaxAbs(b.motion)
	for _, g := range b.mechanism.Moving {
		if !b.Model.Geometries[g].IsPoint() {
			continue
		}
		rates := b.part.system.Rate(b.part.position, b.part.geometry(g), b.motion).At
		axis, rate := sparse.Largest(rates[:min(plainAxes, len(rates))])
		unmoved := floats.EqualApprox(b.system.At(b.position, g), b.system.At(b.drawn, g), b.system.Tolerance/margin)
		if rate > fastest && unmoved {
			roller, found = constraint.Roller(g, axis), true
			fastest = rate
		}
	}
	return roller, found
}

// diagonals pairs a sample of what moves with the geometry nearest to it, and with a sample of the rest.
func (b *bracer) diagonals() (candidates []Constraint) {
	// Any number would do. These keep a suggestion cheap in a large mechanism.
	const sampled, partners = 4, 10
	others := b.mechanism.Against
	if b.mechanism.Scope == Internal {
		others = pick(b.part.geometries, lists.UpTo[int32](len(b.part.geometries)))
	}
	for _, q := range b.parts {
		if len(b.mechanism.Against) == 0 && q != b.part && q.layout.Grounded {
			others = append(others, pick(q.geometries, q.layout.Reference)...)
		}
	}
	shifts := b.unitShifts()
	for _, g := range append([]int{b.mechanism.Lead}, evenSample(b.mechanism.Moving, sampled)...) {
		for _, other := range append(b.nearest(g, others, partners), evenSample(others, sampled)...) {
			candidates = append(candidates, constraint.Diagonals(min(g, other), max(g, other), b.Model.Geometries, shifts)...)
		}
	}
	return candidates
}

// evenSample takes up to most items at even steps.
func evenSample(items []int, most int) []int {
	sample := make([]int, min(most, len(items)))
	for k := range sample {
		sample[k] = items[k*len(items)/len(sample)]
	}
	return sample
}

// nearest gives up to count of some geometries, those nearest to g first.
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
