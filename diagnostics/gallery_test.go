package diagnostics_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/parser"
)

const galleryCommand = "go test ./diagnostics -run Gallery -update"

const galleryHead = `<!-- Made from examples/ by: ` + galleryCommand + ` -->

# Gallery

Each model in [examples/](../examples), as ` + "`riglint draw`" + ` shows it. To see one move, draw it as a
[page](pictures.md#the-page):

` + "```sh\nriglint draw examples/four-bar.rig -o four-bar.html\n```" + `

| Example | Verdict | Findings |
|---|---|---|
`

func TestGalleryIsCurrent(t *testing.T) {
	paths, _ := filepath.Glob("../examples/*.rig")
	want := map[string][]byte{}
	var table, sections strings.Builder
	var shown []string
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if formatted, _ := parser.Format(source); !bytes.Equal(formatted, source) {
			t.Errorf("%s is not formatted", path)
		}
		file, result := filepath.Base(path), checktest.Check(t, string(source))
		name := strings.TrimSuffix(file, ".rig")
		want["../docs/gallery/"+name+".svg"] = checktest.Draw(t, result, diagnostics.Picture{Format: "svg", Title: file})

		found := slices.Compact(slices.Sorted(slices.Values(checktest.Codes(result))))
		shown = append(shown, found...)
		fmt.Fprintf(&table, "| [%s](#%[1]s) | %s | %s |\n", name, result.Summary(t.Context()), ruleLinks(found))
		fmt.Fprintf(&sections, "\n## %s\n\n%s\n[![%s](gallery/%[1]s.svg)](../examples/%[3]s)\n", name, firstComment(string(source)), file)
	}
	for _, rule := range diagnostics.Rules() {
		if rule.Severity == diagnostics.Warning && !slices.Contains(shown, rule.Code) {
			t.Errorf("no example shows %s", rule.Code)
		}
	}
	want["../docs/gallery.md"] = []byte(galleryHead + table.String() + sections.String())
	keepCurrent(t, want)
}

func ruleLinks(codes []string) string {
	if len(codes) == 0 {
		return "none"
	}
	links := make([]string, len(codes))
	for i, code := range codes {
		links[i] = fmt.Sprintf("[`%s`](rules.md#%[1]s)", code)
	}
	return strings.Join(links, ", ")
}

func firstComment(source string) (text string) {
	for line := range strings.Lines(source) {
		comment, ok := strings.CutPrefix(line, "# ")
		if !ok {
			break
		}
		text += comment
	}
	return text
}

func keepCurrent(t *testing.T, want map[string][]byte) {
	pictures, _ := filepath.Glob("../docs/gallery/*")
	for _, path := range pictures {
		if want[filepath.ToSlash(path)] == nil && (!*update || os.Remove(path) != nil) {
			t.Errorf("%s belongs to no example", path)
		}
	}
	for path, text := range want {
		if *update {
			if err := os.WriteFile(path, text, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); !alike(got, text) {
			t.Errorf("%s is out of date; run %s, and look at the result", path, galleryCommand)
		}
	}
}

var pixels = regexp.MustCompile(`-?\d+(\.\d)?`)

// alike lets numbers differ by the tenth of a pixel that they are rounded to, since processors round differently.
func alike(a, b []byte) bool {
	return bytes.Equal(pixels.ReplaceAll(a, nil), pixels.ReplaceAll(b, nil)) &&
		slices.EqualFunc(pixels.FindAll(a, -1), pixels.FindAll(b, -1), func(a, b []byte) bool {
			x, _ := strconv.ParseFloat(string(a), 64)
			y, _ := strconv.ParseFloat(string(b), 64)
			return math.Abs(x-y) < 0.11
		})
}
