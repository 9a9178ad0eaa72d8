package build

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/parser"
)

// extruder holds the state of the extrusions.
type extruder struct {
	// open is the innermost extrusion block that is running, or nil.
	open *extrusionBlock
	// extrusions lists the names, and extrusionNamed indexes them.
	extrusions     []extrusionName
	extrusionNamed map[string]int
	// unextruded holds the names of the extrusions that failed.
	unextruded map[string]bool
	copies     map[copyKey]copyLink
	pairs      []pair
	// directions indexes the model's extrusions. The rounds of a loop share one
	// where they have the same vector.
	directions map[string]int
	sweeps     int32
}

type extrusionName struct {
	name string
	span parser.Span
}

// An extrusionBlock knows its contents by where they start.
type extrusionBlock struct {
	span                           parser.Span
	geometries, constraints, pairs int
}

type copyKey struct {
	geometry, extrusion int32
}

// A copyLink leads to a copy, or back to a geometry that contains the vector.
type copyLink struct {
	geometry int32
	// sweep orders the extrusions as they were carried out, and line is where that was.
	sweep, line int32
}

// A pair is a geometry and its copy along one of the model's extrusions.
type pair struct {
	direction, original, copy int
}

func (b *builder) extrude(list []grammar.Extrusion, block parser.Block) {
	names := make([]int, len(list))
	vectors := make([][]float64, len(list))
	ok := true
	for i := range list {
		var named, moved bool
		names[i], named = b.nameExtrusion(list[i].Name)
		vectors[i], moved = b.nonzeroVector(&list[i].Vector, "an extrusion's vector")
		ok = ok && named && moved
	}
	if !ok {
		b.brokenExtrusion(block)
		return
	}
	outer := b.open
	b.open = &extrusionBlock{b.statementSpan(), len(b.model.Geometries), len(b.model.Constraints), len(b.pairs)}
	b.runBody(block)
	for i := range list {
		direction := b.direction(names[i], vectors[i], b.span(&list[i].Node))
		b.sweep(names[i], direction, block.Last)
	}
	b.open = outer
}

// nameExtrusion gives the index of a name. Only a later round of the same line may repeat one.
func (b *builder) nameExtrusion(n grammar.Name) (int, bool) {
	name, at := b.name(n), b.nameSpan(n)
	if i, known := b.extrusionNamed[name]; known {
		first := b.extrusions[i].span
		if first != at {
			b.report(extrusionTaken, at, name, first.Line+1).relate(first, firstDeclared)
		}
		return i, first == at
	}
	if b.extrusionNamed == nil {
		b.extrusionNamed = map[string]int{}
		b.directions = map[string]int{}
		b.copies = map[copyKey]copyLink{}
	}
	b.extrusionNamed[name] = len(b.extrusions)
	b.extrusions = append(b.extrusions, extrusionName{name, at})
	return len(b.extrusions) - 1, true
}

// direction gives the index of the model's extrusion with this name and vector, which it adds if it is new.
func (b *builder) direction(name int, vector []float64, at parser.Span) int {
	// Printing a number for the key is the cost, at an empirical rate.
	const stepsACoordinate = 10
	b.work += stepsACoordinate * len(vector)
	key := fmt.Sprint(name, vector)
	if _, known := b.directions[key]; !known {
		b.directions[key] = len(b.model.Extrusions)
		b.model.Extrusions = append(b.model.Extrusions, model.Extrusion{Name: b.extrusions[name].name, Vector: vector, Span: at})
		b.longest = max(b.longest, floats.Norm(vector, 2))
	}
	return b.directions[key]
}

// sweep copies the open block along one direction, and joins the copy to it.
func (b *builder) sweep(name, direction, lastLine int) {
	first, end := b.open.geometries, len(b.model.Geometries)
	constraints, pairs := len(b.model.Constraints), len(b.pairs)
	copyOf := b.copyGeometries(name, direction, lastLine)
	if b.stopped || !b.spend(constraints-b.open.constraints+pairs-b.open.pairs) {
		return
	}
	for c := b.open.constraints; c < constraints && !b.stopped; c++ {
		if !b.makings[c].removed {
			b.copyConstraint(c, func(g int) int { return copyOf[g-first] })
		}
	}
	// The pairs of earlier sweeps are copied too, so that each direction knows all its own.
	for _, p := range b.pairs[b.open.pairs:pairs] {
		if moved := (pair{p.direction, copyOf[p.original-first], copyOf[p.copy-first]}); moved != p {
			b.pairs = append(b.pairs, moved)
		}
	}
	for g := first; g < end && !b.stopped; g++ {
		b.pairs = append(b.pairs, pair{direction, g, copyOf[g-first]})
		b.join(g, copyOf[g-first], &b.model.Extrusions[direction])
	}
}

