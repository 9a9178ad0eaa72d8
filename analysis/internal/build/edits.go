package build

import (
	"slices"
	"strconv"
	"strings"

	"riglint/analysis/internal/model"
	"riglint/grammar"
	"riglint/parser"
)

// Removal is the way to take one constraint out of a file.
type Removal struct {
	Edit parser.Edit
	// Drop is the statement that the edit adds. It is empty where the edit deletes text.
	Drop string
}

// Removal gives the edit that takes away constraint c and nothing else. There is
// none for a constraint that a drop cannot tell from a later one.
func (p *Program) Removal(c int) (Removal, bool) {
	constraint := &p.Model.Constraints[c]
	line := constraint.Span.Line
	if _, inBlock := outermostBlock(p.File, line); constraint.IsWritten() && !inBlock {
		return Removal{Edit: p.deletion(constraint.Span)}, true
	}
	source := "drop " + p.Model.Source(constraint)
	if p.isShadowed(c) {
		if !constraint.Stated {
			return Removal{}, false
		}
		source += " = " + valueSource(constraint)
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
		if twin := &constraints[other]; twin.Span.Line <= block.Last && matches(&bare, twin, p.Model.Cone) {
			return !sameValue(&constraints[c], twin)
		}
	}
	return false
}

func (p *Program) findTwins() map[dropKey][]int {
	var index dropIndex
	index.update(p.Model.Constraints)
	return index.byKey
}

func valueSource(c *model.Constraint) string {
	if c.Vector == nil {
		return strconv.FormatFloat(c.Value, 'g', 12, 64)
	}
	parts := make([]string, len(c.Vector))
	for i, x := range c.Vector {
		parts[i] = strconv.FormatFloat(x, 'g', 12, 64)
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// deletion removes a statement and keeps its comment, or removes one name from a list.
func (p *Program) deletion(at parser.Span) parser.Edit {
	line := &p.File.Lines[at.Line]
	if fix := constraintOf(line.Tree).Fix; fix != nil && len(fix.Operands) > 1 {
		for i := range fix.Operands {
			first, end := fix.Operands[i].Tokens()
			if int(line.Tokens[first].Start) != at.Start {
				continue
			}
			if i == 0 {
				at.End = int(line.Tokens[end+1].Start)
			} else {
				at.Start = int(line.Tokens[first-2].End)
			}
			return at.Replace("")
		}
	}
	// An ignore that stayed behind would silence the next statement instead.
	first, comment := at.Line, line.Comment()
	ignores := p.File.Ignores
	i, _ := slices.BinarySearchFunc(ignores, at.Line-1, func(i parser.Ignore, line int) int { return i.Span.Line - line })
	for ; i < len(ignores) && ignores[i].Line == at.Line; i++ {
		if first = min(first, ignores[i].Span.Line); ignores[i].Span.Line == at.Line {
			comment = ""
		}
	}
	if comment != "" && first == at.Line {
		at.End = len(line.Text) - len(comment)
		return at.Replace("")
	}
	if comment != "" {
		return parser.Edit{Start: parser.Position{Line: first}, End: parser.Position{Line: at.Line, Column: len(line.Text) - len(comment)}}
	}
	return parser.Edit{Start: parser.Position{Line: first}, End: lineAfter(p.File, at.Line)}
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
	indent := file.Lines[line].Text[:file.Lines[line].Tokens[0].Start]
	at := parser.Position{Line: line}
	if i, found := slices.BinarySearchFunc(file.Ignores, line, func(i parser.Ignore, line int) int {
		if i.Line < 0 {
			return 1
		}
		return i.Line - line
	}); found {
		at.Line = file.Ignores[i].Span.Line
	}
	return parser.Edit{Start: at, End: at, Text: indent + source + "\n"}
}

// formatted gives a statement whose names are as printed in the canonical style.
func formatted(source string) string {
	return strings.ReplaceAll(strings.ReplaceAll(source, ", ", ","), ",", ", ")
}

func constraintOf(s *grammar.Statement) *grammar.Constraint {
	if s.Labelled != nil {
		return s.Labelled
	}
	return s.Constraint
}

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
