package parser_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/internal/constraint"
	"riglint/parser"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Each line of mistakes.txt that is not indented is parsed alone. Under it stand
// the text that is marked, the message, and the line after the fix.
func TestMistakesAreExplained(t *testing.T) {
	const path = "testdata/mistakes.txt"
	golden, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	for line := range strings.Lines(string(golden)) {
		if strings.HasPrefix(line, " ") {
			continue
		}
		got.WriteString(line)
		f := parser.Parse([]byte(line))
		if len(f.Problems) != 1 || f.Problems[0].Code != "syntax" {
			t.Fatalf("%q: got %+v, want one syntax error", line, f.Problems)
		}
		p := f.Problems[0]
		fmt.Fprintf(&got, "    %q: %s\n", f.Text(p.Span), p.Message)
		if p.Fix != nil {
			fmt.Fprintf(&got, "    %s: %s", p.Fix.Title, f.Apply([]parser.Edit{p.Fix.Edit}))
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(string(golden), got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestEachConstraintHasItsHelp(t *testing.T) {
	for _, keyword := range constraint.Keywords() {
		for line, want := range map[string]string{keyword: "the form is `" + keyword, "name " + keyword + " A": "a label ends with `:`"} {
			if problems := parser.Parse([]byte(line)).Problems; len(problems) != 1 || !strings.Contains(problems[0].Message, want) {
				t.Errorf("%q gives %v, want %q", line, problems, want)
			}
		}
	}
}
