package build

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/grammar"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/parser"
)

// assembly holds the state of the bodies and joints.
type assembly struct {
	// bodies lists them all. They have no place until the whole file has run.
	bodies []int
	// carrier is the body whose block is running, or nil.
	carrier *bodyBlock
	// carriedOn holds each carried point that a line or curve is declared through, with that.
	carriedOn [][2]int
	// joints is keyed by label, and holds the index of the constraint.
	joints map[string]int
}

type bodyBlock struct {
	body int
	span parser.Span
}

func (b *builder) declareBodies(s *grammar.Body) bool {
	ok := b.body(&s.First)
	for i := range s.More {
		ok = b.body(&s.More[i]) && ok
	}
	return ok
}

func (b *builder) body(d *grammar.Declared) bool {
	name, ok := b.declare(d)
	if !ok {
		return false
	}
	g := model.Geometry{Name: name, Shape: shape.Body, Span: b.span(&d.Node)}
	if !b.allowsBody() {
		b.unmade[name] = g.Span
		return false
	}
	b.usedGeneral = false
	b.bodies = append(b.bodies, b.define(g))
	return true
}

func (b *builder) allowsBody() bool {
	keyword := b.file.Span(b.line, 0, 1)
	switch dim := b.model.Dim; {
	case b.carrier != nil:
		b.report(nestedBody, keyword).relate(b.carrier.span, bodyStartsHere)
	case b.open != nil:
		b.report(bodyInExtrusion, keyword, "body").relate(b.open.span, blockStartsHere)
	case dim != 0 && !shape.HasBodies(dim):
		b.wrongDim(bodyInWrongDim, keyword, dim)
	default:
		return b.allowedInPeriodic()
	}
	return false
}

// suitsBodies fails a vector that would give a dimension without bodies to a model that has some.
func (b *builder) suitsBodies(dim int, at parser.Span) bool {
	if b.model.Dim != 0 || len(b.bodies) == 0 || shape.HasBodies(dim) {
		return true
	}
	b.dimInDoubt = true
	b.report(bodyInWrongDim, at, dim).relate(b.model.Geometries[b.bodies[0]].Span, declaredHere)
	return false
}

// runBodyBlock declares a body, and what it carries.
func (b *builder) runBodyBlock(s *grammar.Body, block parser.Block) {
	if !b.body(&s.First) {
		b.skipLines(block.First, block.Last)
		return
	}
	b.carrier = &bodyBlock{len(b.model.Geometries) - 1, b.statementSpan()}
	b.runBody(block)
	b.carrier = nil
}

// carry puts a new geometry on the body whose block is running, if there is one.
func (b *builder) carry(g *model.Geometry) {
	if b.carrier == nil {
		return
	}
	g.Carried = true
	if g.BuiltOn == nil {
		g.BuiltOn = []int{b.carrier.body}
	}
}

// onCarrier fails a geometry in a body's block that is built on a point from outside it.
func (b *builder) onCarrier(point int, at parser.Span) bool {
	if b.carrier == nil || point > b.carrier.body {
		return true
	}
	geometries := b.model.Geometries
	b.report(notOfBody, at, geometries[point].Name, geometries[b.carrier.body].Name).relate(geometries[point].Span, declaredHere)
	return false
}

// outsideBodies fails a constraint in a body's block.
func (b *builder) outsideBodies() bool {
	if b.carrier != nil {
		b.report(constraintInBody, b.statementSpan()).relate(b.carrier.span, bodyStartsHere)
	}
	return b.carrier == nil
}

// placeBodies puts each body's origin at the mean of its joints' places and its geometry. That keeps
// its turns apart from its shifts, and shares any symmetry of the model. A body that has
// no such place goes to the mean of the nearest bodies that do, or else to the middle of the model.
func (b *builder) placeBodies() {
	if len(b.bodies) == 0 {
		return
	}
	geometries := b.model.Geometries
	counts := make([]int, len(geometries))
	include := func(body int, at []float64) {
		// A running mean cannot overflow.
		counts[body]++
		for k, x := range at {
			geometries[body].At[k] += (x - geometries[body].At[k]) / float64(counts[body])
		}
	}
	middle := make([]float64, b.model.Dim)
	floats.AddScaled(middle, 0.5, b.all.low[:len(middle)])
	floats.AddScaled(middle, 0.5, b.all.high[:len(middle)])
	for _, body := range b.bodies {
		geometries[body].At = slices.Clone(middle)
	}
	for g := range geometries {
		if geometries[g].Carried {
			include(shape.BodyOf(geometries, g), geometries[g].At)
		}
	}
	neighbours := map[int][]int{}
	for i := range b.model.Constraints {
		c := &b.model.Constraints[i]
		if c.Joint == nil || c.Keyword != c.Joint.Keyword || b.makings[i].removed {
			continue
		}
		for k, body := range c.Operands {
			if c.Joint.At != nil {
				include(body, c.Joint.At)
			} else {
				neighbours[body] = append(neighbours[body], c.Operands[1-k])
			}
		}
	}
	// Each wave is placed from the one before it alone, so the order of the file plays no part.
	wave := slices.DeleteFunc(slices.Clone(b.bodies), func(body int) bool { return counts[body] == 0 })
	for len(wave) > 0 {
		var links [][2]int
		for _, body := range wave {
			for _, next := range neighbours[body] {
				if counts[next] == 0 {
					links = append(links, [2]int{body, next})
				}
			}
		}
		wave = wave[:0]
		for _, link := range links {
			if counts[link[1]] == 0 {
				wave = append(wave, link[1])
			}
			include(link[1], geometries[link[0]].At)
		}
	}
}
