package rigidity

import (
	"context"
	"slices"

	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// groupMargin raises a group's zero above the part's, since holding the rest
	// still can only raise a singular value. It is empirical.
	groupMargin = 3
	// couplingSamples is how many random motions test whether two sets move
	// together. One would do but for chance near-zeros.
	couplingSamples = 2
	// mostTraced is how many sets have their partners sought, at a solve for each
	// sample. Further ones are joined unasked, which is coarse but not wrong.
	mostTraced = 64
)

// groups divides what moves so that each flex is counted once: the groups'
// freedoms add up to the part's flexes. It leaves their leads unset.
//
// It starts from the connected sets of moving geometry. Where a motion passes
// through geometry that is too slow to see, one flex moves several of them, and
// those are joined.
func (f *flexSpace) groups(ctx context.Context, moves []bool) ([]Group, error) {
	geometries, touching := f.System.Components(func(g int32) bool { return moves[g] })
	sets := make([]Group, len(geometries))
	for k := range sets {
		sets[k] = Group{Geometries: geometries[k], Equations: touching[k], Columns: f.columns(geometries[k], f.pinning.Pins)}
	}
	if len(sets) == 1 {
		return []Group{joined(sets, f.Flexes())}, nil
	}
	// The sure groups were counted as they stood, by the samples alone.
	var sure, unsure []Group
	left := f.Flexes()
	for _, coupled := range f.couple(sets) {
		group := joined(coupled, 0)
		// Samples that span less than they could, with one to spare, span all the group's flexes.
		group.Freedoms = len(sparse.Span(Gather(f.samples, group.Columns), f.least))
		if len(coupled) == 1 && group.Freedoms > 0 && group.Freedoms < len(f.samples)-1 {
			sure = append(sure, group)
			left -= group.Freedoms
		} else {
			unsure = append(unsure, group)
		}
	}
	if left < min(1, len(unsure)) || left > 0 && len(unsure) == 0 {
		return []Group{joined(sets, f.Flexes())}, nil
	}
	unsure, err := f.shareOut(ctx, unsure, left)
	all := append(sure, unsure...)
	slices.SortFunc(all, func(a, b Group) int { return int(a.Geometries[0] - b.Geometries[0]) })
	return all, err
}

// shareOut gives some groups their freedoms, which must come to a known total.
// Where their own counts do not, the groups are one.
func (f *flexSpace) shareOut(ctx context.Context, groups []Group, total int) ([]Group, error) {
	if len(groups) == 0 {
		return nil, nil
	}
	together := []Group{joined(groups, total)}
	if len(groups) == 1 {
		return together, nil
	}
	for k := range groups {
		group := &groups[k]
		if group.Freedoms >= len(f.samples)-1 {
			matrix := f.Matrix.Select(f.Rows(group.Equations), group.Columns)
			own, err := Decompose(ctx, matrix, nil, Threshold(max(exactZero, groupMargin*f.Dropped)))
			if err != nil {
				return nil, err
			}
			group.Freedoms = own.Nullity
		}
		if group.Freedoms == 0 {
			return together, nil
		}
		total -= group.Freedoms
	}
	if total != 0 {
		return together, nil
	}
	return groups, nil
}

// joined makes one group of some that share no geometry and no equation.
func joined(groups []Group, freedoms int) Group {
	whole := Group{Freedoms: freedoms}
	for _, group := range groups {
		whole.Geometries = append(whole.Geometries, group.Geometries...)
		whole.Equations = append(whole.Equations, group.Equations...)
		whole.Columns = append(whole.Columns, group.Columns...)
	}
	slices.Sort(whole.Geometries)
	slices.Sort(whole.Equations)
	slices.Sort(whole.Columns)
	return whole
}

// couple gathers the sets that cannot move without each other. The flexes are a
// direct sum over two sets just if the projection on them has no block between
// the two. So a push on one set is projected, and whatever that moves is its partner.
func (f *flexSpace) couple(sets []Group) [][]Group {
	partners := graph.NewSets(len(sets))
	rng := sparse.Seeded(flexSeed)
	suspects := f.suspects(sets)
	for n, k := range suspects {
		if n > mostTraced {
			partners.Join(suspects[mostTraced], k)
			continue
		}
		pushes := make([][]float64, couplingSamples)
		for i := range pushes {
			pushes[i] = make([]float64, f.System.Columns)
			for _, j := range sets[k].Columns {
				pushes[i][j] = rng.NormFloat64()
			}
		}
		_, pushed := f.Speeds(pushes...)
		f.project(pushes...)
		speeds, fastest := f.Speeds(pushes...)
		// The error goes by the push, of which a slow set passes on only a little.
		least := min(f.noise*pushed, fastest/surelyMoving)
		for other, set := range sets {
			if slices.ContainsFunc(set.Geometries, func(g int32) bool { return speeds[g] > least }) {
				partners.Join(k, other)
			}
		}
	}
	labels, count := partners.Labels()
	coupled := make([][]Group, count)
	for k, label := range labels {
		coupled[label] = append(coupled[label], sets[k])
	}
	return coupled
}

// suspects returns the sets that may not move by themselves. If all do, a flex is
// still one when each set's share of it is given a size of its own, and the
// projection leaves it as it is. That tests them all at once.
func (f *flexSpace) suspects(sets []Group) (suspects []int) {
	rng := sparse.Seeded(flexSeed)
	resized := make([][]float64, couplingSamples)
	for i := range resized {
		resized[i] = make([]float64, f.System.Columns)
		for _, set := range sets {
			size := sparse.Norm(Gather(f.samples[i:i+1], set.Columns)[0])
			factor := rng.NormFloat64() / max(size, slowest)
			for _, j := range set.Columns {
				resized[i][j] = factor * f.samples[i][j]
			}
		}
	}
	changes := cloneAll(resized)
	f.project(changes...)
	for i, change := range changes {
		sparse.AddScaled(change, -1, resized[i])
	}
	for k, set := range sets {
		changed := func(change []float64) bool { return sparse.Norm(change) > f.share() }
		if slices.ContainsFunc(Gather(changes, set.Columns), changed) {
			suspects = append(suspects, k)
		}
	}
	return suspects
}
