package fix

import (
	"cmp"
	"slices"
	"strings"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/parser"
)

// layout indexes a file for the rules and fixes, which may ask thousands of times.
type layout struct {
	inLoop []bool
	// outerEnd is, for each line, the last line of its outermost block, or the line itself.
	outerEnd []int
	// made counts the constraints that each stretch of text in a block makes.
	made map[parser.Span]int
	// ignores holds the comments that silence each line.
	ignores map[int][]parser.Ignore
	// hasGaps is true where some distance is between things held parallel.
	hasGaps, hasDrops bool
	// borrows is true where some constraint owes its kind to others.
	borrows bool
	// travelled holds the labels of the joints that a travel names.
	travelled map[string]bool
}

func newLayout(file *parser.File, model *analysis.Model) *layout {
	l := &layout{
		inLoop: make([]bool, len(file.Lines)), outerEnd: make([]int, len(file.Lines)),
		made: map[parser.Span]int{}, ignores: map[int][]parser.Ignore{},
		travelled: constraint.Travelled(model.Constraints),
	}
	l.indexLines(file)
	for i := range model.Constraints {
		c := &model.Constraints[i]
		if l.inBlock(c.Span.Line) {
			l.made[c.Span]++
		}
		l.hasGaps = l.hasGaps || constraint.Gaps(c) != nil
		l.borrows = l.borrows || constraint.Borrows(c)
	}
	for _, ignore := range file.Ignores {
		l.ignores[ignore.Line] = append(l.ignores[ignore.Line], ignore)
	}
	return l
}

// indexLines sweeps the lines once, beside the blocks, which are in the order of their first lines.
func (l *layout) indexLines(file *parser.File) {
	blocks := file.Blocks
	// The last line of any block, and of any loop, that has started so far.
	blockEnd, loopEnd := -1, -1
	for i := range file.Lines {
		tree := file.Lines[i].Tree
		l.inLoop[i] = i <= loopEnd
		for len(blocks) > 0 && blocks[0].First == i {
			blockEnd = max(blockEnd, blocks[0].Last)
			if tree != nil && tree.Loop != nil {
				loopEnd = max(loopEnd, blocks[0].Last)
			}
			blocks = blocks[1:]
		}
		l.outerEnd[i] = max(i, blockEnd)
		l.hasDrops = l.hasDrops || tree != nil && tree.Drop != nil
	}
}

func (l *layout) inBlock(line int) bool { return l.outerEnd[line] > line }

// insertAfter adds lines below a line.
func (f *Fixer) insertAfter(line int, lines ...string) Edit {
	text := strings.Join(lines, "\n")
	if line+1 < len(f.file.Lines) {
		return insert(line+1, 0, text+"\n")
	}
	last := f.file.Lines[line].Text
	if last != "" {
		text = "\n" + text
	}
	return insert(line, len(last), text+"\n")
}

// insertLast adds lines below the last statement, so that no ignore comment takes them for its own.
func (f *Fixer) insertLast(skipExpectations bool, lines ...string) Edit {
	last := len(f.file.Lines) - 1
	for ; last > 0; last-- {
		line := &f.file.Lines[last]
		if len(line.Tokens) > 0 && (!skipExpectations || line.Tree == nil || line.Tree.Expect == nil) {
			break
		}
	}
	return f.insertAfter(last, lines...)
}

func insert(line, column int, text string) Edit {
	return parser.Span{Line: line, Start: column, End: column}.Replace(text)
}

// inOrder sorts edits, in place, into the order of the text.
func inOrder(edits []Edit) []Edit {
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(a.Start.Line-b.Start.Line, a.Start.Column-b.Start.Column, a.End.Line-b.End.Line, a.End.Column-b.End.Column)
	})
	return edits
}