// copyGeometries gives the copy of each geometry of the open block.
func (b *builder) copyGeometries(name, direction, lastLine int) []int {
	// A copy costs its allocations and the writing of its name, at empirical rates.
	const stepsACopy, nameBytesAStep = 8, 8
	extrusion := &b.model.Extrusions[direction]
	first := b.open.geometries
	copyOf := make([]int, len(b.model.Geometries)-first)
	b.sweeps++
	for i := range copyOf {
		g := b.model.Geometries[first+i]
		if !b.spend(stepsACopy + (len(g.Name)+len(extrusion.Name))/nameBytesAStep) {
			return nil
		}
		// What the shift leaves in place is its own copy.
		copyOf[i] = first + i
		if !b.contains(&g, extrusion.Vector) {
			if !b.hasRoom(1, 0) {
				return nil
			}
			g.Name += "." + extrusion.Name
			g.Copy = true
			g.At = floats.AddTo(make([]float64, len(g.At)), g.At, extrusion.Vector)
			g.BuiltOn = slices.Clone(g.BuiltOn)
			for k, base := range g.BuiltOn {
				// What comes before the block is the body that carries it, and the copy too.
				if base >= first {
					g.BuiltOn[k] = copyOf[base-first]
				}
			}
			copyOf[i] = b.addGeometry(g, b.fromGeneral[first+i])
		}
		b.copies[copyKey{int32(first + i), int32(name)}] = copyLink{int32(copyOf[i]), b.sweeps, int32(lastLine)}
	}
	return copyOf
}

// contains reports whether a geometry is a flat that a shift leaves in place.
func (b *builder) contains(g *model.Geometry, shift []float64) bool {
	flat, isFlat := shape.FlatOf(g.Shape)
	return isFlat && b.isZeroAngle(flat.AngleTo(shift, g.Axis))
}

func (b *builder) copyConstraint(index int, copyOf func(int) int) {
	c := b.model.Constraints[index]
	operands := b.newOperands(len(c.Operands))
	for _, g := range c.Operands {
		operands = append(operands, copyOf(g))
	}
	measuresMove := constraint.MoveFormula(&c, copyOf)
	if slices.Equal(operands, c.Operands) && !measuresMove || !b.hasRoom(0, 1) || !b.spend(stepsAFormulaStep*constraint.FormulaSteps(&c)) {
		return
	}
	c.Operands = operands
	c.Origin = constraint.Copied
	b.model.Constraints = append(roomy(b.model.Constraints), c)
	b.makings = append(b.makings, making{round: b.makings[index].round, droppable: true})
}

// join ties a geometry to its copy, as its shape says.
func (b *builder) join(original, moved int, e *model.Extrusion) {
	keyword := shape.Of(b.model.Geometries[original].Shape).Join()
	if original == moved || keyword == "" || b.carrier != nil {
		return
	}
	c := model.Constraint{Origin: constraint.Join, Keyword: keyword, Stated: true, Span: e.Span}
	if constraint.ValueAfter(keyword) == constraint.Length {
		c.Value = floats.Norm(e.Vector, 2)
	}
	c.Operands = append(b.newOperands(2), original, moved)
	b.addConstraint(&c)
}

// inBlock fails a constraint in an extrusion that names a geometry outside it.
func (b *builder) inBlock(g int, at parser.Span) bool {
	if b.open == nil || g >= b.open.geometries {
		return true
	}
	b.report(outsideBlock, at, b.model.Geometries[g].Name).relate(b.open.span, blockStartsHere)
	return false
}

// copyNamed follows the extrusion names of a reference from its original.
func (b *builder) copyNamed(ref *grammar.Ref, g int) (int, bool) {
	var sweep int32
	for _, n := range ref.Copies {
		name, known := b.extrusionNamed[b.name(n)]
		link, copied := b.copies[copyKey{int32(g), int32(name)}]
		if !known || !copied || link.sweep <= sweep {
			b.reportMissingCopy(ref, g, n)
			return 0, false
		}
		g, sweep = int(link.geometry), link.sweep
	}
	return g, true
}

func (b *builder) reportMissingCopy(ref *grammar.Ref, g int, n grammar.Name) {
	name, at := b.name(n), b.nameSpan(n)
	extrusion, known := b.extrusionNamed[name]
	switch {
	case b.unextruded[name]:
	case !known:
		if p := b.report(unknownExtrusion, at, name); p != nil && len(b.extrusions) <= maxDepth {
			p.suggest(at, parser.Nearest(name, func(yield func(string) bool) {
				for _, e := range b.extrusions {
					yield(e.name)
				}
			}))
		}
	default:
		p := b.report(noSuchCopy, b.span(&ref.Node), b.model.Geometries[g].Name, name)
		declared := b.extrusions[extrusion].span
		block, _ := blockFrom(b.file, declared.Line)
		switch line := b.model.Geometries[g].Span.Line; {
		case line < block.First || line > block.Last:
			p.hint(notOfThatBlock)
		case b.line <= block.Last:
			p.hint(copiedAfterBlock)
		default:
			p.hint(orderOfCopies)
		}
		p.relate(declared, declaredHere)
	}
}
