package analysis

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// spareSamples are random motions beyond a space's dimension, against a chance near-dependence.
	spareSamples = 2
	// noiseMargin allows for the noise of several samples and freedoms adding up. It is empirical.
	noiseMargin = 4
	// velocitySeed makes a mechanism's velocities the same on every run.
	velocitySeed = 5
)

// motions returns enough random motions of a part to span those of any one
// geometry, against what the part's mechanisms are measured against.
func (f *Facts) motions(p *part) [][]float64 {
	if cached, ok := f.samples.Load(p); ok {
		return cached.([][]float64)
	}
	samples := p.Samples(max(4, f.Model.Dim) + spareSamples)
	if p == f.anchor && !p.Supported() {
		for _, v := range samples {
			p.layout.Relative(v)
		}
	}
	f.samples.Store(p, samples)
	return samples
}

// Mobility returns how geometry g can move to first order.
func (f *Facts) Mobility(g int) model.Mobility {
	mobility := model.Mobility{Mechanism: -1}
	if !f.Solved {
		return mobility
	}
	p := f.parts[f.partOf[g]]
	// Of the mechanisms that move it, the smallest says most about it.
	for m, mechanism := range f.Mechanisms {
		_, moves := slices.BinarySearch(mechanism.Moving, g)
		if moves && (mobility.Mechanism < 0 || len(mechanism.Moving) < len(f.Mechanisms[mobility.Mechanism].Moving)) {
			mobility.Mechanism = m
		}
	}
	if mobility.Mechanism < 0 {
		return mobility
	}
	var rates [][]float64
	for _, v := range f.motions(p) {
		rates = append(rates, slices.Clone(p.system.Of(v, p.geometry(g))))
	}
	basis := sparse.Span(rates, noiseMargin*p.Noise)
	mobility.Freedoms = len(basis)
	if f.Model.Geometries[g].IsPoint() {
		for _, direction := range basis {
			// The sign is arbitrary, so choose the one that reads best.
			if k, _ := sparse.Largest(direction); direction[k] < 0 {
				floats.Scale(-1, direction)
			}
		}
		mobility.Directions = basis
	}
	return mobility
}

// basis returns up to most independent motions of a mechanism, over its part's freedoms.
func (f *Facts) basis(mechanism, most int) [][]float64 {
	from := f.sources[mechanism]
	p := from.part
	count := min(most, f.Mechanisms[mechanism].Freedoms)
	var vectors [][]float64
	switch {
	case from.block != nil && (from.group < 0 || p.judgement.Groups[from.group].Verdict != Shaky):
		vectors = from.block.Motions()
	case from.group < 0:
		for _, field := range p.Rigid {
			vectors = append(vectors, slices.Clone(field))
		}
	default:
		vectors = p.GroupMotions(p.layout, from.group, count+spareSamples, velocitySeed)
	}
	basis := sparse.Span(vectors, 0)
	return basis[:min(len(basis), count)]
}

// Velocities returns up to most independent first-order motions of a mechanism.
// Each has one velocity for each of its Moving, in the file's units, and moves
// the fastest by about the model's extent.
func (f *Facts) Velocities(mechanism, most int) [][]Pose {
	p := f.sources[mechanism].part
	moving := f.Mechanisms[mechanism].Moving
	var motions [][]Pose
	for _, v := range f.basis(mechanism, most) {
		floats.Scale(1/sparse.MaxAbs(v), v)
		velocities := make([]Pose, len(moving))
		for k, g := range moving {
			velocities[k] = p.system.Rate(p.position, p.geometry(g), v)
			floats.Scale(p.system.Scale, velocities[k].At)
			velocities[k].Radius *= p.system.Scale
		}
		motions = append(motions, velocities)
	}
	return motions
}

// Path traces a finite mechanism both ways from the solved position. Each frame
// has one pose for each of the geometries, which are its whole connected part.
// It sets out along one of the Velocities, if that is given, or else in any way
// that leads on. It returns nil where the motion cannot be followed.
func (f *Facts) Path(ctx context.Context, mechanism int, along ...Pose) (geometries []int, frames [][]Pose) {
	from := f.sources[mechanism]
	if f.Mechanisms[mechanism].Verdict != Finite {
		return nil, nil
	}
	p := from.part
	var v []float64
	if along != nil {
		v = make([]float64, p.system.Columns)
		for k, g := range f.Mechanisms[mechanism].Moving {
			rate := Pose{At: slices.Clone(along[k].At), Axis: along[k].Axis, Radius: along[k].Radius / p.system.Scale}
			floats.Scale(1/p.system.Scale, rate.At)
			p.system.SetFreedoms(p.system.Of(v, p.geometry(g)), p.Position, p.geometry(g), rate)
		}
	}
	path, err := motion.Trace(ctx, p.Part, p.layout, from.group, v)
	if err != nil || path == nil {
		return nil, nil
	}
	for _, x := range path {
		frame := make([]Pose, len(p.geometries))
		for b := range frame {
			frame[b] = p.system.Pose(x, b)
		}
		frames = append(frames, frame)
	}
	return pick(p.geometries, rigidity.Indices(len(p.geometries))), frames
}
