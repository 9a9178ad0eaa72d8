package build

import (
	"fmt"
	"slices"
	"strings"

	"riglint/internal/syntax"
	"riglint/parser"
)

// measuredAxes are those that have a measure.
var measuredAxes = []string{"x", "y", "z"}

// A dotted is a point's coordinate that is written as a copy is: "A.x".
type dotted struct {
	writtenName
	point, axis string
}

// dottedCoordinates finds those of the line. An extrusion that is called as an axis keeps its name.
func (m *nearMiss) dottedCoordinates() (all []dotted) {
	for t := m.line.Head() + 1; t < len(m.line.Tokens); t++ {
		// Looking a name up may take a search, so most are passed over here.
		if next := m.spelling(t + 1); next != "." && next != "[" {
			continue
		}
		name, ok := m.nameAt(t)
		if !ok || !m.isPoint(name) || m.spelling(name.end-2) != "." {
			continue
		}
		written := m.line.Token(name.end - 1)
		_, isExtrusion := m.extrusionNamed[written]
		axis := slices.Index(measuredAxes, strings.ToLower(written))
		if !isExtrusion && 0 <= axis && axis < m.model.Dim {
			all = append(all, dotted{name, m.file.Text(m.file.Span(m.number, t, name.end-2)), measuredAxes[axis]})
		}
		t = name.end - 1
	}
	return all
}

// coordinate spells "A.x": as a measure in a constraint's value, and with "in" among the operands.
func (m *nearMiss) coordinate(p *parser.Problem) bool {
	if before := m.line.Text[:p.Span.Start]; m.line.Tree == nil || !strings.HasSuffix(strings.TrimSpace(before), ".") {
		return false
	}
	all := m.dottedCoordinates()
	if !slices.ContainsFunc(all, func(d dotted) bool { return int(m.line.Tokens[d.end-1].Start) == p.Span.Start }) {
		return false
	}
	first := all[0]
	cause := sprintf(noCoordinate, []any{first.text})
	isInValue := strings.Contains(m.line.Text[:m.line.Tokens[first.first].Start], "=")
	switch c := syntax.ConstraintOf(m.line.Tree); {
	case c != nil && c.Direction == nil && isInValue:
		m.measureCoordinates(p, cause, all)
		return true
	case c != nil && m.readOperands() && len(m.operands) == len(all) && m.holdAlongAxis(p, cause, all):
		return true
	}
	p.Span = m.file.Span(m.number, first.first, first.end)
	p.Message = cause + "; " + sprintf(onlyInValue, []any{first.axis, first.point})
	p.Fix = nil
	return true
}

// measureCoordinates rewrites them all at once, since each one that was left would fail the line again.
func (m *nearMiss) measureCoordinates(p *parser.Problem, cause string, all []dotted) {
	p.Span = m.file.Span(m.number, all[0].first, all[len(all)-1].end)
	var text strings.Builder
	done := p.Span.Start
	for _, d := range all {
		at := m.file.Span(m.number, d.first, d.end)
		fmt.Fprintf(&text, "%s%s(%s)", m.line.Text[done:at.Start], d.axis, d.point)
		done = at.End
	}
	p.Message = cause + "; " + sprintf(writeInstead, []any{text.String()})
	p.Fix = &parser.Fix{Title: fmt.Sprintf(changeTo, text.String()), Edit: p.Span.Replace(text.String())}
}

// holdAlongAxis spells a "fix" or a "distance" whose operands are all coordinates along one axis.
func (m *nearMiss) holdAlongAxis(p *parser.Problem, cause string, all []dotted) bool {
	separator, takesAxis := map[string]string{"fix": ", ", "distance": " "}[m.word]
	var points []string
	for i, d := range all {
		points = append(points, d.point)
		takesAxis = takesAxis && d.axis == all[0].axis && d.first == m.operands[i].first
	}
	return takesAxis && m.respell(p, cause, m.word+" "+strings.Join(points, separator)+" in "+all[0].axis)
}
