package diagnostics

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"riglint/internal/fix"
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
	if !p.broken() {
		for _, name := range p.program.Unused {
			p.report(Finding{
				Span:    name,
				Message: fmt.Sprintf("the parameter `%s` is never used", p.file.Text(name)),
				fixes: func(context.Context) []Fix {
					return []Fix{{Title: "Delete the parameter " + p.file.Text(name), Edits: p.fix.DeleteStatement(name.Line)}}
				},
			})
		}
	}
	for _, ignore := range p.file.Ignores {
		if len(ignore.Rules) == 0 {
			reportIgnore(p, ignore, -1, "this ignore names no rule, so it silences nothing")
		}
		judgeIgnore(p, ignore, func(code string) bool { return code != p.rule.Code })
	}
	// "ignore unused" is judged last, since it may be there for another ignore. It cannot excuse itself.
	clear(p.silenced.comments)
	for _, ignore := range p.file.Ignores {
		judgeIgnore(p, ignore, func(code string) bool { return code == p.rule.Code })
	}
	return nil
}

func judgeIgnore(p *pass, ignore parser.Ignore, wanted func(code string) bool) {
	for i, word := range ignore.Rules {
		if code := strings.ToLower(p.file.Text(word)); wanted(code) {
			if why := whyUnused(p, code, word); why != "" {
				reportIgnore(p, ignore, i, why)
			}
		}
	}
}

// whyUnused is empty if one word of an ignore has an effect, or might have had.
func whyUnused(p *pass, code string, word parser.Span) string {
	i := slices.IndexFunc(rules, func(r Rule) bool { return r.Code == code })
	switch {
	case i < 0:
		why := fmt.Sprintf("there is no rule `%s` to ignore", code)
		if meant := nearestRule(code); meant != "" {
			why += fmt.Sprintf("; did you mean `%s`?", meant)
		}
		return why
	case p.silenced.used[word] || slices.Contains(p.silenced.off, code) || p.broken() || !p.meets(rules[i].needs):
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
func reportIgnore(p *pass, ignore parser.Ignore, index int, why string) {
	finding := Finding{Span: ignore.Span, Message: why, noIgnore: true}
	if index >= 0 {
		finding.Span = ignore.Rules[index]
	}
	finding.fixes = func(context.Context) []Fix {
		var fixes []Fix
		word := p.file.Text(finding.Span)
		if meant := nearestRule(word); meant != "" && !strings.EqualFold(meant, word) {
			fixes = append(fixes, Fix{Title: "Change to " + meant, Edits: []Edit{finding.Span.Replace(meant)}})
		}
		if len(ignore.Rules) > 1 {
			edits := fix.DeleteFromList(ignore.Rules, func(s parser.Span) bool { return s == finding.Span })
			return append(fixes, Fix{Title: "Stop ignoring " + word, Edits: edits})
		}
		return append(fixes, Fix{Title: "Delete the ignore", Edits: []Edit{p.fix.DeleteIgnore(ignore)}})
	}
	// A comment that stands alone is judged on the line that it silences.
	if !p.silenced.silences(p.rule.Code, ignore.Line) {
		p.report(finding)
	}
}
