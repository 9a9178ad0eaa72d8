package parser

import (
	"runtime"
	"slices"
	"strings"

	"riglint/grammar"
	"riglint/internal/crash"
)

// Parse reads a file. It does not keep src.
func Parse(src []byte) *File { return parse(src, memory{}) }

// Reparse gives what Parse gives, faster where src resembles f. The result does not keep f alive.
func (f *File) Reparse(src []byte) *File { return parse(src, f.memory) }

// memory is participle's work on one file, keyed by the kinds of tokens.
type memory struct {
	patterns map[string]*pattern
	// wants is keyed by the sound start of a broken line.
	wants map[string]wanted
}

func parse(src []byte, known memory) *File {
	if len(src) > MaxFileSize {
		return abandoned(src, limitProblem(Span{}, "the file is larger than the limit of %d MiB", MaxFileSize/mebibyte))
	}
	f := &File{memory: memory{map[string]*pattern{}, map[string]wanted{}}}
	f.text, f.encoding = decode(src)
	if problem, bad := unreadable(src, f.text); bad {
		return abandoned(src, problem)
	}
	f.Lines = splitLines(f.text)
	if f.Lines == nil {
		return abandoned(src, limitProblem(Span{}, "the file has more than the limit of %d lines", maxLines))
	}
	p := lineParser{file: f, known: known}
	p.parseAll(lexAll(f.Lines))
	if !f.Abandoned {
		f.matchBlocks()
		f.findIgnores()
	}
	return f
}

func abandoned(src []byte, problem Problem) *File {
	return &File{Lines: make([]Line, 1), Problems: []Problem{problem}, Abandoned: true, text: string(src)}
}

// splitLines gives nil for too many lines.
func splitLines(text string) []Line {
	returns := strings.Count(text, "\r")
	count := strings.Count(text, "\n") + 1
	if returns > 0 {
		count += returns - strings.Count(text, "\r\n")
	}
	if count > maxLines {
		return nil
	}
	lines := make([]Line, count)
	start := 0
	for i := range lines[:count-1] {
		var length int
		if returns > 0 {
			length = strings.IndexAny(text[start:], "\r\n")
		} else {
			length = strings.IndexByte(text[start:], '\n')
		}
		lines[i].Text = text[start : start+length]
		lines[i].offset = int32(start)
		start += length
		if strings.HasPrefix(text[start:], "\r\n") {
			start++
		}
		start++
	}
	lines[count-1].Text = text[start:]
	lines[count-1].offset = int32(start)
	return lines
}

// A batch is a run of lines with their tokens. Lines whose tokens have the same
// kinds parse the same way, so they are given the number of their pattern.
type batch struct {
	patterns [][]grammar.Kind
	// patternOf has an index into patterns for each line.
	patternOf []int32
}

// lexAll lexes a large file on all cores.
func lexAll(lines []Line) []batch {
	// A shorter run is not worth a goroutine.
	const fewestLines = 4096
	size := max(fewestLines, len(lines)/runtime.GOMAXPROCS(0)+1)
	runs := slices.Collect(slices.Chunk(lines, size))
	batches := make([]batch, len(runs))
	var group crash.Group
	for i := 1; i < len(runs); i++ {
		group.Go(func() error {
			batches[i] = lexBatch(runs[i])
			return nil
		})
	}
	batches[0] = lexBatch(runs[0])
	_ = group.Wait() // no task returns an error
	return batches
}

func lexBatch(lines []Line) batch {
	// Lines share slabs of tokens, to save an allocation each. A slab has room for
	// the usual tokens of the lines that are left, up to slabTokens.
	const usualTokens, slabTokens = 8, 8192
	b := batch{patternOf: make([]int32, len(lines))}
	numbers := map[string]int32{}
	var tokens, slab []grammar.Token
	var key []byte
	for i := range lines {
		line := &lines[i]
		var stop int
		tokens, stop = grammar.Lex(tokens[:0], line.Text, maxLineTokens+1)
		if len(tokens) > cap(slab)-len(slab) {
			slab = make([]grammar.Token, 0, max(len(tokens), min(usualTokens*(len(lines)-i), slabTokens)))
		}
		slab = append(slab, tokens...)
		line.Tokens = slices.Clip(slab[len(slab)-len(tokens):])
		line.stop = int32(stop)

		key = appendKey(key[:0], tokens)
		number, seen := numbers[string(key)]
		if !seen {
			number = int32(len(b.patterns))
			numbers[string(key)] = number
			b.patterns = append(b.patterns, kindsOf(tokens))
		}
		b.patternOf[i] = number
	}
	return b
}

