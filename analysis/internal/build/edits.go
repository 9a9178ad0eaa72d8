package build

import (
	"slices"
	"strconv"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/parser"
)

// Removal is a drop statement, with the edit that adds it to a file.
type Removal struct {
	Edit parser.Edit
	Drop string
}

// Removal gives the drop that takes away constraint c and nothing else. There is
// none for a constraint that has a line to itself, for a parallel that a distance
// needs, or for a constraint that a drop cannot tell from a later one.
func (p *Program) Removal(c int) (Removal, bool) {
	constraint := &p.Model.Constraints[c]
	line := constraint.Span.Line
	_, inBlock := outermostBlock(p.File, line)
	if constraint.IsWritten() && !inBlock || isNeededParallel(p.Model, c) {
		return Removal{}, false
	}
	source := "drop " + p.Model.Source(constraint)
	if j := constraint.Joint; j != nil && j.Keyword == constraint.Keyword {
		source += j.Clauses(dropDigits)
	}
	if p.isShadowed(c) {
		if !constraint.Stated {
			return Removal{}, false
		}
		source += " = " + valueSource(constraint, p.Model)
	}
	source = formatted(source)
	return Removal{Edit: insertAfterStatement(p.File, line, source), Drop: source}, true
}

// isShadowed reports whether a drop without a value would take another constraint than c.
func (p *Program) isShadowed(c int) bool {
	constraints := p.Model.Constraints
	block, _ := outermostBlock(p.File, constraints[c].Span.Line)
	bare := constraints[c]
	bare.Stated = false
	for _, other := range slices.Backward(p.twins()[keyOf(&bare)]) {
		if twin := &constraints[other]; twin.Span.Line <= block.Last && matches(&bare, twin, p.Model) {
			return !sameValue(&constraints[c], twin, p.Model)
		}
	}
	return false
}

func (p *Program) findTwins() map[dropKey][]int {
	var index dropIndex
	index.update(p.Model.Constraints)
	return index.byKey
}

// dropDigits is enough for the written value to be within dropSlack, and few
// enough to hide the rounding of a computed one.
const dropDigits = 12

func valueSource(c *model.Constraint, m *model.Model) string {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', dropDigits, 64) }
	if constraint.HasFormula(c) {
		return constraint.FormulaSource(c, m.Geometries, number)
	}
	if c.Vector == nil {
		return number(c.Value)
	}
	parts := make([]string, len(c.Vector))
	for i, x := range c.Vector {
		parts[i] = number(x)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// lineAfter is the start of the next line, or the end of the last.
func lineAfter(file *parser.File, line int) parser.Position {
	if line+1 == len(file.Lines) {
		return parser.Position{Line: line, Column: len(file.Lines[line].Text)}
	}
	return parser.Position{Line: line + 1}
}

// outermostBlock gives the line itself where it is in no block.
func outermostBlock(file *parser.File, line int) (parser.Block, bool) {
	for i := 0; i < len(file.Blocks) && file.Blocks[i].First <= line; {
		block := file.Blocks[i]
		if line <= block.Last {
			return block, true
		}
		// The blocks inside this one follow it in the list.
		skipped, _ := slices.BinarySearchFunc(file.Blocks[i+1:], block.Last, func(b parser.Block, last int) int { return b.First - last })
		i += 1 + skipped
	}
	return parser.Block{First: line, Last: line}, false
}

// insertAfterStatement adds a line outside any block, after all that a line
// makes has been made, and after the drops that are there already.
func insertAfterStatement(file *parser.File, line int, source string) parser.Edit {
	block, _ := outermostBlock(file, line)
	last := block.Last
	for last+1 < len(file.Lines) && keywordOf(&file.Lines[last+1]) == "drop" {
		last++
	}
	at := lineAfter(file, last)
	if at.Line == last {
		return parser.Edit{Start: at, End: at, Text: "\n" + source}
	}
	return parser.Edit{Start: at, End: at, Text: source + "\n"}
}

// insertBefore adds a line with the same indentation, above any ignore that belongs to the line.
func insertBefore(file *parser.File, line int, source string) parser.Edit {
	at := parser.Position{Line: line}
	i, _ := slices.BinarySearchFunc(file.Ignores, line, func(i parser.Ignore, line int) int { return i.Span.Line - line })
	for ; i > 0 && file.Ignores[i-1].Line == line; i-- {
		at.Line = file.Ignores[i-1].Span.Line
	}
	indent := file.Lines[line].Text[:file.Lines[line].Tokens[0].Start]
	return parser.Edit{Start: at, End: at, Text: indent + source + "\n"}
}

// formatted gives a statement whose names are as printed in the canonical style.
func formatted(source string) string {
	return strings.ReplaceAll(strings.ReplaceAll(source, ", ", ","), ",", ", ")
}
