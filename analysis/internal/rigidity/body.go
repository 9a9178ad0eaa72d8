package rigidity

import (
	"iter"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

// MotionSamples is how many random motions stand for them all. A linear relation
// that fails in some motion fails in a random one, so one would do but for
// chance near-zeros, which each further sample makes less likely.
const MotionSamples = 4

// samplesSeed is arbitrary. It is fixed so that every run gives one answer.
const samplesSeed = 4

// Samples returns random motions of the part, each with a largest entry of 1.
func (p *Part) Samples(count int) [][]float64 { return p.SeededSamples(count, samplesSeed) }

// SeededSamples is Samples for a caller that needs other motions for each seed.
func (p *Part) SeededSamples(count int, seed uint64) [][]float64 {
	samples := p.Motions(count, seed)
	for _, v := range samples {
		if size := sparse.MaxAbs(v); size > 0 {
			floats.Scale(1/size, v)
		}
	}
	return samples
}

// ridgeMargin keeps the ridge's own residual well below the noise, for a
// coefficient as large as a turn of the shortest length needs.
const ridgeMargin = 10

// Fit is a growing set of geometry that every sample moves by one combination
// of the fields. It is the test for moving as one at the part's own position.
//
// The method is least squares by Givens rotations, a row for each freedom, with
// the samples as right-hand sides. Rotations keep lengths, so what is left of a
// row is just what it adds to the residual, and a set is rigid while that is noise.
//
// Package rigidparts asks something else: whether points could move as one at
// some position within the tolerance of theirs. It allows for the error in a
// position and knows only points, where a Fit takes any shape and any fields.
type Fit struct {
	system *equations.System
	// columns holds the fields and then the samples.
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
		system:  p.System,
		columns: slices.Concat(fields, samples),
		noise:   p.Noise,
		ridge:   p.Noise * p.System.Shortest() / p.System.Size(p.Position) / ridgeMargin,
		r:       newTriangle(len(fields), width),
		backup:  newTriangle(len(fields), width),
		row:     make([]float64, width),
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

// Add takes geometry g into the set if it moves with it.
func (f *Fit) Add(g int32) bool {
	copy(f.backup.data, f.r.data)
	geometry := &f.system.Geometries[g]
	for j := geometry.Column; j < geometry.Column+geometry.Freedoms; j++ {
		for k, column := range f.columns {
			f.row[k] = column[j]
		}
		f.r.add(f.row)
		if residuals := f.row[f.r.size:]; sparse.MaxAbs(residuals) > f.noise {
			copy(f.r.data, f.backup.data)
			return false
		}
	}
	return true
}

// The search for the largest rigid set may offer this many operands to the fit.
// Growing one set offers each operand of each equation a few times, so a large
// part gets a handful of whole passes and a small one is searched to the end.
const (
	offersPerEquation = 40
	offersAtLeast     = 100_000
)

// LargestBody returns the largest connected rigid set, ascending, that the fit
// accepts among the given equations' operands. It prefers one with a support, then
// the one with most stressed geometry, then the earliest. Stress marks the braced
// core of a flat sheet, where every triangle is as large as any other.
func (p *Part) LargestBody(fit *Fit, among []int32) []int32 {
	var best []int32
	bestScore := 0
	stressed := sync.OnceValue(p.stressedGeometry)
	countStressed := func(set []int32) int {
		return len(slices.DeleteFunc(slices.Clone(set), func(g int32) bool { return !stressed()[g] }))
	}
	for set, supported := range p.newGrowth(fit, among).sets(among) {
		// A support counts as half a member, so it only breaks ties.
		score := 2 * p.CountFree(set)
		if supported {
			score++
		}
		if score > bestScore || score == bestScore && countStressed(set) > countStressed(best) {
			best = slices.Clone(set)
			bestScore = score
		}
	}
	slices.Sort(best)
	return best
}

// stressedGeometry tells for each geometry whether a random self-stress, and so any, acts on it.
func (p *Part) stressedGeometry() []bool {
	s := p.System
	stressed := make([]bool, len(s.Geometries))
	if p.Stresses() <= 0 {
		return stressed
	}
	stress := sparse.Random(sparse.Seeded(stressSeed), 1, s.Rows)[0]
	p.ProjectStresses(stress)
	least := p.Noise * sparse.MaxAbs(stress)
	for e := range s.Equations {
		if sparse.MaxAbs(s.RowsOf(stress, e)) > least {
			for _, g := range s.Equations[e].Operands() {
				stressed[g] = true
			}
		}
	}
	return stressed
}

// CountFree is how many of some geometries have freedoms of their own.
func (p *Part) CountFree(geometries []int32) (count int) {
	for _, g := range geometries {
		if p.System.Geometries[g].Freedoms > 0 {
			count++
		}
	}
	return count
}

// growth grows one rigid set a round, breadth first along the usable equations.
type growth struct {
	system    *equations.System
	fit       *Fit
	incidence [][]int32
	usable    []bool
	// visit is the last round in which each geometry was tried, and owner the last whose set took it.
	visit, owner  []int
	set           []int32
	round, offers int
}

func (p *Part) newGrowth(fit *Fit, usable []int32) *growth {
	s := p.System
	g := &growth{
		system: s, fit: fit, incidence: p.incidence(), usable: make([]bool, len(s.Equations)),
		visit: make([]int, len(s.Geometries)), owner: make([]int, len(s.Geometries)),
	}
	for _, e := range usable {
		g.usable[e] = true
	}
	return g
}

// sets grows a set from each equation that no earlier set holds, and yields it with
// whether it has a fix. Each set overwrites the last.
func (g *growth) sets(seeds []int32) iter.Seq2[[]int32, bool] {
	return func(yield func([]int32, bool) bool) {
		for _, e := range seeds {
			operands := g.system.Equations[e].Operands()
			first := g.owner[operands[0]]
			if first > 0 && !slices.ContainsFunc(operands, func(b int32) bool { return g.owner[b] != first }) {
				continue
			}
			if !yield(g.from(operands)) {
				return
			}
			if g.offers > offersPerEquation*len(seeds)+offersAtLeast || len(g.set) == len(g.system.Geometries) {
				return
			}
		}
	}
}

// from grows a set outwards from some seeds, and reports whether it has a fix.
func (g *growth) from(seeds []int32) (set []int32, supported bool) {
	g.round++
	g.set = g.set[:0]
	g.fit.Reset()
	g.offer(seeds)
	for k := 0; k < len(g.set); k++ {
		for _, e := range g.incidence[g.set[k]] {
			if g.usable[e] {
				g.offer(g.system.Equations[e].Operands())
			}
			if g.system.Constraint(int(e)).Fixes() {
				supported = true
			}
		}
	}
	return g.set, supported
}

// offer tries each geometry once a round: what a set refuses, a larger set would too.
// A geometry moves with what it is built on, so the set must take that first.
func (g *growth) offer(geometries []int32) {
	g.offers += len(geometries)
	for _, b := range geometries {
		if g.visit[b] == g.round {
			continue
		}
		g.visit[b] = g.round
		bases := g.system.Geometries[b].BuiltOn
		g.offer(bases)
		refused := slices.ContainsFunc(bases, func(base int32) bool { return g.owner[base] != g.round })
		if !refused && g.fit.Add(b) {
			g.set = append(g.set, b)
			g.owner[b] = g.round
		}
	}
}
