package lsp

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"golang.org/x/text/unicode/norm"

	"riglint/analysis"
	"riglint/internal/shape"
)

func (s *site) fixCandidates() []candidate {
	switch {
	case s.clause == "in":
		return s.axisCandidates()
	case s.afterValue() && slices.Contains(s.operandOffers(), shape.AsBody):
		return nil // a body is held whole
	case s.afterValue():
		return wordCandidates(protocol.CompletionItemKindKeyword, "in")
	}
	return s.operandCandidates(shape.AsAnything)
}

// reference returns the name that starts at token t, as riglint would print it.
func (s *site) reference(t int) (printed string, end int) {
	end = indicesEnd(s.line, t+1)
	for s.spelling(end) == "." && end+1 < s.before {
		end += 2
	}
	for i := t; i < end; i++ {
		printed += s.line.Token(i)
	}
	return norm.NFC.String(printed), end
}

// operandCandidates gives the visible geometries that offer what is wanted, and that the line has not named yet.
func (s *site) operandCandidates(wanted shape.Offer) (candidates []candidate) {
	model := s.program.Model
	named := map[string]bool{}
	for _, t := range s.operands {
		// In a lattice or cone a point may be tied to its own copy.
		printed, _ := s.reference(t)
		named[printed] = !model.Periodic()
	}
	offered := map[string]bool{}
	s.program.Operands(s.word.Line, func(printed string, g *analysis.Geometry, _ int) bool {
		if !shape.Offers(g, wanted) || named[printed] {
			return true
		}
		c := candidate{label: printed, detail: shape.Noun(g), kind: protocol.CompletionItemKindVariable}
		if !g.IsPoint() {
			c.kind = protocol.CompletionItemKindStruct
		}
		if bare, _, indexed := strings.Cut(printed, "["); indexed && !offered[bare] {
			offered[bare] = true
			candidates = append(candidates, candidate{label: bare + "[]", snippet: bare + "[$1]", detail: c.detail, kind: c.kind})
		}
		candidates = append(candidates, c)
		return true
	})
	return candidates
}

var indices = regexp.MustCompile(`\[.*\]`)

// copyCandidates gives the extrusions that have copied the geometry before the dot.
func (s *site) copyCandidates() []candidate {
	var prefix string
	for t := s.before - 2; t > s.head && prefix == ""; t-- {
		if printed, end := s.reference(t); end == s.before-1 && s.line.Tokens[t].Kind.IsWord() && s.spelling(t-1) != "." {
			prefix = indices.ReplaceAllString(printed, "[]") + "."
		}
	}
	bare := prefix[:max(strings.IndexAny(prefix, "[."), 0)]
	var extrusions []string
	s.program.Operands(s.word.Line, func(printed string, _ *analysis.Geometry, _ int) bool {
		if prefix != "" && strings.HasPrefix(printed, bare) {
			rest, found := strings.CutPrefix(indices.ReplaceAllString(printed, "[]"), prefix)
			if found && !slices.Contains(extrusions, rest) {
				extrusions = append(extrusions, rest)
			}
		}
		return true
	})
	return wordCandidates(protocol.CompletionItemKindModule, extrusions...)
}

// valueCandidates gives what may start a value: local names first, and points
// only where a position can stand.
func (s *site) valueCandidates() (candidates []candidate) {
	if s.afterValue() {
		return nil
	}
	if m := s.openMeasure(); m != nil {
		return s.measurableCandidates(m)
	}
	for _, symbol := range slices.Backward(s.program.Symbols()) {
		if symbol.Declarations[0].Line >= s.word.Line || symbol.LastLine < s.word.Line {
			continue
		}
		switch c := (candidate{label: symbol.Name, kind: protocol.CompletionItemKindConstant}); symbol.Kind {
		case "param":
			c.detail = paramSource(symbol)
			candidates = append(candidates, c)
		case "variable":
			c.detail, c.kind = "loop variable", protocol.CompletionItemKindVariable
			candidates = append(candidates, c)
		}
	}
	if s.takesPosition() {
		candidates = append(candidates, s.positionCandidates()...)
	}
	for _, f := range s.callable() {
		syntax, _ := f.label()
		candidates = append(candidates, candidate{
			label: f.keyword(), detail: syntax, about: f.about,
			kind: protocol.CompletionItemKindFunction, snippet: fmt.Sprintf("%s($1)", f.keyword()),
		})
	}
	if !slices.ContainsFunc(candidates, func(c candidate) bool { return c.label == "pi" }) {
		candidates = append(candidates, candidate{label: "pi", kind: protocol.CompletionItemKindConstant})
	}
	return candidates
}

func (s *site) takesPosition() bool {
	for _, b := range s.open {
		if s.spelling(b.token) == "[" || b.commas > 0 {
			return false
		}
	}
	if slices.ContainsFunc(s.forms(), form.isJoint) {
		return s.clause != "" && s.clause != "pitch"
	}
	return slices.Contains([]string{"point", "line", "plane", "hyperplane", "param", "direction", "extrude", "lattice"}, s.keyword)
}

// positionCandidates leaves out the points that have no coordinates to give.
func (s *site) positionCandidates() []candidate {
	general := map[string]bool{}
	for _, g := range s.program.Model.Geometries {
		if g.General {
			general[g.Name] = true
		}
	}
	values := *s
	values.operands = nil
	return slices.DeleteFunc(values.operandCandidates(shape.AsPoint), func(c candidate) bool { return general[c.label] })
}
