package rigidparts

import "slices"

// memberCost is what a rigid set costs for each of its points, in steps. It keeps the
// answer from outgrowing the model by far, as it can for a straight chain.
const memberCost = 200

// region searches some points, of which any two might keep their distance.
type region struct {
	*fitter
	points []int
	found  [][]int
	// partners lists for each hinge the points that keep their distance from it.
	// A hinge is a point that lies in more than one maximal rigid set.
	partners map[int][]int
}

// maximalSets lists the maximal rigid sets of two or more among ascending points, no two of them twins.
func (f *fitter) maximalSets(points []int) [][]int {
	if len(points) < 2 {
		return nil
	}
	if f.isRigid(points) {
		return [][]int{points}
	}
	r := &region{fitter: f, points: points, partners: map[int][]int{}}
	hinges := r.findSetsWithOwnPoints()
	isHinge := func(p int) bool { return r.partners[p] != nil }
	for _, p := range hinges {
		var before, after []int
		for _, q := range r.partners[p] {
			if q < p && isHinge(q) {
				before = append(before, q)
			} else if isHinge(q) {
				after = append(after, q)
			}
		}
		r.extend([]int{p}, after, before)
	}
	return r.maximal()
}

// findSetsWithOwnPoints finds each rigid set that has a point in no other, at the
// cost of the pairs that it does not hold, and returns the hinges.
// A point lies in just one set if it and all its partners are rigid together.
func (r *region) findSetsWithOwnPoints() (hinges []int) {
	placed := make(map[int]bool)
	for _, p := range r.points {
		if placed[p] || r.work.Err() != nil {
			continue
		}
		partners := r.partnersOf(p, r.points)
		at, _ := slices.BinarySearch(partners, p)
		set := slices.Insert(slices.Clone(partners), at, p)
		if !r.isRigid(set) {
			hinges = append(hinges, p)
			r.partners[p] = partners
			continue
		}
		r.record(set)
		outside := without(r.points, set)
		for _, q := range partners {
			placed[q] = q > p && r.work.Err() == nil && r.partnersOf(q, outside) == nil
		}
	}
	return hinges
}

func (r *region) partnersOf(p int, among []int) (partners []int) {
	r.work.Spend(len(among))
	for _, q := range among {
		if r.keepsDistance(p, q) {
			partners = append(partners, q)
		}
	}
	return partners
}

// extend is the method of Bron and Kerbosch. It finds the maximal sets of hinges
// that keep their distances, hold all of clique, some of open and none of closed.
func (r *region) extend(clique, open, closed []int) {
	if len(open) == 0 && len(closed) == 0 {
		r.rigidSetsIn(slices.Sorted(slices.Values(clique)), r.record)
	}
	if len(open) == 0 || r.work.Err() != nil {
		return
	}
	// A maximal set holds the pivot or a point that is no partner of it, so only those are tried.
	pivot := slices.MaxFunc(slices.Concat(closed, open), func(p, q int) int { return len(r.partners[p]) - len(r.partners[q]) })
	for _, p := range without(open, r.partners[pivot]) {
		r.work.Spend(searchCost * (len(open) + len(closed)))
		r.extend(append(clique, p), within(open, r.partners[p]), within(closed, r.partners[p]))
		open = without(open, []int{p})
		closed = append(closed, p)
	}
}

func (r *region) record(set []int) {
	if len(set) > 1 {
		r.work.Spend(memberCost * len(set))
		r.found = append(r.found, set)
	}
}

// maximal drops the rigid sets that others hold.
func (r *region) maximal() (kept [][]int) {
	slices.SortStableFunc(r.found, func(a, b []int) int { return len(b) - len(a) })
	holding := map[int][][]int{}
	for _, set := range r.found {
		// A set that holds this one holds each of its points, so the shortest list will do.
		rarest := slices.MinFunc(set, func(p, q int) int { return len(holding[p]) - len(holding[q]) })
		r.work.Spend(searchCost * len(set) * len(holding[rarest]))
		if r.work.Err() != nil || slices.ContainsFunc(holding[rarest], func(other []int) bool { return without(set, other) == nil }) {
			continue
		}
		kept = append(kept, set)
		for _, p := range set {
			holding[p] = append(holding[p], set)
		}
	}
	return kept
}

// searchCost is the cost of a binary search, in steps.
const searchCost = 8

func within(list, ascending []int) []int  { return sift(list, ascending, true) }
func without(list, ascending []int) []int { return sift(list, ascending, false) }

func sift(list, ascending []int, wanted bool) (kept []int) {
	for _, p := range list {
		if _, found := slices.BinarySearch(ascending, p); found == wanted {
			kept = append(kept, p)
		}
	}
	return kept
}
