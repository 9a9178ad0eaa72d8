package constraint

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"riglint/internal/formula"
	"riglint/internal/vector"
)

// These kinds hold a length or an angle at a value that has measures. The operands are
// those of the kind that is written, and then those of each measure. Value is the
// formula's in the drawing. A located one reads a coordinate or an axis, and so is tied to space.
const (
	measuredLength ID = 60 + iota
	measuredAngle
	locatedLength
	locatedAngle
)

func init() {
	register(measuredKind(measuredLength, "measured length", Length, Relates))
	register(measuredKind(measuredAngle, "measured angle", Angle, Relates))
	register(measuredKind(locatedLength, "located length", Length, Locates))
	register(measuredKind(locatedAngle, "located angle", Angle, Locates))
}

func measuredKind(id ID, name string, quantity Quantity, hold Hold) *Kind {
	k := &Kind{
		ID: id, Name: name, Topic: "lengths by formula", Hold: hold, Quantity: quantity,
		Aim:      aimFormula,
		Evaluate: holdFormula,
		Value:    heldValue,
		Weigh:    weighFormula,
		Lever:    formulaLever,
		Strays:   formulaStrays,
		Draw: func(pen Pen, c *Constraint) {
			own := Own(c)
			Of(own).Draw(pen, own)
		},
	}
	if quantity == Angle {
		k.Topic, k.Angular = "angles by formula", everyRow
	}
	return k
}

// A relation is a decided formula: the first term equals a value in the others.
type relation struct {
	terms []term
	// value is smooth. Its variable i is term i + 1.
	value formula.Formula
	gaps  [][2]int
}

// A term is one length, angle or coordinate of a relation. The kind that would hold it also reads it.
type term struct {
	kind      *Kind
	statement Constraint
	// first and end are its stretch of the whole constraint's operands.
	first, end int
	// signed is as for a Measure. A supplement reads 180 degrees less the angle.
	signed, supplement bool
}

// unit is what one length of the system, or one radian, is in the file.
func (t *term) unit(ev *Evaluation) float64 {
	if t.kind.Quantity == Angle {
		return 1 / vector.Degree
	}
	return ev.Scale
}

// A gauge is a term once it is aimed. It reads offset + slope·q, in the system's
// units, where q is the signed quantity that the term's kind holds.
type gauge struct {
	target        Target
	offset, slope float64
}

// asTerm turns the evaluation to one term, for as long as do takes. It has one row, and no derivatives.
func (ev *Evaluation) asTerm(t *term, g *gauge, do func()) {
	c, target := ev.Constraint, ev.Target
	operands := ev.Operands
	residual, derivatives := ev.Residual, ev.Derivatives

	ev.Constraint, ev.Target = &t.statement, &g.target
	ev.Operands = operands[t.first:t.end]
	ev.Residual, ev.Derivatives = make([]float64, 1), nil
	do()

	ev.Constraint, ev.Target = c, target
	ev.Operands = operands
	ev.Residual, ev.Derivatives = residual, derivatives
}

// aimTerms takes the side and sense of each term from the position.
func (ev *Evaluation) aimTerms(terms []term) []gauge {
	gauges := make([]gauge, len(terms))
	for i := range terms {
		t, g := &terms[i], &gauges[i]
		g.target.Weight, g.slope = 1, 1
		ev.asTerm(t, g, func() {
			if t.kind.Aim != nil {
				t.kind.Aim(ev)
			}
			switch {
			case t.kind.Gauge != nil:
				g.offset, g.slope = t.kind.Gauge(ev)
			case !t.signed && !t.kind.OneSided && math.Signbit(g.target.Value):
				g.slope = -1
			}
		})
		if t.supplement {
			g.offset, g.slope = math.Pi-g.offset, -g.slope
		}
	}
	return gauges
}

