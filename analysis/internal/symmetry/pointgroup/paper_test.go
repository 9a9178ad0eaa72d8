package pointgroup

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"riglint/analysis/internal/symmetry/action"
	"riglint/analysis/internal/symmetry/action/actiontest"
	"riglint/analysis/internal/symmetry/schoenflies"
)

// The figures here are from Fowler, Guest and Owen.

const phi = 0.7 // any angle

// operations are named as in the paper, with the main axis along z.
var operations = map[string]matrix{
	"E": schoenflies.Identity(), "i": schoenflies.Diagonal(-1, -1, -1),
	"C": schoenflies.Rotation(r3.Vec{Z: 1}, phi), "S": schoenflies.Diagonal(1, 1, -1).Mul(schoenflies.Rotation(r3.Vec{Z: 1}, phi)),
	"C4": {{Y: -1}, {X: 1}, {Z: 1}}, "S4": {{Y: -1}, {X: 1}, {Z: -1}},
	"C2z": schoenflies.Diagonal(-1, -1, 1), "C2x": schoenflies.Diagonal(1, -1, -1), "C2y": schoenflies.Diagonal(-1, 1, -1),
	"sz": schoenflies.Diagonal(1, 1, -1), "sx": schoenflies.Diagonal(-1, 1, 1), "sy": schoenflies.Diagonal(1, -1, 1),
	"sd": {{Y: 1}, {X: 1}, {Z: 1}}, "C2d": {{Y: 1}, {X: 1}, {Z: -1}},
}

// single is the character, under an operation about the file's origin, of a model's
// last constraint, or else of its first geometry.
func single(c actiontest.Case, op matrix) float64 {
	s := newScene(c.System, c.X, c.Tolerance)
	origin := r3.Scale(-1/c.Scale, vec(c.Centre))
	operation := &action.Operation{
		Linear: flatten(op, c.Dim),
		Shift:  func(int) []float64 { return coordinates(r3.Sub(origin, op.Apply(origin)), c.Dim) },
		Image: func(b int) int {
			if s.markOf(b, origin).under(op).distance(s.markOf(b, origin)) < 1e-9 {
				return b
			}
			return 1 - b
		},
	}
	if last := len(c.Equations) - 1; last >= 0 {
		rows := action.Rows{System: c.System, X: c.X, Jacobian: c.Jacobian(c.X)}
		return rows.Compare(operation, last, last).Trace
	}
	return operation.Trace(c.System, c.X, 0)
}

func TestTablesOfSingleGeometriesAndConstraints(t *testing.T) {
	const (
		axial, box, square = "E C C2z sx sz S i C2x", "E C2z C2x C2y i sz sx sy", "E C4 C2z C2d C2x i S4 sz sd sx"
		flat               = "E C2z sy sx"
		lineZ, planeZ      = "line L at (0, 0, 3) along (0, 0, 1);", "plane S at (1, 2, 0) normal (0, 0, 1);"
		lineX, lineY       = "line L at (2, 0, 0) along (1, 0, 0);", "line M at (0, 3, 0) along (0, 1, 0);"
		flatX              = "line L at (2, 0) along (1, 0);"
		planes             = "plane S at (1, 0, 1) normal (0, 0, 1); plane U at (0, 5, -1) normal (0, 0, -1); parallel S U;"
		lines              = "line L at (1, 0, 2) along (0, 0, 1); line M at (-1, 0, 5) along (0, 0, -1); parallel L M;"
		flats              = "line L at (1, 1) along (0, 1); line M at (-1, 4) along (0, -1); parallel L M;"
	)
	cos := math.Cos(phi)
	for _, test := range []struct {
		name, source, operations string
		want                     []float64
	}{
		{"Table 1, a line", lineZ, axial, []float64{4, 4 * cos, -4, 0, 0, 0, 0, 0}},
		{"Table 2, a line in the plane", flatX, flat, []float64{2, 0, -2, 0}},
		// The last entry is misprinted there; the row above it has -1.
		{"Table 3, a plane", planeZ, axial, []float64{3, 1 + 2*cos, -1, 1, -3, -1 - 2*cos, 1, -1}},
		{"2D point on line", "point P = (0, 0);" + flatX + "on P L", flat, []float64{1, -1, -1, 1}},
		{"2D line gap", flats + "distance L M", flat, []float64{1, 1, 1, 1}},
		{"2D parallel", flats, flat, []float64{1, -1, -1, 1}},
		{"2D right angle", flatX + "line M at (0, 1) along (0, 1); angle L M", "E C4 C2z sx sd", []float64{1, -1, 1, -1, 1}},
		{"2D angle", "line L at (2, 1) along (2, 1); line M at (0, 0) along (2, -1); angle L M", flat, []float64{1, 1, 1, 1}},
		{"(i) bar", "point P = (0, 0, 1); point Q = (0, 0, -1); distance P Q", axial, []float64{1, 1, 1, 1, 1, 1, 1, 1}},
		{"(ii) point off line", "point P = (0, 0, 1);" + lineX + "distance P L", flat, []float64{1, 1, 1, 1}},
		{"(ii) point on line", "point P = (0, 0, 0);" + lineZ + "on P L", axial, []float64{2, 2 * cos, -2, 0, 2, 2 * cos, -2, 0}},
		{"(iii) lines meeting", "line L at (2, 1, 0) along (2, 1, 0); line M at (0, 0, 0) along (2, -1, 0); distance L M", box, []float64{1, 1, 1, 1, -1, -1, -1, -1}},
		{"(iii) lines square", lineX + lineY + "distance L M", square, []float64{1, -1, 1, 1, -1, -1, 1, -1, -1, 1}},
		{"(iii) lines parallel", lines + "distance L M", box, []float64{1, 1, 1, 1, 1, 1, 1, 1}},
		{"(v) point off plane", "point P = (0, 0, 1);" + planeZ + "distance P S", "E C C2z sx", []float64{1, 1, 1, 1}},
		{"(v) point on plane", "point P = (0, 0, 0);" + planeZ + "on P S", axial, []float64{1, 1, 1, 1, -1, -1, -1, -1}},
		{"(vi) line in plane", lineX + planeZ + "parallel L S; distance L S", box, []float64{1, 1, -1, -1, -1, -1, 1, 1}},
		{"(vii) line along plane", lineY + planeZ + "parallel M S", box, []float64{1, -1, 1, -1, 1, -1, 1, -1}},
		{"(vii) line normal to plane", lineZ + planeZ + "perpendicular L S", axial, []float64{2, 2 * cos, -2, 0, -2, -2 * cos, 2, 0}},
		{"(viii) plane gap", planes + "distance S U", axial, []float64{1, 1, 1, 1, 1, 1, 1, 1}},
		{"(ix) planes parallel", planes, axial, []float64{2, 2 * cos, -2, 0, 2, 2 * cos, -2, 0}},
	} {
		c := actiontest.Build(t, test.source)
		var got []float64
		for name := range strings.FieldsSeq(test.operations) {
			got = append(got, single(c, operations[name]))
		}
		if !floats.EqualApprox(got, test.want, 1e-9) {
			t.Errorf("%s: %.3f, want %.3f", test.name, got, test.want)
		}
	}
}

