package build

import (
	"context"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/parser"
)

// The limits. They are documented in docs/limits.md.
const (
	// maxGeometries bounds memory, since each extrusion doubles its block.
	maxGeometries = 1_000_000
	// maxConstraints is enough to make that many points rigid in the plane.
	maxConstraints = 2 * maxGeometries
	// maxRounds refuses a huge loop before it runs. It leaves a round for each
	// geometry and constraint of the largest model, and some for the outer loops.
	maxRounds = 5_000_000
	// maxWork is in steps, each of which is about one token of a line that runs.
	maxWork = budget.BuildSteps
	// maxProblems bounds the output for a file that is no model at all.
	maxProblems = 50_000
	// maxDepth bounds the nesting of blocks, and with it the builder's recursion.
	maxDepth = 100
	// maxSize keeps the squares of coordinates and lengths finite.
	maxSize = 1e100
	// maxWhole is below 2⁵³, past which a float64 skips whole numbers.
	maxWhole = 1e15
)

// What some work costs, so that a step takes about the same time whatever it is
// spent on. The rates are empirical.
const (
	// bytesAStep is for the text of a line, whose names are hashed in every round.
	bytesAStep = 16
	// operationsAStep is for plain arithmetic.
	operationsAStep = 4
)

// A builder runs a file once, from top to bottom. Its constraints have no Kind
// until decideStructure. A method that reports failure has recorded a problem,
// unless the cause is a line that already has one.
type builder struct {
	ctx   context.Context
	file  *parser.File
	model *model.Model
	givens
	scope
	scale
	settings
	extruder
	assembly
	problemLog

	// line is the line that is running, and round the innermost loop's round, or nil.
	line  int
	text  *parser.Line
	round *round
	depth int

	// formula gathers the measures of the value that is being read, and is nil where none may
	// stand. It points to blankFormula, so that a plain value allocates nothing.
	formula      *constraint.Expression
	blankFormula constraint.Expression

	// makings runs beside the model's constraints.
	makings []making
	uses    []use
	drops   dropIndex
	// ran marks the lines that ran, and failed those that did not do all they say.
	ran, failed []bool
	operandSlab []int

	// work counts the steps so far, and nextPause is when spend next looks at the limit and the context.
	work, nextPause int
	rounds          int
	// stopped is set by a limit, or by the end of the context.
	stopped bool
}

// A round is one round of a loop.
type round struct {
	outer *round
	name  string
	value int
}

// A making is how a constraint was made.
type making struct {
	round *round
	// droppable is false for a constraint that has a line to itself.
	droppable, removed bool
}

// newBuilder has room for the file, and has not run.
func newBuilder(ctx context.Context, file *parser.File) *builder {
	geometries, constraints := countStatements(file)
	return &builder{
		ctx: ctx, file: file,
		model: &model.Model{
			Geometries:  make([]model.Geometry, 0, geometries),
			Constraints: make([]model.Constraint, 0, constraints),
		},
		scope:   scope{geometries: make(map[string]int, geometries)},
		makings: make([]making, 0, constraints),
		uses:    make([]use, 0, 2*constraints),
	}
}

// run starts afresh. Of an earlier run it keeps only the memory.
func (b *builder) run(given givens) {
	clear(b.geometries)
	*b = builder{
		ctx: b.ctx, file: b.file, givens: given,
		model:   &model.Model{Geometries: b.model.Geometries[:0], Constraints: b.model.Constraints[:0]},
		scope:   newScope(b.geometries),
		makings: b.makings[:0], uses: b.uses[:0],
		ran:     make([]bool, len(b.file.Lines)),
		failed:  make([]bool, len(b.file.Lines)),
		stopped: b.file.Abandoned,
	}
	b.runLines(0, len(b.file.Lines))
}

// countStatements is exact for the largest files, which programs write without loops.
func countStatements(file *parser.File) (geometries, constraints int) {
	for i := range file.Lines {
		switch tree := file.Lines[i].Tree; {
		case tree == nil:
		case tree.Point != nil || tree.Line != nil || tree.Plane != nil || tree.Segment != nil || tree.Circle != nil || tree.Arc != nil || tree.Body != nil:
			geometries++
		case tree.Constraint != nil || tree.Labelled != nil:
			constraints++
		}
	}
	return min(geometries, maxGeometries), constraints
}

func (b *builder) runLines(first, end int) {
	for line := first; line < end; line++ {
		b.enter(line)
		if !b.spend(lineCost(b.text)) {
			return
		}
		b.ran[line] = true
		switch tree := b.text.Tree; {
		case tree == nil && len(b.text.Tokens) == 0:
		case tree == nil || tree.Loop != nil || tree.Extrusions != nil || tree.Body != nil && tree.Body.Opens:
			// A line that does not parse may open a block too.
			line = b.runOpener()
		case !b.statement(tree):
			b.failed[line] = true
		}
	}
}

func (b *builder) enter(line int) { b.line, b.text = line, &b.file.Lines[line] }

// lineCost is the steps that one run of a line takes.
func lineCost(line *parser.Line) int {
	n := len(line.Tokens)
	if n == 0 {
		return 1
	}
	return n + int(line.Tokens[n-1].End-line.Tokens[0].Start)/bytesAStep
}

