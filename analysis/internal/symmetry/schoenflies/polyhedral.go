package schoenflies

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// table is the character table of the rotations of a regular solid.
type table struct {
	// names are the classes', and inverted those of their products with the inversion.
	names, inverted []string
	// degrees is the angle of each class's rotations.
	degrees []float64
	irreps  []string
	rows    [][]float64
}

var (
	tetrahedral = table{
		names: []string{"E", "C3", "C2"}, inverted: []string{"i", "S6", "sh"},
		degrees: []float64{0, 120, 180},
		irreps:  []string{"A", "E", "T"},
		rows:    [][]float64{{1, 1, 1}, {2, -1, 2}, {3, 0, -1}},
	}
	octahedral = table{
		names: []string{"E", "C3", "C2'", "C4", "C2"}, inverted: []string{"i", "S6", "sd", "S4", "sh"},
		degrees: []float64{0, 120, 180, 90, 180},
		irreps:  []string{"A1", "A2", "E", "T1", "T2"},
		rows:    [][]float64{{1, 1, 1, 1, 1}, {1, 1, -1, -1, 1}, {2, -1, 0, 0, 2}, {3, 0, -1, 1, -1}, {3, 0, 1, -1, -1}},
	}
	icosahedral = table{
		names: []string{"E", "C5", "C5^2", "C3", "C2"}, inverted: []string{"i", "S10^3", "S10", "S6", "s"},
		degrees: []float64{0, 72, 144, 120, 180},
		irreps:  []string{"A", "T1", "T2", "G", "H"},
		rows: [][]float64{
			{1, 1, 1, 1, 1}, {3, math.Phi, 1 - math.Phi, 0, -1}, {3, 1 - math.Phi, math.Phi, 0, -1},
			{4, -1, -1, 1, 0}, {5, 0, 0, -1, 1},
		},
	}
)

// polyhedral is the core T, Td, O or I. Td is O with half its elements negated.
type polyhedral struct {
	*table
	radices  []int
	elements []Matrix
	class    []int
}

// newPolyhedral builds a chain of subgroups, one generator at a time: the half
// turns of a box, the third of a turn about its diagonal, and then a diagonal
// mirror, a half turn about an edge's middle or a fifth of a turn.
func newPolyhedral(family Family) (core, *Matrix) {
	const third, fifth = 3, 5
	p := &polyhedral{table: &tetrahedral, elements: []Matrix{Identity()}}
	p.extend(Diagonal(-1, -1, 1), 2)
	p.extend(Diagonal(1, -1, -1), 2)
	p.extend(Matrix{{Z: 1}, {X: 1}, {Y: 1}}, third)
	switch family {
	case Td:
		p.table = &octahedral
		p.extend(Matrix{{Y: 1}, {X: 1}, {Z: 1}}, 2)
	case O, Oh:
		p.table = &octahedral
		p.extend(Matrix{{Y: 1}, {X: 1}, {Z: -1}}, 2)
	case I, Ih:
		p.table = &icosahedral
		p.extend(Rotation(r3.Unit(r3.Vec{Y: 1, Z: math.Phi}), 2*math.Pi/fifth), fifth)
	}
	for _, m := range p.elements {
		p.class = append(p.class, p.classify(m.turn()))
	}
	if family == Th || family == Oh || family == Ih {
		return p, new(Diagonal(-1, -1, -1))
	}
	return p, nil
}

// extend adds a generator whose powers lead to the new cosets.
func (p *polyhedral) extend(generator Matrix, period int) {
	p.radices = append(p.radices, period)
	for i := range len(p.elements) * (period - 1) {
		p.elements = append(p.elements, generator.Mul(p.elements[i]))
	}
}

// classify finds a rotation's class by its trace, which tells its angle.
func (p *polyhedral) classify(turn Matrix) int {
	// O has two classes of half turns. In every table those about x, y and z come last.
	if turn.Trace() == halfTurn && math.Abs(turn[0].X*turn[1].Y) == 1 {
		return len(p.degrees) - 1
	}
	const halfCircle = 180
	return slices.IndexFunc(p.degrees, func(angle float64) bool {
		return math.Abs(1+2*math.Cos(angle*math.Pi/halfCircle)-turn.Trace()) < rounding
	})
}

func (p *polyhedral) periods() []int                     { return slices.Clone(p.radices) }
func (p *polyhedral) matrix(e int) Matrix                { return p.elements[e] }
func (p *polyhedral) classOf(e int) int                  { return p.class[e] }
func (p *polyhedral) character(irrep, class int) float64 { return p.rows[irrep][class] }

func (p *polyhedral) mul(a, b int) int {
	product := p.elements[a].Mul(p.elements[b])
	return slices.IndexFunc(p.elements, func(m Matrix) bool {
		// One entry rules out most elements, for less than the whole distance costs.
		return math.Abs(m[0].X-product[0].X) < rounding && m.Distance(product) < rounding
	})
}

func (p *polyhedral) classes(times *Matrix) []Class {
	classes := make([]Class, len(p.names))
	for e, class := range slices.Backward(p.class) {
		name := p.names[class]
		if p.elements[e].Proper() == (times != nil) {
			name = p.inverted[class]
		}
		classes[class] = Class{Name: name, Size: classes[class].Size + 1, Element: e}
	}
	return classes
}

func (p *polyhedral) irreps() []Irrep {
	irreps := make([]Irrep, len(p.rows))
	for i, name := range p.table.irreps {
		irreps[i] = Irrep{Name: name, Degree: int(p.rows[i][0]), Paired: p.table == &tetrahedral && name == "E"}
	}
	return irreps
}

func (p *polyhedral) products(values []float64) []float64 {
	products := make([]float64, len(p.rows))
	for i, row := range p.rows {
		for _, class := range p.class {
			products[i] += row[class] * values[class]
		}
	}
	return products
}
