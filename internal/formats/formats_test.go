package formats

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/internal/formats/input"
)

// files makes sources from names and texts in turn.
func files(namesAndTexts ...string) []Source {
	var sources []Source
	for pair := range slices.Chunk(namesAndTexts, 2) {
		sources = append(sources, Source{Name: pair[0], Data: []byte(pair[1])})
	}
	return sources
}

func convertOne(t *testing.T, sources []Source, opts Options) Model {
	t.Helper()
	result, err := Convert(sources, opts)
	if err != nil {
		t.Fatal(err)
	}
	models := slices.Collect(result.Models)
	if len(models) != 1 || result.Count != 1 {
		t.Fatalf("got %d models and a count of %d, want 1", len(models), result.Count)
	}
	soundModel(t, models[0].Text)
	return models[0]
}

// statements is a model's text without comments, on one line.
func statements(model Model) string {
	var lines []string
	for line := range strings.Lines(string(model.Text)) {
		if line = strings.TrimSpace(input.WithoutComment(line)); line != "" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "; ")
}

type conversion struct {
	name    string
	sources []Source
	opts    Options
	// want is the statements, and note a part of one of the notes.
	want, note string
}

func testConversions(t *testing.T, tests []conversion) {
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			model := convertOne(t, test.sources, test.opts)
			if diff := cmp.Diff(test.want, statements(model)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			if notes := strings.Join(model.Notes, "\n"); !strings.Contains(notes, test.note) {
				t.Errorf("the notes are %q, want %q among them", notes, test.note)
			}
		})
	}
}

const (
	squareOBJ    = "v 0 0 0\nv 2 0 0\nv 2 2 1\nv 0 2 1\n"
	squarePoints = "dim 3; point V1 = (0, 0, 0); point V2 = (2, 0, 0); point V3 = (2, 2, 1); point V4 = (0, 2, 1); "
	squareSides  = "distance V1 V2; distance V2 V3; distance V3 V4; distance V4 V1"
	square       = squarePoints + "plane F1 through V1 V2 V3 V4; " + squareSides
)

func TestOBJ(t *testing.T) {
	obj := func(text string) []Source { return files("a.obj", text) }
	testConversions(t, []conversion{
		{name: "face", sources: obj(squareOBJ + "f 1 2 3 4"), want: square},
		{name: "slashes", sources: obj(squareOBJ + "vt 0 0\nvn 0 0 1\nf 1/1 2//1 3/1/1 4/"), want: square},
		{name: "negative", sources: obj(squareOBJ + "f -4 -3 -2 -1"), want: square},
		{name: "negative counts from its line", sources: obj("v 0 0 0\nv 2 0 0\nl -2 -1\nv 2 2 1\nv 0 2 1\nl 2 -2 -1 1"), want: squarePoints + squareSides},
		{name: "face first", sources: obj("f 1 2 3 4\n" + squareOBJ), want: square},
		{name: "continued", sources: obj(squareOBJ + "f 1 \\\n 2 3\\ \r\n4 # top"), want: square},
		{name: "backslash in a comment or a path", sources: obj("# C:\\models\\\nv 0 0 0\nmtllib C:\\\nv 2 0 0\nv 2 2 1\nv 0 2 1\nf 1 2 3 4"), want: square},
		{name: "weight and colour", sources: obj("v 0 0 0 1\nv 2 0 0 .5 .5 .5\nv 2 2 1\nv 0 2 1\nf 1 2 3 4"), want: square},
		{name: "both sides", sources: obj(squareOBJ + "f 1 2 3 4\nf 4 3 2 1"), want: square},
		{name: "no planes", sources: obj(squareOBJ + "f 1 2 3 4"), opts: Options{NoPlanes: true}, want: squarePoints + squareSides},
		{name: "by content", sources: files("<stdin>", "# x\n"+squareOBJ+"f 1 2 3 4"), want: square},
		{name: "curves", sources: obj(squareOBJ + "f 1 2 3 4\ncurv 0 1 1 2\nend"), want: square, note: "free-form curves and surfaces are left out (first on line 6)"},
		{name: "repeats", sources: obj(squareOBJ + "v -0 0.0 0\nl 1 2 3 4 5"), want: squarePoints + squareSides, note: "merged 1 repeated vertex: V5 into V1"},
		{name: "repeats in the last digit", sources: obj("v 0 0 0\nv 1.000000 0 0\nv 0.999999 0 0\nl 1 2\nl 3 1"),
			want: "dim 3; tolerance 0.000002; point V1 = (0, 0, 0); point V2 = (1, 0, 0); distance V1 V2", note: "V3 into V2"},
		{name: "repeats kept", sources: obj("v 0 0 0\nv 1 0 0\nv 1 0 0\nl 1 2 3 1"), opts: Options{NoMerge: true},
			want: "dim 3; point V1 = (0, 0, 0); point V2 = (1, 0, 0); point V3 = (1, 0, 0); distance V1 V2; distance V3 V1", note: "1 edge of no length: V2 V3"},
		{name: "bent face", sources: obj("v 0 0 0\nv 2 0 0\nv 2 2 1\nv 0 2 0\nf 1 2 3 4"), want: strings.Replace(square, "(0, 2, 1)", "(0, 2, 0)", 1), note: "1 face is not flat"},
		{name: "flat, in the plane", sources: obj("v 0 5 0\nv 1 5 0\nv 1 5 1\nv 0 5 1\nf 1 2 3 4"), opts: Options{Dim: 2},
			want: "dim 2; point V1 = (0, 0); point V2 = (1, 0); point V3 = (1, 1); point V4 = (0, 1); " + squareSides},
	})
}

