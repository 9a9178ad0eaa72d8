package build

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"riglint/internal/syntax"
	"riglint/parser"
)

// A message is the wording of one kind of problem.
type message struct {
	code, format string
}

// A problem is a parser.Problem that is still gathering its rounds. Its methods
// do nothing on nil, which stands for one that was reported before.
type problem struct {
	draft
	// advice follows the list of rounds.
	advice string
	// rounds holds the first few of roundCount.
	rounds     []*round
	lastRound  *round
	roundCount int
	// missing is the name that is not declared, if that is the problem.
	missing string
	// excusedBy holds geometries. If a failed line names one, that is the cause.
	excusedBy []int
}

// A draft is not yet an error.
type draft parser.Problem

type problemKey struct {
	code string
	span parser.Span
}

type problemLog struct {
	problems []*problem
	byKey    map[problemKey]*problem
	// comparisons counts the work spent on suggestions.
	comparisons int
	// unfinished holds the blocks of the extrusions that failed.
	unfinished []parser.Block
}

// report records a problem and gives it, or adds the running round to the same
// problem of an earlier round or copy and gives nil.
func (b *builder) report(m message, at parser.Span, args ...any) *problem {
	const (
		// stepsAProblem is the empirical cost of looking a problem up.
		stepsAProblem = 10
		// listedRounds keeps a message to about a line.
		listedRounds = 5
	)
	if b.stopped {
		return nil
	}
	b.work += stepsAProblem
	key := problemKey{m.code, at}
	if b.round != nil {
		// The rounds of a loop share one problem for each line and code.
		key.span = parser.Span{Line: at.Line}
	}
	p, known := b.byKey[key]
	if !known {
		if len(b.problems) == maxProblems {
			b.stop(tooManyProblems, at, maxProblems)
			return nil
		}
		p = newProblem(m, at, args)
		if b.byKey == nil {
			b.byKey = map[problemKey]*problem{}
		}
		b.byKey[key] = p
		b.problems = append(b.problems, p)
	}
	if b.round != p.lastRound {
		p.lastRound = b.round
		p.roundCount++
		if len(p.rounds) < listedRounds {
			p.rounds = append(p.rounds, b.round)
		}
	}
	if known {
		return nil
	}
	return p
}

func newProblem(m message, at parser.Span, args []any) *problem {
	return &problem{draft: draft{Code: m.code, Span: at, Message: sprintf(m.format, args)}}
}

// sprintf shortens names of absurd length.
func sprintf(format string, args []any) string {
	// A text of more bytes than a wide line is cut to a quarter as many characters, which are at most that long.
	const longest = 200
	args = slices.Clone(args)
	for i, arg := range args {
		if text, isText := arg.(string); isText && len(text) > longest {
			args[i] = fmt.Sprintf("%.*s…", longest/utf8.UTFMax, text)
		}
	}
	return fmt.Sprintf(format, args...)
}

// fail is report for callers that return false.
func (b *builder) fail(m message, at parser.Span, args ...any) bool {
	b.report(m, at, args...)
	return false
}

// stop ends the run at a limit.
func (b *builder) stop(m message, at parser.Span, limit int) {
	if !b.stopped {
		b.problems = append(b.problems, newProblem(m, at, []any{limit}))
		b.stopped = true
	}
}

func (p *problem) relate(at parser.Span, text string) *problem {
	if p != nil {
		p.Related = append(p.Related, parser.Related{Span: at, Message: text})
	}
	return p
}

func (p *problem) hint(format string, args ...any) *problem {
	if p != nil {
		p.advice = "; " + sprintf(format, args)
	}
	return p
}

func (p *problem) suggest(at parser.Span, meant string) {
	if p != nil && meant != "" {
		p.hint(didYouMean, meant)
		p.Fix = &parser.Fix{Title: fmt.Sprintf(changeTo, meant), Edit: at.Replace(meant)}
	}
}

// allProblems gives the file's problems and the builder's, without those that a failed line explains.
func (b *builder) allProblems() []parser.Problem {
	all := slices.Clone(b.file.Problems)
	if len(b.problems) == 0 {
		return b.explainNearMisses(all)
	}
	mentioned := b.mentionedNames(func(line *parser.Line) bool { return keywordOf(line) != "drop" })
	params := map[string]parser.Span{}
	for _, record := range b.paramRecords {
		name := normalName(b.file.Text(record.span))
		if first, known := params[name]; !known || record.span.Line < first.Line {
			params[name] = record.span
		}
	}
	for _, p := range b.problems {
		if !b.excused(mentioned, p.excusedBy) {
			b.explainMissing(p, params)
			p.Message += describeRounds(p.rounds, p.roundCount) + p.advice
			all = append(all, parser.Problem(p.draft))
		}
	}
	slices.SortStableFunc(all, func(x, y parser.Problem) int { return syntax.CompareSpans(x.Span, y.Span) })
	return b.explainNearMisses(all)
}

// explainMissing finds a name that is declared after its use, or in a block that has ended.
func (b *builder) explainMissing(p *problem, params map[string]parser.Span) {
	declared, found := params[p.missing]
	if g, isGeometry := b.geometries[p.missing]; isGeometry {
		declared, found = b.model.Geometries[g].Span, true
	} else if found && declared.Line < p.Span.Line {
		p.Related, p.Fix = nil, nil
		p.hint(endedWithBlock).relate(declared, declaredHere)
		return
	}
	if found {
		p.Message, p.advice = sprintf(usedTooSoon, []any{p.missing, declared.Line + 1}), ""
		p.Related, p.Fix = nil, nil
		p.relate(declared, declaredHere)
	}
}
