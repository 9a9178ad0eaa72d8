package rigidparts

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"riglint/analysis/internal/numeric/budget"
)

// spoke leads from a joint between regions to a point that shares a body with it.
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
func (s *Sample) pairsInLine(bodies [][]int, regionOf []int, work *budget.Budget) (pairs [][]int) {
	joints := s.joints(bodies, regionOf, work)
	var follow func(start, through, region int)
	follow = func(start, through, region int) {
		j := &joints[through]
		if j.spokes == nil || work.Err() != nil {
			return
		}
		bearing, blur := s.bearing(start, through)
		low, high := bearing-blur-j.blur, bearing+blur+j.blur
		for i := sort.Search(len(j.spokes), func(i int) bool { return j.spokes[i].bearing >= low }); i < len(j.spokes) && j.spokes[i].bearing <= high; i++ {
			work.Spend(searchCost)
			if next := j.spokes[i]; next.region != region && s.keepsDistance(start, next.point) {
				if work.Spend(bodyCost); start < next.point {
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

func (s *Sample) joints(bodies [][]int, regionOf []int, work *budget.Budget) []joint {
	holding := make([][]int, s.points())
	for b, body := range bodies {
		for _, p := range body {
			holding[p] = append(holding[p], b)
		}
	}
	joints, metFrom := make([]joint, len(holding)), make([]int, len(holding))
	for p, list := range holding {
		if len(list) < 2 || regionOf[list[0]] == regionOf[list[len(list)-1]] || work.Err() != nil {
			continue
		}
		j := &joints[p]
		for _, b := range list {
			work.Spend(spokeCost * len(bodies[b]))
			for _, q := range bodies[b] {
				if q != p && metFrom[q] != p+1 {
					bearing, blur := s.bearing(p, q)
					j.spokes, j.blur, metFrom[q] = append(j.spokes, spoke{q, regionOf[b], bearing}), max(j.blur, blur), p+1
				}
			}
		}
		slices.SortFunc(j.spokes, func(a, b spoke) int { return cmp.Compare(a.bearing, b.bearing) })
	}
	return joints
}

// bearing is the cosine between the line through two points and one that no drawing favours.
func (s *Sample) bearing(p, q int) (bearing, blur float64) {
	var along, length, size float64
	for k, from := range s.at(p) {
		d, slant := s.at(q)[k]-from, math.Sqrt(float64(k)+math.Pi)
		along, length, size = along+d*slant, length+d*d, size+slant*slant
	}
	return math.Abs(along) / math.Sqrt(length*size), 4 * s.Tolerance / math.Sqrt(length)
}
