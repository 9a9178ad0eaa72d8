package pointgroup

import (
	"slices"
	"strings"
	"testing"

	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
)

const (
	twoBodies = "dim 3; body A, B;"
	// seesaw has one mirror in x, and one in y unless what is added breaks it.
	seesaw = "dim 3; body Frame {; point Top = (0, 0, 5); }; body L, R; fix Frame;"
	// rectangle is a four-bar in space, with its hinges written at any height and either way up.
	rectangle = `dim 3; body N, W, S, E
		hinge N W at (-2, 1, 3) along (0, 0, 1); hinge S W at (-2, -1, 0) along (0, 0, -2)
		hinge S E at (2, -1, -7) along (0, 0, 1); hinge N E at (2, 1, 1) along (0, 0, 1);`
	bennett = `dim 3; body L[0], L[1], L[2], L[3]
		hinge L[0] L[1] at (3, 0, 1) along (2, 0, -3); hinge L[1] L[2] at (0, 2, -1) along (0, 1, 1)
		hinge L[2] L[3] at (-3, 0, 1) along (2, 0, 3); hinge L[3] L[0] at (0, -2, -1) along (0, 1, -1);`
	// wheels has three in a row. The travel of b counts the other way.
	wheels     = "body F, A, M, B; fix F; a: hinge F A at (-3, 0); m: hinge F M at (0, 0); b: hinge B F at (3, 0);"
	twinHinges = seesaw + "l: hinge Frame L at (-1, 0, 0) along (0, 1, 0); r: hinge R Frame at (1, 4, 0) along (0, 1, 0);"
)

func TestGroupsOfMechanisms(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{"four-bar", rectangle, "D2h"},
		{"four-bar on a frame", rectangle + "fix S", "C2v"},
		{"a point off the plane", rectangle + "body Pin {; point P = (0, 1, 0); point Q = (1, 1, 1); }; weld Pin N", "C1"},
		{"Bennett", bennett, "C2v"},
		{"Bennett on a frame", bennett + "fix L[0]", "C1"},
		{"one body", "dim 3; body A", "Oh infinite"},
		{"a weld", twoBodies + "weld A B", "Oh infinite"},
		{"a spherical linkage about a computed place", twoBodies + `body C; fix A; hinge A B at (0.3, 0, 0) along (1, 0, 0)
			hinge B C at (0.1 + 0.2, 0, 0) along (1, 2, 0); hinge C A at (0.3, 0, 0) along (1, 1, 3)`, "Ci"},
		{"a ball", twoBodies + "ball A B at (1, 2, 3)", "Oh infinite"},
		{"a door", twoBodies + "fix A; hinge A B at (1, 1, 0) along (0, 0, 1); hinge B A at (1, 1, 2) along (0, 0, -1)", "D4h infinite"},
		{"two hinges apart", twoBodies + "fix A; hinge A B at (1, 1, 0) along (0, 0, 1); hinge B A at (3, 1, 2) along (0, 0, -1)", "D2h"},
		{"two hinges and one", twoBodies + "fix A; for i in 0..2 {; hinge A B at (i % 2, 1, i) along (0, 0, 1); }", "C2v"},
		{"a screw", twoBodies + "fix A; screw A B at (1, 1, 0) along (1, 2, 3) pitch 2", "D4 infinite"},
		{"a fine screw", "tolerance 0.1;" + seesaw + "screw Frame L at (0, 0, 0) along (0, 0, 1) pitch 0.001", "D4 infinite"},
		{"a turnbuckle", twoBodies + "body C; screw A B at (0, 0, 1) along (0, 0, 1) pitch 2; screw C B at (0, 0, 5) along (0, 0, 1) pitch -2", "D4h infinite"},
		{"screws of one hand", seesaw + "screw Frame L at (-1, 0, 0) along (0, 0, 1) pitch 2; screw Frame R at (1, 0, 0) along (0, 0, -1) pitch 2", "D2"},
		{"screws of both hands", seesaw + "screw Frame L at (-1, 0, 0) along (0, 0, 1) pitch 2; screw R Frame at (1, 0, 0) along (0, 0, 1) pitch -2", "C2h"},
		{"screws of two pitches", seesaw + "screw Frame L at (-1, 0, 0) along (0, 0, 1) pitch 2; screw Frame R at (1, 0, 0) along (0, 0, 1) pitch 3", "C2"},
		{"a universal joint", twoBodies + "universal A B at (0, 0, 0) along (1, 0, 0), (0, 1, 0)", "D4h"},
		{"a universal joint on a frame", twoBodies + "fix A; universal A B at (0, 0, 0) along (1, 0, 0), (0, 1, 0)", "D2h"},
		{"universal joints alike", seesaw + "universal Frame L at (-1, 0, 0) along (0, 1, 0), (0, 0, 1); universal R Frame at (1, 0, 0) along (0, 0, 1), (0, 1, 0)", "C2v"},
		{"universal joints unlike", seesaw + "universal Frame L at (-1, 0, 0) along (0, 1, 0), (0, 0, 1); universal Frame R at (1, 0, 0) along (0, 0, 1), (0, 1, 0)", "Cs"},
		{"planar joints anywhere", seesaw + "planar Frame L at (7, 1, 2) normal (1, 0, 2); planar R Frame at (0, 3, 0) normal (1, 0, -2)", "D2h"},
		{"a hinge and a cylindrical", seesaw + "hinge Frame L at (-1, 0, 0) along (0, 1, 0); cylindrical Frame R at (1, 0, 0) along (0, 1, 0)", "Cs"},
		{"both driven", twinHinges + "travel l; travel r", "C2v"},
		{"one driven", twinHinges + "travel l", "Cs"},
		{"gears alike", twinHinges + "travel l = travel(r)", "C2v"},
		{"gears opposed", twinHinges + "travel l = -travel(r)", "C2v"},
		{"gears of two sizes", twinHinges + "travel l = 2 * travel(r)", "Cs"},
		{"gears on an idler", wheels + "travel a = -2 * travel(m); travel b = 2 * travel(m)", "C2v"},
		{"a gear and a belt", wheels + "travel a = -2 * travel(m); travel b = -2 * travel(m)", "Cs"},
		{"a cam that no mirror keeps", wheels + "travel a = travel(m)^2", "C1"},
		{"two racks", wheels + `body U, V; u: slider F U along (1, 0); v: slider V F along (-2, 0)
			body W {; point P = (7, 0); point Q = (-7, 0); }; weld W F; travel u = travel(a) / 50; travel v = -travel(b) / 50`, "Cs"},
		{"a slider-crank", `body F, C, R, S; fix F; hinge F C at (0, 0); hinge C R at (1, 0); hinge R S at (4, 0); s: slider F S along (1, 0); travel s`, "Cs"},
		{"a free and a carried circle", `body F {; point P = (-2, 0); point Q = (2, 0); circle C around P radius 1; }; circle D around Q radius 1`, "Cs"},
		{"a long ring on a frame", `param n = 500; for i in 0..n - 1 {; body L[i]; }; fix L[7]
			for i in 0..n - 1 {; hinge L[i] L[(i + 1) % n] at (cos(360 * i / n), sin(360 * i / n)); }`, "Cs"},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := actiontest.Build(t, test.source)
			symmetry := detect(t, c)
			got := symmetry.Group.Name.String()
			if symmetry.Infinite {
				got += " infinite"
			}
			if got != test.want {
				t.Fatalf("found %s, want %s", got, test.want)
			}
			if c.Rows > 0 && c.Rows < 100 {
				checkCountIsACharacter(t, c, symmetry)
			}
		})
	}
}

