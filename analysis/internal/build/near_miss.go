package build

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
	"riglint/parser"
)

// A nearMiss is a line that failed, read as a word and some operands. It may be how another
// program spells a statement. The right spelling depends on what the operands are, which the parser cannot know.
type nearMiss struct {
	*builder
	number int
	line   *parser.Line
	// word is the statement's first, in lower case.
	word     string
	operands []writtenName
	// end is the token after the last operand.
	end int
	// taken holds every word of the file, and the names that fixes would declare.
	taken func() map[string]bool
}

// A writtenName is the name of a geometry, as it is written.
type writtenName struct {
	text string
	// first and end bound its tokens.
	first, end int
	// g is the geometry, or in a loop the first of that name.
	g int
}

// explainNearMisses puts the spelling that works in the place of the problems of each line that has one.
func (b *builder) explainNearMisses(problems []parser.Problem) (explained []parser.Problem) {
	var words map[string]bool
	taken := func() map[string]bool {
		if words == nil {
			words = map[string]bool{}
			for i := range b.file.Lines {
				addWords(words, &b.file.Lines[i])
			}
		}
		return words
	}
	replaced := map[problemKey]bool{}
	for _, p := range problems {
		key := problemKey{p.Code, parser.Span{Line: p.Span.Line}}
		if replaced[key] {
			continue
		}
		if line := &b.file.Lines[p.Span.Line]; line.Head() < len(line.Tokens) {
			m := nearMiss{builder: b, number: p.Span.Line, line: line, word: strings.ToLower(line.Token(line.Head())), taken: taken}
			replaced[key] = m.explain(&p)
		}
		explained = append(explained, p)
	}
	return explained
}

// explain reports whether it has reworded a problem.
func (m *nearMiss) explain(p *parser.Problem) bool {
	switch {
	case p.Code == unknownExtrusion.code:
		return m.coordinate(p)
	case p.Code == namedTwice.code && m.word == "equal":
		// Four points are a list to the parser, so they fail only here.
		return m.readOperands() && m.fourPoints(p)
	case p.Code != "syntax":
		return false
	}
	switch m.word {
	case "parallel", "perpendicular", "angle":
		return m.readOperands() && m.fourPoints(p)
	case "collinear", "colinear", "coaxial":
		return m.readOperands() && m.inLine(p)
	case "mirror", "symmetric":
		return m.readOperands() && m.mirrored(p)
	case "length":
		return m.readOperands() && len(m.operands) == 2 && m.fits("distance", m.operands...) &&
			m.respell(p, lengthOfTwo, "distance "+textOf(m.operands))
	}
	return false
}

func (m *nearMiss) spelling(t int) string {
	if t >= len(m.line.Tokens) {
		return ""
	}
	return m.line.Tokens[t].Kind.Spelling()
}

func (m *nearMiss) isWord(t int) bool {
	return t < len(m.line.Tokens) && m.line.Tokens[t].Kind.IsWord()
}

// nameAt reads the name of a declared geometry, with its indices and extrusions.
func (m *nearMiss) nameAt(first int) (writtenName, bool) {
	if !m.isWord(first) {
		return writtenName{}, false
	}
	end := first + 1
	for depth := 0; end < len(m.line.Tokens) && (depth > 0 || m.spelling(end) == "["); end++ {
		switch m.spelling(end) {
		case "[":
			depth++
		case "]":
			depth--
		}
	}
	for m.spelling(end) == "." && m.isWord(end+1) {
		end += 2
	}
	text := m.file.Text(m.file.Span(m.number, first, end))
	g, found := m.geometries[normalName(text)]
	if !found {
		bare := normalName(m.line.Token(first))
		g = slices.IndexFunc(m.model.Geometries, func(other model.Geometry) bool { return bareName(other.Name) == bare })
	}
	return writtenName{text, first, end, g}, g >= 0
}

// readOperands reports whether the line has only geometries from its word up to any value. It passes
// over commas, and over one other word before the last of them, as in "mirror A B across L".
func (m *nearMiss) readOperands() bool {
	for m.end = m.line.Head() + 1; m.end < len(m.line.Tokens) && m.spelling(m.end) != "="; {
		operand, ok := m.nameAt(m.end)
		isLink := slices.Contains([]string{",", "about", "across", "in", "over"}, strings.ToLower(m.line.Token(m.end)))
		switch {
		case ok:
			m.operands = append(m.operands, operand)
			m.end = operand.end
		case isLink && m.isWord(m.end+1):
			m.end++
		default:
			return false
		}
	}
	return m.operands != nil && !m.model.Periodic()
}

func textOf(names []writtenName) string {
	texts := make([]string, len(names))
	for i, operand := range names {
		texts[i] = operand.text
	}
	return strings.Join(texts, " ")
}

func (m *nearMiss) isPoint(operand writtenName) bool { return m.model.Geometries[operand.g].IsPoint() }

func (m *nearMiss) arePoints() bool {
	return !slices.ContainsFunc(m.operands, func(operand writtenName) bool { return !m.isPoint(operand) })
}

