package build

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/grammar"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// curve runs the declaration of a geometry that is built on points. Draw fills in the
// geometry, and gives the points to hold on it, which the text names by through.
func (b *builder) curve(d *grammar.Declared, through []grammar.Ref, draw func(*model.Geometry) (on []int, ok bool)) bool {
	name, ok := b.declare(d)
	if !ok {
		return false
	}
	g := model.Geometry{Name: name, Span: b.span(&d.Node)}
	b.usedGeneral = false
	var on []int
	ok = b.allowedInPeriodic()
	if ok {
		on, ok = draw(&g)
	}
	if !ok {
		b.unmade[name] = g.Span
		return false
	}
	for _, p := range slices.Concat(g.BuiltOn, on) {
		g.General = g.General || b.model.Geometries[p].General
		g.Rounding = max(g.Rounding, b.model.Geometries[p].Rounding)
	}
	return b.holdOn(b.define(g), on, through)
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

func (b *builder) segment(s *grammar.Segment) bool {
	return b.curve(&s.Name, nil, func(g *model.Geometry) ([]int, bool) {
		ends, ok := b.bases("segment", s.Ends)
		if !ok || !b.areApart(ends[0], ends[1], "the segment has no length") {
			return nil, false
		}
		g.Shape, g.BuiltOn = shape.Segment, ends
		shape.Redraw(g, shape.SegmentPose(b.model.Geometries[ends[0]].At, b.model.Geometries[ends[1]].At))
		return nil, true
	})
}

func (b *builder) circle(s *grammar.Circle) bool {
	return b.curve(&s.Name, s.Through, func(g *model.Geometry) ([]int, bool) {
		points, ok := b.drawRim(g, "circle", s.Centre, s.Through)
		if !ok {
			return nil, false
		}
		g.Shape, g.BuiltOn = shape.Circle, points[:1:1]
		if s.Radius != nil {
			g.Radius, ok = b.radius(s.Radius)
			g.Rounding = b.roundingOf(s.Radius)
		}
		return points[1:], ok
	})
}

func (b *builder) radius(e *grammar.Expr) (float64, bool) {
	radius, ok := b.length(e, "a radius")
	if ok && b.isZeroLength(radius) {
		return 0, b.fail(zeroRadius, b.span(&e.Node))
	}
	return radius, ok
}

func (b *builder) arc(s *grammar.Arc) bool {
	return b.curve(&s.Name, s.Ends, func(g *model.Geometry) ([]int, bool) {
		points, ok := b.drawRim(g, "arc", s.Centre, s.Ends)
		if !ok {
			return nil, false
		}
		g.Shape, g.BuiltOn = shape.Arc, points
		from, to := &b.model.Geometries[points[1]], &b.model.Geometries[points[2]]
		sweep := shape.Sweep(g.At, from.At, to.At)
		if b.isZeroLength(g.Radius * min(sweep, 2*math.Pi-sweep)) {
			return nil, b.fail(noSweep, b.statementSpan(), from.Name, to.Name)
		}
		return points[1:], true
	})
}

// drawRim draws a circle around a centre, at the mean distance of any points on it. It gives the centre and then those.
func (b *builder) drawRim(g *model.Geometry, keyword string, centre grammar.Ref, through []grammar.Ref) ([]int, bool) {
	points, ok := b.bases(keyword, append([]grammar.Ref{centre}, through...))
	if !ok {
		return nil, false
	}
	if b.model.Dim != 2 {
		b.wrongDim(circleInWrongDim, b.file.Span(b.line, 0, 1), words.WithArticle(keyword), b.model.Dim)
		return nil, false
	}
	g.At = b.model.Geometries[points[0]].At
	for _, p := range points[1:] {
		if !b.areApart(points[0], p, "the "+keyword+" has no radius") {
			return nil, false
		}
		g.Radius += floats.Distance(g.At, b.model.Geometries[p].At, 2) / float64(len(through))
	}
	return points, true
}