func TestOFF(t *testing.T) {
	const (
		body   = "0 0 0\n2 0 0\n2 2 1\n0 2 1\n"
		points = "dim 3; point V0 = (0, 0, 0); point V1 = (2, 0, 0); point V2 = (2, 2, 1); point V3 = (0, 2, 1); "
		want   = points + "plane F0 through V0 V1 V2 V3; distance V0 V1; distance V1 V2; distance V2 V3; distance V3 V0"
	)
	tests := []conversion{
		{name: "edges", sources: files("a.off", "OFF\n4 3 0\n"+body+"2 0 1\n2 2 3 255 0 0\n1 2"), want: points + "distance V0 V1; distance V2 V3"},
		{name: "nOFF", sources: files("a.off", "nOFF\n2\n2 1 0\n0 0\n1 2\n2 0 1"), want: "dim 2; point V0 = (0, 0); point V1 = (1, 2); distance V0 V1"},
		{name: "polytope", sources: files("a.off", "4OFF\n2 1 1 1\n0 0 0 0\n1 2 3 4\n2 0 1\n1 0"), want: "dim 4; point V0 = (0, 0, 0, 0); point V1 = (1, 2, 3, 4); distance V0 V1"},
	}
	for name, text := range map[string]string{
		"plain":                "OFF\n4 1 4\n" + body + "4 0 1 2 3\n",
		"counts on the header": "OFF 4 1 4\n" + body + "4 0 1 2 3\n",
		"counts joined on":     "OFF4 1 0\n" + body + "4 0 1 2 3\n",
		"no keyword":           "4 1 4\n" + body + "4 0 1 2 3\n",
		"no edge count":        "OFF\n4 1\n" + body + "4 0 1 2 3\n",
		"comments":             "# top\nOFF # keyword\n\n4 1 0#counts\n# points\n" + body + "4 0 1 2 3 # face\n#end",
		"colours":              "COFF\n4 1 0\n" + strings.ReplaceAll(body, "\n", " 255 0 0 255\n") + "4 0 1 2 3 0.5 0.5 0.5\n",
		"wrapped":              "OFF\n4 1 0\n0 0\n0\n2 0 0\n2 2 1\n0 2 1\n4 0 1\n2 3\n",
		"homogeneous":          "4OFF\n4 1 0\n0 0 0 1\n4 0 0 2\n2 2 1 1\n0 -2 -1 -1\n4 0 1 2 3\n",
	} {
		tests = append(tests, conversion{name: name, sources: files("a.off", text), want: want})
	}
	testConversions(t, tests)
}

func TestToleranceFollowsTheDigits(t *testing.T) {
	for _, test := range []struct {
		name, vertex string
		want         float64
	}{
		{"five places", "0.86603 0.50000 0.1", 2e-5},
		{"padded with zeros", "1.000000 0.000000 0.000000", 2e-6},
		{"six significant digits", "1234.57 0.123457 12.3457", 0.02},
		{"exponents", "8.6603e-04 5.0000e-04 0", 2e-8},
		{"single precision, printed long", "100.123459 0.100000 33.333332", 3e-5},
		{"double precision", "0.8660254037844386 0.5 6.123233995736766e-17", 1e-7},
		{"whole numbers", "3000 2598 0", 0},
		{"short numbers", "1.5 2.25 0", 0},
		{"survey coordinates", "5432101.123 412345.678 0", 0.6},
	} {
		text := string(convertOne(t, files("a.obj", "v 0 0 0\nv "+test.vertex+"\nl 1 2"), Options{}).Text)
		got := 0.0
		if _, after, ok := strings.Cut(text, "\ntolerance "); ok {
			got, _ = strconv.ParseFloat(strings.Fields(after)[0], 64)
		}
		if got != test.want {
			t.Errorf("%s: the tolerance is %g, want %g", test.name, got, test.want)
		}
	}
}

