package formats

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis"
	"riglint/parser"
)

// soundModel builds imported text, which must be free of errors and already formatted.
func soundModel(t *testing.T, text []byte) *analysis.Model {
	t.Helper()
	if formatted, err := parser.Format(text); err != nil || !bytes.Equal(formatted, text) {
		t.Fatalf("the formatter gives %v and\n%s\nfor\n%s", err, formatted, text)
	}
	program := analysis.Build(t.Context(), parser.Parse(text))
	if len(program.Problems) > 0 {
		t.Fatalf("%v in\n%s", program.Problems[0], text)
	}
	return program.Model
}

func TestTiltedCubeKeepsItsSymmetryAndFlexes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, test := range []struct {
		format string
		side   float64
	}{{"%.5f", 1}, {"%.5f", 100}, {"%.3f", 2}, {"%.6g", 250}, {"%.4e", 0.003}, {"%.17g", 1}} {
		for range 12 {
			vector := func() r3.Vec {
				return r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
			}
			turn, shift := r3.NewRotation(6*random.Float64(), vector()), vector()
			var obj strings.Builder
			for i := range 8 {
				p := r3.Scale(test.side, r3.Add(shift, turn.Rotate(r3.Vec{X: float64(i >> 2), Y: float64(i >> 1 & 1), Z: float64(i & 1)})))
				fmt.Fprintf(&obj, "v "+strings.Repeat(test.format+" ", 3)+"\n", p.X, p.Y, p.Z)
			}
			obj.WriteString("f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n")

			model := convertOne(t, files("cube.obj", obj.String()), Options{})
			facts, err := analysis.Analyze(t.Context(), soundModel(t, model.Text))
			if err != nil {
				t.Fatal(err)
			}
			group, err := facts.PointGroup(t.Context())
			if err != nil || group == nil || group.Name != "Oh" || facts.Flexes != 3 || len(model.Notes) > 0 {
				t.Errorf("%s: got %d flexes, the group %v and the error %v for\n%s", test.format, facts.Flexes, group, err, model.Text)
			}
		}
	}
}

// FuzzConvert checks that whatever is accepted gives a sound, formatted model.
func FuzzConvert(f *testing.F) {
	for _, seed := range []string{
		squareOBJ + "f 1 2 3 4\nl -1 1", "OFF 3 1 0\n0 0 0\n1.25e-9 0 0\n0 1e-9 0\n3 0 1 2", "nOFF 1 2 1 0\n0\n5\n2 0 1",
		"DQc\n:Fa@x^\n;o", trussNodes + trussMembers, "id,x,y\nfor,0,0\n٣,1,0\n½ é\u0301,0,1\npi,2,2\nid,from,to\npoint,for,٣\n-,pi,for",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		result, err := Convert(files("input", text), Options{})
		if err != nil {
			return
		}
		for model := range result.Models {
			if len(model.Text) < 10_000 {
				soundModel(t, model.Text)
			}
		}
	})
}
