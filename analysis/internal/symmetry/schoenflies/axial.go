package schoenflies

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"
)

// axial is a cyclic or dihedral core. Element k is the k-th power of the step
// about z, and element steps+k is that followed by the flip.
type axial struct {
	name  Name
	steps int
	// alternating makes the step a rotation-reflection.
	alternating bool
	// flip is the mirror xz, the half turn about x, or nil in a cyclic core.
	flip *Matrix
}

// newAxial returns a group's core, and the central operation that doubles it, if any.
func newAxial(name Name, plane bool) (core, *Matrix) {
	a := &axial{name: name, steps: name.N}
	if name.hasSideAxes() {
		a.flip = new(Diagonal(1, -1, -1))
	} else if name.hasSideMirrors() {
		a.flip = new(Diagonal(1, -1, 1))
	}
	even := name.N%2 == 0
	switch {
	case name.hasCrossMirror() && plane:
		return a, new(Diagonal(1, -1, 1))
	case name.hasCrossMirror() && !even:
		return a, new(Diagonal(1, 1, -1))
	case name.isStaggered() && even:
		// S2n and Dnd lack the inversion for even n, so they are no direct product.
		a.steps = 2 * name.N
		a.alternating = true
	case name.hasCrossMirror(), name.isStaggered():
		return a, new(Diagonal(-1, -1, -1))
	}
	return a, nil
}

func (a *axial) periods() []int {
	if a.flip == nil {
		return []int{a.steps}
	}
	return []int{a.steps, 2}
}

func (a *axial) matrix(e int) Matrix {
	k := e % a.steps
	m := Rotation(r3.Vec{Z: 1}, 2*math.Pi*float64(k)/float64(a.steps))
	m[2].Z = 1
	if a.alternating && k%2 == 1 {
		m[2].Z = -1
	}
	if e >= a.steps {
		return a.flip.Mul(m)
	}
	return m
}

// mul uses the one relation of a dihedral group: a step that passes the flip is reversed.
func (a *axial) mul(x, y int) int {
	k := x % a.steps
	if y >= a.steps {
		k = a.steps - k
	}
	return (k+y)%a.steps + a.steps*((x/a.steps+y/a.steps)%2)
}

// turnClasses is the number of classes without the flip, and flipClasses with it.
func (a *axial) turnClasses() int { return a.steps/2 + 1 }

func (a *axial) flipClasses() int {
	if a.flip == nil {
		return 0
	}
	return 2 - a.steps%2
}

func (a *axial) classOf(e int) int {
	if e < a.steps {
		return min(e, a.steps-e)
	}
	return a.turnClasses() + (e-a.steps)%a.flipClasses()
}

func (a *axial) classes(times *Matrix) []Class {
	classes := make([]Class, 0, a.turnClasses()+a.flipClasses())
	for k := range a.turnClasses() {
		class := Class{Name: a.turnName(k, times), Size: 2, Element: k}
		if 2*k%a.steps == 0 {
			class.Size = 1
		}
		classes = append(classes, class)
	}
	for k := range a.flipClasses() {
		classes = append(classes, Class{Name: a.flipName(k, times), Size: a.steps / a.flipClasses(), Element: a.steps + k})
	}
	return classes
}

// turnName names the class of step k, or of its product with the central operation.
func (a *axial) turnName(k int, times *Matrix) string {
	improper := (a.alternating && k%2 == 1) != (times != nil)
	// The angle is p/q of a whole turn. The inversion is a half turn and the cross
	// mirror, so its product with a step turns by the rest of a half turn.
	p, q := 2*k, 2*a.steps
	if isInversion(times) {
		p = a.steps - p
	}
	common := gcd(p, q)
	p, q = p/common, q/common
	// The three axes of a box are alike, so its operations are named by them.
	boxed := a.name.hasSideAxes() && !a.alternating && a.steps == 2
	switch {
	case p == 0 && !improper:
		return "E"
	case p == 0 && boxed:
		return "s(xy)"
	case p == 0 && a.steps == 1:
		return "s"
	case p == 0:
		return "sh"
	case q == 2 && improper:
		return "i"
	case q == 2 && boxed:
		return "C2(z)"
	case !improper:
		return power("C", q, p)
	case p%2 == 0: // only an odd power of S is improper, so name the inverse
		return power("S", q, q-p)
	}
	return power("S", q, p)
}

