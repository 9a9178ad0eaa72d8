package diagnostics

import (
	"context"
	"fmt"
	"slices"

	"riglint/internal/syntax"
	"riglint/internal/words"
	"riglint/parser"
)

// pass is one rule's run over one file. The rule reads the input, and
// hands its findings to report, or to shown and add.
type pass struct {
	*input
	ctx      context.Context
	rule     *Rule
	silenced *silencer

	findings []Finding
	// most caps the findings that are admitted, unless it is negative.
	most, admitted int
	// hidden counts the findings past the cap, of which firstHidden marks the first.
	hidden      int
	firstHidden parser.Span
}

// place is where a finding would stand.
type place struct {
	span parser.Span
	// inLoop makes the whole line one place.
	inLoop bool
}

func (p *pass) constraintPlace(c int) place {
	constraint := &p.model.Constraints[c]
	return place{constraint.Span, constraint.InLoop}
}

func (p *pass) geometryPlace(g int) place { return p.placeOf(p.model.Geometries[g].Span) }

func (p *pass) placeOf(span parser.Span) place { return place{span, p.fix.InLoop(span.Line)} }

// shown groups items by their place, in the order of the text, and leaves out
// the groups that are ignored or past the cap. The caller adds one finding for
// each group, and so spends nothing on findings that nobody sees.
func shown[T any](p *pass, items []T, at func(T) place) [][]T {
	type group struct {
		span  parser.Span
		items []T
	}
	var groups []group
	index := map[parser.Span]int{}
	for _, item := range items {
		where := at(item)
		key := where.span
		if where.inLoop {
			key = parser.Span{Line: key.Line}
		}
		i, known := index[key]
		if !known {
			i = len(groups)
			index[key] = i
			groups = append(groups, group{span: where.span})
		}
		groups[i].items = append(groups[i].items, item)
	}
	slices.SortStableFunc(groups, func(a, b group) int { return syntax.CompareSpans(a.span, b.span) })
	var admitted [][]T
	for _, g := range groups {
		if p.admit(g.span) {
			admitted = append(admitted, g.items)
		}
	}
	return admitted
}

// admit reports whether a finding at span is to be given.
func (p *pass) admit(span parser.Span) bool {
	if p.silenced.silences(p.rule.Code, span.Line) {
		return false
	}
	if p.admitted != p.most {
		p.admitted++
		return true
	}
	p.hidden++
	if p.hidden == 1 {
		p.firstHidden = span
	}
	return false
}

// add gives a finding that has been admitted. It fills in the code and the severity.
func (p *pass) add(finding Finding) {
	finding.Code, finding.Severity = p.rule.Code, p.rule.Severity
	if all := len(finding.Related); all > mostRelated {
		finding.Related = finding.Related[:mostRelated]
		finding.Message += fmt.Sprintf(" (%d related places)", all)
	}
	p.findings = append(p.findings, finding)
}

// report gives a finding unless it is ignored or past the cap.
func (p *pass) report(finding Finding) {
	if p.admit(finding.Span) {
		p.add(finding)
	}
}

// finish counts the findings past the cap, in one more.
func (p *pass) finish() {
	if p.hidden == 0 {
		return
	}
	p.add(Finding{
		Span:     p.firstHidden,
		Message:  fmt.Sprintf("%s of this rule %s not shown", words.Count(p.hidden, "more finding"), words.Agree(p.hidden, "is", "are")),
		Label:    "from here on",
		Notes:    []string{"`riglint check --max-findings 0` shows them all"},
		noIgnore: true,
	})
}
