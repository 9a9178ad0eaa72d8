package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/internal/words"
	"riglint/parser"
)

// The parser and the builder find and word these errors.
var (
	syntaxRule            = sourceRule("syntax", "A line does not parse.")
	undefinedNameRule     = sourceRule("undefined-name", "A name is used before, or without, its declaration.")
	duplicateNameRule     = sourceRule("duplicate-name", "A name is declared twice.")
	invalidValueRule      = sourceRule("invalid-value", "A value has the wrong dimension, or is out of range.")
	invalidConstraintRule = sourceRule("invalid-constraint", "A constraint has the wrong operands, or a degenerate position.")
	limitRule             = sourceRule("limit", "The file is past a limit of size, nesting or expansion.")
)

func sourceRule(code, summary string) Rule {
	return Rule{Code: code, Severity: Error, Summary: summary, needs: source, find: findProblems}
}

func findProblems(p *pass) error {
	for _, problem := range p.program.Problems {
		if problem.Code == p.rule.Code && p.admit(problem.Span) {
			p.add(problemFinding(problem))
		}
	}
	if p.tooLarge && p.rule.Code == "limit" {
		p.report(tooLargeFinding(p))
	}
	return nil
}

func problemFinding(problem parser.Problem) Finding {
	finding := Finding{Span: problem.Span, Message: problem.Message, Related: slices.Clone(problem.Related)}
	if fix := problem.Fix; fix != nil {
		finding.fixes = func(context.Context) []Fix { return []Fix{{Title: fix.Title, Edits: []Edit{fix.Edit}}} }
	}
	return finding
}

func tooLargeFinding(p *pass) Finding {
	constraints := p.model.Constraints
	finding := Finding{
		Message: fmt.Sprintf("the model's %s tie it together too densely to analyse", words.Count(len(constraints), "constraint")),
		Notes:   []string{"its matrix would pass the limit on memory; split the model into files"},
	}
	if len(constraints) > 0 {
		finding.Span = constraints[len(constraints)-1].Span
	}
	return finding
}
