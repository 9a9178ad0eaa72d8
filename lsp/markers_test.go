package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"
)

// A marker is a comment that asks the server about a place on the line above:
//
//	distance A B
//	#        ^ definition is "point «A» = (0, 0)"
//	#< hover has "Independent" lacks "Redundant"
//
// "^" points at its own column, and "<" at the first. Each feature gives a list
// of strings: "is" states the whole list, "has" and "lacks" state parts of its
// items. The "finding" markers must match the file's diagnostics one to one.
type marker struct {
	line    int
	at      protocol.Position
	feature string
	words   []string
}

var (
	markerLine = regexp.MustCompile(`^# *([<^]) (\w+) ?(.*)$`)
	markerWord = regexp.MustCompile(`"(\\.|[^"])*"|\S+`)
)

// readMarkers empties the markers, and pads each line that one points past.
func readMarkers(source string) (text string, markers []marker) {
	lines, target := strings.Split(source, "\n"), 0
	for i, line := range lines {
		match := markerLine.FindStringSubmatch(line)
		if match == nil {
			target = i
			continue
		}
		lines[i] = "#"
		column := 0
		if match[1] == "^" {
			column = strings.Index(line, "^")
		}
		lines[target] = fmt.Sprintf("%-*s", column, lines[target])
		units := len(utf16.Encode([]rune(lines[target])[:column]))
		markers = append(markers, marker{i, position(target, units), match[2], markerWord.FindAllString(match[3], -1)})
	}
	return strings.Join(lines, "\n"), markers
}

func TestMarkers(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.rig")
	if len(files) == 0 {
		t.Fatal("no marker files")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			source, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			text, markers := readMarkers(string(source))
			e := edit(t, text)
			var got, want []string
			for _, d := range e.settled(testURI).Diagnostics {
				got = append(got, fmt.Sprintf("%d:%d %s", d.Range.Start.Line+1, d.Range.Start.Character+1, d.Code))
			}
			for _, m := range markers {
				if m.feature == "finding" {
					want = append(want, fmt.Sprintf("%d:%d %s", m.at.Line+1, m.at.Character+1, m.words[0]))
				} else if problem := e.try(m); problem != "" {
					t.Errorf("%s:%d: %s", file, m.line+1, problem)
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("diagnostics are %q, want %q", got, want)
			}
		})
	}
}

// try runs a marker, and says what is wrong.
func (e *editor) try(m marker) string {
	verb := slices.IndexFunc(m.words, func(w string) bool { return w == "is" || w == "has" || w == "lacks" })
	if features[m.feature] == nil || verb < 0 {
		return "malformed marker"
	}
	want, key := map[string][]string{}, ""
	for _, word := range m.words {
		if text, err := strconv.Unquote(word); err == nil {
			want[key] = append(want[key], text)
		} else if key = word; key != "is" && key != "has" && key != "lacks" {
			return "malformed marker"
		}
	}
	got := features[m.feature](e, m.at, strings.Join(want[""], ""))
	holds := func(part string) bool { return strings.Contains(strings.Join(got, "\n"), part) }
	if m.words[verb] == "is" && !slices.Equal(got, want["is"]) ||
		slices.ContainsFunc(want["has"], func(part string) bool { return !holds(part) }) ||
		slices.ContainsFunc(want["lacks"], holds) {
		return fmt.Sprintf("%s gave %q", m.feature, got)
	}
	return ""
}

