package fix

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"riglint/analysis"
	"riglint/grammar"
	"riglint/internal/constraint"
	"riglint/internal/syntax"
	"riglint/internal/words"
	"riglint/parser"
)

// Delete deletes constraints, unless that would be an error. Its title ends in suffix.
func (f *Fixer) Delete(ctx context.Context, constraints []int, suffix string) []Fix {
	edits := f.deletion(constraints)
	if len(edits) == 0 || slices.ContainsFunc(constraints, f.IsTravelled) || f.UpholdsDistance(ctx, constraints) {
		return nil
	}
	what := words.Count(len(constraints), "redundant constraint")
	if c := constraints[0]; len(constraints) == 1 {
		what = fmt.Sprintf("%s (line %d)", f.describe.Constraint(c), f.model.Constraints[c].Span.Line+1)
	}
	return []Fix{{Title: "Delete " + what + suffix, Edits: edits}}
}

// IsTravelled reports whether constraint c is a joint that a travel names.
func (f *Fixer) IsTravelled(c int) bool {
	joint := &f.model.Constraints[c]
	return constraint.IsJoint(joint) && f.layout().travelled[joint.Joint.Label]
}

// UpholdsDistance reports whether some distance needs these constraints to hold
// its two sides parallel. In a large model it says so wherever that may be.
func (f *Fixer) UpholdsDistance(ctx context.Context, constraints []int) bool {
	return slices.ContainsFunc(constraints, f.MayHoldParallel) &&
		(!f.IsSmall() || len(f.edited(ctx, f.deletion(constraints)).program.Problems) > len(f.program.Problems))
}

// deletion removes constraints from the file: the text that makes them where it
// makes no others, and otherwise by a drop after their block. It is empty if no
// drop can single one of them out.
func (f *Fixer) deletion(constraints []int) []Edit {
	doomed := map[parser.Span]int{}
	for _, c := range constraints {
		doomed[f.model.Constraints[c].Span]++
	}
	erased := map[int][]parser.Span{} // by line
	drops := map[Position][]string{}  // by where they are inserted
	for _, c := range constraints {
		constraint := &f.model.Constraints[c]
		if span := constraint.Span; f.canErase(constraint, doomed[span]) {
			erased[span.Line] = append(erased[span.Line], span)
		} else if drop, possible := f.program.Removal(c); possible {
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
		edits = append(edits, f.erase(line, spans)...)
	}
	return inOrder(edits)
}

// canErase reports whether the text of c can go, when so many of the constraints that it makes are to.
func (f *Fixer) canErase(c *analysis.Constraint, doomed int) bool {
	layout := f.layout()
	line := c.Span.Line
	// A drop may name another constraint that the same text makes.
	return syntax.ConstraintOf(f.file.Lines[line].Tree) != nil && (!layout.inBlock(line) || doomed == layout.made[c.Span] && !layout.hasDrops)
}

// erase removes a statement, or some of the names of its list.
func (f *Fixer) erase(line int, spans []parser.Span) []Edit {
	list := syntax.ListOf(syntax.ConstraintOf(f.file.Lines[line].Tree))
	if len(list) <= 1 {
		return f.DeleteStatement(line)
	}
	slices.SortFunc(spans, syntax.CompareSpans)
	spans = slices.Compact(spans)
	if len(spans) == len(list) {
		return f.DeleteStatement(line)
	}
	names := make([]parser.Span, len(list))
	for i := range names {
		names[i] = f.nodeSpan(line, &list[i].Node)
	}
	return DeleteFromList(names, func(name parser.Span) bool {
		_, found := slices.BinarySearchFunc(spans, name, syntax.CompareSpans)
		return found
	})
}

func (f *Fixer) nodeSpan(line int, node *grammar.Node) parser.Span {
	first, end := node.Tokens()
	return f.file.Span(line, first, end)
}

// DeleteFromList removes some items, but not all, with their commas.
func DeleteFromList(items []parser.Span, doomed func(parser.Span) bool) []Edit {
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

// DeleteStatement keeps the statement's comment, but not its ignores, which would pass to the next one.
func (f *Fixer) DeleteStatement(index int) []Edit {
	line := &f.file.Lines[index]
	comment := line.Comment()
	var edits []Edit
	for _, ignore := range f.layout().ignores[index] {
		if ignore.Span.Line == index {
			comment = comment[:ignore.Span.Start-(len(line.Text)-len(comment))]
		} else {
			edits = append(edits, f.DeleteIgnore(ignore))
		}
	}
	comment = strings.TrimRightFunc(comment, unicode.IsSpace)
	if comment == "" {
		return inOrder(append(edits, f.deleteLine(index)))
	}
	statement := parser.Span{Line: index, Start: int(line.Tokens[0].Start), End: len(line.Text)}
	return inOrder(append(edits, statement.Replace(comment)))
}

func (f *Fixer) deleteLine(line int) Edit {
	if line+1 == len(f.file.Lines) {
		return parser.Span{Line: line, End: len(f.file.Lines[line].Text)}.Replace("")
	}
	return Edit{Start: Position{Line: line}, End: Position{Line: line + 1}}
}
