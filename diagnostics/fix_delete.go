package diagnostics

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"riglint/analysis"
	"riglint/grammar"
	"riglint/parser"
)

// deleteFix deletes constraints, unless that would be an error. Its title ends in suffix.
func (r *Result) deleteFix(ctx context.Context, constraints []int, suffix string) []Fix {
	edits := r.deletion(constraints)
	if len(edits) == 0 || r.upholdsDistance(ctx, constraints) {
		return nil
	}
	what := count(len(constraints), "redundant constraint")
	if c := constraints[0]; len(constraints) == 1 {
		what = fmt.Sprintf("%s (line %d)", r.constraintName(c), r.model().Constraints[c].Span.Line+1)
	}
	return []Fix{{Title: "Delete " + what + suffix, Edits: edits}}
}

// upholdsDistance reports whether some distance needs these constraints to hold
// its two sides parallel. In a large model it says so wherever that may be.
func (r *Result) upholdsDistance(ctx context.Context, constraints []int) bool {
	return slices.ContainsFunc(constraints, r.mayHoldParallel) &&
		(!r.isSmall() || len(r.edited(ctx, r.deletion(constraints)).problems()) > len(r.problems()))
}

// deletion removes constraints from the file: the text that makes them where it
// makes no others, and otherwise by a drop after their block. It is empty if no
// drop can single one of them out.
func (r *Result) deletion(constraints []int) []Edit {
	doomed := map[parser.Span]int{}
	for _, c := range constraints {
		doomed[r.model().Constraints[c].Span]++
	}
	erased, drops := map[int][]parser.Span{}, map[Position][]string{}
	for _, c := range constraints {
		constraint := &r.model().Constraints[c]
		if span := constraint.Span; r.canErase(constraint, doomed[span]) {
			erased[span.Line] = append(erased[span.Line], span)
		} else if drop, possible := r.Program.Removal(c); possible {
			drops[drop.Edit.Start] = append(drops[drop.Edit.Start], drop.Edit.Text)
		} else {
			return nil
		}
	}
	var edits []Edit
	for at, lines := range drops {
		edits = append(edits, insert(at.Line, at.Column, strings.Join(lines, "")))
	}
	for line, spans := range erased {
		edits = append(edits, r.erase(line, spans)...)
	}
	return inOrder(edits)
}

// canErase reports whether the text of c can go, when so many of the constraints that it makes are to.
func (r *Result) canErase(c *analysis.Constraint, doomed int) bool {
	layout, line := r.layout(), c.Span.Line
	// A drop may name another constraint that the same text makes.
	return constraintOf(r.File.Lines[line].Tree) != nil && (!layout.inBlock(line) || doomed == layout.made[c.Span] && !layout.hasDrops)
}

// constraintOf gives the constraint that a statement writes, or nil.
func constraintOf(statement *grammar.Statement) *grammar.Constraint {
	if statement.Labelled != nil {
		return statement.Labelled
	}
	return statement.Constraint
}

// erase removes a statement, or some of the names of a fix.
func (r *Result) erase(line int, spans []parser.Span) []Edit {
	fix := constraintOf(r.File.Lines[line].Tree).Fix
	if fix == nil || len(fix.Operands) == 1 {
		return r.deleteStatement(line)
	}
	slices.SortFunc(spans, compareSpans)
	if spans = slices.Compact(spans); len(spans) == len(fix.Operands) {
		return r.deleteStatement(line)
	}
	names := make([]parser.Span, len(fix.Operands))
	for i := range names {
		names[i] = r.nodeSpan(line, &fix.Operands[i].Node)
	}
	return deleteFromList(names, func(name parser.Span) bool {
		_, found := slices.BinarySearchFunc(spans, name, compareSpans)
		return found
	})
}

func (r *Result) nodeSpan(line int, node *grammar.Node) parser.Span {
	first, end := node.Tokens()
	return r.File.Span(line, first, end)
}

// deleteFromList removes some items, but not all, with their commas.
func deleteFromList(items []parser.Span, doomed func(parser.Span) bool) []Edit {
	var edits []Edit
	anyKept := false
	for i, item := range items {
		switch {
		case !doomed(item):
			anyKept = true
			continue
		case anyKept:
			item.Start = items[i-1].End
		default:
			item.End = items[i+1].Start
		}
		edits = append(edits, item.Replace(""))
	}
	return edits
}

// deleteStatement keeps the statement's comment, but not its ignores, which would pass to the next one.
func (r *Result) deleteStatement(index int) []Edit {
	line := &r.File.Lines[index]
	comment := line.Comment()
	var edits []Edit
	for _, ignore := range r.layout().ignores[index] {
		if ignore.Span.Line == index {
			comment = comment[:ignore.Span.Start-(len(line.Text)-len(comment))]
		} else {
			edits = append(edits, r.deleteIgnore(ignore))
		}
	}
	if comment = strings.TrimRightFunc(comment, unicode.IsSpace); comment == "" {
		return append(edits, r.deleteLine(index))
	}
	return append(edits, parser.Span{Line: index, Start: int(line.Tokens[0].Start), End: len(line.Text)}.Replace(comment))
}

// deleteIgnore removes an ignore with the remark that follows it.
func (r *Result) deleteIgnore(ignore parser.Ignore) Edit {
	line := ignore.Span.Line
	text := r.File.Lines[line].Text
	kept := strings.TrimRightFunc(text[:ignore.Span.Start], unicode.IsSpace)
	if kept == "" {
		return r.deleteLine(line)
	}
	return parser.Span{Line: line, Start: len(kept), End: len(text)}.Replace("")
}

func (r *Result) deleteLine(line int) Edit {
	if line+1 == len(r.File.Lines) {
		return parser.Span{Line: line, End: len(r.File.Lines[line].Text)}.Replace("")
	}
	return Edit{Start: Position{Line: line}, End: Position{Line: line + 1}}
}
