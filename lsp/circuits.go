package lsp

import (
	"slices"

	"riglint/analysis"
	"riglint/parser"
)

// constraintsAt returns the constraints that the text at a place makes. Between
// the names of a list, such as that of a fix, it returns those of all the names.
func constraintsAt(program *analysis.Program, at parser.Position) []int {
	if at.Line >= len(program.File.Lines) {
		return nil
	}
	tokens := program.File.Lines[at.Line].Tokens
	if len(tokens) == 0 || !touches(program.File.Span(at.Line, 0, len(tokens)), at) {
		return nil
	}
	var here, onLine []int
	for c := range program.Model.Constraints {
		if span := program.Model.Constraints[c].Span; touches(span, at) {
			here = append(here, c)
		} else if span.Line == at.Line {
			onLine = append(onLine, c)
		}
	}
	if here == nil {
		return onLine
	}
	return here
}

// mostTelling picks, of the constraints that one text makes, the one a finding would speak of.
func mostTelling(facts *analysis.Facts, constraints []int) int {
	if facts != nil {
		for _, c := range constraints {
			if dependencyOf(facts, c) != nil || conflictOf(facts, c) != nil {
				return c
			}
		}
	}
	return constraints[0]
}

func dependencyOf(facts *analysis.Facts, c int) *analysis.Dependency {
	i, found := slices.BinarySearchFunc(facts.Dependencies, c, func(d analysis.Dependency, c int) int { return d.Constraint - c })
	if !found {
		return nil
	}
	return &facts.Dependencies[i]
}

func conflictOf(facts *analysis.Facts, c int) *analysis.Conflict {
	for i := range facts.Conflicts {
		if _, found := slices.BinarySearch(facts.Conflicts[i].Constraints, c); found {
			return &facts.Conflicts[i]
		}
	}
	return nil
}

// tiedTo returns c with the rest of its conflict or its circuit.
func tiedTo(facts *analysis.Facts, c int) []int {
	if conflict := conflictOf(facts, c); conflict != nil {
		return conflict.Constraints
	}
	tied := []int{c}
	if facts.Solved {
		for _, member := range facts.Circuits(c)[0] {
			tied = append(tied, member.Constraint)
		}
	}
	return tied
}
