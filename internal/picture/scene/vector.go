package scene

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// vector is a position or direction in the model's own dimension, or in two for a model of one.
type vector []float64

func (v vector) plus(scale float64, w vector) vector {
	return floats.AddScaledTo(make(vector, len(v)), v, scale, w)
}

func (v vector) minus(w vector) vector      { return v.plus(-1, w) }
func (v vector) times(scale float64) vector { return floats.ScaleTo(make(vector, len(v)), scale, v) }
func (v vector) dot(w vector) float64       { return floats.Dot(v, w) }
func (v vector) length() float64            { return floats.Norm(v, 2) }

// unit leaves a zero vector as it is.
func (v vector) unit() vector {
	if length := v.length(); length > 0 {
		return v.times(1 / length)
	}
	return v
}

// without removes the part along a unit vector.
func (v vector) without(unit vector) vector { return v.plus(-v.dot(unit), unit) }

// turned rotates a plane vector anticlockwise.
func (v vector) turned(radians float64) vector {
	sin, cos := math.Sincos(radians)
	return vector{cos*v[0] - sin*v[1], sin*v[0] + cos*v[1]}
}

// carried applies to v the least rotation that takes one unit vector to another.
// That is the reflection in the normal from+to, followed by that in the normal to.
func (v vector) carried(from, to vector) vector {
	// Between opposite vectors no rotation is the least, and the formula would divide by zero.
	const opposite = -1 + 1e-9
	cos := from.dot(to)
	if cos < opposite {
		return v
	}
	sum := from.plus(1, to)
	return v.plus(-v.dot(sum)/(1+cos), sum).plus(2*v.dot(from), to)
}

func axisVector(dim, axis int) vector {
	v := make(vector, dim)
	v[axis] = 1
	return v
}

// tangents returns two orthonormal vectors at right angles to a unit normal, as
// close to the given hints, and then to the coordinate axes, as they can be.
func tangents(normal vector, hints ...vector) (u, v vector) {
	// A hint with less than this left would give an unsteady tangent. In n ≥ 3 dimensions some
	// coordinate axis has more, since the squares of what is left of the n axes sum to at least n-2.
	const leastRest = 0.4
	hints = slices.Clone(hints)
	for axis := range normal {
		hints = append(hints, axisVector(len(normal), axis))
	}
	for _, hint := range hints {
		rest := hint.unit().without(normal)
		if u != nil {
			rest = rest.without(u)
		}
		switch {
		case rest.length() < leastRest:
		case u == nil:
			u = rest.unit()
		default:
			return u, rest.unit()
		}
	}
	return u, make(vector, len(normal))
}

// inSpace projects to three dimensions. Each further axis becomes an oblique
// direction, as depth does in a cabinet drawing.
func (v vector) inSpace() Vec {
	// Each axis is shortened, and points about the golden angle round from the one before, so that
	// no two line up. Its rise varies out of step with that. The values are chosen by eye.
	const shortening = 0.6
	const firstBearing, bearingStep = 0.6, 2.4
	const steepest, riseStep = 0.55, 1.3
	var p Vec
	copy(p[:], v)
	for axis := 3; axis < len(v); axis++ {
		k := float64(axis - 3)
		around := firstBearing + bearingStep*k
		up := steepest * math.Cos(riseStep*k)
		p[0] += shortening * v[axis] * math.Cos(around)
		p[1] += shortening * v[axis] * math.Sin(around)
		p[2] += shortening * v[axis] * up
	}
	return p
}

func (p Vec) plus(scale float64, q Vec) Vec {
	return Vec{p[0] + scale*q[0], p[1] + scale*q[1], p[2] + scale*q[2]}
}

func (p Vec) length() float64 { return math.Sqrt(p[0]*p[0] + p[1]*p[1] + p[2]*p[2]) }

// leastCorner is how far a corner of a hull must stand out to be seen, as a share of the length that sets its scale.
const leastCorner = 1e-3

// hull returns the indices of the convex hull of plane points, anticlockwise.
// It leaves out a corner that stands less than slack off the line of its neighbours.
// It is Andrew's monotone chain: in order of x, keep only left turns, and then the same way back.
func hull(points [][2]float64, slack float64) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(points[i][0], points[j][0]), cmp.Compare(points[i][1], points[j][1]), i-j)
	})
	var ring []int
	for range 2 {
		var chain []int
		for _, i := range order {
			for n := len(chain); n >= 2 && leftTurn(points[chain[n-2]], points[chain[n-1]], points[i]) <= 0; n-- {
				chain = chain[:n-1]
			}
			chain = append(chain, i)
		}
		ring = append(ring, chain[:max(len(chain)-1, 0)]...)
		slices.Reverse(order)
	}
	for i := 0; i < len(ring) && len(ring) > 2; {
		if leftTurn(points[ring[(i+len(ring)-1)%len(ring)]], points[ring[i]], points[ring[(i+1)%len(ring)]]) <= slack {
			ring = slices.Delete(ring, i, i+1)
		} else {
			i++
		}
	}
	return ring
}

// leftTurn is how far b lies outside the line from a to c, and negative inside.
func leftTurn(a, b, c [2]float64) float64 {
	cross := (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0])
	if base := math.Hypot(c[0]-a[0], c[1]-a[1]); base > 0 {
		return cross / base
	}
	return math.Hypot(b[0]-a[0], b[1]-a[1])
}
