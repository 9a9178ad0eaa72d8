package singular_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// classic is a framework in a special position, given exactly.
type classic struct {
	dim    int
	points []r3.Vec
	bars   [][2]int
	// corners are held at their angles, faces flat, and the first so many points fixed.
	corners [][3]int
	faces   [][]int
	fixed   int
}

func between(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

func polar(radius, degrees, z float64) r3.Vec {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return r3.Vec{X: radius * cos, Y: radius * sin, Z: z}
}

// ring adds a regular polygon, and returns its points.
func (c *classic) ring(n int, radius, degrees, z float64) (ring []int) {
	for k := range n {
		ring = append(ring, len(c.points))
		c.points = append(c.points, polar(radius, degrees+360*float64(k)/float64(n), z))
	}
	return ring
}

// loop joins each point to the next, unless they are joined.
func (c *classic) loop(points ...int) {
	for k, p := range points {
		q := points[(k+1)%len(points)]
		if bar := [2]int{min(p, q), max(p, q)}; !slices.Contains(c.bars, bar) {
			c.bars = append(c.bars, bar)
		}
	}
}

func (c *classic) face(points ...int) {
	c.loop(points...)
	if len(points) > 3 {
		c.faces = append(c.faces, points)
	}
}

func (c *classic) joinAll(some, others []int) {
	for _, p := range some {
		for _, q := range others {
			c.loop(p, q)
		}
	}
}

func scaleneTriangle(rng *rand.Rand, radius float64) (corners []r3.Vec) {
	for k := range 3 {
		corners = append(corners, polar(radius*between(rng, 0.8, 1.2), 120*float64(k)+between(rng, -20, 20), 0))
	}
	return corners
}

// plateOnThreeBars holds a triangle by a bar from each corner to where foot puts it.
func plateOnThreeBars(rng *rand.Rand, foot func(r3.Vec) r3.Vec) classic {
	plate := scaleneTriangle(rng, 3)
	c := classic{dim: 2, fixed: 3, bars: [][2]int{{0, 3}, {1, 4}, {2, 5}}}
	for _, corner := range plate {
		c.points = append(c.points, foot(corner))
	}
	c.points = append(c.points, plate...)
	c.loop(3, 4, 5)
	return c
}

func parallelCranks(rng *rand.Rand) classic {
	crank := polar(between(rng, 1, 3), between(rng, 0, 360), 0)
	return plateOnThreeBars(rng, func(p r3.Vec) r3.Vec { return r3.Add(p, crank) })
}

func unequalCranks(rng *rand.Rand) classic {
	length := 0.5
	return plateOnThreeBars(rng, func(p r3.Vec) r3.Vec {
		length += between(rng, 0.5, 1)
		return r3.Add(p, polar(length, 17, 0))
	})
}

func concurrentBars(rng *rand.Rand) classic {
	return plateOnThreeBars(rng, func(p r3.Vec) r3.Vec { return r3.Scale(between(rng, 1.4, 2), p) })
}

func desargues(rng *rand.Rand) classic {
	c := concurrentBars(rng)
	c.fixed = 0
	c.loop(0, 1, 2)
	return c
}

func tautString(rng *rand.Rand) classic {
	c := classic{dim: 2 + rng.IntN(2), fixed: 2, points: make([]r3.Vec, 2)}
	last := 0
	for range 1 + rng.IntN(2)*rng.IntN(7) {
		c.points = append(c.points, r3.Vec{X: c.points[last].X + between(rng, 0.7, 2)})
		c.loop(last, len(c.points)-1)
		last = len(c.points) - 1
	}
	c.points[1].X = c.points[last].X + between(rng, 0.7, 2)
	c.loop(last, 1)
	return c
}

// flatJoints has a point in the middle of each side of a triangle, held by that side alone.
func flatJoints(rng *rand.Rand) classic {
	c := classic{dim: 2, points: scaleneTriangle(rng, 3)}
	c.loop(0, 1, 2)
	for k := range 1 + rng.IntN(3) {
		share := between(rng, 0.3, 0.7)
		c.points = append(c.points, r3.Add(r3.Scale(share, c.points[k]), r3.Scale(1-share, c.points[(k+1)%3])))
		c.loop(k, 3+k, (k+1)%3)
	}
	return c
}

// tangentArm holds a point on a ray by the shortest bar that reaches it.
func tangentArm(rng *rand.Rand) classic {
	angle, base := between(rng, 25, 60), between(rng, 3, 6)
	foot := polar(base*math.Cos(angle*math.Pi/180), angle, 0)
	return classic{dim: 2, fixed: 2, points: []r3.Vec{{}, {X: base}, foot}, bars: [][2]int{{1, 2}}, corners: [][3]int{{1, 0, 2}}}
}

func bipartiteOnAConic(rng *rand.Rand) classic {
	c := classic{dim: 2}
	width := between(rng, 1, 1.6)
	for k := range 6 {
		p := polar(3, 60*float64(k)+between(rng, -15, 15), 0)
		c.points = append(c.points, r3.Vec{X: width * p.X, Y: p.Y})
	}
	c.joinAll([]int{0, 2, 4}, []int{1, 3, 5})
	return c
}

// dixon is Dixon's first mechanism: each side of the graph lies on one of two perpendicular lines.
func dixon(rng *rand.Rand) classic {
	c := classic{dim: 2}
	for _, at := range []float64{-2.5, 1, 3} {
		c.points = append(c.points, r3.Vec{X: at * between(rng, 0.8, 1.2)}, r3.Vec{Y: at * between(rng, 0.8, 1.2)})
	}
	c.joinAll([]int{0, 2, 4}, []int{1, 3, 5})
	return c
}

func octahedron(points ...r3.Vec) classic {
	c := classic{dim: 3, points: points}
	c.joinAll([]int{0, 1}, []int{2, 3, 4, 5})
	c.joinAll([]int{2, 3}, []int{4, 5})
	return c
}

// bricard is Bricard's first octahedron, whose opposite vertices a half turn exchanges.
func bricard(rng *rand.Rand) classic {
	var points []r3.Vec
	for k, p := range scaleneTriangle(rng, 3) {
		z := float64(k*k) + between(rng, -0.3, 0.3)
		points = append(points, r3.Vec{X: p.X, Y: p.Y, Z: z}, r3.Vec{X: -p.X, Y: -p.Y, Z: z})
	}
	return octahedron(points...)
}

// twistedPrism is Schönhardt's at three sides, and a tensegrity prism at any number.
func twistedPrism(rng *rand.Rand) classic {
	c := classic{dim: 3}
	n := 3 + rng.IntN(2)*rng.IntN(3)
	lower := c.ring(n, between(rng, 2, 3), 0, 0)
	upper := c.ring(n, between(rng, 2, 3), 90-180/float64(n), between(rng, 2, 5))
	c.loop(lower...)
	c.loop(upper...)
	for k := range n {
		c.joinAll(lower[k:k+1], []int{upper[k], upper[(k+1)%n]})
	}
	return c
}

// ringDome moves when it has an even number of sides.
func ringDome(rng *rand.Rand) classic {
	n := 4 + 2*rng.IntN(2)
	c := classic{dim: 3, fixed: n}
	lower := c.ring(n, between(rng, 3, 4), 0, 0)
	upper := c.ring(n, between(rng, 1.5, 2), 180/float64(n), between(rng, 1, 2))
	c.loop(upper...)
	for k := range n {
		c.joinAll(upper[k:k+1], []int{lower[k], lower[(k+1)%n]})
	}
	return c
}

func jessen(rng *rand.Rand) classic {
	c := classic{dim: 3}
	size := between(rng, 1, 2)
	for _, a := range []float64{-2 * size, 2 * size} {
		for _, b := range []float64{-size, size} {
			c.points = append(c.points, r3.Vec{X: a, Y: b}, r3.Vec{Y: a, Z: b}, r3.Vec{Z: a, X: b})
		}
	}
	for p := range c.points {
		for q := range p {
			if square := math.Round(r3.Norm2(r3.Sub(c.points[p], c.points[q])) / (size * size)); square == 6 || square == 16 {
				c.loop(p, q)
			}
		}
	}
	return c
}

// flatVertex is a tetrahedron with a point in one face.
func flatVertex(rng *rand.Rand) classic {
	c := classic{dim: 3, points: append(scaleneTriangle(rng, 3), r3.Vec{X: 0.5, Z: 3}, polar(0.4, between(rng, 0, 360), 0))}
	c.loop(0, 1, 2)
	c.joinAll([]int{0, 1, 2}, []int{3, 4})
	return c
}

func frustumOf(rng *rand.Rand, taper float64) classic {
	c := classic{dim: 3}
	n, radius := 3+rng.IntN(5), between(rng, 2, 4)
	lower := c.ring(n, radius, 0, 0)
	upper := c.ring(n, taper*radius, 0, between(rng, 1.5, 3))
	c.face(lower...)
	c.face(upper...)
	for k := range n {
		c.face(lower[k], lower[(k+1)%n], upper[(k+1)%n], upper[k])
	}
	return c
}

func prism(rng *rand.Rand) classic   { return frustumOf(rng, 1) }
func frustum(rng *rand.Rand) classic { return frustumOf(rng, between(rng, 0.5, 0.9)) }

func pyramid(rng *rand.Rand) classic {
	c := classic{dim: 3, points: []r3.Vec{{Z: between(rng, 1, 4)}}}
	base := c.ring(4+rng.IntN(4), between(rng, 2, 4), 0, 0)
	c.face(base...)
	c.joinAll([]int{0}, base)
	return c
}

// cupola has regular faces. With a storey it is Johnson's elongated cupola.
func cupola(rng *rand.Rand) classic {
	c := classic{dim: 3}
	n, edge := 3+rng.IntN(3), between(rng, 1, 3)
	sin := math.Sin(math.Pi / float64(n))
	upper := c.ring(n, edge/2/sin, 0, edge*math.Sqrt(1-1/(4*sin*sin)))
	radius := edge / 2 / math.Sin(math.Pi/float64(2*n))
	lower := c.ring(2*n, radius, -90/float64(n), 0)
	c.face(upper...)
	for k := range n {
		c.face(upper[k], lower[2*k], lower[2*k+1])
		c.face(upper[k], lower[2*k+1], lower[(2*k+2)%(2*n)], upper[(k+1)%n])
	}
	if storey := rng.IntN(2) == 0; storey {
		floor := c.ring(2*n, radius, -90/float64(n), -edge)
		for k := range 2 * n {
			c.face(lower[k], lower[(k+1)%(2*n)], floor[(k+1)%(2*n)], floor[k])
		}
		lower = floor
	}
	c.face(lower...)
	return c
}

var classics = []struct {
	name string
	make func(*rand.Rand) classic
}{
	{"parallel cranks", parallelCranks}, {"unequal cranks", unequalCranks}, {"concurrent bars", concurrentBars},
	{"Desargues", desargues}, {"taut string", tautString}, {"flat joints", flatJoints}, {"tangent arm", tangentArm},
	{"conic", bipartiteOnAConic}, {"Dixon", dixon}, {"Bricard", bricard}, {"twisted prism", twistedPrism},
	{"ring dome", ringDome}, {"Jessen", jessen}, {"flat vertex", flatVertex},
	{"prism", prism}, {"frustum", frustum}, {"pyramid", pyramid}, {"cupola", cupola},
}

// turned returns the framework after a random rigid motion.
func (c classic) turned(rng *rand.Rand) classic {
	axis := r3.Vec{Z: 1}
	if c.dim == 3 {
		axis = r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}
	}
	turn := r3.NewRotation(between(rng, 0, 2*math.Pi), axis)
	shift := polar(rng.Float64(), between(rng, 0, 360), 0)
	c.points = slices.Clone(c.points)
	for k, p := range c.points {
		c.points[k] = r3.Add(turn.Rotate(p), shift)
	}
	return c
}

