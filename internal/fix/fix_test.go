package fix_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"riglint/analysis"
	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/internal/model"
)

// Each archive starts with a file. Each further section is named by the title
// of a fix, then "=>" and the codes that remain, and holds the fixed text.
func TestFixesGiveTheirGoldenText(t *testing.T) {
	checktest.EachFile(t, func(t *testing.T, text string) {
		archive := txtar.Parse([]byte(text))
		result := checktest.Check(t, string(archive.Comment))
		offered := map[string]diagnostics.Fix{}
		var titles []string
		for _, fix := range checktest.AllFixes(t, result) {
			if fix.Safe {
				fix.Title = "safe: " + fix.Title
			}
			offered[fix.Title], titles = fix, append(titles, fix.Title)
		}
		for _, want := range archive.Files {
			title, remaining, _ := strings.Cut(want.Name, " =>")
			fix, found := offered[title]
			if !found {
				t.Errorf("no fix %q among:\n%s", title, strings.Join(titles, "\n"))
				continue
			}
			fixed := string(result.File.Apply(fix.Edits))
			if diff := cmp.Diff(string(want.Data), fixed); diff != "" {
				t.Errorf("%s:\n%s", title, diff)
			}
			if got := checktest.Codes(checktest.Check(t, fixed)); !slices.Equal(got, strings.Fields(remaining)) {
				t.Errorf("%s leaves %v", title, got)
			}
		}
	}, "internal/fix/testdata/*.txtar")
}

func TestEveryFixDoesWhatItsTitleSays(t *testing.T) {
	checktest.EachFile(t, func(t *testing.T, source string) {
		t.Parallel()
		checkFixes(t, source)
	}, checktest.MarkedModels, checktest.ReferenceModels)
}

func checkFixes(t *testing.T, source string) {
	before := checktest.Check(t, source)
	// The largest models offer hundreds of deletions, each worth an analysis.
	most, tried := max(1, 100/(1+len(before.Program.Model.Constraints))), map[string]int{}
	for _, fix := range checktest.AllFixes(t, before) {
		checkOrder(t, fix)
		kind := fmt.Sprint(strings.Fields(fix.Title)[0], fix.Safe)
		if tried[kind]++; tried[kind] > most {
			continue
		}
		if after := checktest.Check(t, string(before.File.Apply(fix.Edits))); !before.Broken() && !keepsPromise(fix, before, after) {
			t.Errorf("%s: from %q to %q with %v in\n%s", fix.Title, before.Summary(t.Context()), after.Summary(t.Context()), checktest.Codes(after), source)
		}
	}
}

func checkOrder(t *testing.T, fix diagnostics.Fix) {
	for i, edit := range fix.Edits[1:] {
		if end := fix.Edits[i].End; edit.Start.Line < end.Line || edit.Start.Line == end.Line && edit.Start.Column < end.Column {
			t.Errorf("%s: edits overlap: %v", fix.Title, fix.Edits)
		}
	}
}

func keepsPromise(fix diagnostics.Fix, before, after *diagnostics.Result) bool {
	if after.Broken() {
		return false
	}
	was, is := before.Facts, after.Facts
	freedoms := is.Flexes + is.RigidMotions - was.Flexes - was.RigidMotions
	constraints := len(is.Model.Constraints) - len(was.Model.Constraints)
	switch verb, _, _ := strings.Cut(fix.Title, " "); {
	case verb == "Delete" && (!was.Solved || strings.Contains(fix.Title, "may ")):
		return constraints == -1
	case verb == "Delete" && strings.Contains(fix.Title, "(line"), fix.Safe:
		return constraints < 0 && is.Solved && freedoms == 0 && is.Redundant < was.Redundant
	case verb == "Change" && strings.Contains(fix.Title, "roller"):
		return constraints == 0 && is.Solved && is.Equations < was.Equations && (strings.Contains(fix.Title, "may ") || freedoms == 0)
	case verb == "Make":
		return constraints == 0 && is.Solved && freedoms == 0 && is.Redundant < was.Redundant && is.Motion == was.Motion
	case verb == "Add":
		return is.Solved && freedoms == -1 && is.Redundant == was.Redundant
	case verb == "Set":
		// One conflict may hide another, so a new one may show; but one of the old must go.
		return constraints == 0 && slices.ContainsFunc(was.Conflicts, func(old analysis.Conflict) bool {
			return !slices.ContainsFunc(is.Conflicts, func(c analysis.Conflict) bool { return slices.Equal(c.Constraints, old.Constraints) })
		})
	case verb == "Counter-brace", verb == "Tighten":
		return is.Solved && freedoms <= 0 && len(model.Slack(is.Limits)) < len(model.Slack(was.Limits))
	case verb == "State":
		return is.Solved && freedoms > 0 && checktest.CountOf(after, "near-singular") < checktest.CountOf(before, "near-singular")
	case verb == "Ignore":
		return len(after.Findings) < len(before.Findings)
	case verb == "Record":
		return checktest.CountOf(after, "expectation") <= checktest.CountOf(before, "expectation") &&
			(!strings.Contains(fix.Title, "flexes") || checktest.CountOf(after, "flex")+checktest.CountOf(after, "shaky") == 0) &&
			(!strings.Contains(fix.Title, "redundant") || checktest.CountOf(after, "redundant") == 0)
	}
	return is.Solved == was.Solved && freedoms == 0 && is.Redundant <= was.Redundant
}

func TestIgnoreJoinsAnyCommentOnTheLine(t *testing.T) {
	for _, comment := range []string{"# a remark", "# riglint: ignore", "# riglint: ignore unused because of a remark"} {
		result := checktest.Check(t, checktest.Bar+"distance A B "+comment+"\n")
		fixes := result.Fixes(t.Context(), result.Findings[0])
		if fixed := string(result.File.Apply(fixes[len(fixes)-1].Edits)); checktest.CountOf(checktest.Check(t, fixed), "redundant") > 0 {
			t.Errorf("still reported in:\n%s", fixed)
		}
	}
}

func TestFixesAtTheEndOfAFileWithoutALineEnd(t *testing.T) {
	result := checktest.Check(t, checktest.Bar+"point C = (7, 1)\ndistance B C\ndistance C B")
	for _, fix := range checktest.AllFixes(t, result) {
		if after := checktest.Check(t, string(result.File.Apply(fix.Edits))); after.Broken() || !keepsPromise(fix, result, after) {
			t.Errorf("%s gives %q", fix.Title, result.File.Apply(fix.Edits))
		}
	}
}
