package diagnostics_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
)

// planeSketch is a random sketch in the plane whose values are measured on a known shape.
type planeSketch struct {
	shape, drawn []complex128
	dimensions   []dimension
}

// dimension is one constraint of a planeSketch.
type dimension struct {
	// lines declares the lines that it needs.
	lines, statement string
	// measure gives its value, and a number that differs where the side or sense does.
	measure func(at []complex128) (value float64, side int)
	// slip is added to the value.
	slip    float64
	isAngle bool
}

func sideOf(x float64) int { return int(math.Copysign(1, x)) }

func lengthOf(a, b int) dimension {
	return dimension{
		statement: fmt.Sprintf("distance P%d P%d", a, b),
		measure:   func(at []complex128) (float64, int) { return cmplx.Abs(at[a] - at[b]), 0 },
	}
}

func cornerOf(a, b, c int) dimension {
	return dimension{
		statement: fmt.Sprintf("angle P%d P%d P%d", a, b, c),
		isAngle:   true,
		measure: func(at []complex128) (float64, int) {
			turn := cmplx.Phase((at[c] - at[b]) / (at[a] - at[b]))
			return math.Abs(turn) * 180 / math.Pi, sideOf(turn)
		},
	}
}

func lineThrough(name string, a, b int) string {
	return fmt.Sprintf("line %s through P%d P%d\n", name, a, b)
}

func offsetOf(id, p, a, b int) dimension {
	return dimension{
		lines:     lineThrough(fmt.Sprint("L", id), a, b),
		statement: fmt.Sprintf("distance P%d L%d", p, id),
		measure: func(at []complex128) (float64, int) {
			offset := imag((at[p]-at[a])/(at[b]-at[a])) * cmplx.Abs(at[b]-at[a])
			return math.Abs(offset), sideOf(offset)
		},
	}
}

func crossingOf(id, a, b, c int) dimension {
	return dimension{
		lines:     lineThrough(fmt.Sprint("L", id), a, b) + lineThrough(fmt.Sprint("M", id), b, c),
		statement: fmt.Sprintf("angle L%d M%d", id, id),
		isAngle:   true,
		measure: func(at []complex128) (float64, int) {
			turn := cmplx.Phase((at[c] - at[b]) / (at[b] - at[a]))
			return math.Abs(turn) * 180 / math.Pi, int(math.Floor(turn / (math.Pi / 2)))
		},
	}
}

// newPlaneSketch holds each point by two lengths to earlier ones, and adds spare
// dimensions of every sort. Its points lie apart in a square of side 10, and are drawn exactly.
func newPlaneSketch(rng *rand.Rand, points, spare int) *planeSketch {
	s := &planeSketch{}
	for len(s.shape) < points {
		at := complex(math.Round(1e4*rng.Float64())/1e3, math.Round(1e4*rng.Float64())/1e3)
		if !slices.ContainsFunc(s.shape, func(other complex128) bool { return cmplx.Abs(at-other) < 1.5 }) {
			s.shape = append(s.shape, at)
		}
	}
	s.drawn = slices.Clone(s.shape)
	for p := 1; p < points; p++ {
		for _, earlier := range rng.Perm(p)[:min(p, 2)] {
			s.dimensions = append(s.dimensions, lengthOf(earlier, p))
		}
	}
	for id := range spare {
		p := rng.Perm(points)
		sorts := []dimension{lengthOf(p[0], p[1]), cornerOf(p[0], p[1], p[2]), offsetOf(id, p[0], p[1], p[2]), crossingOf(id, p[0], p[1], p[2])}
		s.dimensions = append(s.dimensions, sorts[rng.IntN(len(sorts))])
	}
	rng.Shuffle(len(s.dimensions), func(i, j int) { s.dimensions[i], s.dimensions[j] = s.dimensions[j], s.dimensions[i] })
	return s
}

// roughen draws each point up to roughness off its place.
func (s *planeSketch) roughen(rng *rand.Rand, roughness float64) {
	for p, at := range s.shape {
		s.drawn[p] = at + cmplx.Rect(roughness*rng.Float64(), 2*math.Pi*rng.Float64())
	}
}

// mistype changes one value, by a little or by a lot, and returns its statement.
func (s *planeSketch) mistype(rng *rand.Rand, k int) string {
	d := &s.dimensions[k]
	value, _ := d.measure(s.shape)
	factors := []float64{0.1, 0.8, 0.95, 0.99, 1.01, 1.05, 1.3, 10}
	wrong := value * factors[rng.IntN(len(factors))]
	if d.isAngle && wrong >= 180 {
		wrong = value / 2
	}
	d.slip = wrong - value
	return d.statement
}

// misdrawn lists the statements that are drawn on another side than they have in the shape.
func (s *planeSketch) misdrawn() (statements []string) {
	for _, d := range s.dimensions {
		_, side := d.measure(s.shape)
		_, drawn := d.measure(s.drawn)
		if side != drawn {
			statements = append(statements, d.statement)
		}
	}
	return statements
}

func (s *planeSketch) String() string {
	var text strings.Builder
	for p, at := range s.drawn {
		fmt.Fprintf(&text, "point P%d = (%.3f, %.3f)\n", p, real(at), imag(at))
	}
	for _, d := range s.dimensions {
		value, _ := d.measure(s.shape)
		fmt.Fprintf(&text, "%s%s = %.12g\n", d.lines, d.statement, value+d.slip)
	}
	return text.String()
}

// roughGrid is a triangulated unit grid whose coordinates are each drawn up to roughness off.
func roughGrid(rng *rand.Rand, size int, roughness float64) string {
	var text strings.Builder
	for i := range size {
		for j := range size {
			fmt.Fprintf(&text, "point P[%d, %d] = (%.3f, %.3f)\n", i, j, float64(i)+roughness*(2*rng.Float64()-1), float64(j)+roughness*(2*rng.Float64()-1))
		}
	}
	for i := range size {
		for j := range size {
			for _, step := range [][2]int{{1, 0}, {0, 1}, {1, 1}} {
				if i+step[0] < size && j+step[1] < size {
					fmt.Fprintf(&text, "distance P[%d, %d] P[%d, %d] = sqrt(%d)\n", i, j, i+step[0], j+step[1], step[0]+step[1])
				}
			}
		}
	}
	return text.String()
}
