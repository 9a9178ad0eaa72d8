package diagnostics

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"riglint/parser"
)

var unusedRule = Rule{
	Code:     "unused",
	Severity: Hint,
	Summary:  "A parameter or an ignore comment has no effect.",
	needs:    source,
	find:     findUnused,
}

func findUnused(p *pass) error {
	// A broken line may be the one that uses a parameter.
	if !p.Broken() {
		for _, name := range p.Program.Unused {
			p.report(Finding{
				Span:    name,
				Message: fmt.Sprintf("the parameter `%s` is never used", p.File.Text(name)),
				fixes: func(context.Context) []Fix {
					return []Fix{{Title: "Delete the parameter " + p.File.Text(name), Edits: inOrder(p.deleteStatement(name.Line))}}
				},
			})
		}
	}
	for _, ignore := range p.File.Ignores {
		if len(ignore.Rules) == 0 {
			p.reportIgnore(ignore, -1, "this ignore names no rule, so it silences nothing")
		}
		p.judgeIgnore(ignore, func(code string) bool { return code != p.rule.Code })
	}
	// "ignore unused" is judged last, since it may be there for another ignore. It cannot excuse itself.
	clear(p.silenced.comments)
	for _, ignore := range p.File.Ignores {
		p.judgeIgnore(ignore, func(code string) bool { return code == p.rule.Code })
	}
	return nil
}

func (p *pass) judgeIgnore(ignore parser.Ignore, wanted func(code string) bool) {
	for i, word := range ignore.Rules {
		if code := strings.ToLower(p.File.Text(word)); wanted(code) {
			if why := p.whyUnused(code, word); why != "" {
				p.reportIgnore(ignore, i, why)
			}
		}
	}
}

// whyUnused is empty if one word of an ignore has an effect, or might have had.
func (p *pass) whyUnused(code string, word parser.Span) string {
	i := slices.IndexFunc(rules, func(r Rule) bool { return r.Code == code })
	switch {
	case i < 0:
		why := fmt.Sprintf("there is no rule `%s` to ignore", code)
		if meant := nearestRule(code); meant != "" {
			why += fmt.Sprintf("; did you mean `%s`?", meant)
		}
		return why
	case p.silenced.used[word] || slices.Contains(p.silenced.off, code) || p.Broken() || !p.meets(rules[i].needs):
		return ""
	case slices.Contains(p.silenced.covered, code):
		return fmt.Sprintf("this ignore silences nothing: an `expect` already covers `%s`", code)
	}
	return fmt.Sprintf("this ignore silences nothing: there is no `%s` finding here", code)
}

func nearestRule(code string) string {
	codes := make([]string, len(rules))
	for i, rule := range rules {
		codes[i] = rule.Code
	}
	return parser.Nearest(code, slices.Values(codes))
}

// reportIgnore marks one word of an ignore, or all of it for a negative index.
func (p *pass) reportIgnore(ignore parser.Ignore, index int, why string) {
	finding := Finding{Span: ignore.Span, Message: why, noIgnore: true}
	if index >= 0 {
		finding.Span = ignore.Rules[index]
	}
	finding.fixes = func(context.Context) []Fix {
		var fixes []Fix
		word := p.File.Text(finding.Span)
		if meant := nearestRule(word); meant != "" && !strings.EqualFold(meant, word) {
			fixes = append(fixes, Fix{Title: "Change to " + meant, Edits: []Edit{finding.Span.Replace(meant)}})
		}
		if len(ignore.Rules) > 1 {
			edits := deleteFromList(ignore.Rules, func(s parser.Span) bool { return s == finding.Span })
			return append(fixes, Fix{Title: "Stop ignoring " + word, Edits: edits})
		}
		return append(fixes, Fix{Title: "Delete the ignore", Edits: []Edit{p.deleteIgnore(ignore)}})
	}
	// A comment that stands alone is judged on the line that it silences.
	if !p.silenced.silences(p.rule.Code, ignore.Line) {
		p.report(finding)
	}
}