func TestErrorsGiveTheLineAndTheCause(t *testing.T) {
	const nodes, members = "id,x,y\nA,0,0\nB,1,0\n", "from,to\nA,B\n"
	for want, sources := range map[string][]Source{
		`a.obj:2: a vertex needs x, y and z`:              files("a.obj", "v 0 0 0\nv 1 2"),
		`a.obj:1: "nan" is not a number`:                  files("a.obj", "v nan 0 0"),
		`a.obj:1: "1e999" is too large`:                   files("a.obj", "v 1e999 0 0"),
		`a.obj:5: there is no vertex 0`:                   files("a.obj", squareOBJ+"f 0 1 2"),
		`a.obj:5: there is no vertex 9: the file has 4`:   files("a.obj", squareOBJ+"f 1 \\\n2 9"),
		`a.obj:5: vertex -5 reaches back past the first`:  files("a.obj", squareOBJ+"l -5 1"),
		`a.obj:6: "3" begins no OBJ statement`:            files("a.obj", squareOBJ+"f 1 2\n3 4"),
		`a.obj: no vertices`:                              files("a.obj", "# nothing"),
		`a.obj: the file is empty`:                        files("a.obj", "\xef\xbb\xbf\n"),
		`a.obj: the file is binary`:                       files("a.obj", "d\x86\x07\x00\x00\x00\x00\x00\x01\x02"),
		`a.off:3: the file ends before vertex 1 of the 9`: files("a.off", "OFF\n9999999999 0 0\n0 0 0\n"),
		`a.off:3: vertex 0 needs 3 numbers`:               files("a.off", "OFF\n2 0 0\n0 0\n1 1 1"),
		`a.off:5: there is no vertex 2`:                   files("a.off", "OFF\n2 1 0\n0 0 0\n1 1 1\n2 1 2"),
		`a.off:5: more follows the 0 faces`:               files("a.off", "OFF\n2 0 0\n0 0 0\n1 1 1\n2 0 1"),
		`a.off:7: face 0 has fewer than the 4 corners`:    files("a.off", "OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n4 0 1 2\n3 0 1 3"),
		`a.off: binary OFF`:                               files("a.off", "OFF BINARY\n\x00\x00"),
		`a.g6:2: graph6 for 5 vertices needs 2`:           files("a.g6", "DQc\nDQ"),
		`a.g6:1: "1" cannot stand in graph6`:              files("a.g6", "D1c"),
		`a.g6:1: this is a directed graph`:                files("a.g6", "&DI?AO?"),
		`a.s6:1: the graph has 1073741823 vertices`:       files("a.s6", ":~~?~~~~~"),
		`a.s6:1: the line ends within the number`:         files("a.s6", ":~?"),
		`a.xlsx: this is a workbook`:                      files("a.xlsx", "PK\x03\x04"),
		`a.txt: neither the name nor the content`:         files("a.txt", "dear all,"),
		`a.obj: only a truss's two tables`:                files("a.obj", squareOBJ, "b.obj", squareOBJ),
		`n.csv: this is a table of nodes; name the`:       files("n.csv", nodes),
		`m.csv: no header row`:                            files("n.csv", nodes, "m.csv", "1,2"),
		`m.csv:1: this row names two nodes`:               files("n.csv", nodes, "m.csv", "A,B\nB,A"),
		`m.csv:1: a second table of nodes`:                files("n.csv", nodes, "m.csv", nodes),
		`m.csv:3: there is no node "C" in n.csv`:          files("n.csv", nodes, "m.csv", members+"B,C"),
		`n.csv:4: the id "A" is that of the node on line`: files("n.csv", nodes+"A,2,2", "m.csv", members),
		`n.csv:4: the node has no y`:                      files("n.csv", nodes+"C,2", "m.csv", members),
		`n.csv:4: x: "#REF!" is not a number`:             files("n.csv", nodes+"C,#REF!,2", "m.csv", members),
		`n.csv:4: the row has 5 cells and the header 3`:   files("n.csv", nodes+"C,2,5,1,5", "m.csv", members),
		`n.csv:4: x: "1,250" may have a decimal mark`:     files("n.csv", nodes+`C,"1,250",2`, "m.csv", members),
		`n.csv:2: a quotation mark opens a cell`:          files("n.csv", "id,x,y,remark\nA,0,0,\"left\nB,1,0,\n", "m.csv", members),
		`n.csv:1: one coordinate is in m and another`:     files("n.csv", "id,x (m),y (mm)\nA,0,0", "m.csv", members),
		`n.csv:2: the support "spring" is not understood`: files("n.csv", "id,x,y,support\nA,0,0,spring", "m.csv", members),
	} {
		if _, err := Convert(sources, Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got the error %v, want %s…", err, want)
		}
	}
}