func (s *Symmetry) format(counts []int) string {
	var terms []string
	for i, n := range counts {
		if n != 0 {
			terms = append(terms, fmt.Sprintf("%+d%s", n, s.Group.Irreps[i].Name))
		}
	}
	return strings.Join(terms, " ")
}

// The digit after B depends on which axis is called x. For the crossed four-bar, the
// square in space and the last dodecahedron, the paper makes another choice.
func TestExamples(t *testing.T) {
	for name, want := range map[string]string{
		"fourbar-crossed":         "C2v -1B1 +1B2",
		"fourbar-crossed-blocked": "C2v -1A1 -1B1 +1B2",
		"fourbar-square":          "C4v +1B1 -1B2",
		"fourbar-rhombus":         "C2v +1A1 -1A2",
		"fourbar-rhombus-braced":  "C2v -1A2",
		"fourbar-3d":              "D4h +1B1g -1B2g",
		"fourbar-3d-skew":         "D2d -1B1 +1B2",
		"dodecahedron":            "Ih ",
		"dodecahedron-chords":     "Cs +1A' -1A''",
		"dodecahedron-offsets":    "C2v +1A1 -1B1",
		"dodecahedron-parallel":   "D2h +1Ag -1Au +1B1u -1B2u",
		"cube-floppy":             "Oh ",
	} {
		c := actiontest.Build(t, actiontest.Reference(t, name))
		s := detect(t, c)
		if got := s.Group.Name.String() + " " + s.format(checkKernels(t, c, s).Net); got != want {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

func TestOrbitsOfTheSquareFourBar(t *testing.T) {
	c := actiontest.Build(t, actiontest.Reference(t, "fourbar-square"))
	s := detect(t, c)
	for e, want := range map[int]string{1: "[0 1 2 3] Cs +1A1 +1B2 +1E", 4: "[4 5 6 7] Cs +1A2 +1B2 +1E", 8: "[8] C4v +1B2"} {
		orbit := s.Orbit(c.Jacobian(c.X), e)
		if got := fmt.Sprint(orbit.Equations, " ", orbit.Site, " ", s.format(orbit.Spans)); got != want {
			t.Errorf("%s: %s, want %s", c.Model.Describe(e), got, want)
		}
	}
}

// A polyhedron is the convex hull of the orbits of some points.
type polyhedron struct {
	vertices     []r3.Vec
	faces, edges [][]int
}

func hull(symbol string, seeds ...r3.Vec) (p polyhedron) {
	name, _ := schoenflies.Parse(symbol)
	group := schoenflies.New(name, false)
	for e := range group.Order {
		for _, seed := range seeds {
			if v := group.Matrix(e).Apply(seed); !slices.ContainsFunc(p.vertices, func(w r3.Vec) bool { return r3.Norm(r3.Sub(v, w)) < 1e-9 }) {
				p.vertices = append(p.vertices, v)
			}
		}
	}
	for i := range p.vertices {
		for j := range i {
			for k := range j {
				if face := p.face(i, j, k); face != nil && !slices.ContainsFunc(p.faces, func(f []int) bool { return slices.Equal(f, face) }) {
					p.faces = append(p.faces, face)
				}
			}
		}
	}
	for i, face := range p.faces {
		for _, other := range p.faces[:i] {
			if edge := slices.DeleteFunc(slices.Clone(face), func(v int) bool { return !slices.Contains(other, v) }); len(edge) == 2 {
				p.edges = append(p.edges, edge)
			}
		}
	}
	return p
}

// face lists the vertices in the plane of three, if all the others lie on one side of it.
func (p polyhedron) face(i, j, k int) (face []int) {
	normal := r3.Cross(r3.Sub(p.vertices[j], p.vertices[i]), r3.Sub(p.vertices[k], p.vertices[i]))
	var above, below bool
	for v, at := range p.vertices {
		height := r3.Dot(normal, r3.Sub(at, p.vertices[i]))
		if above, below = above || height > 1e-9, below || height < -1e-9; math.Abs(height) <= 1e-9 {
			face = append(face, v)
		}
	}
	if above && below {
		return nil
	}
	return face
}

func (p polyhedron) points() string {
	var text strings.Builder
	for v, at := range p.vertices {
		fmt.Fprintf(&text, "point V%d = %s;", v, actiontest.Vector(at.X, at.Y, at.Z))
	}
	return text.String()
}

var cubicPolyhedra = map[string]polyhedron{
	"Td":  hull("Td", r3.Vec{X: 1, Y: 1, Z: 3}),
	"Oh":  hull("Oh", r3.Vec{Y: 1, Z: 2}),
	"Ih":  hull("Ih", r3.Vec{X: 1, Y: 1, Z: 1}),
	"D5h": hull("D5h", r3.Vec{X: 1, Z: 0.8}),
	"C3v": hull("C3v", r3.Vec{X: 1, Z: 1}, r3.Vec{X: 2}),
}

func TestPolyhedraWithFlatFacesCountToNothing(t *testing.T) { // section 8
	others := map[string]polyhedron{
		"D4d": hull("D4d", r3.Vec{X: math.Cos(math.Pi / 8), Y: math.Sin(math.Pi / 8), Z: 0.5}),
		"O":   hull("O", r3.Vec{X: 0.3, Y: 1, Z: 1.8}),
		"Th":  hull("Th", r3.Vec{Y: 1, Z: 2}),
		"C5v": hull("C5v", r3.Vec{X: 1}, r3.Vec{Z: 2}),
	}
	for _, set := range []map[string]polyhedron{cubicPolyhedra, others} {
		for symbol, p := range set {
			source := p.points()
			for f, face := range p.faces {
				source += fmt.Sprintf("plane F%d through V%s;", f, strings.ReplaceAll(strings.Trim(fmt.Sprint(face), "[]"), " ", " V"))
			}
			for _, edge := range p.edges {
				source += fmt.Sprintf("distance V%d V%d;", edge[0], edge[1])
			}
			c := actiontest.Build(t, source)
			s := detect(t, c)
			if balance := s.Count(c.Jacobian(c.X), 6).Balance; s.Group.Name.String() != symbol || floats.Norm(balance, 1) > 1e-9 {
				t.Errorf("%s: found %v with the count %.3f", symbol, s.Group.Name, balance)
			}
		}
	}
}

func TestEdgesOfACubicCageMeetByRotations(t *testing.T) { // equation 9.3
	for symbol, p := range cubicPolyhedra {
		source := p.points()
		for i, edge := range p.edges {
			source += fmt.Sprintf("line L%d through V%d V%d;", i, edge[0], edge[1])
			for j, other := range p.edges[:i] {
				if slices.Contains(other, edge[0]) || slices.Contains(other, edge[1]) {
					source += fmt.Sprintf("distance L%d L%d;", i, j)
				}
			}
		}
		c := actiontest.Build(t, source)
		s := detect(t, c)
		count := s.Count(c.Jacobian(c.X), 6)
		points, lines, skews := count.Freedoms[0].Character, count.Freedoms[1].Character, count.Constraints[1].Character
		for k, class := range s.Group.Classes {
			vertices := points[k]
			rotations := vertices * (2*oneIf(s.Group.Matrix(class.Element).Proper()) - 1)
			surplus, meetings := lines[k]-vertices, skews[k]
			if s.Group.Name.String() != symbol || math.Abs(surplus-rotations)+math.Abs(meetings-rotations) > 1e-9 {
				t.Errorf("%s, %s: surplus %g and meetings %g, want %g", symbol, class.Name, surplus, meetings, rotations)
			}
		}
	}
}
