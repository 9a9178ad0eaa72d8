package diagnostics_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
)

var (
	update  = flag.Bool("update", false, "rewrite docs/rules.md and the gallery")
	example = regexp.MustCompile("(?s)```rig\n(.*?)```")
	heading = regexp.MustCompile(`(?m)^#+ (What|Why|Example|Fix)$`)
)

func TestPagesShowTheirRuleAndItsCure(t *testing.T) {
	for _, rule := range diagnostics.Rules() {
		t.Run(rule.Code, func(t *testing.T) {
			page := rule.Page()
			if got := heading.FindAllString(page, -1); !slices.Equal(got, []string{"## What", "## Why", "## Example", "## Fix"}) {
				t.Errorf("headings are %q", got)
			}
			blocks := example.FindAllStringSubmatch(page, -1)
			if len(blocks) < 2 {
				t.Fatal("a page needs an example and its fix")
			}
			if got := checktest.Codes(checktest.Check(t, blocks[0][1])); !slices.Contains(got, rule.Code) {
				t.Errorf("the example gives only %v", got)
			}
			if got := checktest.Codes(checktest.Check(t, blocks[len(blocks)-1][1])); len(got) > 0 {
				t.Errorf("the fixed example still gives %v", got)
			}
		})
	}
}

const rulesIntroduction = `<!-- Made from diagnostics/pages by: go test ./diagnostics -run RulesPage -update -->

# Rules

%s
The command ~riglint explain RULE~ prints the same pages.

To silence rules on one line, end it with ~# riglint: ignore redundant, flex~, or put that comment alone on the
line above. To allow a mechanism or a spare member, prefer an [~expect~](#expectation), which fails when the
model changes. ~riglint check --ignore RULE~ turns a rule off everywhere.

A line in a loop gets one finding a rule, which lists its instances. A rule gives at most 200 findings in a
file, then one that counts the rest. A finding has at most 50 related places, and gives their true number.
`

func TestRulesPageIsCurrent(t *testing.T) {
	table, pages := "| Rule | Severity | Meaning |\n|---|---|---|\n", ""
	for _, rule := range diagnostics.Rules() {
		table += fmt.Sprintf("| [`%s`](#%[1]s) | %s | %s |\n", rule.Code, rule.Severity, rule.Summary)
		pages += "\n#" + heading.ReplaceAllString(rule.Page(), "#$0")
	}
	want := fmt.Sprintf(strings.ReplaceAll(rulesIntroduction, "~", "`"), table) + pages
	const path = "../docs/rules.md"
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s is out of date; run this test with -update", path)
	}
}
