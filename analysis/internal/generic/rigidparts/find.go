package rigidparts

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
)

// Find lists the maximal sets of two or more points that every motion moves as
// one, each ascending. Sets may overlap, and no constraint need join their points.
//
// The first vertices of ties are the points; the others stand for lines, planes
// and the ground. Where one point splits ties, a side that lacks the ground must
// be free to turn about it. That spares comparing the pairs it parts.
func (s *Sample) Find(ties *graph.Graph, work *budget.Budget) ([][]int, error) {
	if s.Dim == 1 {
		return slices.DeleteFunc(s.Translating(), func(set []int) bool { return len(set) < 2 }), nil
	}
	twins := s.twins()
	f := &fitter{Sample: s, work: work}
	var found [][]int
	var regionOf []int
	for r, points := range regions(ties, twins) {
		for _, set := range f.maximalSets(points) {
			found = append(found, set)
			regionOf = append(regionOf, r)
		}
	}
	found = append(found, s.pairsInLine(found, regionOf, work)...)
	return withTwins(found, twins), work.Err()
}

// twins gives for each point the first that has its position and its velocities.
func (s *Sample) twins() []int {
	first := make([]int, s.points())
	for _, here := range alike(len(first), s.at, s.Tolerance) {
		if len(here) == 1 {
			first[here[0]] = here[0]
			continue
		}
		for _, set := range alike(len(here), func(i int) []float64 { return s.moving(here[i]) }, s.Noise) {
			for _, i := range set {
				first[here[i]] = here[set[0]]
			}
		}
	}
	return first
}

// regions splits the first twins at each one that separates the ties.
func regions(ties *graph.Graph, twins []int) [][]int {
	isPoint := func(v int) bool { return v < len(twins) }
	edges := slices.Clone(ties.Edges)
	for i := range edges {
		for _, end := range [2]*int{&edges[i].U, &edges[i].V} {
			if isPoint(*end) {
				*end = twins[*end]
			}
		}
	}
	// Only a point is a pivot, so blocks that meet at any other vertex stay together.
	blocks := graph.New(ties.Order(), edges).Blocks()
	joined := graph.NewSets(len(blocks))
	blockAt := map[int]int{}
	for b, block := range blocks {
		for _, v := range block {
			if other, met := blockAt[v]; met {
				joined.Join(other, b)
			} else if !isPoint(v) {
				blockAt[v] = b
			}
		}
	}
	groups := graph.Groups(joined.Labels())
	for i, group := range groups {
		var points []int
		for _, b := range group {
			points = append(points, slices.DeleteFunc(blocks[b], func(v int) bool { return !isPoint(v) })...)
		}
		slices.Sort(points)
		groups[i] = slices.Compact(points)
	}
	return groups
}

// withTwins puts the other twins back. Twins that are in no rigid set are one themselves.
func withTwins(found [][]int, twins []int) [][]int {
	sets := graph.Groups(twins, len(twins))
	used := make([]bool, len(twins))
	for i, set := range found {
		found[i] = make([]int, 0, len(set))
		for _, p := range set {
			found[i] = append(found[i], sets[p]...)
			used[p] = true
		}
		slices.Sort(found[i])
	}
	for p, set := range sets {
		if len(set) > 1 && !used[p] {
			found = append(found, set)
		}
	}
	return found
}
