// Package syntax holds the small questions about parsed text that the builder,
// the fixes and the server all ask.
package syntax

import (
	"cmp"

	"riglint/grammar"
	"riglint/parser"
)

// CompareSpans orders spans by where they start in the text.
func CompareSpans(a, b parser.Span) int { return cmp.Or(a.Line-b.Line, a.Start-b.Start) }

// ConstraintOf gives the constraint that a statement writes, with or without a label, or nil.
func ConstraintOf(statement *grammar.Statement) *grammar.Constraint {
	if statement.Labelled != nil {
		return statement.Labelled
	}
	return statement.Constraint
}

// ListOf gives the names that each make a constraint of their own, or nil for a statement without such a list.
func ListOf(c *grammar.Constraint) []grammar.Ref {
	switch {
	case c.Fix != nil:
		return c.Fix.Operands
	case c.Equal != nil:
		return c.Equal.Others
	}
	return nil
}
