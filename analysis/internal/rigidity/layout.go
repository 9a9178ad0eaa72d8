package rigidity

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
	"riglint/internal/shape"
)

const (
	// aboutAsFast is the share of the fastest speed from which geometries tie for
	// the lead, so that rounding does not choose among symmetric ones.
	aboutAsFast = 0.95
	// surelyMoving: what has more than one part in this many of the fastest speed moves, whatever the noise.
	surelyMoving = 10
	// spanCut is the length under which a unit motion, less its rigid part, was only rigid.
	spanCut = 1e-6
	// groupMargin raises a group's zero above the part's, since holding the rest
	// still can only raise a singular value. It is empirical.
	groupMargin = 3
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

// Group is a connected set of moving geometries.
type Group struct {
	Geometries []int32
	// Equations are those that touch the geometries, and Columns their freedoms that are not pinned.
	Equations []int32
	Columns   []int
	Freedoms  int
	// Lead is the geometry that moves most.
	Lead int32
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

// Speeds returns each geometry's largest rate over some motions, and the largest of all.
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

// Lead picks the geometry to mark: a point if one moves at all, and the last of
// those that are about as fast as any.
func (p *Part) Lead(among []int32, speeds []float64) int32 {
	notPoint := func(b int32) bool { return !p.System.Offers(int(b), shape.AsPoint) }
	if points := slices.DeleteFunc(slices.Clone(among), notPoint); len(points) > 0 {
		among = points
	}
	fastest := 0.0
	for _, b := range among {
		fastest = max(fastest, speeds[b])
	}
	lead := among[0]
	for _, b := range among {
		if speeds[b] >= aboutAsFast*fastest {
			lead = b
		}
	}
	return lead
}

// Layout finds what moves against what. It holds the largest rigid set still, and
// looks at a few random motions: what any flex moves, a random one almost surely does.
func (p *Part) Layout(ctx context.Context) (*Layout, error) {
	s := p.System
	l := &Layout{Reference: Indices(len(s.Geometries)), Grounded: len(p.Rigid) == 0 && p.Supported()}
	if p.Flexes() == 0 {
		return l, nil
	}
	samples := p.Samples(MotionSamples)
	l.Reference = nil
	if len(p.Rigid) > 0 {
		l.Reference = p.LargestBody(p.NewFit(p.Rigid, samples), Indices(len(s.Equations)))
	}
	l.Pinning = p.Pin(l.Reference)
	for _, v := range samples {
		l.Relative(v)
	}
	speeds, fastest := p.Speeds(samples...)
	least := min(p.Noise*l.Lever()*MotionSamples, fastest/surelyMoving)
	for _, b := range l.Reference {
		speeds[b] = 0
	}
	moves := func(b int32) bool { return speeds[b] > least }
	l.Reference = slices.DeleteFunc(Indices(len(s.Geometries)), moves)
	moving, touching := s.Components(moves)
	if len(moving) == 0 {
		// The flex is lost in the noise, so nothing can be said to stand still.
		moving, touching = [][]int32{l.Reference}, [][]int32{Indices(len(s.Equations))}
		l.Reference = nil
	}
	if p.Nullity <= mostModes {
		// A whole basis makes the lead independent of how the model is turned.
		basis := p.KernelBasis()
		for _, v := range basis {
			l.Relative(v)
		}
		speeds, _ = p.Speeds(sparse.Span(basis, spanCut)...)
	}
	for k, geometries := range moving {
		group := Group{
			Geometries: geometries, Equations: touching[k], Columns: p.columns(geometries, l.Pins),
			Freedoms: p.Flexes(), Lead: p.Lead(geometries, speeds),
		}
		if len(moving) > 1 {
			freedoms, err := p.countFreedoms(ctx, group, samples, least)
			if err != nil {
				return nil, err
			}
			group.Freedoms = freedoms
		}
		l.Groups = append(l.Groups, group)
	}
	return l, nil
}

// columns returns the freedoms of some geometries, without the pins.
func (p *Part) columns(geometries []int32, pins []int) (columns []int) {
	for _, b := range geometries {
		geometry := &p.System.Geometries[b]
		for j := geometry.Column; j < geometry.Column+geometry.Freedoms; j++ {
			if !slices.Contains(pins, j) {
				columns = append(columns, j)
			}
		}
	}
	return columns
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

// countFreedoms is the number of a group's flexes. Samples that span less than
// they could, with one to spare, span them all. Otherwise it takes a decomposition.
func (p *Part) countFreedoms(ctx context.Context, g Group, samples [][]float64, least float64) (int, error) {
	if seen := len(sparse.Span(Gather(samples, g.Columns), least)); seen < len(samples)-1 {
		return max(1, seen), nil
	}
	own, err := Decompose(ctx, p.Matrix.Select(p.Rows(g.Equations), g.Columns), nil, Threshold(max(exactZero, groupMargin*p.Dropped)))
	if err != nil {
		return 0, err
	}
	return min(max(1, own.Nullity), p.Flexes()), nil
}
