package rigidparts

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"riglint/analysis/internal/numeric/budget"
)

// spoke leads from a joint between regions to a point that shares a rigid set with it.
type spoke struct {
	point, region int
	// bearing is the same for spokes along one line, to within blur.
	bearing float64
}

// joint holds a point's spokes by rising bearing.
type joint struct {
	spokes []spoke
	blur   float64
}

// pairsInLine finds the points of different regions that keep their distance.
// A region can turn about its joint, so the two must lie in line with every
// joint between them, and each step along that line keeps its length too.
func (s *Sample) pairsInLine(sets [][]int, regionOf []int, work *budget.Budget) (pairs [][]int) {
	joints := s.joints(sets, regionOf, work)
	var follow func(start, through, region int)
	follow = func(start, through, region int) {
		j := &joints[through]
		if j.spokes == nil || work.Err() != nil {
			return
		}
		bearing, blur := s.bearing(start, through)
		low, high := bearing-blur-j.blur, bearing+blur+j.blur
		first := sort.Search(len(j.spokes), func(i int) bool { return j.spokes[i].bearing >= low })
		for i := first; i < len(j.spokes) && j.spokes[i].bearing <= high; i++ {
			work.Spend(searchCost)
			if next := j.spokes[i]; next.region != region && s.keepsDistance(start, next.point) {
				work.Spend(memberCost)
				if start < next.point {
					pairs = append(pairs, []int{start, next.point})
				}
				follow(start, next.point, next.region)
			}
		}
	}
	for p, j := range joints {
		for _, first := range j.spokes {
			follow(first.point, p, first.region)
		}
	}
	return pairs
}

// spokeCost is what a spoke costs to store, sort and look up, in steps.
const spokeCost = 60

// joints gives spokes to each point that lies in sets of two regions. The sets
// come in the order of their regions, so a point's first and last tell.
func (s *Sample) joints(sets [][]int, regionOf []int, work *budget.Budget) []joint {
	holding := make([][]int, s.points())
	for b, set := range sets {
		for _, p := range set {
			holding[p] = append(holding[p], b)
		}
	}
	joints := make([]joint, len(holding))
	metFrom := make([]int, len(holding))
	for p, list := range holding {
		if len(list) < 2 || regionOf[list[0]] == regionOf[list[len(list)-1]] || work.Err() != nil {
			continue
		}
		j := &joints[p]
		for _, b := range list {
			work.Spend(spokeCost * len(sets[b]))
			for _, q := range sets[b] {
				if q != p && metFrom[q] != p+1 {
					bearing, blur := s.bearing(p, q)
					j.spokes = append(j.spokes, spoke{q, regionOf[b], bearing})
					j.blur = max(j.blur, blur)
					metFrom[q] = p + 1
				}
			}
		}
		slices.SortFunc(j.spokes, func(a, b spoke) int { return cmp.Compare(a.bearing, b.bearing) })
	}
	return joints
}

// blurMargin bounds the turn of a line, in tolerances over its length. Each end
// may be off by one, and that is doubled for safety: too much costs only time.
const blurMargin = 4

// bearing is the cosine between the line through two points and one that no drawing favours.
func (s *Sample) bearing(p, q int) (bearing, blur float64) {
	var along, length, size float64
	for k, from := range s.at(p) {
		d := s.at(q)[k] - from
		slant := math.Sqrt(float64(k) + math.Pi)
		along += d * slant
		length += d * d
		size += slant * slant
	}
	return math.Abs(along) / math.Sqrt(length*size), blurMargin * s.Tolerance / math.Sqrt(length)
}
