package general

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// drawing returns the part's own model, for a Matrix or else drawn in general position.
func (p *Part) drawing() *model.Model {
	if p.placed != nil {
		return p.placed
	}
	geometries, constraints := members(p.solved.System)
	return restrictTo(p.solved.System.Model, geometries, constraints)
}

// Dependencies tells for each of the part's dependencies, ascending, whether in
// general position it still follows from the sound constraints and the
// dependencies before it. The special ones thus account for just the rank that is lost.
func (p *Part) Dependencies(dependencies []model.Dependency, work *budget.Budget) ([]model.Persistence, error) {
	s := p.solved.System
	// If no rank is lost, or no stress is left, one answer holds for them all.
	if p.Rank == p.solved.Rank || p.Rank == s.Rows {
		return slices.Repeat([]model.Persistence{model.PersistenceOf(s.Rows-p.Rank, p.solved.Stresses())}, len(dependencies)), nil
	}
	gains, err := p.gains(dependencies, work)
	answers := make([]model.Persistence, len(dependencies))
	for i, gain := range gains {
		if d := dependencies[i]; gain >= 0 {
			answers[i] = model.PersistenceOf(s.Model.Equations(&s.Model.Constraints[d.Constraint])-gain, d.Equations)
		}
	}
	return answers, err
}

// gains puts the blamed constraints last, and finds what each adds to the rank in general position.
func (p *Part) gains(dependencies []model.Dependency, work *budget.Budget) ([]int, error) {
	_, constraints := members(p.solved.System)
	var sound, blamed []int
	for e, c := range constraints {
		if len(blamed) < len(dependencies) && dependencies[len(blamed)].Constraint == c {
			blamed = append(blamed, e)
		} else {
			sound = append(sound, e)
		}
	}
	m := p.drawing()
	reordered := restrict(m, slices.Concat(sound, blamed))
	if p.placed != nil {
		return placedGains(reordered, len(sound), work)
	}
	return exactGains(reordered, len(sound), p.Rank-countEquations(m, sound), work)
}

// Freedoms gives for each of the part's moving groups how many freedoms it has
// in general position, or -1 where that cannot be told.
func (p *Part) Freedoms(groups []rigidity.Group, work *budget.Budget) ([]int, error) {
	kept := make([]int, len(groups))
	switch {
	case p.Flexes == 0:
		return kept, nil
	case p.Flexes >= p.solved.Flexes() || len(groups) == 1:
		for i := range groups {
			kept[i] = min(p.Flexes, groups[i].Freedoms)
		}
		return kept, nil
	}
	m := p.drawing()
	for i, group := range groups {
		lost, err := p.freedomsLost(m, group.Geometries, group.Equations, work)
		if err != nil {
			return nil, err
		}
		kept[i] = max(group.Freedoms-lost, 0)
	}
	// In general position some groups may move together that cannot alone.
	if total(kept) != p.Flexes {
		for i := range kept {
			if kept[i] < groups[i].Freedoms {
				kept[i] = -1
			}
		}
	}
	return kept, nil
}

// droppedMargin puts the threshold for some of a part's columns safely above
// the largest singular value that the whole part counted as zero.
const droppedMargin = 3

// freedomsLost is how many more freedoms some geometries have at the solved position
// than in general position, while all the others are held. That is the difference
// of the two ranks. In general position supports do the holding, and their rows are taken off.
func (p *Part) freedomsLost(m *model.Model, moving, touching []int32, work *budget.Budget) (int, error) {
	var columns, constraints []int
	for _, b := range moving {
		geometry := &p.solved.System.Geometries[b]
		for f := range geometry.Freedoms {
			columns = append(columns, geometry.Column+f)
		}
	}
	for _, e := range touching {
		constraints = append(constraints, int(e))
	}
	gauge := rigidity.Threshold(droppedMargin * p.solved.Dropped)
	here, err := rigidity.Decompose(work.Context(), p.solved.Matrix.Select(p.solved.Rows(touching), columns), nil, gauge)
	if err != nil || here.Rank == here.Matrix.Rows {
		return 0, err
	}
	held := restrict(m, constraints)
	rank := -here.Rank
	for g, b := range operands(m, constraints) {
		if _, moves := slices.BinarySearch(moving, int32(b)); !moves && shape.Freedoms(&held.Geometries[g]) > 0 {
			held.Constraints = append(held.Constraints, constraint.Support(g, held.Geometries))
			rank -= shape.Freedoms(&held.Geometries[g])
		}
	}
	general, err := p.rankOf(held, work)
	return rank + general, err
}

func (p *Part) rankOf(m *model.Model, work *budget.Budget) (int, error) {
	if p.placed == nil {
		return exactRank(m, work)
	}
	part, err := analyzeDrawn(m, work)
	if err != nil {
		return 0, err
	}
	return part.Rank, nil
}
