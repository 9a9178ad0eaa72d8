// Package rigidparts finds the sets of points that move as one, from a few random
// first-order motions. What holds in a random motion holds in all of them.
package rigidparts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/graph"
	"riglint/analysis/internal/numeric/lists"
)

// Sample is points and their velocities in some random motions.
type Sample struct {
	Dim, Motions int
	// At has Dim numbers for each point, and Velocities Dim for each motion of each point.
	At, Velocities []float64
	// Tolerance is how far a position may be off, and Noise how far a velocity.
	Tolerance, Noise float64
}

func (s *Sample) points() int            { return len(s.At) / s.Dim }
func (s *Sample) at(p int) []float64     { return s.At[p*s.Dim:][:s.Dim] }
func (s *Sample) moving(p int) []float64 { return s.Velocities[p*s.Dim*s.Motions:][:s.Dim*s.Motions] }

// keepsDistance reports whether two points that lie apart keep their distance in every motion.
// The strain is the offset times the relative velocity, so it may be off by the
// noise times the one and the tolerance times the other. All is compared in squares.
func (s *Sample) keepsDistance(p, q int) bool {
	a, b := s.at(p), s.at(q)
	u, v := s.moving(p), s.moving(q)
	for ; len(u) > 0; u, v = u[len(a):], v[len(a):] {
		var strain, length, speed float64
		for k := range a {
			d := a[k] - b[k]
			w := u[k] - v[k]
			strain += d * w
			length += d * d
			speed += w * w
		}
		if strain*strain > s.Noise*s.Noise*length+s.Tolerance*s.Tolerance*speed || length <= s.Tolerance*s.Tolerance {
			return false
		}
	}
	return true
}

// alike partitions n members into those whose vectors agree within the
// tolerance. The sets are ascending, and so is their list.
func alike(n int, vector func(int) []float64, tolerance float64) [][]int {
	members := make([]int, n)
	for i := range members {
		members[i] = i
	}
	sets := graph.NewSets(n)
	split(members, 0, vector, tolerance, sets)
	return graph.Groups(sets.Labels())
}

// split cuts the members at each gap in one coordinate, and goes on with the next.
func split(members []int, k int, vector func(int) []float64, tolerance float64, sets graph.Sets) {
	if len(members) < 2 || k == len(vector(members[0])) {
		for _, member := range members {
			sets.Join(members[0], member)
		}
		return
	}
	slices.SortFunc(members, func(a, b int) int { return cmp.Compare(vector(a)[k], vector(b)[k]) })
	start := 0
	for i := range members {
		if i+1 == len(members) || vector(members[i+1])[k]-vector(members[i])[k] > tolerance {
			split(members[start:i+1], k+1, vector, tolerance, sets)
			start = i + 1
		}
	}
}

// Translating partitions the points into those with equal velocities.
func (s *Sample) Translating() [][]int { return alike(s.points(), s.moving, s.Noise) }

// Turning lists the maximal sets of plane points that turn together about the origin.
func (s *Sample) Turning() [][]int {
	var centre, circling []int
	var rates [][]float64
	nearest := math.Inf(1)
	for p := range s.points() {
		radius := floats.Norm(s.at(p), 2)
		if radius <= s.Tolerance && floats.Norm(s.moving(p), math.Inf(1)) <= s.Noise {
			centre = append(centre, p)
		} else if rate := s.turningRates(p); radius > s.Tolerance && rate != nil {
			circling = append(circling, p)
			rates = append(rates, rate)
			nearest = min(nearest, radius)
		}
	}
	// A rate is a speed over a radius, so the least radius gives the most noise.
	sets := alike(len(circling), func(i int) []float64 { return rates[i] }, s.Noise/nearest)
	for i, set := range sets {
		sets[i] = append(lists.Pick(circling, set), centre...)
		slices.Sort(sets[i])
	}
	if len(sets) == 0 {
		sets = append(sets, centre)
	}
	return sets
}

// turningRates returns how fast p circles the origin in each motion, or nil if it leaves its circle.
func (s *Sample) turningRates(p int) (rates []float64) {
	x, y := s.at(p)[0], s.at(p)[1]
	for v := range slices.Chunk(s.moving(p), 2) {
		if math.Abs(x*v[0]+y*v[1]) > s.Noise*math.Hypot(x, y)+s.Tolerance*math.Hypot(v[0], v[1]) {
			return nil
		}
		rates = append(rates, (x*v[1]-y*v[0])/(x*x+y*y))
	}
	return rates
}
