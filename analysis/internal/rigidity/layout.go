package rigidity

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// Layout divides a part into what stands still and the groups that move. No
// constraint links two groups, so every flex is a sum of one flex of each.
type Layout struct {
	// Reference is the rigid set that the groups move against. Grounded is true
	// where the supports themselves hold it.
	Reference []int32
	Grounded  bool
	Groups    []Group
	Pinning
}

// Group is a connected set of moving bodies.
type Group struct {
	Geometries []int32
	// Equations are those that touch the bodies, and Columns their freedoms that are not pinned.
	Equations []int32
	Columns   []int
	Freedoms  int
	// Lead is the body that moves most.
	Lead int32
}

// Pinning stops a part's allowed rigid motions by holding one freedom for each.
type Pinning struct {
	Pins []int
	// fields[k] is the rigid motion that is 1 at Pins[k] and 0 at the other pins.
	fields [][]float64
}

// Relative subtracts from a motion the rigid one that brings the pins to rest.
func (p Pinning) Relative(v []float64) []float64 {
	for k, j := range p.Pins {
		sparse.AddScaled(v, -v[j], p.fields[k])
	}
	return v
}

// Lever is how much Relative can magnify the noise in a motion.
func (p Pinning) Lever() float64 {
	lever := 1.0
	for _, field := range p.fields {
		lever = max(lever, sparse.MaxAbs(field))
	}
	return lever
}

// Pin chooses pins among the first set of bodies as far as it can, then the
// next, and last among all.
func (p *Part) Pin(preferred ...[]int32) Pinning {
	pinning := Pinning{fields: cloneAll(p.Rigid)}
	sets := append(slices.Clone(preferred), Indices(len(p.System.Geometries)))
	for n, set := range sets {
		least := p.Noise
		if n == len(sets)-1 {
			least = 0
		}
		for len(pinning.Pins) < len(pinning.fields) && pinning.pinOne(p, set, least) {
		}
	}
	pinning.fields = pinning.fields[:len(pinning.Pins)]
	return pinning
}

// pinOne takes one step of elimination with complete pivoting.
func (p *Pinning) pinOne(part *Part, set []int32, least float64) bool {
	next, field, column := len(p.Pins), -1, 0
	for k := next; k < len(p.fields); k++ {
		for _, b := range set {
			if f, size := sparse.Largest(part.System.Of(p.fields[k], int(b))); size > least {
				least, field, column = size, k, part.System.Geometries[b].Column+f
			}
		}
	}
	if field < 0 {
		return false
	}
	p.fields[next], p.fields[field] = p.fields[field], p.fields[next]
	floats.Scale(1/p.fields[next][column], p.fields[next])
	for k, other := range p.fields {
		if k != next {
			sparse.AddScaled(other, -other[column], p.fields[next])
		}
	}
	p.Pins = append(p.Pins, column)
	return true
}

// Indices returns 0, 1, … n-1.
func Indices(n int) []int32 {
	all := make([]int32, n)
	for k := range all {
		all[k] = int32(k)
	}
	return all
}

// Supported reports whether the part has a fix.
func (p *Part) Supported() bool { return p.System.Has((*model.Constraint).Fixes) }

// Speeds returns each body's largest rate over some motions, and the largest of all.
func (p *Part) Speeds(motions ...[]float64) (speeds []float64, fastest float64) {
	speeds = make([]float64, len(p.System.Geometries))
	for b := range speeds {
		for _, v := range motions {
			speeds[b] = math.Hypot(speeds[b], sparse.Norm(p.System.Of(v, b)))
		}
		fastest = max(fastest, speeds[b])
	}
	return speeds, fastest
}

// Lead picks the body to mark: a point if one moves at all, and the last of
// those that are about as fast as any.
func (p *Part) Lead(bodies []int32, speeds []float64) int32 {
	isFlat := func(b int32) bool { return p.System.Geometries[b].Shape != model.Point }
	if points := slices.DeleteFunc(slices.Clone(bodies), isFlat); len(points) > 0 {
		bodies = points
	}
	fastest, lead := 0.0, bodies[0]
	for _, b := range bodies {
		fastest = max(fastest, speeds[b])
	}
	for _, b := range bodies {
		if speeds[b] >= 0.95*fastest {
			lead = b
		}
	}
	return lead
}