func (b *builder) statement(s *grammar.Statement) bool {
	switch {
	case s.Constraint != nil:
		return b.constraint(s.Constraint, "")
	case s.Labelled != nil:
		return b.constraint(s.Labelled, b.label(*s.Label))
	case s.Point != nil:
		return b.points(s.Point)
	case s.Line != nil:
		return b.flat(flat{"line", &s.Line.Name, s.Line.Through, s.Line.At, s.Line.Along})
	case s.Plane != nil:
		return b.flat(flat{s.Plane.Keyword, &s.Plane.Name, s.Plane.Through, s.Plane.At, s.Plane.Normal})
	case s.Segment != nil:
		return b.segment(s.Segment)
	case s.Circle != nil:
		return b.circle(s.Circle)
	case s.Arc != nil:
		return b.arc(s.Arc)
	case s.Body != nil:
		return b.declareBodies(s.Body)
	case s.Param != nil:
		return b.param(s.Param)
	case s.Drop != nil:
		return b.drop(s.Drop)
	case s.Setting != nil:
		return b.setting(s.Setting)
	case s.Expect != nil:
		return b.expect(s.Expect)
	}
	return true
}

// runOpener runs a line that may open a block, and gives the last line it dealt with.
func (b *builder) runOpener() int {
	block, opens := blockFrom(b.file, b.line)
	tree := b.text.Tree
	switch {
	case !opens:
		b.skipLines(b.line, b.line)
		return b.line
	case b.depth == maxDepth:
		b.skipLines(block.First, block.Last)
	case !block.Broken && tree.Loop != nil:
		b.loop(tree.Loop, block)
	case !block.Broken && tree.Body != nil:
		b.runBodyBlock(tree.Body, block)
	case !block.Broken:
		b.extrude(tree.Extrusions, block)
	case keywordOf(b.text) == "extrude":
		b.brokenExtrusion(block)
	default:
		b.skipLines(block.First, block.Last)
	}
	return block.Last
}

func blockFrom(file *parser.File, line int) (parser.Block, bool) {
	i, found := slices.BinarySearchFunc(file.Blocks, line, func(b parser.Block, line int) int { return b.First - line })
	if !found {
		return parser.Block{}, false
	}
	return file.Blocks[i], true
}

// runBody runs a block's lines once. Their parameters end with it.
func (b *builder) runBody(block parser.Block) {
	outside := len(b.bindings)
	b.depth++
	b.runLines(block.First+1, block.Last+1)
	b.depth--
	b.unbind(outside)
	b.enter(block.First)
}

func (b *builder) loop(s *grammar.Loop, block parser.Block) {
	name := b.name(s.Name)
	from, fromOK := b.whole(&s.From, "the start of a loop")
	to, toOK := b.whole(&s.To, "the end of a loop")
	if !b.isFree(name, b.nameSpan(s.Name)) || !fromOK || !toOK {
		b.skipLines(block.First, block.Last)
		return
	}
	b.rounds += max(0, to-from+1)
	if b.rounds > maxRounds {
		b.stop(tooManyRounds, b.statementSpan(), maxRounds)
		return
	}
	outer, slot := b.round, len(b.bindings)
	b.bind(binding{name: name, span: b.nameSpan(s.Name)})
	for i := from; i <= to && !b.stopped; i++ {
		b.bindings[slot].value = value{number: float64(i)}
		b.round = &round{outer: outer, name: name, value: i}
		b.runBody(block)
	}
	b.round = outer
	b.unbind(slot)
}

// spend reports whether the run may go on after so many more steps.
func (b *builder) spend(steps int) bool {
	// A look at the context may take a lock. This many steps pass in a few milliseconds.
	const stepsBetweenPauses = 20_000
	b.work += steps
	if b.work >= b.nextPause && !b.stopped {
		b.nextPause = min(b.work+stepsBetweenPauses, maxWork+1)
		if b.work > maxWork {
			b.stop(tooMuchWork, b.cause(), maxWork)
		}
		b.stopped = b.stopped || b.ctx.Err() != nil
	}
	return !b.stopped
}

// hasRoom reports whether the model can take so much more.
func (b *builder) hasRoom(geometries, constraints int) bool {
	switch {
	case len(b.model.Geometries)+geometries > maxGeometries:
		b.stop(tooManyGeometries, b.cause(), maxGeometries)
	case len(b.model.Constraints)+constraints > maxConstraints:
		b.stop(tooManyConstraints, b.cause(), maxConstraints)
	}
	return !b.stopped
}

// roomy doubles a full slice. append would copy a large one four times as often.
func roomy[T any](s []T) []T {
	if len(s) < cap(s) {
		return s
	}
	return slices.Grow(s, len(s))
}

// cause is what to blame for a limit: the running statement, or the last before it.
func (b *builder) cause() parser.Span {
	line := b.line
	for line > 0 && (b.file.Lines[line].Tree == nil || b.file.Lines[line].Tree.Close) {
		line--
	}
	if n := len(b.file.Lines[line].Tokens); n > 0 {
		return b.file.Span(line, 0, n)
	}
	return parser.Span{}
}

func (b *builder) span(n *grammar.Node) parser.Span {
	first, end := n.Tokens()
	return b.file.Span(b.line, first, end)
}

// callSpan runs from a function's name to its closing parenthesis.
func (b *builder) callSpan(c *grammar.Call) parser.Span {
	_, end := c.Arguments[len(c.Arguments)-1].Tokens()
	return b.file.Span(b.line, int(c.Function), end+1)
}

func (b *builder) nameSpan(n grammar.Name) parser.Span { return b.file.Span(b.line, int(n), int(n)+1) }

func (b *builder) statementSpan() parser.Span { return b.file.Span(b.line, 0, len(b.text.Tokens)) }

// keywordOf gives the first word of a line's statement, if it is a keyword.
func keywordOf(line *parser.Line) string {
	if head := line.Head(); head < len(line.Tokens) {
		return line.Tokens[head].Kind.Spelling()
	}
	return ""
}
