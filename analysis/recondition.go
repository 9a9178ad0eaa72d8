package analysis

import (
	"context"
	"errors"
	"slices"

	"riglint/analysis/internal/generic/general"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// wellConditioned is the least singular value that leaves the rank, the motions
	// and the circuits well clear of rounding, and usable the least that leaves the rank clear.
	wellConditioned, usable = 1e-7, 1e-10
	// worthAnotherRound is the factor by which a round must raise the least singular value.
	worthAnotherRound = 1.5
	// leastLeverColumns is the size under which a part has too few levers to hide its rank.
	leastLeverColumns = 30
	// unfoldSeed makes the new layout the same on every run.
	unfoldSeed = 9
)

// recondition moves a part without coordinates or values to another general
// position, where the random one chains so many levers that rounding hides the
// rank. The exact generic rank tells when that has happened.
func (p *part) recondition(ctx context.Context, options rigidity.Options) error {
	s := p.system
	if p.limits != nil || s.Has(func(c *Constraint) bool { return c.Stated }) || s.Columns < leastLeverColumns ||
		!s.OnlyPoints() || slices.ContainsFunc(p.geometries, func(g int32) bool { return !s.Model.Geometries[g].General }) {
		return nil
	}
	rank := p.Rank
	// Without both a flex and a stress, the rank is already the most that it can be.
	if p.Flexes() > 0 && p.Stresses() > 0 {
		exact, err := general.Analyze(p.Part, budget.New(ctx, budget.ExactRank))
		if err == nil {
			rank = exact.Rank
		} else if !errors.Is(err, budget.ErrSpent) {
			return err
		}
	}
	for round := 0; round < budget.ReconditionRounds && (p.Rank < rank || p.Kept < wellConditioned); round++ {
		before := p.Part
		if round == 0 {
			p.position = s.Unfolded(p.position, sparse.Seeded(unfoldSeed))
		} else {
			p.position = s.Move(p.position, 1, p.Stiffening())
		}
		p.moved, p.snapped = true, true
		s.Settle(p.position)
		// No value is stated, so each is whatever the new position measures.
		s.Aim(p.position, func(*Constraint) bool { return true })
		var err error
		p.Part, err = rigidity.Analyze(ctx, s, p.position, options)
		if err != nil {
			return err
		}
		// A slender frame is ill-conditioned at every position.
		if round > 0 && p.Rank >= rank && p.Kept > usable && p.Kept < worthAnotherRound*before.Kept {
			break
		}
	}
	p.Blurred = p.Blurred || p.Rank < rank
	return nil
}
