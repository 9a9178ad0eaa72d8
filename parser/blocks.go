package parser

import "slices"

// Block is a loop, an extrusion or a body's, or what a broken line seems to open.
type Block struct {
	// First is the line that opens it. Last closes it, or else ends its indentation.
	First, Last int
	// Broken is true where the first line does not parse, or the block is not
	// closed or is nested too deeply.
	Broken bool
}

// A brace is what a line does to the nesting.
type brace struct {
	line   int
	closes bool
	// doubtful marks a loop or extrusion that lacks its "{". It opens a block
	// only if a "}" would otherwise be left over.
	doubtful bool
}

// braces reads broken lines too, so that one mistake does not unbalance the file.
func (f *File) braces() []brace {
	var found []brace
	for i := range f.Lines {
		switch line := &f.Lines[i]; {
		case line.Tree == nil:
			found = appendBrokenBraces(found, line, i)
		case line.Tree.Close:
			found = append(found, brace{line: i, closes: true})
		case line.Tree.Loop != nil || line.Tree.Extrusions != nil || line.Tree.Body != nil && line.Tree.Body.Opens:
			found = append(found, brace{line: i})
		}
	}
	return found
}

func appendBrokenBraces(found []brace, line *Line, number int) []brace {
	open := 0
	var closes, braced bool
	for i := range line.Tokens {
		switch mark := line.spelling(i); {
		case mark == "{":
			open++
			braced = true
		case mark == "}" && open > 0:
			open--
		case mark == "}":
			closes = true
		}
	}
	if closes {
		found = append(found, brace{line: number, closes: true})
	}
	head := line.spelling(line.Head())
	opener := head == "for" || head == "extrude"
	if open > 0 || opener && !braced {
		found = append(found, brace{line: number, doubtful: open == 0})
	}
	return found
}

// spareClosers gives, for each brace, how many blocks opened before it are
// closed from there on.
func spareClosers(braces []brace) []int {
	spare := make([]int, len(braces)+1)
	for i, b := range slices.Backward(braces) {
		switch {
		case b.closes:
			spare[i] = spare[i+1] + 1
		case b.doubtful:
			spare[i] = spare[i+1]
		default:
			spare[i] = max(0, spare[i+1]-1)
		}
	}
	return spare
}

func (f *File) matchBlocks() {
	braces := f.braces()
	spare := spareClosers(braces)
	lineProblems := len(f.Problems)
	var open []int // indices of Blocks, the innermost last
	for i, b := range braces {
		switch {
		case b.closes && len(open) == 0:
			f.blockProblem(b.line, syntaxProblem, "this `}` closes no block")
		case b.closes:
			f.Blocks[open[len(open)-1]].Last = b.line
			open = open[:len(open)-1]
		case !b.doubtful || spare[i] > len(open):
			if len(open) == maxNesting {
				f.blockProblem(b.line, limitProblem, "blocks are nested deeper than the limit of %d", maxNesting)
			}
			broken := f.Lines[b.line].Broken() || len(open) >= maxNesting
			open = append(open, len(f.Blocks))
			f.Blocks = append(f.Blocks, Block{First: b.line, Last: len(f.Lines) - 1, Broken: broken})
		}
	}
	for _, b := range slices.Backward(open[:min(len(open), maxNesting)]) {
		f.Blocks[b].Broken = true
		f.Blocks[b].Last = f.likelyEnd(b)
		f.blockProblem(f.Blocks[b].First, syntaxProblem, "this block has no closing `}`")
	}
	if len(f.Problems) > lineProblems {
		slices.SortStableFunc(f.Problems, func(a, b Problem) int { return a.Span.Line - b.Span.Line })
	}
}

// likelyEnd ends a block that is not closed where its indentation does, so that
// the rest of the file keeps its meaning while the block is being typed.
func (f *File) likelyEnd(block int) int {
	first, inner := f.Blocks[block].First, f.Blocks[block+1:]
	for line := first + 1; line < len(f.Lines); line++ {
		if tokens := f.Lines[line].Tokens; len(tokens) > 0 && tokens[0].Start <= f.Lines[first].Tokens[0].Start {
			return line - 1
		}
		// An inner block is passed over whole, however it is indented.
		for ; len(inner) > 0 && inner[0].First <= line; inner = inner[1:] {
			line = max(line, inner[0].Last)
		}
	}
	return len(f.Lines) - 1
}

// blockProblem marks a line's brace, unless the line already has a problem.
func (f *File) blockProblem(line int, problem func(Span, string, ...any) Problem, format string, args ...any) {
	if l := &f.Lines[line]; !l.Broken() && len(f.Problems) <= maxProblems {
		f.Problems = append(f.Problems, problem(f.Span(line, len(l.Tokens)-1, len(l.Tokens)), format, args...))
	}
}
