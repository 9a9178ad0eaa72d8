package report_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"riglint/internal/checktest"
)

func TestSymmetryKeysOfTheReport(t *testing.T) {
	for _, test := range []struct{ source, key, want string }{
		{"cube-floppy", "pointGroup", `{"name":"Oh","order":48,"count":[],` +
			`"flexes":[{"irrep":"T2g","degree":3,"copies":1}],"stresses":[{"irrep":"T2g","degree":3,"copies":1}]}`},
		{"point-line", "extrusion", `{"directions":["up"],"pinned":["Side","Side.right"],"normalsOnly":["Side.right"],"net":{"0":1,"1":-2},` +
			`"blocks":{"0":{"rank":5,"motions":1,"stresses":0},"1":{"rank":6,"motions":0,"stresses":2}}}`},
		{checktest.PrismLines + "fix A", "extrusion", ""},
		{"prism-4d", "pointGroup", ""},
		{"lattice-rigid", "pointGroup", ""},
	} {
		report, err := checktest.Check(t, checktest.OneALine(test.source)).Report(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var keys map[string]json.RawMessage
		if data, err := json.Marshal(report); err != nil || json.Unmarshal(data, &keys) != nil || string(keys[test.key]) != test.want {
			t.Errorf("%s: %s is %s (%v), want %s", test.source, test.key, keys[test.key], err, test.want)
		}
	}
}

func TestReportLeavesOutWhatItCannotSay(t *testing.T) {
	const straightChain = "for i in 0..2500 {\npoint P[i] = (i, 0)\n}\nfor i in 1..2500 {\ndistance P[i - 1] P[i]\n}\n"
	for source, want := range map[string]struct{ keys, undecided string }{
		checktest.TwoTriangles:                {"rigidParts genericRigidParts boundedParts unique constructible", ""},
		checktest.TwoTriangles + "fix A":      {"rigidParts boundedParts", ""},
		checktest.DirectedK3 + "distance B C": {"rigidParts genericRigidParts boundedParts", "unique"},
		checktest.CornerAngle:                 {"rigidParts", ""},
		"cone 3\npoint A\ndistance A A@1\n":   {"rigidParts genericRigidParts", ""},
		straightChain:                         {"genericRigidParts boundedParts unique", "rigid"},
	} {
		report, err := checktest.Check(t, source).Report(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		var object map[string]any
		if data, _ := report.MarshalJSON(); json.Unmarshal(data, &object) != nil {
			t.Fatalf("not JSON: %s", data)
		}
		keys := slices.DeleteFunc(strings.Fields("rigidParts genericRigidParts boundedParts unique constructible"), func(key string) bool { return object[key] == nil })
		var undecided string
		for line := range strings.Lines(report.String()) {
			if label, _, found := strings.Cut(line, "undecided"); found {
				undecided += strings.TrimSpace(label)
			}
		}
		if diff := cmp.Diff([]string{want.keys, want.undecided}, []string{strings.Join(keys, " "), undecided}); diff != "" {
			t.Errorf("%s\n%s", source, diff)
		}
	}
}
