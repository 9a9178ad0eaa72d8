package build

import (
	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/internal/vector"
	"riglint/internal/words"
)

// declare gives the printed name of a new geometry.
func (b *builder) declare(d *grammar.Declared) (string, bool) {
	name, ok := b.printedName(d.Name, d.Indices)
	if !ok {
		b.guessed[b.name(d.Name)] = true
		return "", false
	}
	return name, b.isFree(name, b.span(&d.Node)) && b.hasRoom(1, 0)
}

// define adds a declared geometry.
func (b *builder) define(g model.Geometry) int {
	b.carry(&g)
	index := b.addGeometry(g, b.usedGeneral)
	b.geometries[g.Name] = index
	return index
}

func (b *builder) addGeometry(g model.Geometry, general bool) int {
	b.model.Geometries = append(roomy(b.model.Geometries), g)
	b.fromGeneral = append(b.fromGeneral, general)
	b.include(g.At, general)
	// The extent takes in whole circles, by two corners of the square around each.
	if g.Radius > 0 {
		b.include([]float64{g.At[0] - g.Radius, g.At[1] - g.Radius}, general)
		b.include([]float64{g.At[0] + g.Radius, g.At[1] + g.Radius}, general)
	}
	return len(b.model.Geometries) - 1
}

func (b *builder) points(s *grammar.Point) bool {
	ok := b.point(&s.First, s.At)
	for i := range s.More {
		ok = b.point(&s.More[i], nil) && ok
	}
	return ok
}

func (b *builder) point(d *grammar.Declared, position *grammar.Expr) bool {
	name, ok := b.declare(d)
	if !ok {
		return false
	}
	g := model.Geometry{Name: name, Shape: shape.Point, Span: b.span(&d.Node), General: position == nil}
	b.usedGeneral = g.General
	if g.General {
		b.assumeDim(g.Span)
		g.At = b.generalPosition(name)
	} else {
		g.At, ok = b.vector(position, "a position")
	}
	if !ok {
		b.unmade[name] = g.Span
		return false
	}
	if position != nil {
		g.Rounding = b.roundingOf(position)
	}
	b.define(g)
	return true
}

// A flat is the statement of a line, plane or hyperplane.
type flat struct {
	keyword  string
	name     *grammar.Declared
	through  []grammar.Ref
	at, axis *grammar.Expr
}

func (b *builder) flat(s flat) bool {
	name, ok := b.declare(s.name)
	if !ok {
		return false
	}
	g := model.Geometry{Name: name, Shape: shape.Hyperplane, Span: b.span(&s.name.Node)}
	var points []int
	b.usedGeneral = false
	ok = b.allowedInPeriodic()
	if ok && s.at != nil {
		ok = b.place(&g, s)
	} else if ok {
		points, ok = b.distinctPoints("through", s.through)
		ok = ok && b.suitsDim(&g, s.keyword) && b.fit(&g, s, points)
	}
	if !ok {
		b.unmade[name] = g.Span
		return false
	}
	for _, point := range points {
		g.Rounding = max(g.Rounding, b.model.Geometries[point].Rounding)
	}
	return b.holdOn(b.define(g), points, s.through)
}

// holdOn makes the "on" for each point that a geometry is declared through. A body holds its own.
func (b *builder) holdOn(index int, points []int, refs []grammar.Ref) bool {
	ok := true
	for i, point := range points {
		if b.carrier != nil {
			b.carriedOn = append(b.carriedOn, [2]int{point, index})
			continue
		}
		on := model.Constraint{Origin: constraint.Through, Keyword: "on", Stated: true, Span: b.span(&refs[i].Node)}
		on.Operands = append(b.newOperands(2), point, index)
		ok = b.inBlock(point, on.Span) && b.addConstraint(&on) && ok
	}
	return ok
}

// suitsDim also decides the shape.
func (b *builder) suitsDim(g *model.Geometry, keyword string) bool {
	switch dim := b.model.Dim; {
	case keyword == "line" && dim == 3:
		g.Shape = shape.SpaceLine
	case keyword == "line" && dim != 2:
		b.wrongDim(lineInWrongDim, b.file.Span(b.line, 0, 1), dim)
		return false
	case keyword == "plane" && dim != 3:
		b.wrongDim(planeInWrongDim, b.file.Span(b.line, 0, 1), dim)
		return false
	}
	return true
}

func (b *builder) place(g *model.Geometry, s flat) bool {
	var ok bool
	g.At, ok = b.vector(s.at, "a position")
	if !ok || !b.suitsDim(g, s.keyword) {
		return false
	}
	what := "a normal"
	if s.keyword == "line" {
		what = "a direction"
	}
	axis, ok := b.nonzeroVector(s.axis, what)
	if !ok {
		return false
	}
	g.Rounding = max(b.roundingOf(s.at), b.roundingOf(s.axis))
	g.Axis = vector.Unit(axis)
	if s.keyword == "line" {
		g.Axis = shape.LineAxis(g.Axis)
	}
	return true
}

// distinctPoints reads the points that follow a keyword.
func (b *builder) distinctPoints(keyword string, refs []grammar.Ref) ([]int, bool) {
	points := make([]int, len(refs))
	seen := make(map[int]bool, len(points))
	ok := true
	for i := range refs {
		g, found := b.geometry(&refs[i])
		switch at := b.span(&refs[i].Node); {
		case !found:
			ok = false
		case !b.model.Geometries[g].IsPoint():
			ok = b.fail(needsPoints, at, keyword, b.model.Geometries[g].Name, b.noun(g))
		case !b.onCarrier(g, at):
			ok = false
		case seen[g]:
			ok = b.fail(namedTwice, at, keyword, b.model.Geometries[g].Name)
		default:
			points[i] = g
			seen[g] = true
			b.usedGeneral = b.usedGeneral || b.fromGeneral[g]
		}
	}
	return points, ok
}

// noun is what a user calls geometry g, with its article.
func (b *builder) noun(g int) string { return words.WithArticle(shape.Noun(&b.model.Geometries[g])) }
