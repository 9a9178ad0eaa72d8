package rigidity

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

// barelyMoving: what has less than one part in this many of a weak mode's fastest
// speed is only the give in the rest, and is not named. It is empirical.
const barelyMoving = 20

// Weakness is a motion that a part nearly has.
type Weakness struct {
	Moving   []int32
	Lead     int32
	Distance float64
	// Unresolved stands for modes so weak that the rank itself is in doubt.
	Unresolved bool
}

// Weaknesses returns the weak modes within the given distance of singular,
// nearest first, leaving out one that mostly moves what a nearer one does.
func (p *Part) Weaknesses(within float64) (found []Weakness) {
	if p.Blurred {
		all := lists.UpTo[int32](len(p.System.Geometries))
		speeds, _ := p.Speeds(p.Samples(1)...)
		return []Weakness{{Moving: all, Lead: p.Lead(all, speeds), Unresolved: true}}
	}
	near := slices.DeleteFunc(slices.Clone(p.Weak), func(mode Mode) bool { return mode.Distance >= within })
	slices.SortStableFunc(near, func(a, b Mode) int { return cmp.Compare(a.Distance, b.Distance) })
	claimed := make([]bool, len(p.System.Geometries))
	for _, mode := range near {
		w := p.weaknessOf(mode)
		if claimed[w.Lead] {
			continue
		}
		for _, b := range w.Moving {
			claimed[b] = true
		}
		found = append(found, w)
	}
	return found
}

// Gained describes the motions that a part has here and lacks at another position.
func (p *Part) Gained(other *Part) Weakness {
	v := p.Samples(1)[0]
	shared := slices.Clone(v)
	other.ProjectKernel(shared)
	floats.Sub(v, shared)
	p.ProjectKernel(v)
	return p.weaknessOf(Mode{Sigma: p.Dropped, Vector: unit(v)})
}

func (p *Part) weaknessOf(mode Mode) Weakness {
	speeds, fastest := p.Speeds(p.againstRigidSet(mode))
	moving := slices.DeleteFunc(lists.UpTo[int32](len(speeds)), func(b int32) bool { return speeds[b] < fastest/barelyMoving })
	return Weakness{Moving: moving, Lead: p.Lead(moving, speeds), Distance: mode.Distance}
}

// againstRigidSet takes out of a mode the motion of what it leaves nearly rigid.
func (p *Part) againstRigidSet(mode Mode) []float64 {
	v := slices.Clone(mode.Vector)
	if len(p.Rigid) == 0 {
		return v
	}
	size := sparse.MaxAbs(v)
	floats.Scale(1/size, v)
	// The mode strains the constraints by its σ, so a rigid set is rigid only to that.
	rough := *p
	rough.Noise = min(mostNoise, max(p.Noise, droppedMargin*mode.Sigma/size))
	reference := rough.LargestBody(rough.NewFit(p.Rigid, [][]float64{v}), lists.UpTo[int32](len(p.System.Equations)))
	return p.Pin(reference).Relative(v)
}
