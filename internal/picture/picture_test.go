package picture_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
)

// wordsOf returns the text of each element of an SVG, which must be well formed.
func wordsOf(t *testing.T, svg []byte) (words []string) {
	t.Helper()
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Errorf("a number is not finite:\n%s", svg)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return words
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			words = append(words, string(text))
		}
	}
}

func TestEveryModelCanBeDrawn(t *testing.T) {
	checktest.EachFile(t, func(t *testing.T, source string) {
		wordsOf(t, checktest.Draw(t, checktest.Check(t, source), diagnostics.Picture{Format: "svg"}))
	}, checktest.MarkedModels, checktest.ReferenceModels)
	// The scene's own tests trace the motions of the reference models.
	checktest.EachFile(t, func(t *testing.T, source string) {
		if page := checktest.Draw(t, checktest.Check(t, source), diagnostics.Picture{Format: "html"}); bytes.Contains(page, []byte(":null")) {
			t.Error("the scene has a null, which the viewer does not expect")
		}
	}, checktest.MarkedModels)
}

func TestPicturesShowWhatWasFound(t *testing.T) {
	const square = "point A = (0, 0)\npoint B = (4, 0)\npoint C = (4, 3)\npoint D = (0, 3)\ndistance A B\ndistance B C\ndistance C D\ndistance D A\n"
	for name, test := range map[string]struct {
		source      string
		picture     diagnostics.Picture
		shows, lack []string
	}{
		"flex":      {source: square, shows: []string{"A", "flex", "mirror", "2-fold"}, lack: []string{"rigid part", "tension"}},
		"no flex":   {source: square, picture: diagnostics.Picture{Flex: -1}, lack: []string{"flex"}},
		"redundant": {source: square + "distance A C\ntie: distance B D", shows: []string{"tie: redundant", "tension", "compression", "rigid part"}, lack: []string{"flex"}},
		"no stress": {source: square + "distance A C\ndistance B D", picture: diagnostics.Picture{Stress: -1}, shows: []string{"redundant"}, lack: []string{"tension"}},
		"conflict":  {source: square + "distance A C = 9", shows: []string{"9: conflict", "in conflict"}, lack: []string{"flex", "rigid part"}},
		"error":     {source: square + "distance A", shows: []string{"D"}, lack: []string{"flex", "mirror"}},
		"taut":      {source: "point A = (0, 0)\npoint B = (1, 0)\npoint C = (3, 0)\ndistance A B\ndistance B C\nfix A, C", shows: []string{"tension", "fixed"}, lack: []string{"compression", "redundant"}},
		"cone":      {source: "cone 1000\npoint A = (1, 0)\ndistance A A@1", shows: []string{"neighbouring copies"}},
		"one axis":  {source: "point A = (0)\npoint B = (2)\ndistance A B = 2", shows: []string{"A", "B", "2"}},
		"one place": {source: "point A = (1, 1, 1)\npoint B = (1, 1, 1)", shows: []string{"A", "B"}},
		"tiny":      {source: "point A = (0, 0)\npoint B = (3e-12, 0)\ndistance A B = 3e-12", shows: []string{"A", "B", "3e-12"}},
		"nothing":   {source: "", lack: []string{"point"}},
	} {
		t.Run(name, func(t *testing.T) {
			test.picture.Format = "svg"
			words := wordsOf(t, checktest.Draw(t, checktest.Check(t, test.source), test.picture))
			for _, word := range slices.Concat(test.shows, test.lack) {
				if want := slices.Contains(test.shows, word); slices.Contains(words, word) != want {
					t.Errorf("showing %q is %t, want %t", word, !want, want)
				}
			}
		})
	}
}

func TestTitleStaysText(t *testing.T) {
	const title = `</title></script><script>alert("&")</script>{{scene}}`
	result := checktest.Check(t, "point A = (0, 0)")
	if words := wordsOf(t, checktest.Draw(t, result, diagnostics.Picture{Format: "svg", Title: title + "\x00\xff"})); !slices.Contains(words, title+"\ufffd\ufffd") {
		t.Errorf("the SVG's texts are %q", words)
	}
	page := string(checktest.Draw(t, result, diagnostics.Picture{Format: "html", Title: title}))
	if strings.Count(page, "</script>") != 2 || strings.Count(page, "</title>") != 1 || strings.Count(page, `"nodes":[[`) != 1 {
		t.Errorf("the title changed the page:\n%s", page)
	}
}

func TestDrawStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := checktest.Check(t, "point A, B").Draw(ctx, diagnostics.Picture{Format: "html"}); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
