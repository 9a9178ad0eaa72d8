package build

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
	"riglint/parser"
)

// fit finds the least-squares line or hyperplane through some points, by principal
// components: it passes through their mean, along the leading singular vectors of
// their offsets from it.
func (b *builder) fit(g *model.Geometry, s flat, points []int) bool {
	dim := b.model.Dim
	asFlat, _ := shape.FlatOf(g.Shape)
	spanned := asFlat.Span(dim)
	list := parser.Span{Line: b.line, Start: b.span(&s.through[0].Node).Start, End: b.statementSpan().End}
	if len(points) <= spanned {
		return b.fail(tooFewPoints, list, s.keyword, spanned+1, len(points))
	}
	centre, offsets := b.centred(points)
	spreads, axis := b.principalAxes(offsets, spanned)
	if spanned > 0 && b.isZeroLength(spreads[spanned-1]) {
		return b.fail(undetermined, list, describeDegeneracy(spanned), s.keyword)
	}
	// The sign of a singular vector is arbitrary. A line runs away from its first
	// point, and a normal's largest coordinate is positive.
	g.At = centre
	if spanned == 1 {
		direction := axis(0)
		floats.Scale(-math.Copysign(1, floats.Dot(direction, offsets.RawRowView(0))), direction)
		g.Axis = shape.LineAxis(direction)
		return true
	}
	g.Axis = axis(dim - 1)
	if floats.Max(g.Axis) < -floats.Min(g.Axis) {
		floats.Scale(-1, g.Axis)
	}
	return true
}

// centred works from the first point, so that a far origin costs no digits.
func (b *builder) centred(points []int) (centre []float64, offsets *mat.Dense) {
	first := b.model.Geometries[points[0]].At
	centre, offsets = make([]float64, len(first)), mat.NewDense(len(points), len(first), nil)
	for i, p := range points {
		floats.Add(centre, floats.SubTo(offsets.RawRowView(i), b.model.Geometries[p].At, first))
	}
	floats.Scale(1/float64(len(points)), centre)
	for i := range points {
		floats.Sub(offsets.RawRowView(i), centre)
	}
	floats.Add(centre, first)
	return centre, offsets
}

// principalAxes gives the points' spread along each of their axes, widest first.
func (b *builder) principalAxes(offsets *mat.Dense, spanned int) (spreads []float64, axis func(int) []float64) {
	n, dim := offsets.Dims()
	// Two points need no factorisation.
	if last := offsets.RawRowView(n - 1); n == 2 && spanned == 1 {
		return []float64{2 * floats.Norm(last, 2)}, func(int) []float64 { return vector.Unit(last) }
	}
	// A thin SVD takes about dim²·(n + 8·dim) operations. Its rates in steps are empirical.
	const stepsToStart, operationsACube, svdOperationsAStep = 60, 8, 16
	b.work += stepsToStart + dim*dim*(n+operationsACube*dim)/svdOperationsAStep
	var svd mat.SVD
	if !svd.Factorize(offsets, mat.SVDThinV) {
		return make([]float64, dim), func(int) []float64 { return nil }
	}
	var axes mat.Dense
	svd.VTo(&axes)
	return svd.Values(nil), func(i int) []float64 { return mat.Col(nil, i, &axes) }
}
