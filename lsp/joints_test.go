package lsp

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// The names are words of the language, and the spacing and the case are careless.
const carelessLinkage = `dim 3
BODY at,pitch[1]
Body  along{
point P=(1,0,0)
}
travel:SCREW at  along AT P ALONG(0,0,1)PITCH -2
universal at pitch[1] at(0,0,0) along(1,0,0),(0,1,0)
TRAVEL travel=30
`

func TestALinkageIsFormatted(t *testing.T) {
	edits := call[[]textEdit](edit(t, carelessLinkage).client, "textDocument/formatting", about(testURI))
	wantEqual(t, applyEdits(carelessLinkage, edits), `dim 3
body at, pitch[1]
body along {
  point P = (1, 0, 0)
}
travel: screw at along at P along (0, 0, 1) pitch -2
universal at pitch[1] at (0, 0, 0) along (1, 0, 0), (0, 1, 0)
travel travel = 30
`)
}

func TestABodyHoldsItsGeometryInTheOutlineAndFolds(t *testing.T) {
	e := edit(t, carelessLinkage)
	var got []string
	for _, s := range call[[]protocol.DocumentSymbol](e.client, "textDocument/documentSymbol", about(testURI)) {
		got = append(got, *s.Detail+" "+s.Name)
		for _, child := range s.Children {
			got = append(got, s.Name+" holds "+child.Name)
		}
	}
	wantEqual(t, got, []string{"body at", "body pitch[1]", "body along", "along holds P", "screw travel"})
	type fold struct{ StartLine, EndLine int }
	wantEqual(t, call[[]fold](e.client, "textDocument/foldingRange", about(testURI)), []fold{{2, 3}})
}

func TestALinkageHasItsTokens(t *testing.T) {
	data := call[struct{ Data []int }](edit(t, carelessLinkage).client, "textDocument/semanticTokens/full", about(testURI)).Data
	var got strings.Builder
	for token := range slices.Chunk(data, 5) {
		if token[0] > 0 {
			got.WriteString("\n")
		}
		if kind := uint32(token[3]); kind != numberToken && kind != operatorToken {
			got.WriteString(" " + tokenLegend().TokenTypes[kind])
		}
	}
	wantEqual(t, got.String(), ` keyword
 keyword struct struct
 keyword struct
 keyword variable
 property keyword struct struct keyword variable keyword keyword
 keyword struct struct keyword keyword
 keyword property`)
}
