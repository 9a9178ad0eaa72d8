// Package schoenflies holds the finite point groups of the plane and of space in
// a standard setting: their operations, classes, real irreps and subgroups. It
// knows nothing of models.
//
// The main axis is z. A half-turn axis that crosses it, or else a mirror that
// holds it, lies along x. A plane group acts on x and y and leaves z alone.
package schoenflies

import "slices"

// Group is a point group. Its elements are the numbers below Order, and 0 is the
// identity. An element's digits, in the mixed radix of Periods, are the powers of
// the generators whose product it is; the first generator is applied first.
type Group struct {
	Name    Name
	Order   int
	Periods []int
	// Classes are the conjugacy classes, each joined with that of its inverses,
	// which no real character tells apart. The first is the identity's.
	Classes []Class
	// Irreps are the real irreducible representations. The first is the fully symmetric one.
	Irreps []Irrep

	// Every group is its core, or the direct product of the core and one more
	// operation: the inversion or a mirror.
	core    core
	central *Matrix
}

// Class is a set of operations that the group turns into one another.
type Class struct {
	// Name is in ASCII, with "s" for σ: "C4", "C2'", "S10^3", "sv".
	Name string
	Size int
	// Element is one of its members.
	Element int
}

// Irrep is a real irreducible representation.
type Irrep struct {
	// Name is the Mulliken symbol in ASCII.
	Name   string
	Degree int
	// Paired marks the sum of two complex conjugate irreps.
	Paired bool
}

// core is a cyclic, dihedral or polyhedral group, numbered as a Group is.
type core interface {
	periods() []int
	matrix(e int) Matrix
	mul(a, b int) int
	classOf(e int) int
	// classes names the classes, or their products with the central operation.
	classes(times *Matrix) []Class
	irreps() []Irrep
	character(irrep, class int) float64
	// products is the sum over the elements of a class function times each character.
	products(values []float64) []float64
}

// New builds a group. With plane set, the name must be InPlane.
func New(name Name, plane bool) *Group {
	g := withoutTables(name, plane)
	g.Periods = g.core.periods()
	g.Classes = g.core.classes(nil)
	g.Irreps = g.core.irreps()
	if g.central != nil {
		g.double()
	}
	return g
}

func withoutTables(name Name, plane bool) *Group {
	g := &Group{Name: name, Order: name.Order()}
	if name.Family >= T {
		g.core, g.central = newPolyhedral(name.Family)
	} else {
		g.core, g.central = newAxial(name, plane)
	}
	return g
}

// Sample gives a few operations that generate a group, with their inverses and
// others spread over it, and without the identity. It is quick for any n.
func Sample(name Name, plane bool) []Matrix {
	g := withoutTables(name, plane)
	var elements []int
	place := 1
	for _, period := range g.core.periods() {
		elements = append(elements, place%g.Order, place*(period-1))
		place *= period
	}
	elements = append(elements, place%g.Order)
	// The number is empirical: each more costs a pass over the model, and may show a flaw.
	const spread = 11
	for k := range spread {
		elements = append(elements, k*g.Order/spread)
	}
	slices.Sort(elements)
	var ops []Matrix
	for _, e := range slices.Compact(elements)[1:] {
		ops = append(ops, g.Matrix(e))
	}
	return ops
}

// double extends the core's tables to the direct product.
func (g *Group) double() {
	g.Periods = append(g.Periods, 2)
	for _, class := range g.core.classes(g.central) {
		class.Element += g.Order / 2
		g.Classes = append(g.Classes, class)
	}
	even, odd := "'", "''"
	if isInversion(g.central) {
		even, odd = "g", "u"
	}
	for i, irrep := range g.Irreps {
		g.Irreps[i].Name += even
		irrep.Name += odd
		g.Irreps = append(g.Irreps, irrep)
	}
}

func isInversion(m *Matrix) bool { return m != nil && m.Trace() == inversion }

// split takes an index below n to one of the core, and says whether it lies in
// the half that the central operation adds.
func (g *Group) split(index, n int) (int, bool) {
	if g.central == nil || index < n/2 {
		return index, false
	}
	return index - n/2, true
}

// Generator is the element that is generator i itself.
func (g *Group) Generator(i int) int {
	e := 1
	for _, period := range g.Periods[:i] {
		e *= period
	}
	// A generator of period 1 is the identity.
	return e * (1 % g.Periods[i])
}

// Matrix is the operation of an element.
func (g *Group) Matrix(e int) Matrix {
	e, outer := g.split(e, g.Order)
	if outer {
		return g.central.Mul(g.core.matrix(e))
	}
	return g.core.matrix(e)
}

// Mul is the element that applies b and then a.
func (g *Group) Mul(a, b int) int {
	a, outerA := g.split(a, g.Order)
	b, outerB := g.split(b, g.Order)
	if outerA != outerB {
		return g.core.mul(a, b) + g.Order/2
	}
	return g.core.mul(a, b)
}

// ClassOf is the index of an element's class.
func (g *Group) ClassOf(e int) int {
	e, outer := g.split(e, g.Order)
	if outer {
		return g.core.classOf(e) + len(g.Classes)/2
	}
	return g.core.classOf(e)
}

// Character is one entry of the character table.
func (g *Group) Character(irrep, class int) float64 {
	irrep, odd := g.split(irrep, len(g.Irreps))
	class, outer := g.split(class, len(g.Classes))
	if odd && outer {
		return -g.core.character(irrep, class)
	}
	return g.core.character(irrep, class)
}

// Reduce takes a character, one value a class, to the multiplicity of each irrep.
// They are whole numbers if it is a character or a difference of two.
//
// By the orthogonality of characters, a multiplicity is the mean over the group of
// the product with the irrep's. A pair's own mean square is 2, so it is halved.
func (g *Group) Reduce(character []float64) []float64 {
	var counts []float64
	if g.central == nil {
		counts = g.core.products(character)
	} else {
		half := len(character) / 2
		inner, outer := g.core.products(character[:half]), g.core.products(character[half:])
		counts = make([]float64, len(g.Irreps))
		for i := range inner {
			counts[i], counts[i+len(inner)] = inner[i]+outer[i], inner[i]-outer[i]
		}
	}
	for i, irrep := range g.Irreps {
		counts[i] /= float64(g.Order)
		if irrep.Paired {
			counts[i] /= 2
		}
	}
	return counts
}
