package rigidity

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

// motionSamples is how many random motions stand for them all. One would do but
// for chance near-zeros.
const motionSamples = 4

// Samples returns random motions of the part, each with a largest entry of 1.
func (p *Part) Samples(count int) [][]float64 {
	samples := p.Motions(count, 4)
	for _, v := range samples {
		if size := sparse.MaxAbs(v); size > 0 {
			floats.Scale(1/size, v)
		}
	}
	return samples
}

// Fit is a growing set of bodies that every sample moves by one combination of the fields.
type Fit struct {
	system  *equations.System
	columns [][]float64
	noise   float64
	// ridge stops a field that barely moves the set from fitting the noise.
	ridge     float64
	r, backup triangle
	row       []float64
}

// NewFit returns an empty set. The fields are rigid motions, and the samples come from Samples.
func (p *Part) NewFit(fields, samples [][]float64) *Fit {
	width := len(fields) + len(samples)
	f := &Fit{
		system: p.System, columns: slices.Concat(fields, samples), noise: p.Noise,
		ridge: p.Noise * p.System.Shortest() / p.System.Size(p.Position) / 10,
		r:     newTriangle(len(fields), width), backup: newTriangle(len(fields), width), row: make([]float64, width),
	}
	f.Reset()
	return f
}

// Reset empties the set.
func (f *Fit) Reset() {
	clear(f.r.data)
	for k := range f.r.size {
		f.r.data[k*f.r.width+k] = f.ridge
	}
}

// Add takes body b into the set if it moves with it.
func (f *Fit) Add(b int32) bool {
	copy(f.backup.data, f.r.data)
	body := &f.system.Geometries[b]
	for j := body.Column; j < body.Column+body.Freedoms; j++ {
		for k, column := range f.columns {
			f.row[k] = column[j]
		}
		if f.r.add(f.row); sparse.MaxAbs(f.row[f.r.size:]) > f.noise {
			copy(f.r.data, f.backup.data)
			return false
		}
	}
	return true
}

// LargestBody returns the largest connected set, ascending, that the fit
// accepts among the given equations' operands. It prefers one with a support,
// then the earliest.
func (p *Part) LargestBody(fit *Fit, among []int32) []int32 {
	s := p.System
	g := growth{system: s, fit: fit, incidence: p.incidence(), visit: make([]int, len(s.Geometries)), usable: make([]bool, len(s.Equations))}
	for _, e := range among {
		g.usable[e] = true
	}
	// owner is the last body found that holds each geometry.
	owner := make([]int, len(s.Geometries))
	var best []int32
	bestScore, budget := 0, 40*len(among)+100_000
	for _, e := range among {
		operands := s.Equations[e].Operands()
		if owner[operands[0]] > 0 && !slices.ContainsFunc(operands, func(b int32) bool { return owner[b] != owner[operands[0]] }) {
			continue
		}
		body, supported := g.from(operands)
		for _, b := range body {
			owner[b] = g.round
		}
		if score := 2*len(body) + supported; score > bestScore {
			best, bestScore = slices.Clone(body), score
		}
		if g.work > budget || len(best) == len(s.Geometries) {
			break
		}
	}
	slices.Sort(best)
	return best
}

type growth struct {
	system      *equations.System
	fit         *Fit
	incidence   [][]int32
	usable      []bool
	visit       []int
	body        []int32
	round, work int
}

// from grows a body outwards from some seeds. Supported is 1 if it has a fix.
func (g *growth) from(seeds []int32) (body []int32, supported int) {
	g.round++
	g.body = g.body[:0]
	g.fit.Reset()
	offer := func(bodies []int32) {
		for _, b := range bodies {
			if g.work++; g.visit[b] != g.round {
				if g.visit[b] = g.round; g.fit.Add(b) {
					g.body = append(g.body, b)
				}
			}
		}
	}
	offer(seeds)
	for k := 0; k < len(g.body); k++ {
		for _, e := range g.incidence[g.body[k]] {
			if g.usable[e] {
				offer(g.system.Equations[e].Operands())
			}
			if g.system.Constraint(int(e)).Fixes() {
				supported = 1
			}
		}
	}
	return g.body, supported
}
