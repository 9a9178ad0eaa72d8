package lsp

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
)

func readExtensionFile[T any](t *testing.T, name string) T {
	t.Helper()
	content, err := os.ReadFile("../editors/vscode/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return unmarshal[T](t, content)
}

func TestExtensionKnowsEveryRule(t *testing.T) {
	type setting struct{ Items struct{ Enum []string } }
	manifest := readExtensionFile[struct {
		Contributes struct {
			Configuration struct{ Properties map[string]setting }
		}
	}](t, "package.json")
	var codes []string
	for _, rule := range diagnostics.Rules() {
		codes = append(codes, rule.Code)
	}
	listed := manifest.Contributes.Configuration.Properties["riglint.ignore"].Items.Enum
	wantEqual(t, slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(codes)))
}

var placeholder = regexp.MustCompile(`\$\{(\d):([^}]*)\}`)

// expand gives what a snippet inserts if nothing is typed over it.
func expand(snippet string) string {
	for _, match := range placeholder.FindAllStringSubmatch(snippet, -1) {
		snippet = strings.NewReplacer(match[0], match[2], "$"+match[1], match[2]).Replace(snippet)
	}
	return strings.ReplaceAll(snippet, "$0", "")
}

func TestExtensionSnippetsAreSoundModels(t *testing.T) {
	want := map[string][]string{"triangle": nil, "fourbar": nil, "linkage": nil, "truss": nil, "slot": nil, "polygon": {"flex"}}
	e, got := edit(t, ""), map[string][]string{}
	for _, snippet := range readExtensionFile[map[string]struct {
		Prefix string
		Body   []string
	}](t, "snippets/rig.json") {
		got[snippet.Prefix] = e.codesOf(expand(strings.Join(snippet.Body, "\n")))
	}
	wantEqual(t, got, want)
}