// fits reports whether a keyword has a form for some operands.
func (m *nearMiss) fits(keyword string, operands ...writtenName) bool {
	c := model.Constraint{Keyword: keyword}
	for _, operand := range operands {
		c.Operands = append(c.Operands, operand.g)
	}
	form, _ := constraint.FormOf(&c, m.model.Geometries)
	return form != nil
}

// respell offers a statement for the word and the operands, under any declarations that it needs. A label and a value stay.
func (m *nearMiss) respell(p *parser.Problem, cause, statement string, declarations ...string) bool {
	head := m.line.Head()
	start := m.line.Tokens[0].Start
	indent, label := m.line.Text[:start], m.line.Text[start:m.line.Tokens[head].Start]
	lines := append(slices.Clone(declarations), label+statement)
	p.Span = m.file.Span(m.number, head, m.end)
	p.Message = cause + "; " + sprintf(writeInstead, []any{statement})
	p.Related = nil
	p.Fix = &parser.Fix{
		Title: fmt.Sprintf(changeTo, statement),
		Edit:  m.file.Span(m.number, 0, m.end).Replace(strings.Join(lines, "\n"+indent)),
	}
	if declarations != nil {
		p.Message += sprintf(afterDeclaring, []any{strings.Join(declarations, "` and `")})
		p.Fix.Title = fmt.Sprintf(declareAndChangeTo, statement)
	}
	return true
}

func (m *nearMiss) fourPoints(p *parser.Problem) bool {
	if len(m.operands) != 4 || !m.arePoints() {
		return false
	}
	// Only "equal" takes a segment that does not stand for a line.
	if m.word != "equal" && shape.Offering(shape.AsLine, m.model.Dim) == nil {
		return false
	}
	statement := m.word
	var declarations []string
	for ends := range slices.Chunk(m.operands, 2) {
		name := m.segmentBetween(ends[0], ends[1])
		if name == "" {
			name = m.newName(ends, "S")
			declarations = append(declarations, fmt.Sprintf("segment %s from %s to %s", name, ends[0].text, ends[1].text))
		}
		statement += " " + name
	}
	return m.respell(p, fmt.Sprintf(takesSegments, m.word), statement, declarations...)
}

// segmentBetween names a segment above the line that joins two points, or nothing.
func (m *nearMiss) segmentBetween(from, to writtenName) string {
	for _, end := range []writtenName{from, to} {
		// An index that is computed may stand for another point in each round.
		if m.model.Geometries[end.g].Name != strings.ReplaceAll(normalName(end.text), " ", "") {
			return ""
		}
	}
	for i := range m.model.Geometries {
		g := &m.model.Geometries[i]
		joins := slices.Contains(g.BuiltOn, from.g) && slices.Contains(g.BuiltOn, to.g)
		if joins && shape.Offers(g, shape.AsSegment) && g.Span.Line < m.number {
			return g.Name
		}
	}
	return ""
}

// newName is one that the file does not have: that of some points run together if they are
// plain, and otherwise the given one. In a loop it has an index for each loop variable.
func (m *nearMiss) newName(points []writtenName, otherwise string) string {
	stem := strings.ReplaceAll(textOf(points), " ", "")
	if stem != bareName(stem) {
		stem = otherwise
	}
	name, taken := stem, m.taken()
	for n := 2; taken[normalName(name)]; n++ {
		name = fmt.Sprint(stem, n)
	}
	taken[normalName(name)] = true
	var variables []string
	for _, block := range m.file.Blocks {
		opening := &m.file.Lines[block.First]
		if block.First < m.number && m.number < block.Last && opening.Tree != nil && opening.Tree.Loop != nil {
			variables = append(variables, opening.Token(int(opening.Tree.Loop.Name)))
		}
	}
	if variables != nil {
		name += "[" + strings.Join(variables, ", ") + "]"
	}
	return name
}

// inLine spells "collinear" and "coaxial".
func (m *nearMiss) inLine(p *parser.Problem) bool {
	cause := fmt.Sprintf(noStatement, m.word)
	if !m.arePoints() {
		for _, keyword := range []string{"coincident", "concentric", "on"} {
			if m.fits(keyword, m.operands...) {
				return m.respell(p, cause, keyword+" "+textOf(m.operands))
			}
		}
	}
	// A declaration cannot keep a label.
	if m.arePoints() && len(m.operands) > 2 && m.line.Head() == 0 && shape.Offering(shape.AsLine, m.model.Dim) != nil {
		return m.respell(p, cause, "line "+m.newName(m.operands, "L")+" through "+textOf(m.operands))
	}
	p.Message = cause + "; " + waysInLine
	p.Fix = nil
	return true
}

// mirrored spells two images and their mirror, which may have come first.
func (m *nearMiss) mirrored(p *parser.Problem) bool {
	operands := m.operands
	if !m.isPoint(operands[0]) {
		operands = slices.Concat(operands[1:], operands[:1])
	}
	if !m.fits("symmetric", operands...) {
		return false
	}
	cause := fmt.Sprintf(noStatement, m.word)
	if m.word == "symmetric" {
		cause = mirrorAfterAbout
	}
	return m.respell(p, cause, "symmetric "+textOf(operands[:2])+" about "+operands[2].text)
}
