package lsp

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// The names are words of the language, and the spacing and the case are careless.
const carelessSketch = `point from=(0,0)
point to = (1, 0)
SEGMENT  radius FROM from  TO to
Circle about AROUND from RADIUS +2
Tangent radius about AT to
distance from to IN X=1
EXPECT DOF 3
`

func TestASketchIsFormatted(t *testing.T) {
	edits := call[[]textEdit](edit(t, carelessSketch).client, "textDocument/formatting", about(testURI))
	wantEqual(t, applyEdits(carelessSketch, edits), `point from = (0, 0)
point to = (1, 0)
segment radius from from to to
circle about around from radius +2
tangent radius about at to
distance from to in x = 1
expect dof 3
`)
}

func TestASketchHasAnOutline(t *testing.T) {
	var got []string
	for _, s := range call[[]protocol.DocumentSymbol](edit(t, carelessSketch).client, "textDocument/documentSymbol", about(testURI)) {
		got = append(got, *s.Detail+" "+s.Name)
	}
	wantEqual(t, got, []string{"point from", "point to", "segment radius", "circle about"})
}

func TestASketchHasItsTokens(t *testing.T) {
	data := call[struct{ Data []int }](edit(t, carelessSketch).client, "textDocument/semanticTokens/range", with("range", between(2, 0, 6, 0))).Data
	var got strings.Builder
	for token := range slices.Chunk(data, 5) {
		if token[0] > 0 {
			got.WriteString("\n")
		}
		got.WriteString(" " + tokenLegend().TokenTypes[token[3]])
	}
	wantEqual(t, got.String(), `
 keyword struct keyword variable keyword variable
 keyword struct keyword variable keyword operator number
 keyword struct struct keyword variable
 keyword variable variable keyword enumMember operator number
 keyword keyword number`)
}
