package formats

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

const (
	trussNodes   = "id,x,y,support\nA,0,0,pin\nB,4000.5,0,y\nSüd,2000.25,-1500,\n"
	trussMembers = "id,from,to\n1,A,B\n2,A,Süd\n3,B,Süd\n"
	trussModel   = "dim 2; tolerance 0.02; point A = (0, 0); point B = (4000.5, 0); point Süd = (2000.25, -1500); " +
		"M1: distance A B; M2: distance A Süd; M3: distance B Süd; fix A; fix B in y"
)

func encoded(t *testing.T, enc encoding.Encoding, text string) string {
	t.Helper()
	text, err := enc.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestNodesAsSpreadsheetsSaveThem(t *testing.T) {
	tabs := strings.ReplaceAll(trussNodes, ",", "\t")
	var tests []conversion
	for name, nodes := range map[string]string{
		"plain":              trussNodes,
		"byte-order mark":    "\ufeff" + strings.ReplaceAll(trussNodes, "\n", "\r\n"),
		"old Mac":            strings.ReplaceAll(trussNodes, "\n", "\r"),
		"decomposed":         strings.ReplaceAll(trussNodes, "ü", "u\u0308"),
		"Windows-1252":       encoded(t, charmap.Windows1252, trussNodes),
		"Unicode text":       encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs),
		"UTF-16, unmarked":   encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), tabs),
		"decimal commas":     "sep=;\nKnoten;X [mm];Y [mm];Lager\nA;0;0;fest\nB;4000,5;0;y\nSüd;2000,25;-1500;\n",
		"thousands points":   "id;x;y;support\nA;0;0;xy\nB;4.000,5;0;y\nSüd;2.000,25;-1.500;\n",
		"thousands spaces":   "id;x;y;support\nA;0;0;pin\nB;4\u00a0000,5;0;y\nSüd;2 000,25;\u22121 500;-\n",
		"thousands commas":   "id,x,y,support\nA,0,0,\"x, y\"\nB,\"4,000.5\",0,roller\nSüd,\"2,000.25\",\"-1,500\",free\n",
		"quoted decimals":    "id,x,y,support\nA,0,0,pin\nB,\"4000,5\",0,y\nSüd,\"2000,25\",-1500,\n",
		"titles and gaps":    "Roof truss, rev. B;;\n\nNODE , X , Y , Support,\n,mm,mm\nA,0,0,Pin,\n,,,,\n \nB, 4000.5 ,0,Y\nSüd,2000.25,-1500\nTotal,6000.75,-1500\n,,,\n",
		"a column an axis":   "y,x,Fix X,fix_y,Joint No.,section\n0,0,1,TRUE,A,2\" pipe\n0,4000.5,0,x,B\n-1500,2000.25,,no,Süd\n",
		"break in a header":  "id,\"x\n(m)\",\"y\n(m)\",z,support\nA,0,0,,pin\nB,4000.5,0,,y\nSüd,2000.25,-1500,,\n",
		"unknown first name": strings.Replace(trussNodes, "id", "Узел", 1),
	} {
		tests = append(tests, conversion{name: name, sources: files("n.csv", nodes, "m.csv", trussMembers), want: trussModel})
	}
	testConversions(t, tests)
}

func TestTruss(t *testing.T) {
	testConversions(t, []conversion{
		{name: "members first", sources: files("m.csv", trussMembers, "n.csv", trussNodes), want: trussModel},
		{name: "one file", sources: files("t.csv", "Nodes\n"+trussNodes+"\nMembers\n"+trussMembers), want: trussModel},
		{name: "other headers", sources: files("n.csv", trussNodes, "m.txt", "Member\tStart Node\tEnd Node\tArea\n1.0\ta\tb\t3\n2\tA\tSüd\t3\n3\tB\tSüd\t3\n"),
			want: trussModel, note: `m.txt: columns not used: "Area"`},
		{name: "ids as floats", sources: files("n.csv", trussNodes, "m.csv", "id,from,to\n1.000e+00,A,B\n2.000000,A,Süd\n３,B,Süd"), want: trussModel},
		{name: "ids that are no names", sources: files("n.csv", "id,x,y\n1,0,0\nN1,1,0\ntop left,0,1\n", "m.csv", "bar,i,j\na-b,1,N1\na b,1.0,top left"),
			want: "dim 2; point N1_2 = (0, 0); point N1 = (1, 0); point top_left = (0, 1); a_b: distance N1_2 N1; a_b_2: distance N1_2 top_left"},
		{name: "nodes called as columns are", sources: files("n.csv", "id,x,y\nX,0,0\nY,1,0\n", "m.csv", "from,to\nX,Y"),
			want: "dim 2; point X = (0, 0); point Y = (1, 0); distance X Y"},
		{name: "no ids", sources: files("n.csv", "x,y,z,fix\n0,0,0,xz\n1,0,2\n", "m.csv", "node1,node2\n0,1"),
			want: "dim 3; point N0 = (0, 0, 0); point N1 = (1, 0, 2); distance N0 N1; fix N0 in x z", note: "counted from 0"},
		{name: "a doubled member stays", sources: files("n.csv", "id,x,y\nA,0,0\nB,1,0\n", "m.csv", "id,from,to\np,A,B\nq,B,A"),
			want: "dim 2; point A = (0, 0); point B = (1, 0); p: distance A B; q: distance B A"},
		{name: "an elevation, in the plane", sources: files("n.csv", "id,x,y,z,support\nA,0,0,0,pin\nB,1,0,1,z\n", "m.csv", "from,to\nA,B"), opts: Options{Dim: 2},
			want: "dim 2; point A = (0, 0); point B = (1, 1); distance A B; fix A; fix B in y"},
		{name: "stated decimal mark", sources: files("n.csv", "id;x;y\nA;0;0\nB;1.250;0\n", "m.csv", "from;to\nA;B"), opts: Options{Decimal: ','},
			want: "dim 2; point A = (0, 0); point B = (1250, 0); distance A B"},
		{name: "stated code page", sources: files("n.csv", encoded(t, japanese.ShiftJIS, "id,x,y\n表,0,0\nB,1,0\n"), "m.csv", "from,to\n表,B"), opts: Options{Encoding: "cp932"},
			want: "dim 2; point 表 = (0, 0); point B = (1, 0); distance 表 B"},
		{name: "a file name stays in its comment", sources: files("n\npoint Z\n.csv", trussNodes, "m.csv", trussMembers), want: trussModel},
	})
}
