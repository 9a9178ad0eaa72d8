package diagnostics_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/parser"
)

func TestRulesAreCapped(t *testing.T) {
	// An ignored finding takes none of the 200 places, and is not counted with the rest.
	source := checktest.Bar + "distance A B # riglint: ignore redundant\n" + strings.Repeat("distance A B\n", 203) + "distance A B # riglint: ignore redundant\n"
	for _, test := range []struct {
		most, findings int
		last           string
	}{
		{0, 201, "3 more findings of this rule are not shown"},
		{202, 203, "1 more finding of this rule is not shown"},
		{203, 203, "distance A B follows from 1 other constraint; it depends on others whatever the dimensions"},
		{-1, 203, "distance A B follows from 1 other constraint; it depends on others whatever the dimensions"},
	} {
		got := checktest.CheckWith(t, source, diagnostics.Options{MaxFindings: test.most}).Findings
		if last := got[len(got)-1]; len(got) != test.findings || last.Message != test.last || last.Code != "redundant" {
			t.Errorf("cap %d: %d findings, the last %s: %s", test.most, len(got), last.Code, last.Message)
		}
	}
}

func TestLargeCircuitStaysShort(t *testing.T) {
	const points = 300
	finding := only(t, "redundant", checktest.Strip(points)+fmt.Sprintf("distance P[1] P[%d]\n", points), 0)[0]
	if want := fmt.Sprintf("follows from %d other constraints", 2*points-3); !strings.Contains(finding.Message, want) {
		t.Errorf("the message is %q, want %q", finding.Message, want)
	}
	if len(finding.Related) != 50 || len(fullText(finding)) > 500 {
		t.Errorf("%d related places, and the text is %q", len(finding.Related), fullText(finding))
	}
}

// withFacts checks a file as if the analysis had concluded something else.
func withFacts(t *testing.T, source string, alter func(*analysis.Facts)) *diagnostics.Result {
	return checktest.CheckWith(t, source, diagnostics.Options{Analyze: func(ctx context.Context, m *analysis.Model) (*analysis.Facts, error) {
		facts, err := analysis.Analyze(ctx, m)
		if err == nil {
			alter(facts)
		}
		return facts, err
	}})
}

func TestFlexIsNoMoreCertainThanItsProof(t *testing.T) {
	for _, test := range []struct {
		verdict  analysis.Verdict
		proof    analysis.Proof
		freedoms int
		want     string
	}{
		{analysis.Finite, analysis.LinearPush, 1, "; the motion is proved finite"},
		{analysis.Finite, analysis.LinearPush, 2, "; at least one motion is proved finite"},
		{analysis.Finite, analysis.Followed, 1, "probably finite, but that is not proved; a constraint is missing whatever the dimensions | riglint followed the motion numerically"},
		{analysis.Unknown, analysis.Undecided, 1, "it is not known whether the motion is finite"},
		{analysis.Unknown, analysis.OverBudget, 3, "it is not known whether any motion is finite"},
	} {
		result := withFacts(t, checktest.Bar+"point C = (9, 1)\ndistance B C\n", func(facts *analysis.Facts) {
			m := &facts.Mechanisms[0]
			m.Verdict, m.Proof, m.Freedoms = test.verdict, test.proof, test.freedoms
		})
		if got := fullText(result.Findings[0]); !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.proof, got, test.want)
		}
	}
}

func TestFirstOrderDependenceIsNotSafeToDelete(t *testing.T) {
	result := withFacts(t, checktest.Bar+"distance A B\n", func(facts *analysis.Facts) { facts.Dependencies[0].Local = false })
	finding := result.Findings[0]
	if text := fullText(finding); !strings.Contains(text, "to first order") || strings.Contains(text, "can go") {
		t.Errorf("the text is %q", text)
	}
	for _, fix := range result.Fixes(t.Context(), finding) {
		if fix.Safe || strings.HasPrefix(fix.Title, "Delete") && !strings.Contains(fix.Title, "may free") {
			t.Errorf("%q, safe: %t", fix.Title, fix.Safe)
		}
	}
	if repair, err := result.Repair(t.Context()); err != nil || repair.Changed != 0 {
		t.Errorf("Repair deleted %d, %v", repair.Changed, err)
	}
}

func TestConflictSaysWhenTheSolverGaveUp(t *testing.T) {
	result := withFacts(t, checktest.Bar+"distance A B = 6\n", func(facts *analysis.Facts) {
		facts.Conflicts[0].Settled, facts.Conflicts[0].Irreducible = false, false
	})
	for _, want := range []string{"may conflict", "gave up", "some of these may play no part"} {
		if text := fullText(result.Findings[0]); !strings.Contains(text, want) {
			t.Errorf("%q lacks %q", text, want)
		}
	}
}

func TestModelTooLargeToAnalyse(t *testing.T) {
	result := checktest.CheckWith(t, checktest.Bar, diagnostics.Options{Analyze: func(context.Context, *analysis.Model) (*analysis.Facts, error) {
		return nil, analysis.ErrTooLarge
	}})
	if !slices.Equal(checktest.Codes(result), []string{"limit"}) {
		t.Errorf("findings are %v", result.Findings)
	}
}

func TestStagesAgreeWithCheck(t *testing.T) {
	const source = "param spare = 1\n" + checktest.Bar + "distance A B\ndistance A B # riglint: ignore redundant\n"
	first, err := diagnostics.CheckSource(t.Context(), parser.Parse([]byte(source)), diagnostics.Options{})
	if err != nil {
		t.Fatal(err)
	}
	second, err := first.Complete(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if first.Facts != nil || len(first.Findings) != 1 || len(second.Findings) != 2 || !slices.Equal(checktest.Codes(second), checktest.Codes(checktest.Check(t, source))) {
		t.Errorf("the stages give %v and %v", first.Findings, second.Findings)
	}
}

func TestRuleThatIsOffLeavesItsIgnoresAlone(t *testing.T) {
	result := checktest.CheckWith(t, checktest.Bar+"distance A B\ndistance A B # riglint: ignore redundant\n", diagnostics.Options{Ignore: []string{"redundant"}})
	if len(result.Findings) > 0 {
		t.Errorf("findings are %v", result.Findings)
	}
}

func TestCheckStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := diagnostics.Check(ctx, parser.Parse([]byte(checktest.Bar)), diagnostics.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
