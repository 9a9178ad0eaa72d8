package rigidity

import (
	"context"
	"math"
	"slices"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
	"riglint/internal/shape"
)

const (
	// aboutAsFast is the share of the fastest speed from which geometries tie for
	// the lead, so that rounding does not choose among symmetric ones.
	aboutAsFast = 0.95
	// spanCut is the length under which a unit motion, less its rigid part, was only rigid.
	spanCut = 1e-6
)

// Layout divides a part into what stands still and the groups that move. No
// constraint links two groups, so every flex is a sum of one flex of each.
type Layout struct {
	// Reference is what no flex moves by its own freedoms, to first order. Grounded
	// is true where the supports themselves leave the part no rigid motion.
	Reference []int32
	Grounded  bool
	Groups    []Group
	Pinning
}

// Group is a set of moving geometries whose flexes leave all others still.
type Group struct {
	// Geometries move by their own freedoms. What is only built on them is not listed.
	Geometries []int32
	// Equations are those that touch the geometries, and Columns their freedoms that are not pinned.
	Equations []int32
	Columns   []int
	Freedoms  int
	// Lead is the geometry that moves most.
	Lead int32
}

// Supported reports whether the part has a fix.
func (p *Part) Supported() bool { return p.System.Has((*model.Constraint).Fixes) }

// Speeds returns the rate of each geometry's own freedoms over some motions, and the largest of all.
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
	notPoint := func(b int32) bool {
		return !p.System.Offers(int(b), shape.AsPoint) || p.System.Geometries[b].Freedoms == 0
	}
	if points := slices.DeleteFunc(slices.Clone(among), notPoint); len(points) > 0 {
		among = points
	}
	fastest := 0.0
	for _, b := range among {
		fastest = max(fastest, speeds[b])
	}
	lead := among[0]
	for _, b := range among {
		if speeds[b] >= aboutAsFast*fastest && p.System.Geometries[b].Freedoms > 0 {
			lead = b
		}
	}
	return lead
}

// Layout finds what moves against what. It holds the largest rigid set still, and
// looks at a few random motions: what any flex moves, a random one almost surely does.
func (p *Part) Layout(ctx context.Context) (*Layout, error) {
	s := p.System
	l := &Layout{Reference: lists.UpTo[int32](len(s.Geometries)), Grounded: len(p.Rigid) == 0 && p.Supported()}
	if p.Flexes() == 0 {
		return l, nil
	}
	samples := p.Samples(MotionSamples)
	l.Reference = nil
	if len(p.Rigid) > 0 {
		l.Reference = p.LargestBody(p.NewFit(p.Rigid, samples), lists.UpTo[int32](len(s.Equations)))
	}
	l.Pinning = p.Pin(l.Reference)
	flexes := p.newFlexSpace(l.Pinning, samples)
	moves := flexes.moving(l.Reference)
	l.Reference = slices.DeleteFunc(lists.UpTo[int32](len(s.Geometries)), func(g int32) bool { return moves[g] })
	var err error
	l.Groups, err = flexes.groups(ctx, moves)
	if err != nil {
		return nil, err
	}
	speeds, _ := p.Speeds(samples...)
	if p.Nullity <= mostModes {
		// A whole basis makes the lead independent of how the model is turned.
		basis := p.KernelBasis()
		for _, v := range basis {
			l.Relative(v)
		}
		speeds, _ = p.Speeds(sparse.Span(basis, spanCut)...)
	}
	for k := range l.Groups {
		l.Groups[k].Lead = p.Lead(l.Groups[k].Geometries, speeds)
	}
	return l, nil
}

// MovedBy returns, ascending, those of some geometries whose own freedoms some flexes move.
func (p *Part) MovedBy(l *Layout, flexes [][]float64, among []int32) []int32 {
	speeds, _ := p.Speeds(flexes...)
	space := p.newFlexSpace(l.Pinning, flexes)
	moves := space.fasterThanNoise(speeds)
	return slices.DeleteFunc(slices.Clone(among), func(g int32) bool { return !moves[g] })
}

// WithoutOrphans leaves out of an ascending set what is built on geometry that is not in it.
func (p *Part) WithoutOrphans(set []int32) (kept []int32) {
	if p.System.OnlyPoints() {
		return set
	}
	missing := func(base int32) bool {
		_, found := slices.BinarySearch(kept, base)
		return !found
	}
	// Bases come first, so each is decided before what is built on it.
	for _, g := range set {
		if !slices.ContainsFunc(p.System.Geometries[g].BuiltOn, missing) {
			kept = append(kept, g)
		}
	}
	return kept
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