// read gives a term in the file's units, and its slope by the signed quantity. Unless
// derivatives is nil, it gets that quantity's.
func (ev *Evaluation) read(t *term, g *gauge, derivatives []float64) (reading, slope float64) {
	ev.asTerm(t, g, func() {
		clear(derivatives)
		ev.Derivatives = derivatives
		t.kind.Evaluate(ev)
		// The residual counts from where it was aimed, so an angle runs on smoothly past 0 and 180 degrees.
		reading = g.offset + g.slope*(g.target.Value+ev.Residual[0])
	})
	slope = g.slope
	// The first term must keep its side, but a measure tells the truth on either. Within the
	// tolerance it too keeps the drawn side, so that rounding cannot turn its derivatives round.
	if end, passed := t.passedEnd(reading, ev.Tolerance); passed && t.first > 0 {
		reading, slope = 2*end-reading, -slope
	}
	return reading * t.unit(ev), slope
}

// passedEnd gives the end of the term's range that a reading has passed by more than a slack, if any.
func (t *term) passedEnd(reading, slack float64) (end float64, passed bool) {
	switch {
	case t.signed:
	case reading < -slack:
		return 0, true
	case t.kind.Quantity == Angle && reading > math.Pi+slack:
		return math.Pi, true
	}
	return 0, false
}

// A formulaState is a relation at one position.
type formulaState struct {
	*relation
	gauges   []gauge
	readings []float64
	// required is the value, where that is defined.
	required float64
	defined  bool
}

func (ev *Evaluation) formulaState() formulaState {
	state := formulaState{relation: ev.Constraint.Formula.relation}
	if ev.Target.gauges != nil {
		state.gauges = *ev.Target.gauges
	} else {
		// A system is settled before it is aimed.
		state.gauges = ev.aimTerms(state.terms)
	}
	state.readings = make([]float64, len(state.terms))
	for i := range state.terms {
		state.readings[i], _ = ev.read(&state.terms[i], &state.gauges[i], nil)
	}
	state.required, state.defined = state.value.Value(state.readings[1:])
	return state
}

// excess is by how much the first term passes the value, in the system's units.
func (state *formulaState) excess(ev *Evaluation) float64 {
	return (state.readings[0] - state.required) / state.terms[0].unit(ev)
}

// eachShare gives each term's share of the excess's derivatives, as a factor and a row. That is the chain rule.
func (state *formulaState) eachShare(ev *Evaluation, take func(term int, factor float64, row []float64)) {
	width := 0
	for _, g := range ev.Geometries {
		width += ev.Space.Geometries[g].Freedoms
	}
	row := make([]float64, width)
	byReading := state.value.Gradient(state.readings[1:])
	for i := range state.terms {
		t := &state.terms[i]
		_, factor := ev.read(t, &state.gauges[i], row)
		if i > 0 {
			factor *= -byReading[i-1] * t.unit(ev) / state.terms[0].unit(ev)
		}
		take(i, factor, row)
	}
}

// heldValue is the size that the first term has. As for any kind, it does not tell the side.
func heldValue(ev *Evaluation) []float64 {
	state := ev.formulaState()
	held := &state.terms[0]
	reading := state.readings[0]
	if end, passed := held.passedEnd(reading/held.unit(ev), 0); passed {
		reading = 2*end*held.unit(ev) - reading
	}
	return []float64{reading}
}

// Required is the value of a constraint's formula at the position. It reports false where that is not finite.
func Required(ev *Evaluation) (float64, bool) {
	state := ev.formulaState()
	return state.required, state.defined
}

func aimFormula(ev *Evaluation) {
	gauges := ev.aimTerms(ev.Constraint.Formula.relation.terms)
	ev.Target.gauges = &gauges
	// In general position it is not stated, and holds whatever excess chance gives.
	if state := ev.formulaState(); !ev.Constraint.Stated && state.defined {
		ev.Target.Value = state.excess(ev)
	}
}

// farOff is the excess where the value is not finite, and the most anywhere. It is
// so many extents or radians that a descent refuses any step to there, and yet
// keeps sums of squares finite. Such a row has no derivatives.
const farOff = 1e50

