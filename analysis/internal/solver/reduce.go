package solver

import (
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
	// levelsPerE is the number of levels in a factor of e. It is coarse enough that
	// rounding does not choose among symmetric members.
	levelsPerE = 20
	// unstrained is the share of the worst residual that a descent may leave in a
	// member that bears no stress.
	unstrained = 1e-6
)

// reduce makes a fault's core irreducible. A set that fails costs a thorough search all
// its starts, so brief ones go first, and one thorough search tests their result.
func (q *inquiry) reduce(f *fault) error {
	if f.core.isRough {
		// Only at the least misfit itself do the members that bear no stress stand out.
		out, err := q.descent(f.core.system, f.core.Position).runApart(q.ctx, f.core.Position)
		if err != nil {
			return err
		}
		if !out.Met {
			f.core.Outcome = out
		}
	}
	failed := f.core
	if err := q.dropMembers(f, true); err != nil || f.core.system.Rows > smallTrial {
		return err
	}
	core, err := q.try(f.core.equations, false)
	if err != nil {
		return err
	}
	if !core.Met {
		f.core = core
		return nil
	}
	f.core = failed
	return q.dropMembers(f, false)
}

// dropMembers drops members from a fault's core for as long as the rest still fail. The
// least strained go first, which leaves the plainest contradiction, nearest to its
// cause. A slip that is known to cure is never dropped. If the budget ends, the core
// is the least failing set so far.
//
// This is a deletion filter that drops in batches. In exact mathematics a member
// that a set needs is needed by every failing subset too. A local solver may yet
// miss in the subset what it found in the set, so each member is tried again
// against the final core before that is called irreducible.
func (q *inquiry) dropMembers(f *fault, briefly bool) error {
	f.irreducible = false
	if err := q.keepStrained(f, briefly); err != nil || len(f.core.equations) > mostReduced {
		return err
	}
	// neededAt has the size of the core when a member was last found to be needed.
	neededAt := map[int32]int{}
	batch := len(f.core.equations) / batchParts
	for len(f.core.equations) > 1 {
		size := len(f.core.equations)
		doubtful := f.core.leastStrained(func(e int32) bool { return neededAt[e] == 0 && !f.isSureOf(e) })
		if len(doubtful) == 0 {
			batch = 1
			doubtful = f.core.leastStrained(func(e int32) bool { return neededAt[e] != size && !f.isSureOf(e) })
		}
		if len(doubtful) == 0 {
			break
		}
		batch = max(1, min(batch, len(doubtful)/batchParts))
		rest, err := q.try(without(f.core.equations, doubtful[:batch]...), briefly)
		if err != nil {
			return err
		}
		switch {
		case !rest.Met:
			f.core = rest
			if err := q.keepStrained(f, briefly); err != nil {
				return err
			}
			batch *= 2
		case batch == 1:
			neededAt[doubtful[0]] = size
		default:
			batch /= batchParts
		}
	}
	if !f.isSureOf(f.slip) || len(f.core.equations) == 1 {
		f.irreducible = true
		return nil
	}
	rest, err := q.try(without(f.core.equations, f.slip), false)
	f.irreducible = err == nil && rest.Met
	return err
}

// leastStrained sorts the chosen members. Of equals, the later comes first.
func (t trial) leastStrained(chosen func(e int32) bool) []int32 {
	members := slices.DeleteFunc(slices.Clone(t.equations), func(e int32) bool { return !chosen(e) })
	return descending(members, func(e int32) float64 { return -level(t.strain(t.index(e))) })
}

// level grows with a size, but is mostly the same for sizes within about 5%.
func level(size float64) float64 { return math.Round(levelsPerE * math.Log(size)) }

// keepStrained tries only the members that bear the misfit. At a least misfit
// the residuals are a self-stress, so those alone usually fail as well.
func (q *inquiry) keepStrained(f *fault, briefly bool) error {
	strained := f.strained()
	if len(strained) == 0 || len(strained) == len(f.core.equations) {
		return nil
	}
	fewer, err := q.try(strained, briefly)
	if err == nil && !fewer.Met {
		f.core = fewer
	}
	return err
}

// strained lists the members of the core that bear its misfit, with a slip that is known to cure.
func (f *fault) strained() (members []int32) {
	least := unstrained * sparse.MaxAbs(f.core.Residual)
	for k, e := range f.core.equations {
		if f.core.strain(k) > least || f.isSureOf(e) {
			members = append(members, e)
		}
	}
	return members
}
