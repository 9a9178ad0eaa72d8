//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const (
	// genericShake moves the points of a unit grid out of line, but never past each other.
	genericShake = 0.2
	// roughShake is how far off its place a rough drawing has a point.
	roughShake = 0.05
	// The wrong bar of a conflict is this many bars past the middle one, and this much too long.
	wrongBarOffset, wrongBarExcess = 40, 0.1
	// stepsPerUnit rounds coordinates to six places, as an exporter would.
	stepsPerUnit = 1e6
	platesPerRow = 100
)

// frame is a bar framework, or a mechanism, whose answer is known by construction.
type frame struct {
	points [][]float64
	bars   [][2]int
	flexes int
	// rough draws the points off their places and states every length. If wrong
	// is set too, that of one bar near the middle is too long.
	rough, wrong bool
	extruded     bool
	// cables makes each bar a cable, and fixed lists the points that are fixed.
	cables bool
	fixed  []int
	// mechanism is the source of a model of so many bodies, which has no points or bars.
	mechanism []byte
	bodies    int
}

type family struct {
	name         string
	small, large int
	build        func(size int) *frame
}

// Each family's large model has ten times the points of its small one.
var families = []family{
	{"grid", 32, 100, grid},
	{"mesh", 100, 316, mesh},
	{"frame", 22, 70, spaceFrame},
	{"cantilever", 2500, 25000, cantilever},
	{"chain", 10000, 100000, chain},
	{"plates", 2500, 25000, plates},
	{"rough", 32, 100, func(k int) *frame { f := mesh(k); f.rough = true; return f }},
	{"conflict", 32, 100, func(k int) *frame { f := mesh(k); f.rough, f.wrong = true, true; return f }},
	{"extruded", 22, 70, func(k int) *frame { f := mesh(k); f.extruded, f.flexes = true, 1; return f }},
	{"ring", 500, 5000, ring},
	{"net", 22, 71, net},
	{"hinges", 1000, 10000, hinges},
	{"scissors", 1000, 10000, scissors(2)},
	{"lift", 100, 1000, scissors(3)},
}

func (f *frame) add(at ...float64) int {
	f.points = append(f.points, at)
	return len(f.points) - 1
}

func (f *frame) join(p, q int) { f.bars = append(f.bars, [2]int{p, q}) }

func shaken(at []float64, by float64, rng *rand.Rand) []float64 {
	moved := make([]float64, len(at))
	for k, x := range at {
		moved[k] = math.Round((x+by*(2*rng.Float64()-1))*stepsPerUnit) / stepsPerUnit
	}
	return moved
}

func (f *frame) shake() *frame {
	rng := rand.New(rand.NewPCG(1, 1))
	for p, at := range f.points {
		f.points[p] = shaken(at, genericShake, rng)
	}
	return f
}

// layer adds k×k points and the sides of their cells, with a diagonal in those that are braced.
func (f *frame) layer(k int, place func(i, j float64) []float64, braced func(i, j int) bool) (first int) {
	first = len(f.points)
	for cell := range k * k {
		i, j := cell/k, cell%k
		p := f.add(place(float64(i), float64(j))...)
		if i+1 < k {
			f.join(p, p+k)
		}
		if j+1 < k {
			f.join(p, p+1)
		}
		if i+1 < k && j+1 < k && braced(i, j) {
			f.join(p, p+k+1)
		}
	}
	return first
}

func inPlane(i, j float64) []float64 { return []float64{i, j} }

// grid is just rigid by the braces along two edges, and has one more in the far corner.
func grid(k int) *frame {
	f := &frame{}
	f.layer(k, inPlane, func(i, j int) bool { return i*j == 0 || i == k-2 && j == k-2 })
	return f.shake()
}

func mesh(k int) *frame {
	f := &frame{}
	f.layer(k, inPlane, func(int, int) bool { return true })
	return f.shake()
}

func spaceFrame(k int) *frame {
	f, never := &frame{}, func(int, int) bool { return false }
	f.layer(k, func(i, j float64) []float64 { return []float64{i, j, 0} }, never)
	lower := f.layer(k-1, func(i, j float64) []float64 { return []float64{i + 0.5, j + 0.5, -1} }, never)
	for cell := range (k - 1) * (k - 1) {
		corner := cell/(k-1)*k + cell%(k-1)
		for _, step := range []int{0, 1, k, k + 1} {
			f.join(lower+cell, corner+step)
		}
	}
	return f.shake()
}

