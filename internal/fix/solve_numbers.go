package fix

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/grammar"
	"riglint/internal/shape"
	"riglint/internal/words"
)

// coordinateMargin keeps a written coordinate this many times inside the tolerance,
// so that the rounding of several points cannot add up to it.
const coordinateMargin = 20

// coordinates gives the expressions that place a geometry. Both are nil for one
// that points place, or without coordinates, and axis is nil for a point.
func (f *Fixer) coordinates(g *analysis.Geometry) (at, axis *grammar.Expr) {
	switch tree := f.file.Lines[g.Span.Line].Tree; {
	case tree.Point != nil:
		return tree.Point.At, nil
	case tree.Line != nil:
		return tree.Line.At, tree.Line.Along
	case tree.Plane != nil:
		return tree.Plane.At, tree.Plane.Normal
	}
	return nil, nil
}

// placement moves a geometry to within slack of a pose. It is empty if that is
// where it stands, or if anything but plain numbers would have to change.
func (f *Fixer) placement(g int, pose analysis.Pose, slack float64) []Edit {
	geometry := &f.model.Geometries[g]
	line := geometry.Span.Line
	if geometry.Carried {
		// It moves only with all of its body.
		return nil
	}
	if radius := f.drawnRadius(geometry); radius != nil && !geometry.Copy && !f.layout().inLoop[line] {
		return f.resize(line, radius, geometry.Radius, pose.Radius)
	}
	at, axis := f.coordinates(geometry)
	if at == nil || geometry.Copy || f.layout().inLoop[line] || f.standsAt(geometry, pose) {
		return nil
	}
	edits, plain := f.renumber(line, at, geometry.At, shape.Near(geometry, pose).At, slack)
	if plain && axis != nil && !f.sameAxis(geometry.Axis, pose.Axis) {
		var turned []Edit
		turned, plain = f.turn(line, axis, pose.Axis, slack/f.model.Extent)
		edits = append(edits, turned...)
	}
	if !plain {
		return nil
	}
	return edits
}

// drawnRadius gives the expression that draws a circle's radius, or nil if there is none.
func (f *Fixer) drawnRadius(g *analysis.Geometry) *grammar.Expr {
	if circle := f.file.Lines[g.Span.Line].Tree.Circle; circle != nil {
		return circle.Radius
	}
	return nil
}

// resize rewrites a radius that is a plain number, unless it is right already.
func (f *Fixer) resize(line int, radius *grammar.Expr, from, to float64) []Edit {
	if math.Abs(from-to) <= f.model.Tolerance {
		return nil
	}
	edits, _ := f.renumber(line, radius, []float64{from}, []float64{to}, f.model.Tolerance/coordinateMargin)
	return edits
}

// turn rewrites a direction or a normal, keeping its length and sense.
func (f *Fixer) turn(line int, axis *grammar.Expr, unit []float64, slack float64) (edits []Edit, plain bool) {
	parts := components(axis, len(unit))
	written := make([]float64, len(parts))
	for i := range parts {
		written[i], plain = f.number(line, &parts[i])
		if !plain {
			break
		}
	}
	if !plain {
		return nil, false
	}
	if f.file.Lines[line].Tree.Line != nil && len(unit) == 2 { // the model holds its normal
		unit = []float64{unit[1], -unit[0]}
	}
	length := floats.Norm(written, 2)
	turned := facing(written, unit)
	floats.Scale(length, turned)
	return f.renumber(line, axis, written, turned, slack*length)
}

// renumber changes the components of a vector that differ. plain is false if one of those is no plain number.
func (f *Fixer) renumber(line int, vector *grammar.Expr, from, to []float64, slack float64) (edits []Edit, plain bool) {
	parts := components(vector, len(to))
	for i := range to {
		if math.Abs(from[i]-to[i]) <= slack {
			continue
		}
		if parts == nil {
			return nil, false
		}
		if _, plain := f.number(line, &parts[i]); !plain {
			return nil, false
		}
		edits = append(edits, f.nodeSpan(line, &parts[i].Node).Replace(words.Literal(to[i], slack)))
	}
	return edits, true
}

// components is nil unless the expression spells out a vector of dim components.
func components(e *grammar.Expr, dim int) []grammar.Expr {
	if factor := soleFactor(e); factor != nil && factor.Atom != nil && len(factor.Atom.List) == dim {
		return factor.Atom.List
	}
	if dim == 1 {
		return []grammar.Expr{*e}
	}
	return nil
}

// number gives the value of an expression that is only a number, with or without a sign.
func (f *Fixer) number(line int, e *grammar.Expr) (value float64, plain bool) {
	factor := soleFactor(e)
	sign := ""
	if factor != nil && factor.Signed != nil {
		factor, sign = factor.Signed, factor.Sign
	}
	if factor == nil || factor.Atom == nil || factor.Atom.Number == nil || factor.Exponent != nil {
		return 0, false
	}
	value, err := strconv.ParseFloat(sign+f.file.Lines[line].Token(int(*factor.Atom.Number)), 64)
	return value, err == nil
}

// soleFactor is nil unless the expression has no sum, product or power at its top.
func soleFactor(e *grammar.Expr) *grammar.Factor {
	if len(e.Rest) > 0 || len(e.First.Rest) > 0 || e.First.First.Exponent != nil {
		return nil
	}
	return &e.First.First
}
