package motion_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// linkage is bars between points, of which the first few are fixed.
type linkage struct {
	points [][]float64
	bars   [][2]int
	fixed  int
}

// family draws a member of a family whose motion is known from the literature.
type family func(rng *rand.Rand) linkage

func between(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

func sumOf(a, b []float64) []float64 { return floats.AddTo(make([]float64, len(a)), a, b) }

func polar(radius, angle float64) []float64 {
	return []float64{radius * math.Cos(angle), radius * math.Sin(angle)}
}

// octahedronBars joins all of six points but i and i + 3.
func octahedronBars() (bars [][2]int) {
	for a := range 6 {
		for b := range a {
			if a-b != 3 {
				bars = append(bars, [2]int{b, a})
			}
		}
	}
	return bars
}

// bipartiteBars joins each of three points to each of the next three.
func bipartiteBars() (bars [][2]int) {
	for k := range 9 {
		bars = append(bars, [2]int{k / 3, 3 + k%3})
	}
	return bars
}

// crankBars ties a triangle to three fixed points.
var crankBars = [][2]int{{0, 3}, {1, 4}, {2, 5}, {3, 4}, {4, 5}, {3, 5}}

func groundTriangle(rng *rand.Rand) [][]float64 {
	return [][]float64{{0, 0}, {between(rng, 3, 5), 0}, {between(rng, 1, 3), between(rng, 2, 3)}}
}

// watt is Watt's linkage with level cranks, stretched along x. Its tracer is the third
// point that moves, and the fourth braces the coupler.
func watt(crank, half, rise float64) (ground, moving [][]float64) {
	return [][]float64{{0, 0}, {2 * (crank + half), 2 * rise}},
		[][]float64{{crank, 0}, {crank + 2*half, 2 * rise}, {crank + half, rise}, {crank + half - rise, rise + half}}
}

// wattBars are those of watt, with its ground and its moving points from the given indices on.
func wattBars(ground, b int) [][2]int {
	// The tracer is held off the coupler's line by the brace, so that it has no flex of its own.
	return [][2]int{{ground, b}, {ground + 1, b + 1}, {b, b + 1}, {b, b + 3}, {b + 1, b + 3}, {b + 2, b + 3}, {b, b + 2}}
}

var mechanismFamilies = map[string]family{
	"parallel cranks": func(rng *rand.Rand) linkage {
		points := groundTriangle(rng)
		crank := polar(between(rng, 1, 3), between(rng, 1.2, 2.2))
		for k := range 3 {
			points = append(points, sumOf(points[k], crank))
		}
		return linkage{points, crankBars, 3}
	},
	"Dixon's first": func(rng *rand.Rand) (l linkage) {
		for k := range 6 {
			at := []float64{0, 0}
			at[k/3] = []float64{-2, 1.5, 4}[k%3] + between(rng, -0.5, 0.5)
			l.points = append(l.points, at)
		}
		l.bars = bipartiteBars()
		return l
	},
	"Dixon's second": func(rng *rand.Rand) linkage {
		a, b := between(rng, 1, 2), between(rng, 1, 2)
		c, d := between(rng, 3, 4), between(rng, 2.5, 5)
		return linkage{points: [][]float64{{a, b}, {-a, b}, {a, -b}, {c, d}, {-c, d}, {-c, -d}}, bars: bipartiteBars()}
	},
	"Bricard's first": func(rng *rand.Rand) linkage {
		var points [][]float64
		for k := range 3 {
			points = append(points, append(polar(between(rng, 2, 4), float64(k)+between(rng, 0, 0.5)), float64(k*k)+rng.Float64()))
		}
		for _, at := range points[:3] {
			points = append(points, []float64{-at[0], -at[1], at[2]})
		}
		return linkage{points: points, bars: octahedronBars()}
	},
	// Its three cycles of four edges touch concentric circles, and it has two flat positions.
	"Bricard's third, flat": func(rng *rand.Rand) linkage {
		inner, outer := between(rng, 0.8, 1.2), between(rng, 1.8, 2.2)
		// Two points' tangents to a circle cross in the pair that goes with that circle.
		a, b := polar(between(rng, 6, 7), 0), polar(between(rng, 4, 5), between(rng, 1, 1.4))
		cross := func(radius, side float64) []float64 {
			normal := func(at []float64) []float64 {
				return polar(1, math.Atan2(at[1], at[0])+side*math.Acos(radius/floats.Norm(at, 2)))
			}
			m, n := normal(a), normal(b)
			scale := radius / (m[0]*n[1] - m[1]*n[0])
			return []float64{scale * (n[1] - m[1]), scale * (m[0] - n[0])}
		}
		l := linkage{bars: octahedronBars()}
		for _, at := range [][]float64{a, cross(inner, 1), cross(outer, 1), b, cross(inner, -1), cross(outer, -1)} {
			l.points = append(l.points, append(at, 0))
		}
		return l
	},
	// Connelly and Servatius: two of Watt's linkages, mirrored, with a bar between their tracers.
	"cusp": func(rng *rand.Rand) linkage {
		ground, moving := watt(between(rng, 1.5, 2.5), between(rng, 0.7, 1.3), between(rng, 0.7, 1.3))
		width := between(rng, 16, 18)
		mirrored := func(points [][]float64) (images [][]float64) {
			for _, at := range points {
				images = append(images, []float64{width - at[0], at[1]})
			}
			return images
		}
		return linkage{
			slices.Concat(ground, mirrored(ground), moving, mirrored(moving)),
			slices.Concat(wattBars(0, 4), wattBars(2, 8), [][2]int{{6, 10}}), 4,
		}
	},
	"flat four-bar": func(rng *rand.Rand) linkage {
		return linkage{[][]float64{{0, 0}, {4, 0}, {between(rng, 1, 2), 0}, {between(rng, 5, 7), 0}}, [][2]int{{0, 2}, {2, 3}, {3, 1}}, 2}
	},
}

var shakyFamilies = map[string]family{
	"cable": func(rng *rand.Rand) linkage {
		inner := 1 + rng.IntN(4)
		l := linkage{points: [][]float64{{0, 0, 0}, {float64(2*inner + 2), 0, 0}}, fixed: 2}
		last := 0
		for k := range inner {
			l.points = append(l.points, []float64{float64(2*k+2) + between(rng, -0.5, 0.5), 0, 0})
			l.bars = append(l.bars, [2]int{last, k + 2})
			last = k + 2
		}
		l.bars = append(l.bars, [2]int{last, 1})
		return l
	},
	"parallel cranks of unequal length": func(rng *rand.Rand) linkage {
		points := groundTriangle(rng)
		angle := between(rng, 1.2, 2.2)
		for k, length := range []float64{1, between(rng, 1.2, 1.5), between(rng, 3, 4)} {
			points = append(points, sumOf(points[k], polar(length, angle)))
		}
		return linkage{points, crankBars, 3}
	},
	"hexagon on a circle, with its long diagonals": func(rng *rand.Rand) (l linkage) {
		for _, k := range []float64{0, 2, 4, 1, 3, 5} {
			l.points = append(l.points, polar(3, k*math.Pi/3+between(rng, -0.3, 0.3)))
		}
		l.bars = bipartiteBars()
		return l
	},
	"Schönhardt's octahedron": func(rng *rand.Rand) linkage {
		radius, height := between(rng, 2, 3), between(rng, 2, 4)
		l := linkage{}
		for k := range 3 {
			next := (k + 1) % 3
			l.bars = append(l.bars, [2]int{k, next}, [2]int{3 + k, 3 + next}, [2]int{k, 3 + k}, [2]int{next, 3 + k})
		}
		for k := range 6 {
			level := float64(k / 3)
			l.points = append(l.points, append(polar(radius, 2*math.Pi*(float64(k%3)/3+level*150/360)), level*height))
		}
		return l
	},
	"flat braced quadrilateral": func(rng *rand.Rand) linkage {
		l := linkage{bars: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}, {1, 3}}}
		for k := range 4 {
			l.points = append(l.points, append(polar(between(rng, 2, 4), float64(k)*math.Pi/2+between(rng, -0.3, 0.3)), 0))
		}
		return l
	},
	// The joint on the first string can give only by the square of the second's
	// movement, and resists by the square of that: it is rigid at fourth order.
	"string that hangs from a string": func(rng *rand.Rand) linkage {
		at := between(rng, 1.5, 2.5)
		return linkage{[][]float64{{0, 0}, {4, 0}, {at, 4}, {at, 0}, {at, between(rng, 1.5, 2.5)}}, [][2]int{{0, 3}, {1, 3}, {3, 4}, {4, 2}}, 3}
	},
}
