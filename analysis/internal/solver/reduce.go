package solver

import (
	"cmp"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
)

const (
	// mostReduced is the largest set that is reduced. Each member costs a trial,
	// so the budget would end long before a larger one was done.
	mostReduced = 1600
	// batchParts makes a batch at most a quarter of the members in doubt, and
	// is the factor by which a batch that took a needed member shrinks.
	batchParts = 4
	// strainLevels is the number of levels in a factor of e. Strains within about
	// 5% then count as equal, and rounding does not choose among symmetric members.
	strainLevels = 20
	// leastStrain keeps the logarithm of no strain finite.
	leastStrain = 1e-300
	// unstrained is the share of the worst residual that a descent may leave in a
	// member that bears no stress.
	unstrained = 1e-6
)

// reduce drops members for as long as the rest still fail. The least strained go
// first, which leaves the plainest contradiction, nearest to its cause.
//
// This is a deletion filter that drops in batches. A member without which a set
// can be met is needed in every failing subset too, so none is tried alone twice.
func (q *inquiry) reduce(failed trial) (core trial, irreducible bool, err error) {
	core, err = q.keepStrained(failed)
	if err != nil || len(core.equations) > mostReduced {
		return core, false, err
	}
	needed := map[int32]bool{}
	batch := len(core.equations) / batchParts
	for len(core.equations) > 1 {
		doubtful := core.leastStrained(needed)
		if len(doubtful) == 0 {
			break
		}
		if !q.hasBudget() {
			return core, false, nil
		}
		batch = max(1, min(batch, len(doubtful)/batchParts))
		rest, err := q.try(without(core.equations, doubtful[:batch]...))
		if err != nil {
			return core, false, err
		}
		switch {
		case !rest.Met:
			core, err = q.keepStrained(rest)
			if err != nil {
				return core, false, err
			}
			batch *= 2
		case batch == 1:
			needed[doubtful[0]] = true
		default:
			batch /= batchParts
		}
	}
	return core, true, nil
}

// leastStrained sorts the members that are not known to be needed. Of equals, the later comes first.
func (t trial) leastStrained(needed map[int32]bool) (doubtful []int32) {
	level := map[int32]float64{}
	for k, e := range slices.Backward(t.equations) {
		if !needed[e] {
			doubtful = append(doubtful, e)
			level[e] = math.Round(strainLevels * math.Log(t.strain(k)+leastStrain))
		}
	}
	slices.SortStableFunc(doubtful, func(a, b int32) int { return cmp.Compare(level[a], level[b]) })
	return doubtful
}

// keepStrained tries only the equations that bear the misfit. At a least misfit
// the residuals are a self-stress, so those alone usually fail as well.
func (q *inquiry) keepStrained(t trial) (trial, error) {
	var strained []int32
	least := unstrained * sparse.MaxAbs(t.Residual)
	for k, e := range t.equations {
		if t.strain(k) > least {
			strained = append(strained, e)
		}
	}
	if len(strained) == 0 || len(strained) == len(t.equations) {
		return t, nil
	}
	fewer, err := q.try(strained)
	if fewer.Met {
		return t, err
	}
	return fewer, err
}