func (a *axial) flipName(k int, times *Matrix) string {
	proper := a.matrix(a.steps+k).Proper() == (times == nil)
	if isInversion(times) {
		k = (k + a.steps/2) % 2
	}
	switch {
	case a.name.Family == Dnd && !proper:
		return "sd"
	case a.steps == 2 && proper:
		return [...]string{"C2(x)", "C2(y)"}[k]
	case a.steps == 2:
		return [...]string{"s(xz)", "s(yz)"}[k]
	case proper:
		return [...]string{"C2'", "C2''"}[k]
	}
	return [...]string{"sv", "sd"}[k]
}

func power(letter string, order, exponent int) string {
	if exponent == 1 {
		return letter + strconv.Itoa(order)
	}
	return letter + strconv.Itoa(order) + "^" + strconv.Itoa(exponent)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// singles names the irreps of degree 1. Those of degree 2 follow them, by frequency.
func (a *axial) singles() []string {
	names := []string{"A1", "A2", "B1", "B2"}
	if a.flip == nil {
		names = []string{"A", "B"}
	} else if a.steps == 2 && a.name.hasSideAxes() {
		names = []string{"A", "B1", "B3", "B2"}
	}
	if a.steps%2 == 1 {
		return names[:len(names)/2]
	}
	return names
}

func (a *axial) irreps() []Irrep {
	var irreps []Irrep
	for _, name := range a.singles() {
		irreps = append(irreps, Irrep{Name: name, Degree: 1})
	}
	doubles := (a.steps - 1) / 2
	for k := 1; k <= doubles; k++ {
		irrep := Irrep{Name: "E", Degree: 2, Paired: a.flip == nil}
		if doubles > 1 {
			irrep.Name += strconv.Itoa(k)
		}
		irreps = append(irreps, irrep)
	}
	return irreps
}

// wave describes an irrep: its character on step k is size·cos(2πk·frequency/steps),
// and on the flip itself onFlip.
func (a *axial) wave(irrep int) (frequency int, size, onFlip float64) {
	variants := len(a.periods())
	// Each of the frequencies 0 and steps/2 has an irrep for each sign of the flip.
	if singles := variants * (2 - a.steps%2); irrep >= singles {
		return irrep - singles + 1, 2, 0
	}
	return irrep / variants * a.steps / 2, 1, float64(1 - 2*(irrep%variants))
}

func (a *axial) character(irrep, class int) float64 {
	frequency, size, onFlip := a.wave(irrep)
	if class >= a.turnClasses() {
		class -= a.turnClasses()
		size = onFlip
	}
	return size * math.Cos(2*math.Pi*float64(frequency*class%a.steps)/float64(a.steps))
}

// products sums over the steps for all irreps at once, by a Fourier transform,
// since each character is a cosine there. At most two classes are left to add.
func (a *axial) products(values []float64) []float64 {
	onSteps := make([]float64, a.steps)
	for k := range onSteps {
		onSteps[k] = values[a.classOf(k)]
	}
	spectrum := cosineSums(onSteps)
	products := make([]float64, len(values))
	for irrep := range products {
		frequency, size, _ := a.wave(irrep)
		products[irrep] = size * spectrum[frequency]
		for class := a.turnClasses(); class < len(values); class++ {
			products[irrep] += float64(a.steps/a.flipClasses()) * values[class] * a.character(irrep, class)
		}
	}
	return products
}
