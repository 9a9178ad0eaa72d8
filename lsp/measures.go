package lsp

import (
	"slices"
	"strings"

	"riglint/internal/constraint"
)

// measureForms gives the ways to call a measure.
func measureForms(m *constraint.Measure) (forms []form) {
	for _, call := range m.Calls {
		forms = append(forms, form{syntax: m.Name + "(<" + strings.Join(call.Operands, ">, <") + ">)", about: call.Help})
	}
	return forms
}

// callForms gives the forms of a function or a measure.
func callForms(name string) []form {
	if m := constraint.MeasureNamed(name); m != nil {
		return measureForms(m)
	}
	return formsOf(functions, name)
}

// fittingCall is the first form of an open call that has room for its arguments so far, or else the last.
func fittingCall(shown []form, call bracket) int {
	if i := slices.IndexFunc(shown, func(f form) bool { return len(f.parts()) > call.commas }); i >= 0 {
		return i
	}
	return len(shown) - 1
}

// takesMeasure reports whether the cursor is in the size after a constraint's "=", and in no index there.
func (s *site) takesMeasure() bool {
	value := constraint.ValueAfter(s.keyword)
	inIndex := slices.ContainsFunc(s.open, func(b bracket) bool { return s.spelling(b.token) == "[" })
	return s.clause == "=" && (value == constraint.Length || value == constraint.Angle || value == constraint.SignedSize) && !inIndex && !s.program.Model.Periodic()
}

// callable lists the functions that may stand at the cursor, and the measures that the dimension has operands for.
func (s *site) callable() []form {
	callable := slices.Clone(functions)
	for _, m := range constraint.Measures {
		if s.takesMeasure() && m.Takes(s.program.Model.Dim) != 0 {
			callable = append(callable, measureForms(m)[0])
		}
	}
	return callable
}

// openMeasure gives the measure whose operands the cursor is among, or nil.
func (s *site) openMeasure() *constraint.Measure {
	if len(s.open) == 0 || !s.takesMeasure() {
		return nil
	}
	return constraint.MeasureNamed(s.line.Token(s.open[len(s.open)-1].token - 1))
}

// measurableCandidates includes the statement's own operands, which a measure may name again.
func (s *site) measurableCandidates(m *constraint.Measure) []candidate {
	if m.ByLabel {
		return s.travelCandidates()
	}
	unnamed := *s
	unnamed.operands = nil
	return unnamed.operandCandidates(m.Takes(s.program.Model.Dim))
}
