package grammar

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the grammar in the documentation")

func lexText(line string) (texts []string, pattern []Kind) {
	tokens, _ := Lex(nil, line, len(line))
	for _, t := range tokens {
		texts, pattern = append(texts, line[t.Start:t.End]), append(pattern, t.Kind)
	}
	return texts, pattern
}

func TestLexSplitsTokens(t *testing.T) {
	for line, want := range map[string]string{
		"for i in 1..n{":           "for i in 1 .. n {",
		"0...5":                    "0 .. .5",
		"1. 1.e3 .5 1e-3 1E+3 1e":  "1. 1.e3 .5 1e-3 1E+3 1 e",
		"1e−3−2":                   "1e−3 − 2",
		"P[i+1].up@(1,0)# a # b":   "P [ i + 1 ] . up @ ( 1 , 0 )",
		"a\u00a0b\u202fc\td":       "a b c d",
		"点1 _x e\u0301 बिंदु 5mm°": "点1 _x e\u0301 बिंदु 5 mm °",
		"a\xffb":                   "a \xff b",
	} {
		if texts, _ := lexText(line); strings.Join(texts, " ") != want {
			t.Errorf("%q: got %q, want %q", line, texts, want)
		}
	}
}

func TestKeywordsAreKnownInAnyASCIICase(t *testing.T) {
	for word, want := range map[string]string{"Point": "point", "IN": "in", "points": "", "ın": "", "ſymmetry": "", "o_": ""} {
		if _, pattern := lexText(word); pattern[0].Spelling() != want || !pattern[0].IsWord() {
			t.Errorf("%q is %q, want %q", word, pattern[0].Spelling(), want)
		}
	}
}

// Lines of one pattern may share a tree only if the pattern shows every literal of the grammar.
func TestEveryLiteralHasAKind(t *testing.T) {
	var literals []string
	for _, match := range regexp.MustCompile(`"([^"]+)"`).FindAllStringSubmatch(EBNF(), -1) {
		literals = append(literals, match[1])
	}
	slices.Sort(literals)
	kinds := slices.Sorted(slices.Values(slices.Concat(marks[:], keywords[:])))
	if diff := cmp.Diff(kinds, slices.Compact(literals)); diff != "" {
		t.Error(diff)
	}
}

func TestNoWordIsReserved(t *testing.T) {
	statements := []string{
		"§: distance § §@§ = §", "point § = § + §(§)", "point §, §[§]", "line § through § §", "line § at § along §",
		"plane § at § normal §", "param § = §", "for § in §..§ {", "extrude § by §, § by § {", "fix §, §.§ in § §",
		"angle § § § = §", "drop on § §", "expect symmetry §", "expect flexes §", "dim §", "lattice §, §", "horizontal §",
	}
	for _, statement := range statements {
		_, plain := lexText(strings.ReplaceAll(statement, "§", "name"))
		want, _ := Parse(plain)
		for _, keyword := range keywords {
			_, pattern := lexText(strings.ReplaceAll(statement, "§", keyword))
			if got, _ := Parse(pattern); got == nil || !cmp.Equal(got, want) {
				t.Errorf("%q parses differently with the name %q", statement, keyword)
			}
		}
	}
}

func TestParseStopsAtTheFirstTokenThatCannotFit(t *testing.T) {
	for line, want := range map[string]int{
		"foo A": 0, "a: foo": 2, "point A = (1, 2": 7, "point A = (1, * 2)": 6, "point A = f(1,)": 7,
		"distance A B C": 3, "fix A, in x": 4, "line L at A normal B": 4, "for i in 1..2": 6,
	} {
		_, pattern := lexText(line)
		if tree, stop := Parse(pattern); tree != nil || stop != want {
			t.Errorf("%q stops at token %d, want %d", line, stop, want)
		}
	}
}

func TestTheManualHasTheGrammar(t *testing.T) {
	const path = "../docs/language.md"
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := regexp.MustCompile("(?s)```ebnf\n.*?```").ReplaceAllLiteralString(string(page), "```ebnf\n"+EBNF()+"\n```")
	if *update {
		err = os.WriteFile(path, []byte(want), 0o644)
	} else if string(page) != want || !strings.Contains(want, EBNF()) {
		t.Error("the grammar in the manual is out of date; run go test ./grammar -update")
	}
	if err != nil {
		t.Fatal(err)
	}
}
