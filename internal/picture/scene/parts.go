package scene

import (
	"context"
	"slices"
)

const (
	// mostInHull is the size up to which a rigid part is tinted as its convex hull.
	// A larger one may be hollow or bent, and is tinted along its bars and triangles.
	mostInHull = 6
	// mostAlone is the size up to which a model that is one rigid part is tinted at all.
	mostAlone = 400
	// mostNeighbours keeps the search for triangles linear.
	mostNeighbours = 24
)

// addRigidParts tints each part that is proved to keep its shape, in a colour that the parts it
// touches do not have. Bars, and in space triangles, are rigid as a matter of course and would make a patchwork.
func (b *builder) addRigidParts(ctx context.Context) {
	parts, err := b.facts.ProvedRigidParts(ctx)
	if err != nil {
		return // they are undecided, and the picture does without
	}
	// taken has, for each point, a bit for each colour around it.
	taken := make([]uint, len(b.rest))
	colour := 0
	for _, part := range parts {
		// A tint on all of a sketch would only repeat the verdict, and lie under every mark.
		if len(part) <= min(b.dim, 3) || len(part) == b.points && (len(part) > mostAlone || len(b.curves) > 0) {
			continue
		}
		if b.isOnOneBody(part) {
			continue // its link shows that
		}
		var around uint
		for _, g := range part {
			around |= taken[g]
		}
		for range tintStyles {
			if around&(1<<colour) != 0 {
				colour = (colour + 1) % len(tintStyles)
			}
		}
		for _, g := range part {
			taken[g] |= 1 << colour
		}
		b.tint(part, tintStyles[colour])
		colour = (colour + 1) % len(tintStyles)
	}
}

func (b *builder) tint(part []int, style *Style) {
	polygon := func(points ...int) {
		nodes := make([]int, len(points))
		for i, g := range points {
			nodes[i] = b.nodeOf[g]
		}
		b.mark(style, -1, nodes...)
	}
	// The hull of a sketch's points would cut across its curves.
	if slices.ContainsFunc(part, func(g int) bool { return b.sketched[g] != nil }) {
		b.eachTriangle(part, polygon)
		b.tintCurves(part, style)
		return
	}
	if len(part) <= mostInHull && !b.Spatial {
		flat := make([][2]float64, len(part))
		for i, g := range part {
			flat[i] = [2]float64(b.rest[g].at)
		}
		ring := hull(flat, b.Spacing*leastCorner)
		for k, i := range ring {
			ring[k] = part[i]
		}
		polygon(ring...)
		return
	}
	if len(part) <= mostInHull {
		// Every triangle together is the hull, from whatever side it is seen.
		for i, p := range part {
			for j, q := range part[:i] {
				for _, r := range part[:j] {
					polygon(p, q, r)
				}
			}
		}
		return
	}
	b.eachTriangle(part, polygon)
}

// eachTriangle visits the triangles of bars within some points, and the bars and points that are in none.
func (b *builder) eachTriangle(part []int, polygon func(points ...int)) {
	within := make(map[int]bool, len(part))
	for _, g := range part {
		within[g] = true
	}
	near := func(g int) []int { return b.neighbours[g][:min(len(b.neighbours[g]), mostNeighbours)] }
	for _, p := range part {
		if !slices.ContainsFunc(near(p), func(q int) bool { return within[q] }) {
			polygon(p, p)
		}
		for _, q := range b.neighbours[p] {
			if q > p || !within[q] {
				continue
			}
			bare := true
			for _, r := range near(p) {
				if within[r] && slices.Contains(near(q), r) {
					bare = false
					if r < q { // each triangle once, from its last corner
						polygon(p, q, r)
					}
				}
			}
			if bare {
				polygon(p, q)
			}
		}
	}
}
