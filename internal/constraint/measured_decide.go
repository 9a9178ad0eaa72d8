package constraint

import (
	"slices"

	"riglint/internal/shape"
	"riglint/internal/vector"
)

// A term is decided as if it stated one of these values, at which no kind gives way
// to another: a length beyond any tolerance or chord, and an angle that aligns nothing.
const (
	plainLength = 1e150
	plainAngle  = 45
)

// decideFormula decides a constraint whose value has measures, and each of those. The
// drawing chooses the branches and the supplement. Sides are chosen when it is aimed.
func (d *Drawing) decideFormula(c *Constraint) *Fault {
	written := c.Formula.written
	terms, failure := d.decideTerms(c)
	if failure != nil {
		return failure
	}
	if terms[0].kind.Sense != Exactly {
		constant := fault("the length of a `%s` cannot follow a measure", c.Keyword).hinting("give it a number, or use `distance`")
		constant.OfValue, constant.Span = true, c.ValueSpan
		return constant
	}
	r := &relation{}
	for i := range terms {
		if t := &terms[i]; t.kind.NeedsParallel {
			r.gaps = append(r.gaps, [2]int(t.statement.Operands))
		}
	}
	operands := lineUp(terms)
	readings := d.drawnReadings(terms, operands)
	value, defined := written.Steps.Value(readings[1:])
	// Points without coordinates are drawn by chance, and the solver tries other places for them.
	if !defined && !slices.ContainsFunc(operands, d.isGeneral) {
		return d.undefinedFormula(c)
	}
	if !defined {
		value = readings[0]
	}
	own := terms[0]
	own.supplement = own.kind.Supplements && (value*vector.Degree > rightAngle) != (readings[0]*vector.Degree > rightAngle)

	var kept []int
	r.value, kept = written.Steps.OnBranch(readings[1:])
	r.terms = []term{own}
	for _, variable := range kept {
		r.terms = append(r.terms, terms[variable+1])
	}

	c.Formula = &Formula{written, r}
	c.Named = AsWritten(&own.statement)
	c.Operands = lineUp(r.terms)
	c.Kind, c.Value = kindOfRelation(r), value
	return nil
}

// isGeneral reports whether a geometry, or one that it is built on, has no coordinates.
func (d *Drawing) isGeneral(g int) bool {
	return d.Geometries[g].General || slices.ContainsFunc(d.Geometries[g].BuiltOn, d.isGeneral)
}

func (d *Drawing) undefinedFormula(c *Constraint) *Fault {
	undefined := fault("this value is not a finite number in the drawing").hinting("draw what it measures nearer to where it belongs")
	undefined.OfValue, undefined.Span = true, c.ValueSpan
	return undefined
}

// decideTerms gives the term that a constraint holds, and then one for each measure.
func (d *Drawing) decideTerms(c *Constraint) ([]term, *Fault) {
	own := *c
	own.Formula = nil
	first, failure := d.decideTerm(own, MeasureNamed(c.Keyword))
	if failure != nil {
		return nil, failure
	}
	terms := []term{first}
	for _, reading := range c.Formula.written.Readings {
		t, failure := d.decideTerm(reading.statement(), reading.Measure)
		if failure != nil {
			failure.Span, failure.Operands = reading.Span, reading.Operands
			return nil, failure
		}
		terms = append(terms, t)
	}
	return terms, nil
}

// decideTerm takes a statement and the measure of its keyword, which may be nil.
func (d *Drawing) decideTerm(statement Constraint, m *Measure) (term, *Fault) {
	t := term{signed: m != nil && m.Signed}
	var failure *Fault
	if m != nil && m.kind != nil {
		failure = m.decide(d, &statement)
		t.kind = m.kind
	} else {
		statement.Stated, statement.Value = true, plainLength
		if ValueAfter(statement.Keyword) == Angle {
			statement.Value = plainAngle
		}
		form, swapped := FormOf(&statement, d.Geometries)
		failure = d.Decide(&statement, form, swapped)
		t.kind = Of(&statement)
	}
	// It is aimed at what it reads.
	statement.Stated, statement.Value = false, 0
	t.statement = statement
	return t, failure
}

// lineUp lists the operands of one term after another, and gives each its stretch.
func lineUp(terms []term) (operands []int) {
	for i := range terms {
		terms[i].first = len(operands)
		operands = append(operands, terms[i].statement.Operands...)
		terms[i].end = len(operands)
	}
	return operands
}

func kindOfRelation(r *relation) ID {
	located := slices.ContainsFunc(r.terms, func(t term) bool { return t.kind.Hold != Relates })
	isAngle := r.terms[0].kind.Quantity == Angle
	switch {
	case located && isAngle:
		return locatedAngle
	case located:
		return locatedLength
	case isAngle:
		return measuredAngle
	}
	return measuredLength
}

// drawnReadings reads some terms in the drawing. It lays out a space of their operands alone, in the file's units.
func (d *Drawing) drawnReadings(terms []term, operands []int) []float64 {
	needed := slices.Clone(operands)
	// The list grows as it is read, since a base may have bases of its own.
	for k := 0; k < len(needed); k++ {
		needed = append(needed, d.Geometries[needed[k]].BuiltOn...)
	}
	slices.Sort(needed)
	needed = slices.Compact(needed)
	renumbered := func(geometries []int) (entries []int32) {
		for _, g := range geometries {
			entry, _ := slices.BinarySearch(needed, g)
			entries = append(entries, int32(entry))
		}
		return entries
	}
	entries := make([]shape.Entry, len(needed))
	for k, g := range needed {
		entries[k] = shape.Entry{Index: g, Shape: d.Geometries[g].Shape, Carried: d.Geometries[g].Carried, Reach: 1, BuiltOn: renumbered(d.Geometries[g].BuiltOn)}
	}
	space := shape.NewSpace(d.Dim, entries)
	ev := &Evaluation{
		Scales: Scales{Scale: 1}, Centre: make([]float64, d.Dim),
		Space: &space, X: space.NewPosition(), Operands: renumbered(operands),
	}
	for k, g := range needed {
		copy(space.At(ev.X, k), d.Geometries[g].At)
		space.Draw(ev.X, k, &d.Geometries[g], 1)
	}
	gauges := ev.aimTerms(terms)
	readings := make([]float64, len(terms))
	for i := range terms {
		readings[i], _ = ev.read(&terms[i], &gauges[i], nil)
	}
	return readings
}
