package render

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/diagnostics"
	"riglint/parser"
)

// awkward has a name, a line and a message that each format must escape or count in its own way.
func awkward() Run {
	const line = "\tfix 点𝒜, B # \x1b[2J"
	span := parser.Span{Start: strings.Index(line, "B"), End: strings.Index(line, "B") + 1}
	finding := Finding{
		Finding: diagnostics.Finding{
			Code: "unused", Severity: diagnostics.Hint, Span: span,
			Message: "100% of {this}", Label: "here", Notes: []string{"a note"},
			Related: []diagnostics.Related{{Message: "same"}, {Message: "same"}},
		},
		Fixes: []diagnostics.Fix{{Title: "Rename", Safe: true, Edits: []diagnostics.Edit{span.Replace("C")}}},
	}
	return Run{Files: []File{{Name: "a:b, 5%\n.rig", Source: parser.Parse([]byte(line)), Findings: []Finding{finding}}}}
}

func written(t *testing.T, write func(io.Writer, Run) error, run Run) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, run); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestLineFormats(t *testing.T) {
	for _, test := range []struct {
		write func(io.Writer, Run) error
		want  string
	}{
		{writeShort, "a:b, 5%�.rig:1:10: hint[unused]: 100% of {this}\n"},
		{writeGitHub, "::notice file=a%3Ab%2C 5%25%0A.rig,line=1,endLine=1,col=10,endColumn=11,title=riglint (unused)::100%25 of {this}%0Aa note\n"},
		{writeText, `hint[unused]: 100% of {this}
 --> a:b, 5%�.rig:1:10
  |
1 |     fix 点𝒜, B # �[2J
  |              ^ here
  = a note

1 hint. To read about a rule: riglint explain unused
`},
	} {
		if diff := cmp.Diff(test.want, written(t, test.write, awkward())); diff != "" {
			t.Error(diff)
		}
	}
}

func TestLongLineIsCutAroundTheMark(t *testing.T) {
	line := strings.Repeat("é", 5000) + "MARK" + strings.Repeat("y", 5000)
	before, marked, after := excerpt(line, parser.Span{Start: 10000, End: 10004})
	if got, want := before+marked+after, "…"+strings.Repeat("é", mostBeside)+"MARK"+strings.Repeat("y", mostBeside)+"…"; got != want {
		t.Errorf("got %q", got)
	}
}

func decoded(t *testing.T, text string) (value any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestJSON(t *testing.T) {
	const mark, origin = `"start": {"line": 1, "column": 10}, "end": {"line": 1, "column": 11}`, `{"line": 1, "column": 1}`
	const related = `{"message": "same", "start": ` + origin + `, "end": ` + origin + `}`
	const want = `[{"file": "a:b, 5%\n.rig", "code": "unused", "severity": "hint", "message": "100% of {this}", ` + mark + `,
		"notes": ["a note"], "related": [` + related + `, ` + related + `],
		"fixes": [{"title": "Rename", "safe": true, "edits": [{` + mark + `, "text": "C"}]}]}]`
	if diff := cmp.Diff(decoded(t, want), decoded(t, written(t, writeJSON, awkward()))); diff != "" {
		t.Error(diff)
	}
	if got := written(t, writeJSON, Run{}); got != "[]\n" {
		t.Errorf("no findings give %q", got)
	}
}

func TestSARIF(t *testing.T) {
	run := awkward()
	run.Failures = []error{errors.New("cannot read")}
	log := decoded(t, written(t, writeSARIF, run))
	at := func(path string) any {
		value := log
		for key := range strings.SplitSeq("runs.0."+path, ".") {
			var index int
			if _, err := fmt.Sscan(key, &index); err == nil {
				value = value.([]any)[index]
			} else {
				value = value.(map[string]any)[key]
			}
		}
		return value
	}
	for path, want := range map[string]any{
		"columnKind":                        "unicodeCodePoints",
		"invocations.0.executionSuccessful": false,
		"results.0.level":                   "note",
		"results.0.message.text":            "100% of {{this}}\na note",
		"results.0.relatedLocations.1.id":   2.0,

		"results.0.locations.0.physicalLocation.artifactLocation.uri":             "./a:b,%205%25%0A.rig",
		"results.0.locations.0.physicalLocation.region.startColumn":               10.0,
		"results.0.fixes.0.artifactChanges.0.replacements.0.insertedContent.text": "C",
		fmt.Sprintf("tool.driver.rules.%v.id", at("results.0.ruleIndex")):         "unused",
	} {
		if got := at(path); got != want {
			t.Errorf("%s is %q, want %q", path, got, want)
		}
	}
}

func TestPanicInPrintingCostsOneFile(t *testing.T) {
	marking := func(name string, line int) File {
		finding := diagnostics.Finding{Code: "flex", Severity: diagnostics.Warning, Span: parser.Span{Line: line, Start: 6, End: 7}}
		return File{Name: name, Source: parser.Parse([]byte("point A")), Findings: []Finding{{Finding: finding}}}
	}
	const pastTheEnd = 9
	run := Run{Files: []File{marking("first.rig", 0), marking("faulty.rig", pastTheEnd), marking("last.rig", 0)}}
	for _, format := range Formats {
		var got, want strings.Builder
		written, err := format.WriteConfined(&got, run)
		if err != nil || len(written.Failures) != 1 || !strings.Contains(written.Failures[0].Error(), "faulty.rig: internal error") {
			t.Fatalf("%s: got the error %v and the failures %v", format.Name, err, written.Failures)
		}
		err = format.Write(&want, Run{Files: []File{run.Files[0], run.Files[2]}, Failures: written.Failures})
		if err != nil || got.String() != want.String() {
			t.Errorf("%s: got\n%s\nwant\n%s", format.Name, &got, &want)
		}
	}
}
