package build_test

import (
	"strings"
	"testing"

	"riglint/parser"
)

const nearMissModel = `point A = (0, 0)
point B = (4, 0)
point C = (0, 3)
point D = (5, 4)
point M = (2, 0)
for i in 0..4 {
  point P[i] = (i, i * i)
}
segment Base from B to A
line L at (2, 0) along (0, 1)
line K at (2, 1) along (0, 1)
circle Rim around A radius 1
circle Bore around M radius 2
`

// nearMisses gives each line, and what its fix makes of it.
var nearMisses = [][2]string{
	{"on A B", "coincident A B"},
	{"joint: on A B # kept", "joint: coincident A B # kept"},
	{"on L K", "coincident L K"},
	{"coincident C L", "on C L"},
	{"coincident Rim Bore", "concentric Rim Bore"},
	{"distance A B = 0", "coincident A B"},
	{"length A B = 4", "distance A B = 4"},
	{"collinear L K", "coincident L K"},
	{"collinear C Base", "on C Base"},
	{"collinear A, M, B", "line AMB through A M B"},
	{"coaxial L K", "coincident L K"},
	{"coaxial Rim Bore", "concentric Rim Bore"},
	{"mirror A B L", "symmetric A B about L"},
	{"mirror A B about L", "symmetric A B about L"},
	{"mirror A B across M", "symmetric A B about M"},
	{"mirror L A B", "symmetric A B about L"},
	{"symmetric A B L", "symmetric A B about L"},
	{"parallel A B C D", "segment CD from C to D\nparallel Base CD"},
	{"square: perpendicular A C B D", "segment AC from A to C\nsegment BD from B to D\nsquare: perpendicular AC BD"},
	{"equal A B C D", "segment CD from C to D\nequal Base CD"},
	{"angle A B C D = 10", "segment CD from C to D\nangle Base CD = 10"},
	{"param CD = 1\nparallel A B C D", "param CD = 1\nsegment CD2 from C to D\nparallel Base CD2"},
	{
		"for i in 0..2 {\n  equal P[i] P[i + 1] A B\n}",
		"for i in 0..2 {\n  segment S[i] from P[i] to P[i + 1]\n  equal S[i] Base\n}",
	},
	{"fix A.x", "fix A in x"},
	{"distance A.y P[2].y = 4", "distance A P[2] in y = 4"},
	{"distance A B = D.x - P[1].x", "distance A B = x(D) - x(P[1])"},
}

func TestNearMissesLeadToAModel(t *testing.T) {
	for _, miss := range nearMisses {
		p := buildText(t, nearMissModel+miss[0])
		if len(p.Problems) != 1 || p.Problems[0].Fix == nil {
			t.Errorf("%q gives %v, want one problem with a fix", miss[0], p.Problems)
			continue
		}
		fixed := string(p.File.Apply([]parser.Edit{p.Problems[0].Fix.Edit}))
		if got := strings.TrimPrefix(fixed, nearMissModel); got != miss[1] {
			t.Errorf("%q becomes %q, want %q", miss[0], got, miss[1])
		}
		if left := buildText(t, fixed).Problems; len(left) > 0 {
			t.Errorf("the fix of %q leaves %v", miss[0], left)
		}
	}
}
