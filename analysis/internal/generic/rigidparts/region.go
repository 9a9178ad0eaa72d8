package rigidparts

import "slices"

// bodyCost is what a body costs for each of its points, in steps. It keeps the
// answer from outgrowing the model by far, as it can for a straight chain.
const bodyCost = 200

// region searches some points, of which any two might keep their distance.
type region struct {
	*fitter
	points []int
	found  [][]int
	// partners lists for each hinge the points that keep their distance from it.
	// A hinge is a point that lies in more than one maximal body.
	partners map[int][]int
}

// maximalBodies lists the maximal bodies of two or more among ascending points, no two of them twins.
func (f *fitter) maximalBodies(points []int) [][]int {
	if len(points) < 2 {
		return nil
	}
	if f.isBody(points) {
		return [][]int{points}
	}
	r := &region{fitter: f, points: points, partners: map[int][]int{}}
	hinges := r.findBodiesWithOwnPoints()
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

// findBodiesWithOwnPoints finds each body that has a point in no other, at the
// cost of the pairs that it does not hold, and returns the hinges.
func (r *region) findBodiesWithOwnPoints() (hinges []int) {
	placed := make(map[int]bool)
	for _, p := range r.points {
		if placed[p] || r.work.Err() != nil {
			continue
		}
		partners := r.partnersOf(p, r.points)
		at, _ := slices.BinarySearch(partners, p)
		body := slices.Insert(slices.Clone(partners), at, p)
		if !r.isBody(body) {
			hinges, r.partners[p] = append(hinges, p), partners
			continue
		}
		r.record(body)
		outside := without(r.points, body)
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
		r.bodiesIn(slices.Sorted(slices.Values(clique)), r.record)
	}
	if len(open) == 0 || r.work.Err() != nil {
		return
	}
	pivot := slices.MaxFunc(slices.Concat(closed, open), func(p, q int) int { return len(r.partners[p]) - len(r.partners[q]) })
	for _, p := range without(open, r.partners[pivot]) {
		r.work.Spend(searchCost * (len(open) + len(closed)))
		r.extend(append(clique, p), within(open, r.partners[p]), within(closed, r.partners[p]))
		open, closed = without(open, []int{p}), append(closed, p)
	}
}

func (r *region) record(body []int) {
	if len(body) > 1 {
		r.work.Spend(bodyCost * len(body))
		r.found = append(r.found, body)
	}
}

// maximal drops the bodies that others hold.
func (r *region) maximal() (kept [][]int) {
	slices.SortStableFunc(r.found, func(a, b []int) int { return len(b) - len(a) })
	holding := map[int][][]int{}
	for _, body := range r.found {
		rarest := slices.MinFunc(body, func(p, q int) int { return len(holding[p]) - len(holding[q]) })
		r.work.Spend(searchCost * len(body) * len(holding[rarest]))
		if r.work.Err() != nil || slices.ContainsFunc(holding[rarest], func(other []int) bool { return without(body, other) == nil }) {
			continue
		}
		kept = append(kept, body)
		for _, p := range body {
			holding[p] = append(holding[p], body)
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
