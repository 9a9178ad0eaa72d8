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

// wellConditioned is the least singular value that leaves the rank, the motions
// and the circuits well clear of rounding.
const wellConditioned = 1e-7

// recondition moves a part without coordinates or values to another general
// position, where the random one chains so many levers that rounding hides the
// rank. The exact generic rank tells when that has happened.
func (p *part) recondition(ctx context.Context, options rigidity.Options) error {
	s := p.system
	if s.Has(func(c *Constraint) bool { return c.Stated }) || s.Columns < 30 ||
		slices.ContainsFunc(p.geometries, func(g int32) bool { return !s.Model.Geometries[g].General }) {
		return nil
	}
	rank := p.Rank
	if p.Flexes() > 0 && p.Stresses() > 0 {
		exact, err := general.Analyze(p.Part, budget.New(ctx, 2e9))
		if err == nil {
			rank = exact.Rank
		} else if !errors.Is(err, budget.ErrSpent) {
			return err
		}
	}
	for round := 0; round < 12 && (p.Rank < rank || p.Kept < wellConditioned); round++ {
		before := p.Part
		if round == 0 {
			p.position = s.Unfolded(p.position, sparse.Seeded(9))
		} else {
			p.position = s.Move(p.position, 1, p.Stiffening())
		}
		p.moved, p.snapped = true, true
		s.Settle(p.position)
		s.Aim(p.position, func(*Constraint) bool { return true })
		var err error
		if p.Part, err = rigidity.Analyze(ctx, s, p.position, options); err != nil {
			return err
		}
		// A slender frame is ill-conditioned at every position.
		if round > 0 && p.Rank >= rank && p.Kept > 1e-10 && p.Kept < 1.5*before.Kept {
			break
		}
	}
	p.Blurred = p.Blurred || p.Rank < rank
	return nil
}