// features are what a marker can ask for. A string before its verb is the argument.
var features = map[string]func(e *editor, at protocol.Position, argument string) []string{
	"hover": func(e *editor, at protocol.Position, _ string) []string {
		return strings.FieldsFunc(e.hover(at).Value, func(r rune) bool { return r == '\n' })
	},
	"complete": func(e *editor, at protocol.Position, _ string) (labels []string) {
		for _, item := range e.complete(at).Items {
			labels = append(labels, "<"+item.Label+">")
		}
		return labels
	},
	// accept gives the line after the completion with this label.
	"accept": func(e *editor, at protocol.Position, label string) (lines []string) {
		for _, item := range e.complete(at).Items {
			if item.Label == label {
				lines = append(lines, strings.Split(applyEdits(e.text, []textEdit{item.TextEdit}), "\n")[at.Line])
			}
		}
		return lines
	},
	"signature": func(e *editor, at protocol.Position, _ string) []string {
		help := call[struct {
			Signatures []struct {
				Label      string
				Parameters []struct{ Label [2]int }
			}
			ActiveSignature, ActiveParameter int
		}](e.client, "textDocument/signatureHelp", with("position", at))
		if help.Signatures == nil {
			return nil
		}
		active := help.Signatures[help.ActiveSignature]
		if active.Parameters == nil {
			return []string{active.Label}
		}
		part := active.Parameters[help.ActiveParameter].Label
		return marked(active.Label, []location{{Range: between(0, part[0], 0, part[1])}})
	},
	"definition": placesFrom("textDocument/definition"),
	"references": placesFrom("textDocument/references"),
	"highlight":  placesFrom("textDocument/documentHighlight"),
	// rename gives the lines that change, or the refusal.
	"rename": func(e *editor, at protocol.Position, name string) (changed []string) {
		params := with("position", at)
		params["newName"] = name
		answer := e.answer(e.ask("textDocument/rename", params))
		if answer.Error != nil {
			return []string{answer.Error.Message}
		}
		return missingFrom(e.text, e.apply(unmarshal[workspaceEdit](e.t, answer.Result)))
	},
	"hint": func(e *editor, at protocol.Position, _ string) (shown []string) {
		line := between(int(at.Line), 0, int(at.Line), 1000)
		for _, hint := range call[[]inlayHint](e.client, "textDocument/inlayHint", with("range", line)) {
			edit := textEdit{protocol.Range{Start: hint.Position, End: hint.Position}, " «" + hint.Label + "»"}
			shown = append(shown, missingFrom(e.text, applyEdits(e.text, []textEdit{edit}))...)
		}
		return shown
	},
	"lens": func(e *editor, _ protocol.Position, _ string) []string { return e.lenses() },
	"actions": func(e *editor, at protocol.Position, _ string) (titles []string) {
		for _, action := range e.actions(at, nil) {
			titles = append(titles, action.Title)
		}
		return titles
	},
	// fix applies the action whose title has the argument, and analyses the
	// result. It gives the lines removed, the lines added and the findings left.
	"fix": func(e *editor, at protocol.Position, title string) (outcome []string) {
		actions := e.actions(at, nil)
		i := slices.IndexFunc(actions, func(a action) bool { return strings.Contains(a.Title, title) })
		if i < 0 {
			e.t.Errorf("no action %q in %+v", title, actions)
			return nil
		}
		fixed := e.apply(actions[i].Edit)
		for _, line := range missingFrom(fixed, e.text) {
			outcome = append(outcome, "-"+line)
		}
		for _, line := range missingFrom(e.text, fixed) {
			outcome = append(outcome, "+"+line)
		}
		return append(outcome, e.codesOf(fixed)...)
	},
}

func placesFrom(method string) func(*editor, protocol.Position, string) []string {
	return func(e *editor, at protocol.Position, _ string) []string {
		params := with("position", at)
		params["context"] = object{"includeDeclaration": true}
		return marked(e.text, call[[]location](e.client, method, params))
	}
}

// marked returns the lines that hold the places, with each place in guillemets.
func marked(text string, places []location) []string {
	var edits []textEdit
	for _, p := range places {
		edits = append(edits,
			textEdit{protocol.Range{Start: p.Range.Start, End: p.Range.Start}, "«"},
			textEdit{protocol.Range{Start: p.Range.End, End: p.Range.End}, "»"})
	}
	return missingFrom(text, applyEdits(text, edits))
}

// missingFrom returns the lines of text that base does not have, trimmed.
func missingFrom(base, text string) (missing []string) {
	lines := strings.Split(base, "\n")
	for line := range strings.SplitSeq(text, "\n") {
		if i := slices.Index(lines, line); i >= 0 {
			lines = slices.Delete(lines, i, i+1)
		} else {
			missing = append(missing, strings.TrimSpace(line))
		}
	}
	return missing
}