// Layout finds what moves against what.
func (p *Part) Layout(ctx context.Context) (*Layout, error) {
	s := p.System
	l := &Layout{Reference: Indices(len(s.Geometries)), Grounded: len(p.Rigid) == 0 && p.Supported()}
	if p.Flexes() == 0 {
		return l, nil
	}
	samples := p.Samples(MotionSamples)
	if l.Reference = nil; len(p.Rigid) > 0 {
		l.Reference = p.LargestBody(p.NewFit(p.Rigid, samples), Indices(len(s.Equations)))
	}
	l.Pinning = p.Pin(l.Reference)
	for _, v := range samples {
		l.Relative(v)
	}
	speeds, fastest := p.Speeds(samples...)
	least := min(p.Noise*l.Lever()*MotionSamples, fastest/10)
	for _, b := range l.Reference {
		speeds[b] = 0
	}
	moves := func(b int32) bool { return speeds[b] > least }
	l.Reference = slices.DeleteFunc(Indices(len(s.Geometries)), moves)
	bodies, touching := s.Components(moves)
	if len(bodies) == 0 {
		// The flex is lost in the noise, so nothing can be said to stand still.
		l.Reference, bodies, touching = nil, [][]int32{l.Reference}, [][]int32{Indices(len(s.Equations))}
	}
	if p.Nullity <= 3*blockStep {
		// A whole basis makes the lead independent of how the model is turned.
		basis := p.KernelBasis()
		for _, v := range basis {
			l.Relative(v)
		}
		speeds, _ = p.Speeds(sparse.Span(basis, 1e-6)...)
	}
	for k := range bodies {
		group := Group{Geometries: bodies[k], Equations: touching[k], Freedoms: p.Flexes(), Lead: p.Lead(bodies[k], speeds)}
		for _, b := range group.Geometries {
			for f := range s.Geometries[b].Freedoms {
				if j := s.Geometries[b].Column + f; !slices.Contains(l.Pins, j) {
					group.Columns = append(group.Columns, j)
				}
			}
		}
		if len(bodies) > 1 {
			var err error
			if group.Freedoms, err = p.countFreedoms(ctx, group, samples, least); err != nil {
				return nil, err
			}
		}
		l.Groups = append(l.Groups, group)
	}
	return l, nil
}

// GroupMotions returns random flexes in which only one group moves.
func (p *Part) GroupMotions(l *Layout, group, count int, seed uint64) [][]float64 {
	motions := p.Motions(count, seed)
	for k, v := range motions {
		l.Relative(v)
		motions[k] = make([]float64, len(v))
		for _, j := range l.Groups[group].Columns {
			motions[k][j] = v[j]
		}
	}
	return motions
}

// Gather returns the entries of each vector in the given places.
func Gather(vectors [][]float64, places []int) [][]float64 {
	gathered := make([][]float64, len(vectors))
	for k, v := range vectors {
		gathered[k] = make([]float64, len(places))
		for n, j := range places {
			gathered[k][n] = v[j]
		}
	}
	return gathered
}

// Rows returns the rows of the given equations.
func (p *Part) Rows(equations []int32) (rows []int) {
	for _, e := range equations {
		for k := range p.System.Equations[e].Rows {
			rows = append(rows, p.System.Equations[e].Row+k)
		}
	}
	return rows
}

func (p *Part) countFreedoms(ctx context.Context, g Group, samples [][]float64, least float64) (int, error) {
	if seen := len(sparse.Span(Gather(samples, g.Columns), least)); seen < len(samples)-1 {
		return max(1, seen), nil
	}
	own, err := Decompose(ctx, p.Matrix.Select(p.Rows(g.Equations), g.Columns), nil, Threshold(max(exactZero, 3*p.Dropped)))
	if err != nil {
		return 0, err
	}
	return min(max(1, own.Nullity), p.Flexes()), nil
}
