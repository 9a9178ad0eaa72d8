package formats

import (
	"slices"
	"strings"
	"testing"
)

// The first two are the worked examples of Brendan McKay's description of the formats.
func TestGraphs(t *testing.T) {
	testConversions(t, []conversion{
		{name: "graph6", sources: files("a.g6", ">>graph6<<DQc\n"), opts: Options{Dim: 3},
			want: "dim 3; point V0, V1, V2, V3, V4; distance V0 V2; distance V0 V4; distance V1 V3; distance V3 V4"},
		{name: "sparse6", sources: files("<stdin>", ":Fa@x^\r\n"),
			want: "dim 2; point V0, V1, V2, V3, V4, V5, V6; distance V0 V1; distance V0 V2; distance V1 V2; distance V5 V6"},
		// The pairs 0,0 1,0 0,0 for two vertices.
		{name: "a loop and a double edge", sources: files("a.s6", ":AG"), want: "dim 2; point V0, V1; distance V0 V1", note: "1 repeated edge"},
	})
}

func TestManyGraphsGiveOneModelEach(t *testing.T) {
	// A triangle, a path, and the path with the pair 0,1 toggled.
	result, err := Convert(files("a.g6", "Bw\n\n:Bd\n;f\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for model := range result.Models {
		got = append(got, strings.TrimPrefix(statements(model), "dim 2; point V0, V1, V2; "))
	}
	want := []string{"distance V0 V1; distance V0 V2; distance V1 V2", "distance V0 V1; distance V1 V2", "distance V1 V2"}
	if result.Count != 3 || !slices.Equal(got, want) {
		t.Errorf("got %d: %q, want %q", result.Count, got, want)
	}
}