// These axes meet far away, and from there the one that is out of place looks right to within the tolerance.
func TestNearlyParallelHingesAreComparedWhereTheyAre(t *testing.T) {
	c := actiontest.Build(t, `dim 3; body A, B, C; param far = 100000; hinge B C at (0, 2, 0) along (0, -2, far)
		hinge A B at (-1, 0, 0) along (1, 0, far); hinge C A at (1.001, 0, 0) along (-1.001, 0, far)`)
	if group := detect(t, c).Group; group.Order > 2 || group.Name.String() == "Cs" {
		t.Errorf("found %v", group.Name)
	}
}

func TestFlawsOfMechanisms(t *testing.T) {
	for _, test := range []struct{ source, group, want string }{
		{rectangle + "fix S", "D2h", "fix S"},
		{twinHinges + "travel l", "C2v", "travel l"},
		{strings.Replace(rectangle, "hinge S E", "cylindrical S E", 1), "D2h", "cylindrical S E"},
		{strings.Replace(rectangle, "(2, -1, -7)", "(2.2, -1.1, -7)", 1), "D2h", "hinge S E"},
		{strings.Replace(rectangle, "body N, W, S, E", "body N, W, S; body E {; point P = (3, 0.5, 0); }", 1), "D2h", "P"},
		{twoBodies + "screw A B at (0, 0, 0) along (0, 0, 1) pitch 1", "Cs", "screw A B"},
	} {
		c := actiontest.Build(t, test.source)
		name, _ := schoenflies.Parse(test.group)
		if got := blamed(t, c, name); !slices.Equal(got, []string{test.want}) {
			t.Errorf("blamed %q, want %s", got, test.want)
		}
	}
}