func appendKey(key []byte, tokens []grammar.Token) []byte {
	for _, t := range tokens {
		key = append(key, byte(t.Kind))
	}
	return key
}

func kindsOf(tokens []grammar.Token) []grammar.Kind {
	kinds := make([]grammar.Kind, len(tokens))
	for i, t := range tokens {
		kinds[i] = t.Kind
	}
	return kinds
}

// lineParser gives each line its tree or its problem. It spends its budgets in
// the order of the text, cached or not, so the result depends on the text alone.
type lineParser struct {
	file                       *File
	known                      memory
	patternTokens, probeTokens int
}

func (p *lineParser) parseAll(batches []batch) {
	f := p.file
	line := 0
	for _, b := range batches {
		patterns := make([]*pattern, len(b.patterns))
		for _, number := range b.patternOf {
			if patterns[number] == nil {
				patterns[number] = p.pattern(line, b.patterns[number])
			}
			if f.Abandoned {
				return
			}
			f.Lines[line].Tree = patterns[number].tree
			if f.Lines[line].Broken() {
				p.report(line, patterns[number])
			}
			line++
		}
	}
}

func (p *lineParser) pattern(line int, kinds []grammar.Kind) *pattern {
	key := string(appendKey(nil, p.file.Lines[line].Tokens))
	if s := p.file.patterns[key]; s != nil {
		return s
	}
	s := p.known.patterns[key]
	if s == nil {
		s = newPattern(kinds)
	}
	p.file.patterns[key] = s
	p.patternTokens += s.stop + 1
	if p.patternTokens > maxPatternTokens {
		p.abandon(line, "the lines of different form have more than the limit of %d tokens in all", maxPatternTokens)
	}
	return s
}

func (p *lineParser) report(line int, s *pattern) {
	f := p.file
	switch {
	case len(f.Problems) == maxProblems:
		p.abandon(line, "more than the limit of %d lines do not parse; the rest is not read", maxProblems)
	case s.tooDeep >= 0:
		at := f.Span(line, s.tooDeep, s.tooDeep+1)
		f.Problems = append(f.Problems, limitProblem(at, "the expression is nested deeper than the limit of %d", maxNesting))
	case len(s.kinds) > maxLineTokens:
		at := f.Span(line, maxLineTokens, maxLineTokens+1)
		f.Problems = append(f.Problems, limitProblem(at, "the line has more than the limit of %d tokens", maxLineTokens))
	default:
		m := mistake{file: f, Line: &f.Lines[line], line: line, at: s.stop, wanted: p.wanted(line, s)}
		f.Problems = append(f.Problems, m.explain())
	}
}

func (p *lineParser) wanted(line int, s *pattern) wanted {
	key := string(appendKey(nil, p.file.Lines[line].Tokens[:s.stop]))
	w, found := p.file.wants[key]
	if found || p.probeTokens+s.stop >= maxProbeTokens {
		return w
	}
	p.probeTokens += s.stop + 1
	w, found = p.known.wants[key]
	if !found {
		whole, _ := grammar.Parse(s.kinds[:s.stop])
		w = wanted{kinds: grammar.Follows(s.kinds[:s.stop]), end: whole != nil}
	}
	p.file.wants[key] = w
	return w
}

func (p *lineParser) abandon(line int, format string, limit int) {
	at := Span{Line: line}
	if len(p.file.Lines[line].Tokens) > 0 {
		at = p.file.Span(line, 0, 1)
	}
	p.file.Problems = append(p.file.Problems, limitProblem(at, format, limit))
	p.file.Abandoned = true
}
