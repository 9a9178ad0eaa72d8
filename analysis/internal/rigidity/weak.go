package rigidity

import (
	"cmp"
	"math"
	"slices"

	"riglint/analysis/internal/sparse"
)

// addLocalModes looks for single bodies that their constraints barely hold. In a
// slender structure, those lie behind more bending modes than the search keeps.
func (p *Part) addLocalModes(limit float64) {
	s := p.System
	for b, touching := range s.Incidence() {
		body := s.Bodies[b]
		r, row := newTriangle(body.Freedoms, body.Freedoms), make([]float64, body.Freedoms)
		for _, i := range p.Rows(touching) {
			index, value := p.Matrix.Row(i)
			copy(row, value[slices.Index(index, int32(body.Column)):])
			r.add(row)
		}
		volume := 1.0
		for k := range r.size {
			volume *= min(1, math.Abs(r.data[k*r.width+k]))
		}
		if volume > 4*limit {
			continue
		}
		_, weak := r.split(limit)
		if len(weak) == 0 || len(p.Weak) >= 2*mostModes {
			continue
		}
		mode := Mode{Vector: make([]float64, s.Columns)}
		copy(s.Of(mode.Vector, b), weak[0])
		if mode.Sigma = sparse.Norm(p.Matrix.Mul(mode.Vector)); mode.Sigma > max(exactZero, 10*p.Dropped) {
			p.measure(p.Matrix, &mode)
			p.Weak = append(p.Weak, mode)
		}
	}
}

// Weakness is a motion that a part nearly has.
type Weakness struct {
	Moving   []int32
	Lead     int32
	Distance float64
}

// Weaknesses returns the weak modes within the given distance of singular,
// nearest first, leaving out one that mostly moves what a nearer one does.
func (p *Part) Weaknesses(within float64) (found []Weakness) {
	near := slices.DeleteFunc(slices.Clone(p.Weak), func(mode Mode) bool { return mode.Distance >= within })
	slices.SortStableFunc(near, func(a, b Mode) int { return cmp.Compare(a.Distance, b.Distance) })
	claimed := make([]bool, len(p.System.Bodies))
	for _, mode := range near {
		speeds, fastest := p.Speeds(p.againstLargestBody(mode))
		w := Weakness{Distance: mode.Distance}
		w.Moving = slices.DeleteFunc(Indices(len(speeds)), func(b int32) bool { return speeds[b] < fastest/20 })
		if w.Lead = p.Lead(w.Moving, speeds); claimed[w.Lead] {
			continue
		}
		for _, b := range w.Moving {
			claimed[b] = true
		}
		found = append(found, w)
	}
	return found
}

// againstLargestBody takes out of a mode the motion of what it leaves nearly rigid.
func (p *Part) againstLargestBody(mode Mode) []float64 {
	v := slices.Clone(mode.Vector)
	if len(p.Rigid) == 0 {
		return v
	}
	size := sparse.MaxAbs(v)
	sparse.Scale(1/size, v)
	rough := *p
	rough.Noise = min(0.02, max(p.Noise, 10*mode.Sigma/size))
	reference := rough.LargestBody(rough.NewFit(p.Rigid, [][]float64{v}), Indices(len(p.System.Equations)))
	return p.Pin(reference).Relative(v)
}
