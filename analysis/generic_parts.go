package analysis

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/generic/rigidparts"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
	"riglint/internal/model"
)

// The noise in a sample of motions. The values are empirical: more of it joins
// points that keep their distance by chance, and less parts a true rigid set.
const (
	// chanceNoise over the cube of the number of points bounds what is allowed for
	// rounded positions. Even summed over all pairs, it falls as the points grow.
	chanceNoise = 0.1
	// A motion is off by at most its strain over the least singular value kept.
	// strainMargin allows for measuring that strain by its largest entry, and
	// leastNoise for a strain that happens to round to nothing.
	strainMargin = 100
	leastNoise   = 1e-11
)

// RigidParts lists the maximal sets of two or more points that every first-order
// motion moves as one, at the solved position. They may overlap. Each is
// ascending, and so is the list. The caller must not change them.
func (f *Facts) RigidParts(ctx context.Context) ([][]int, error) {
	if !f.Solved {
		return nil, ErrNotApplicable
	}
	return f.generic.rigidParts.get(ctx, func(*budget.Budget) ([][]int, error) {
		work := budget.New(ctx, budget.SearchSteps+budget.SearchStepsPerPoint*int64(len(f.Model.Geometries)))
		// A part without supports can leave, so it shares no rigid set with another.
		var supported []*part
		var groups [][]*part
		for k, p := range f.parts {
			if p.Supported() {
				supported = append(supported, p)
			} else {
				groups = append(groups, f.parts[k:k+1])
			}
		}
		var all [][]int
		for _, group := range append(groups, supported) {
			found, err := f.rigidSetsOf(group, work)
			if err != nil {
				return nil, err
			}
			all = append(all, found...)
		}
		slices.SortFunc(all, slices.Compare)
		return all, nil
	})
}

// rigidSetsOf searches some parts together. A cone allows only turns about its
// apex and a lattice only translations, so there it is enough to compare rates.
func (f *Facts) rigidSetsOf(group []*part, work *budget.Budget) (found [][]int, err error) {
	var points []int
	for _, p := range group {
		for _, g := range p.geometries {
			if f.Model.Geometries[g].IsPoint() {
				points = append(points, int(g))
			}
		}
	}
	if len(points) < 2 {
		return nil, nil
	}
	if len(group) == 1 && group[0].Flexes() == 0 {
		return [][]int{points}, nil
	}
	switch s := f.sampleOf(group); {
	case f.Model.Cone > 0:
		found = s.Turning()
	case f.Model.Periodic():
		found = s.Translating()
	default:
		found, err = s.Find(f.tiesOf(group, points), work)
	}
	for _, set := range found {
		for k := range set {
			set[k] = points[set[k]]
		}
		slices.Sort(set)
	}
	return slices.DeleteFunc(found, func(set []int) bool { return len(set) < 2 }), err
}

func (f *Facts) sampleOf(group []*part) *rigidparts.Sample {
	s := &rigidparts.Sample{Dim: f.Model.Dim, Motions: rigidity.MotionSamples, Tolerance: f.system.Rounding}
	for k, p := range group {
		// Parts that are alike must not be given the same motions.
		motions := p.SeededSamples(s.Motions, uint64(k))
		for _, v := range motions {
			if sparse.MaxAbs(v) > 0 {
				// A relative velocity has the errors of two points.
				s.Noise = max(s.Noise, 2*p.noiseIn(v))
			}
		}
		// How near chance has put points without coordinates to a special position says nothing.
		if p.moved || !p.system.HasGeneral() {
			s.Tolerance = max(s.Tolerance, f.system.Tolerance)
		}
		for b, g := range p.geometries {
			if !f.Model.Geometries[g].IsPoint() {
				continue
			}
			s.At = append(s.At, p.system.At(p.position, b)...)
			for _, v := range motions {
				s.Velocities = append(s.Velocities, p.system.Rate(p.position, b, v).At...)
			}
		}
	}
	s.Noise = max(s.Noise, noiseFromPositions(s.Tolerance, len(s.At)/s.Dim))
	return s
}

// noiseFromPositions is how far a motion may be off because the positions are.
// Without it, two points that move alike part ways once their coordinates are
// rounded. Many points get less, since some would fall within it by chance.
func noiseFromPositions(tolerance float64, points int) float64 {
	return min(tolerance, chanceNoise/math.Pow(float64(points), 3))
}

// noiseIn bounds the error of a motion by how well it keeps the constraints.
// Among millions of pairs, a looser bound lets some keep their distance by chance.
func (p *part) noiseIn(motion []float64) float64 {
	return min(p.Noise, max(leastNoise, strainMargin*sparse.MaxAbs(p.Matrix.Mul(motion))/p.Kept))
}

// tiesOf joins the geometries that one constraint depends on, or that are built on one another. It joins to the ground
// those that cannot turn freely. It numbers the points first and the ground next.
func (f *Facts) tiesOf(group []*part, points []int) *graph.Graph {
	ground := len(points)
	number := make(map[int]int, len(points))
	for k, g := range points {
		number[g] = k
	}
	vertex := func(g int) int {
		if _, known := number[g]; !known {
			number[g] = len(number) + 1
		}
		return number[g]
	}
	var edges []graph.Edge
	for _, p := range group {
		for _, g := range p.geometries {
			for _, base := range f.Model.Geometries[g].BuiltOn {
				edges = append(edges, graph.Edge{U: vertex(int(g)), V: vertex(base)})
			}
		}
		for _, index := range p.constraints {
			c := &f.Model.Constraints[index]
			operands := model.Needed(f.Model, c.Operands)
			for k, g := range operands {
				if constraint.TiesToSpace(c) {
					edges = append(edges, graph.Edge{U: vertex(g), V: ground})
				}
				for _, h := range operands[:k] {
					edges = append(edges, graph.Edge{U: vertex(g), V: vertex(h)})
				}
			}
		}
	}
	return graph.New(len(number)+1, edges)
}

// GenericRigidParts is RigidParts in general position. It applies to plane models
// of points with only distances and directions, on a lattice or cone too.
func (f *Facts) GenericRigidParts(ctx context.Context) ([][]int, error) {
	parts, found, err := general.Components(f.Model, budget.New(ctx, budget.SearchSteps))
	if !found && err == nil {
		err = ErrNotApplicable
	}
	return parts, err
}
