package analysis

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// noiseMargin allows for the noise of several samples and freedoms adding up. It is empirical.
const noiseMargin = 4

// Mobility returns how geometry g can move to first order, and whether it is proved held.
func (f *Facts) Mobility(g int) model.Mobility {
	mobility := model.Mobility{Mechanism: -1}
	if !f.Solved {
		return mobility
	}
	p := f.parts[f.partOf[g]]
	b := p.geometry(g)
	fixed := p.stillness.held
	if !f.system.Has((*model.Constraint).Fixes) {
		mobility.Against = f.against
		if p == f.anchor {
			fixed = p.stillness.rigidSet
		}
	}
	mobility.Mechanism = f.mechanismOf(g)
	if mobility.Mechanism < 0 {
		mobility.Held = !slices.ContainsFunc(p.drivers(b), func(driver int32) bool { return !lists.Has(fixed, driver) })
		return mobility
	}
	basis := f.waysToMove(p, b)
	mobility.Freedoms = len(basis)
	if p.system.Offers(b, shape.AsPoint) {
		for _, direction := range basis {
			// The sign is arbitrary, so choose the one that reads best.
			if k, _ := sparse.Largest(direction); direction[k] < 0 {
				floats.Scale(-1, direction)
			}
		}
		mobility.Directions = basis
	}
	if p.system.Offers(b, shape.AsBody) {
		for _, freedoms := range basis {
			velocity, turn := p.system.BodyMotion(b, freedoms)
			floats.Scale(p.system.Scale, velocity)
			mobility.Directions = append(mobility.Directions, slices.Concat(velocity, turn))
		}
	}
	return mobility
}

// mechanismOf returns the mechanism that says most about a geometry, or -1 if none moves
// it. That is the smallest, but a shaky one does not speak for what can move otherwise.
func (f *Facts) mechanismOf(g int) int {
	weight := func(m *Mechanism) []int {
		if m.Verdict == Shaky {
			return []int{1, len(m.Moving)}
		}
		return []int{0, len(m.Moving)}
	}
	best := -1
	for k := range f.Mechanisms {
		m := &f.Mechanisms[k]
		if lists.Has(m.Moving, g) && (best < 0 || slices.Compare(weight(m), weight(&f.Mechanisms[best])) < 0) {
			best = k
		}
	}
	return best
}

// drivers returns the geometries whose freedoms place geometry b: itself, and all that it is built on.
func (p *part) drivers(b int) []int32 {
	all := []int32{int32(b)}
	for k := 0; k < len(all); k++ {
		all = append(all, p.system.Geometries[all[k]].BuiltOn...)
	}
	slices.Sort(all)
	return p.freeOf(slices.Compact(all))
}

// waysToMove returns an orthonormal basis of the rates of a geometry that is known to move.
// A point's rate is its velocity, and any other's is that of its drivers' freedoms.
func (f *Facts) waysToMove(p *part, b int) [][]float64 {
	rates := func() (rates [][]float64) {
		for _, v := range f.motions(p) {
			var rate []float64
			for _, driver := range p.drivers(b) {
				rate = append(rate, p.system.Of(v, int(driver))...)
			}
			if p.system.Offers(b, shape.AsPoint) {
				rate = slices.Clone(p.system.Rate(p.position, b, v).At)
			}
			rates = append(rates, rate)
		}
		return rates
	}
	basis := sparse.Span(rates(), noiseMargin*p.Noise)
	if len(basis) > 0 {
		return basis
	}
	// At the slow end of a lever, only the main direction is clear of the error.
	basis = sparse.Span(rates(), 0)
	return basis[:min(1, len(basis))]
}

// motions returns enough random motions of a part to span those of any one
// geometry, against what Mobility measures it against.
func (f *Facts) motions(p *part) [][]float64 {
	if cached, ok := f.samples.Load(p); ok {
		return cached.([][]float64)
	}
	most := 0
	for b := range p.geometries {
		freedoms := 0
		for _, driver := range p.drivers(b) {
			freedoms += p.system.Geometries[driver].Freedoms
		}
		most = max(most, freedoms)
	}
	samples := p.Samples(max(rigidity.MotionSamples, most) + spareSamples)
	if p == f.anchor && !f.system.Has((*model.Constraint).Fixes) {
		pinning := p.layout.Pinning
		if p.stillness.turns {
			pinning = p.PinFields(rigidity.RigidFields(p.system, p.position), p.stillness.rigidSet)
		}
		for _, v := range samples {
			pinning.Relative(v)
		}
	}
	f.samples.Store(p, samples)
	return samples
}
