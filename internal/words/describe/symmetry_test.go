package describe_test

import (
	"slices"
	"strings"
	"testing"

	"riglint/internal/checktest"
)

func TestDescribeExtrusion(t *testing.T) {
	for _, test := range []struct {
		source string
		index  int
		want   string
	}{
		{"point-line", 0, "+1 where the copies move alike and -2 where opposite. The count holds Side still, and Side.right from tilting. " +
			"It proves 1 flex and 2 redundant equations."},
		{"point-line", 1, "leaves out right: it does not lie in Side, which is pinned."},
		{"cube-extruded", 1, "leaves out y: it lies in Left, which carries points"},
		{"twofold-pinned", 1, "has no counterpart on the other side."},
		{checktest.PrismLines + "point X = (9, 9)", 0, "X lies outside the block"},
		{checktest.PrismLines + "distance A B.up; distance B A.up", 0, "distance A B.up (line 9) crosses"},
		{"extrude up by (0, 0, 1) {; point P = (1, 2, 0); line L at (0, 0, 0) along (0, 0, 1); distance P L; }", 0, "it says nothing of redundancy"},
	} {
		if got := strings.Join(checktest.Check(t, checktest.OneALine(test.source)).DescribeExtrusion(t.Context(), test.index), " "); !strings.Contains(got, test.want) {
			t.Errorf("%s\ngives %q\n want %q", test.source, got, test.want)
		}
	}
}

func TestDescribeOrbit(t *testing.T) {
	for _, test := range []struct {
		source     string
		constraint int
		want       []string
	}{
		{"fourbar-square", 0, []string{"The model's symmetry C4v takes it to distance P2 P3 (line 7), P3 P4 (8) and P4 P1 (9). " +
			"Its own symmetry is Cs. In the count, this orbit takes away A1 + B2 + E."}},
		{"fourbar-square", 8, []string{"The model's symmetry C4v takes it to itself. In the count, this orbit takes away B2."}},
		{checktest.PrismLines, 0, []string{"Extrusion symmetry along up takes it to distance A.up B.up (line 5)."}},
		{checktest.PrismLines, 6, []string{"Extrusion symmetry along up takes it to itself. It only stops motions in which the copies move opposite."}},
		{checktest.TriangleLines, 0, nil},
		{"sketch-conflict", 0, nil},
	} {
		if got := checktest.Check(t, checktest.OneALine(test.source)).DescribeOrbit(t.Context(), test.constraint); !slices.Equal(got, test.want) {
			t.Errorf("%s\ngives %q\n want %q", test.source, got, test.want)
		}
	}
}
