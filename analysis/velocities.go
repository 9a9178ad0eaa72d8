package analysis

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/motion"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
)

const (
	// spareSamples are random motions beyond a space's dimension, against a chance near-dependence.
	spareSamples = 2
	// velocitySeed makes a mechanism's velocities the same on every run.
	velocitySeed = 5
)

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
		vectors = p.openMotions(from.group, count+spareSamples)
	}
	basis := sparse.Span(vectors, 0)
	return basis[:min(len(basis), count)]
}

// openMotions returns random flexes of a group. Where a stress blocks only some of
// its flexes, they are among the others.
func (p *part) openMotions(group, count int) [][]float64 {
	finding := p.judgement.Groups[group]
	if finding.Block == nil || finding.Verdict == Shaky {
		return p.GroupMotions(p.layout, group, count, velocitySeed)
	}
	return finding.Block.Avoid(p.GroupMotions(p.layout, group, count+finding.Block.Freedoms, velocitySeed))
}

// Velocities returns up to most independent first-order motions of a mechanism.
// Each has one velocity for each of its Moving, in the file's units, and moves
// the fastest by about the model's extent.
func (f *Facts) Velocities(mechanism, most int) [][]Pose {
	p := f.sources[mechanism].part
	moving := f.Mechanisms[mechanism].Moving
	var motions [][]Pose
	for _, v := range f.basis(mechanism, most) {
		f.turnWithinLimits(mechanism, v)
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
			rate := Pose{At: slices.Clone(along[k].At), Axis: along[k].Axis, Frame: along[k].Frame, Radius: along[k].Radius / p.system.Scale}
			floats.Scale(1/p.system.Scale, rate.At)
			p.system.SetFreedoms(p.system.Of(v, p.geometry(g)), p.Position, p.geometry(g), rate)
		}
	}
	path, err := motion.TraceWithin(ctx, p.Part, p.tracingLayout(), from.group, v, p.allLimits())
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
	return pick(p.geometries, lists.UpTo[int32](len(p.geometries))), frames
}

// tracingLayout has its pins where the part is proved to keep its shape, since the reference may deform on the way.
func (p *part) tracingLayout() *rigidity.Layout {
	layout := *p.layout
	if len(layout.Pins) > 0 && !p.stillness.turns {
		layout.Pinning = p.Pin(p.stillness.rigidSet, layout.Reference)
	}
	return &layout
}
