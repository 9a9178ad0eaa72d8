package build

import (
	"slices"

	"riglint/grammar"
	"riglint/parser"
)

// Placement tells how the file gives a geometry's position.
type Placement struct {
	// At is the expression of the position, and Axis that after "along" or "normal".
	// Both are empty for a copy, a point without coordinates, and after "through".
	At, Axis parser.Span
	// Literal is true where those expressions are plain numbers in parentheses.
	Literal bool
	// InLoop is true in a loop, Used where a later expression uses the position,
	// and Extruded where an extrusion has copied it. In each case a change of the
	// text would move other geometries too.
	InLoop, Used, Extruded bool
}

// Placement tells how the file gives the position of geometry g.
func (p *Program) Placement(g int) Placement {
	geometry, o := &p.Model.Geometries[g], p.origins[g]
	placed := Placement{InLoop: o.inLoop, Used: o.used, Extruded: o.extruded}
	line := geometry.Span.Line
	var at, axis *grammar.Expr
	switch tree := p.File.Lines[line].Tree; {
	case geometry.Copy:
	case tree.Point != nil:
		at = tree.Point.At
	case tree.Line != nil:
		at, axis = tree.Line.At, tree.Line.Along
	default:
		at, axis = tree.Plane.At, tree.Plane.Normal
	}
	span := func(e *grammar.Expr) parser.Span {
		first, end := e.Tokens()
		return p.File.Span(line, first, end)
	}
	if at != nil {
		placed.At, placed.Literal = span(at), isLiteral(at)
	}
	if axis != nil {
		placed.Axis, placed.Literal = span(axis), placed.Literal && isLiteral(axis)
	}
	return placed
}

func isLiteral(e *grammar.Expr) bool {
	factor := &e.First.First
	if factor.Signed != nil {
		factor = factor.Signed
	}
	if len(e.Rest) > 0 || len(e.First.Rest) > 0 || factor.Atom == nil || factor.Exponent != nil {
		return false
	}
	list := factor.Atom.List
	return factor.Atom.Number != nil || list != nil && !slices.ContainsFunc(list, func(e grammar.Expr) bool { return !isLiteral(&e) })
}
