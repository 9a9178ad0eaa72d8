package build

import (
	"slices"

	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/formula"
	"riglint/internal/model"
)

// maxFormulaSteps bounds the measures, numbers and operations of one value, since the
// row of its equation costs about their square. It has room for the perimeter of 500 sides.
const maxFormulaSteps = 1000

// stepsAFormulaStep is the empirical cost of keeping one step of a formula, and of deciding it later.
const stepsAFormulaStep = 20

// readSize reads the length or angle after a constraint's "=". A value with a measure
// becomes the constraint's formula, and its size is 0. The caller checks the size and stores it.
func (b *builder) readSize(c *model.Constraint, e *grammar.Expr, what string) (size float64, ok bool) {
	c.Stated, c.ValueSpan = true, b.span(&e.Node)
	c.Rounding = b.roundingOf(e)
	b.formula = &b.blankFormula
	v, ok := b.scalar(e, what)
	if ok && v.isMeasured() {
		constraint.SetFormula(c, b.blankFormula)
	}
	b.formula, b.blankFormula = nil, constraint.Expression{}
	return v.number, ok
}

// measure reads a call such as length(S).
func (b *builder) measure(m *constraint.Measure, c *grammar.Call) (value, bool) {
	at := b.callSpan(c)
	if b.formula == nil {
		p := b.report(measureOutsideValue, at, m.Name)
		if name := b.name(c.Function); b.isNamed(name) {
			p.hint(productNeedsTimes)
		}
		return value{}, false
	}
	if b.model.Periodic() {
		return value{}, b.failInPeriodic(measureInPeriodic, at)
	}
	reading := constraint.Reading{Measure: m, Span: at}
	read := b.readMeasured
	if m.ByLabel {
		read = b.readMeasuredJoint
	}
	if !read(&reading, c) {
		return value{}, false
	}
	b.formula.Readings = append(b.formula.Readings, reading)
	return b.addStep(formula.Step{IsVariable: true, Variable: len(b.formula.Readings) - 1})
}

func (b *builder) readMeasured(reading *constraint.Reading, c *grammar.Call) bool {
	for i := range c.Arguments {
		g, ok := b.measuredGeometry(reading.Measure, c, &c.Arguments[i])
		if !ok {
			return false
		}
		reading.Operands = append(reading.Operands, g)
	}
	return true
}

func (b *builder) readMeasuredJoint(reading *constraint.Reading, c *grammar.Call) bool {
	first, end := c.Arguments[0].Tokens()
	if len(c.Arguments) > 1 || end > first+1 || !b.text.Tokens[first].Kind.IsWord() {
		return b.fail(measureOfLabel, reading.Span, reading.Measure.Name)
	}
	joint, ok := b.travelling(grammar.Name(first))
	if ok {
		reading.Joint, reading.Operands = joint.Joint, slices.Clone(joint.Operands)
	}
	return ok
}

// measuredGeometry reads one argument of a measure.
func (b *builder) measuredGeometry(m *constraint.Measure, c *grammar.Call, argument *grammar.Expr) (int, bool) {
	at := b.span(&argument.Node)
	atom := loneAtom(argument)
	if atom == nil || atom.Ref == nil || argument.First.First.Exponent != nil {
		p := b.report(measureOfValue, at, m.Name)
		if b.isNamed(b.name(c.Function)) {
			p.hint(productNeedsTimes)
		}
		return 0, false
	}
	g, ok := b.geometry(atom.Ref)
	return g, ok && b.inBlock(g, at)
}

// applyToMeasures is an operation on numbers of which at least one has a measure. For a unary one, y is x.
func (b *builder) applyToMeasures(e *grammar.Expr, operation *formula.Operation, x, y value) (value, bool) {
	if !operation.IsSmooth() {
		return value{}, b.fail(measureInSteps, b.span(&e.Node), operation.Name)
	}
	return b.addStep(formula.Step{Operation: operation, X: b.stepOf(x), Y: b.stepOf(y)})
}

// stepOf gives the step of the formula that stands for a number. It adds one for a number without a measure.
func (b *builder) stepOf(v value) int {
	if v.isMeasured() {
		return v.steps - 1
	}
	return b.formula.Steps.Add(formula.Step{Number: v.number})
}

func (b *builder) addStep(step formula.Step) (value, bool) {
	steps := b.formula.Steps.Add(step) + 1
	if steps > maxFormulaSteps {
		return value{}, b.fail(formulaTooLong, b.statementSpan(), maxFormulaSteps)
	}
	return value{steps: steps}, b.spend(stepsAFormulaStep)
}
