package diagnostics

import (
	"embed"
	"fmt"
	"slices"
)

// Rule is one kind of finding.
type Rule struct {
	Code     string
	Severity Severity
	// Summary is one sentence.
	Summary string

	needs need
	find  func(*pass) error
}

// need is what must be known before a rule can run. Each includes those before it.
type need int

const (
	// source is the text and the model that its sound lines build.
	source need = iota
	// facts is the analysis, which may have ended in a conflict.
	facts
	// solution is a solved position.
	solution
	// wholeModel is a file without a broken line, which might have held what now moves.
	wholeModel
)

// rules run in this order. Each has a page, pages/CODE.md.
var rules []Rule

// A variable's own initialiser may not refer back to it, and some rules do.
func init() {
	rules = []Rule{
		syntaxRule, undefinedNameRule, duplicateNameRule, invalidValueRule, invalidConstraintRule, limitRule,
		conflictRule,
		expectationRule,
		redundantRule,
		slackRule,
		flexRule,
		shakyRule,
		lockedRule,
		idleRule,
		nearSingularRule,
		symmetryCountRule,
		unanchoredRule,
		unboundedRule,
		unusedRule, // last, to know which ignores the others used
	}
}

// Rules lists every rule.
func Rules() []Rule { return slices.Clone(rules) }

//go:embed pages
var pages embed.FS

// Page explains the rule, in Markdown.
func (r Rule) Page() string {
	body, _ := pages.ReadFile("pages/" + r.Code + ".md")
	return fmt.Sprintf("# %s\n\n%s Severity: %s.\n\n%s", r.Code, r.Summary, r.Severity, body)
}
