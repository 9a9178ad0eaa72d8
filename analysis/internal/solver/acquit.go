package solver

import "slices"

// mostAcquitted is the number of rows up to which a core is searched from every start.
// The reduction of a set that only a brief search fails on ends just above smallTrial.
const mostAcquitted = 2 * smallTrial

// acquit forgets each fault of a large system that a thorough search of its core overcomes.
// The whole had only a brief search, which a long way round or a false valley defeats.
func (q *inquiry) acquit() error {
	if q.isSmall() || len(q.faults) > fewFaults {
		return nil
	}
	for _, f := range slices.Clone(q.faults) {
		if rows := f.core.system.Rows; rows <= smallTrial || rows > mostAcquitted || f.core.collapses() {
			continue
		}
		whole, err := q.solveFromCore(f)
		if err != nil {
			return err
		}
		if whole.Met {
			q.rest = whole
			q.faults = slices.DeleteFunc(q.faults, func(other *fault) bool { return other == f })
		}
	}
	return nil
}

// solveFromCore solves the strained members of a fault's core by themselves and, from
// there, the rest with the fault's slip. The other members would only be shaken out of place.
func (q *inquiry) solveFromCore(f *fault) (trial, error) {
	strained := f.strained()
	sub, drawn := q.cutOut(strained)
	d := q.descent(sub, drawn)
	out, err := d.search(q.ctx, drawn, false)
	if err != nil || !out.Met {
		return trial{}, err
	}
	// What bore the misfit can be met, so the core may well hold no conflict.
	f.irreducible = false
	x, err := d.approach(q.ctx, out.Position, drawn)
	if err != nil {
		return trial{}, err
	}
	start := slices.Clone(q.rest.Position)
	q.system.Insert(start, q.system.Touched(strained), sub, x)
	return q.tryFrom(with(without(q.rest.equations, f.slip), f.slip), start)
}
