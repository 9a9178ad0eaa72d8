package build

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/grammar"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// curve runs the declaration of a geometry that is built on points.
func (b *builder) curve(s *grammar.Curve) bool {
	name, ok := b.declare(&s.Name)
	if !ok {
		return false
	}
	g := model.Geometry{Name: name, Span: b.span(&s.Name.Node)}
	b.usedGeneral = false
	if !b.allowedInPeriodic() || !b.drawSegment(&g, s) {
		b.unmade[name] = g.Span
		return false
	}
	g.General = slices.ContainsFunc(g.BuiltOn, func(p int) bool { return b.model.Geometries[p].General })
	b.define(g)
	return true
}

// bases reads the distinct points that a geometry is built on. An extrusion must copy them with it.
func (b *builder) bases(keyword string, refs []grammar.Ref) ([]int, bool) {
	points, ok := b.distinctPoints(keyword, refs)
	for i := range points {
		ok = ok && b.inBlock(points[i], b.span(&refs[i].Node))
	}
	return points, ok
}

// areApart fails a geometry, called what, that needs the direction between two points which are drawn in one place.
func (b *builder) areApart(p, q int, what string) bool {
	first, second := &b.model.Geometries[p], &b.model.Geometries[q]
	if !b.isZeroLength(floats.Distance(first.At, second.At, 2)) {
		return true
	}
	b.report(drawnTogether, b.statementSpan(), first.Name, second.Name, what).relate(first.Span, drawnHere).relate(second.Span, drawnHere)
	return false
}

func (b *builder) drawSegment(g *model.Geometry, s *grammar.Curve) bool {
	ends, ok := b.bases(s.Keyword, s.Ends)
	if !ok || !b.areApart(ends[0], ends[1], "the segment has no length") {
		return false
	}
	pose := shape.SegmentPose(b.model.Geometries[ends[0]].At, b.model.Geometries[ends[1]].At)
	g.Shape, g.BuiltOn = shape.Segment, ends
	g.At, g.Axis = pose.At, pose.Axis
	return true
}
