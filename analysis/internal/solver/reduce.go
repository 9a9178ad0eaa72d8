package solver

import (
	"cmp"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
)

// reduce drops members for as long as the rest still fail. The least strained go
// first, which leaves the plainest contradiction, nearest to its cause.
func (q *inquiry) reduce(core trial) (_ trial, irreducible bool, err error) {
	if core, err = q.keepStrained(core); err != nil || len(core.equations) > 4*smallSystem {
		return core, false, err
	}
	needed := map[int32]bool{}
	for batch := len(core.equations) / 4; len(core.equations) > 1; {
		loose := core.leastStrained(needed)
		if len(loose) == 0 {
			break
		}
		if q.budget <= 0 {
			return core, false, nil
		}
		batch = max(1, min(batch, len(loose)/4))
		rest, err := q.try(without(core.equations, loose[:batch]...))
		switch {
		case err == nil && !rest.Met:
			core, err = q.keepStrained(rest)
			batch *= 2
		case batch == 1:
			needed[loose[0]] = true
		default:
			batch /= 4
		}
		if err != nil {
			return core, false, err
		}
	}
	return core, true, nil
}

// leastStrained sorts the members that are not known to be needed. Of equals, the later comes first.
func (t trial) leastStrained(needed map[int32]bool) (loose []int32) {
	level := map[int32]float64{}
	for k, e := range slices.Backward(t.equations) {
		if !needed[e] {
			loose, level[e] = append(loose, e), math.Round(20*math.Log(t.strain(k)+1e-300))
		}
	}
	slices.SortStableFunc(loose, func(a, b int32) int { return cmp.Compare(level[a], level[b]) })
	return loose
}

func (t trial) strain(k int) float64 { return sparse.MaxAbs(t.system.RowsOf(t.Residual, k)) }

// keepStrained tries only the equations that bear the misfit. At a least misfit
// the residuals are a self-stress, so those alone usually fail as well.
func (q *inquiry) keepStrained(t trial) (trial, error) {
	var strained []int32
	least := 1e-6 * sparse.MaxAbs(t.Residual)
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