func holdFormula(ev *Evaluation) {
	state := ev.formulaState()
	excess := state.excess(ev)
	if !state.defined || math.Abs(excess) > farOff {
		ev.Residual[0] = ev.Target.Weight * farOff
		return
	}
	ev.Residual[0] = ev.Target.Weight * (excess - ev.Target.Value)
	if ev.Derivatives == nil {
		return
	}
	state.eachShare(ev, func(_ int, factor float64, row []float64) {
		floats.AddScaled(ev.Derivatives, ev.Target.Weight*limited(factor), row)
	})
}

// limited keeps a factor within farOff, where finite slopes have multiplied to more.
func limited(factor float64) float64 {
	if math.IsNaN(factor) {
		return 0
	}
	return max(-farOff, min(factor, farOff))
}

// mostUnmetGain is how much steeper than its first term a formula counts as, while
// it is not met. It may be steep only where it is drawn, as a root is near zero, and
// a row that was shrunk for that would be lost in the solver's damping. It is empirical.
const mostUnmetGain = 100

// constantRow is the size up to which a term's derivatives are only rounding, as for a length within one body.
const constantRow = 1e-12

// weighFormula makes the largest derivative of any one term 1. The terms are not
// added first, since a row in which they cancel is truly small.
func weighFormula(ev *Evaluation) float64 {
	state := ev.formulaState()
	mostGain := math.Inf(1)
	if !state.defined || ev.Constraint.Stated && math.Abs(state.excess(ev)) > ev.Tolerance {
		mostGain = mostUnmetGain
	}
	var first, steepest float64
	state.eachShare(ev, func(term int, factor float64, row []float64) {
		size := math.Abs(limited(factor)) * floats.Norm(row, math.Inf(1))
		if term == 0 {
			first = size
		}
		steepest = max(steepest, size)
	})
	if first < constantRow {
		return 1
	}
	return 1 / min(steepest, mostGain*first)
}

// termLever is the Lever of one term, or infinity if it has none.
func (state *formulaState) termLever(ev *Evaluation, i int) float64 {
	lever := math.Inf(1)
	if t := &state.terms[i]; t.kind.Lever != nil {
		ev.asTerm(t, &state.gauges[i], func() { lever = t.kind.Lever(ev) })
	}
	return lever
}

// formulaLever is the least lever of the terms. It leaves out a measure between two points that are one.
func formulaLever(ev *Evaluation) float64 {
	state := ev.formulaState()
	least := math.Inf(1)
	for i := range state.terms {
		if lever := state.termLever(ev, i); lever > ev.Tolerance {
			least = min(least, lever)
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

// formulaStrays reports whether the value is not finite, or it or the first term has left
// that term's range, or an angle has lost an arm or is folded.
func formulaStrays(ev *Evaluation) bool {
	state := ev.formulaState()
	if !state.defined || !ev.Constraint.Stated {
		return !state.defined
	}
	for i := range state.terms {
		// Without its lever, the first term would be another kind, with more equations.
		needsLever := i == 0 || state.terms[i].kind.Collapses
		if needsLever && state.termLever(ev, i) <= ev.Tolerance {
			return true
		}
	}
	held := &state.terms[0]
	_, heldPassed := held.passedEnd(state.readings[0]/held.unit(ev), ev.Tolerance)
	_, valuePassed := held.passedEnd(state.required/held.unit(ev), ev.Tolerance)
	return heldPassed || valuePassed || state.isFolded(ev)
}

// isFolded reports whether the first term is an angle in space between two vectors that have come into line.
// It has no derivative there, and holds them as two or more equations would.
func (state *formulaState) isFolded(ev *Evaluation) bool {
	held, g := &state.terms[0], &state.gauges[0]
	if ev.dim() <= 2 || held.kind.Quantity != Angle || held.signed {
		return false
	}
	linesUp := func(reading float64) bool { return math.Abs(math.Sin(reading*vector.Degree-g.offset)) <= ev.Tolerance }
	return linesUp(state.readings[0]) || linesUp(state.required)
}