// typing says how a framework is written down.
type typing struct {
	// digits is the number of significant ones.
	digits int
	// stated gives every length and angle its value.
	stated bool
	// roughness, if there is an rng, is the error with which the free points are drawn.
	roughness float64
	rng       *rand.Rand
}

// source writes the framework, and gives a unit of the last digit of its longest length or coordinate.
func (c classic) source(how typing) (source string, unit float64) {
	var text strings.Builder
	value := func(x float64) string {
		if !how.stated {
			return ""
		}
		return " = " + strconv.FormatFloat(x, 'g', how.digits, 64)
	}
	longest := 0.0
	for k, p := range c.points {
		var coordinates []string
		for _, x := range []float64{p.X, p.Y, p.Z}[:c.dim] {
			if how.rng != nil && k >= c.fixed {
				x += how.roughness * how.rng.NormFloat64()
			}
			longest = max(longest, math.Abs(x))
			coordinates = append(coordinates, strconv.FormatFloat(x, 'g', how.digits, 64))
		}
		fmt.Fprintf(&text, "point P%d = (%s)\n", k, strings.Join(coordinates, ", "))
		if k < c.fixed {
			fmt.Fprintf(&text, "fix P%d\n", k)
		}
	}
	arm := func(from, to int) r3.Vec { return r3.Sub(c.points[to], c.points[from]) }
	for _, bar := range c.bars {
		length := r3.Norm(arm(bar[0], bar[1]))
		longest = max(longest, length)
		fmt.Fprintf(&text, "distance P%d P%d%s\n", bar[0], bar[1], value(length))
	}
	for _, at := range c.corners {
		angle := math.Acos(r3.Cos(arm(at[1], at[0]), arm(at[1], at[2]))) * 180 / math.Pi
		fmt.Fprintf(&text, "angle P%d P%d P%d%s\n", at[0], at[1], at[2], value(angle))
	}
	for k, face := range c.faces {
		fmt.Fprintf(&text, "plane F%d through", k)
		for _, p := range face {
			fmt.Fprintf(&text, " P%d", p)
		}
		text.WriteString("\n")
	}
	return text.String(), math.Pow10(int(math.Floor(math.Log10(longest))) + 1 - how.digits)
}