func cantilever(bays int) *frame {
	f := &frame{}
	for p := range 2*bays + 2 {
		f.add(float64(p)/2, float64(p%2))
		for q := max(0, p-2); q < p; q++ {
			f.join(q, p)
		}
	}
	return f
}

func chain(bars int) *frame {
	f := &frame{flexes: bars - 1}
	f.add(0, 0)
	for p := range bars {
		f.join(p, f.add(float64(p+1), float64((p+1)%2)))
	}
	return f.shake()
}

func plates(count int) *frame {
	f := &frame{flexes: 3*count - 3}
	for plate := range count {
		for corner := range 4 {
			p := f.add(float64(plate%platesPerRow*3+corner%2*2), float64(plate/platesPerRow*2+corner/2))
			for q := 4 * plate; q < p; q++ {
				f.join(q, p)
			}
		}
	}
	return f
}

// ring is a closed truss with n-fold symmetry and a swinging bar on each outer joint.
func ring(n int) *frame {
	f := &frame{flexes: n}
	for k := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(n))
		for level := range 3 {
			radius := float64(n)/(2*math.Pi) + float64(level)
			f.add(radius*cos, radius*sin)
		}
		p, next := 3*k, 3*((k+1)%n)
		f.bars = append(f.bars, [2]int{p, next}, [2]int{p + 1, next + 1}, [2]int{p, p + 1}, [2]int{p, next + 1}, [2]int{p + 1, p + 2})
	}
	return f
}

// net is a saddle of k × k knots, whose cables sag one way and hog the other. They run
// out to fixed points. It has one self-stress, which pulls on them all.
func net(k int) *frame {
	f := &frame{cables: true}
	place := func(i, j float64) []float64 {
		x, y := i-float64(k-1)/2, j-float64(k-1)/2
		return []float64{x, y, (x*x - y*y) / float64(2*k)}
	}
	f.layer(k, place, func(int, int) bool { return false })
	anchor := func(knot, i, j int) {
		p := f.add(place(float64(i), float64(j))...)
		f.join(knot, p)
		f.fixed = append(f.fixed, p)
	}
	for n := range k {
		anchor(n, -1, n)
		anchor((k-1)*k+n, k, n)
		anchor(n*k, n, -1)
		anchor(n*k+k-1, n, k)
	}
	f.flexes = 3*k*k - (len(f.bars) - 1)
	return f
}

func (f *frame) length(bar int) float64 {
	return floats.Distance(f.points[f.bars[bar][0]], f.points[f.bars[bar][1]], 2)
}

func (f *frame) source() []byte {
	if f.mechanism != nil {
		return f.mechanism
	}
	var text bytes.Buffer
	if f.extruded {
		text.WriteString("extrude up by (0.3, 0.45) {\n")
	}
	rng := rand.New(rand.NewPCG(2, 2))
	for p, at := range f.points {
		if f.rough {
			at = shaken(at, roughShake, rng)
		}
		fmt.Fprintf(&text, "point P%d = (%v", p, at[0])
		for _, x := range at[1:] {
			fmt.Fprintf(&text, ", %v", x)
		}
		text.WriteString(")\n")
	}
	for _, p := range f.fixed {
		fmt.Fprintf(&text, "fix P%d\n", p)
	}
	keyword := "distance"
	if f.cables {
		keyword = "cable"
	}
	for k, bar := range f.bars {
		fmt.Fprintf(&text, "%s P%d P%d", keyword, bar[0], bar[1])
		if f.wrong && k == len(f.bars)/2+wrongBarOffset {
			fmt.Fprintf(&text, " = %v", f.length(k)+wrongBarExcess)
		} else if f.rough {
			fmt.Fprintf(&text, " = %v", f.length(k))
		}
		text.WriteByte('\n')
	}
	if f.extruded {
		text.WriteString("}\n")
	}
	return text.Bytes()
}

// table is what the peers' drivers read: the dimension and the two counts, the
// coordinates, and each bar's ends and length.
func (f *frame) table() []byte {
	var text bytes.Buffer
	fmt.Fprintln(&text, len(f.points[0]), len(f.points), len(f.bars))
	for _, at := range f.points {
		for _, x := range at {
			fmt.Fprintln(&text, x)
		}
	}
	for k, bar := range f.bars {
		fmt.Fprintln(&text, bar[0], bar[1], f.length(k))
	}
	return text.Bytes()
}
