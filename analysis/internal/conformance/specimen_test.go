package conformance

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis"
	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/parser"
)

// A drafter writes geometry at random. Two of one seed write the same, or mirror images in x.
type drafter struct {
	rng    *rand.Rand
	dim    int
	mirror float64
	// aligned makes all directions roughly one.
	aligned bool
	// sweep is that of an arc, in degrees.
	sweep float64
	lines []string
}

func (d *drafter) coordinates(offset float64) []float64 {
	v := make([]float64, d.dim)
	for k := range v {
		v[k] = 4*d.rng.Float64() - 2
	}
	v[0] = d.mirror * (v[0] + offset)
	return v
}

func tuple(v []float64) string {
	texts := make([]string, len(v))
	for k, x := range v {
		texts[k] = fmt.Sprintf("%.6f", x)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// placeOffset keeps a place clear of the mirror.
const placeOffset = 3

func (d *drafter) directionOffset() float64 {
	if d.aligned {
		return 9
	}
	return 0
}

func (d *drafter) place() string     { return tuple(d.coordinates(placeOffset)) }
func (d *drafter) direction() string { return tuple(d.coordinates(d.directionOffset())) }

func (d *drafter) write(format string, args ...any) {
	d.lines = append(d.lines, fmt.Sprintf(format, args...))
}

// declarations writes one geometry of each shape.
var declarations = map[shape.ID]func(d *drafter, name string){
	shape.Point: func(d *drafter, name string) { d.write("point %s = %s", name, d.place()) },
	shape.Hyperplane: func(d *drafter, name string) {
		d.write("hyperplane %s at %s normal %s", name, d.place(), d.direction())
	},
	shape.Segment: func(d *drafter, name string) {
		// Both ends are plain numbers, which "solve" can rewrite.
		from, along := d.coordinates(placeOffset), d.coordinates(d.directionOffset())
		d.write("point %sa = %s", name, tuple(from))
		d.write("point %sb = %s", name, tuple(floats.AddTo(along, along, from)))
		d.write("segment %s from %[1]sa to %[1]sb", name)
	},
	shape.Circle: func(d *drafter, name string) {
		d.write("point %so = %s", name, d.place())
		d.write("circle %s around %[1]so radius %.6f", name, 0.5+d.rng.Float64())
	},
	shape.Arc: func(d *drafter, name string) {
		radius, start := 0.5+d.rng.Float64(), 360*d.rng.Float64()
		d.write("point %so = %s", name, d.place())
		for i, end := range []string{"a", "b"} {
			d.write("point %s%s = %[1]so + %.6[3]f * (%[4]g * cos(%.6[5]f), sin(%.6[5]f))", name, end, radius, d.mirror, start+d.sweep*float64(i))
		}
		// An arc runs anticlockwise, so its mirror image starts at the image of its end.
		ends := map[float64]string{1: "from %[1]sa to %[1]sb", -1: "from %[1]sb to %[1]sa"}[d.mirror]
		d.write("arc %s around %[1]so "+ends, name)
	},
	shape.Body: func(d *drafter, name string) {
		d.write("body %s {\n  point %[1]sa = %s\n  point %[1]sb = %[3]s\n}", name, d.place(), d.place())
	},
	shape.SpaceLine: func(d *drafter, name string) { d.write("line %s at %s along %s", name, d.place(), d.direction()) },
}

// A specimen is one form on some shapes.
type specimen struct {
	form   *constraint.Form
	dim    int
	shapes []shape.ID
	// first is a constraint that comes first, on which the meaning of a late form may depend, or empty.
	// Its % stands for the start of the operands' names.
	first string
	// carried puts each operand on a body of its own.
	carried bool
}

func (sp specimen) String() string {
	return fmt.Sprintf("%s of %s on %v in %dD after %q, carried %v", sp.form.Keyword, sp.form.Kind().Name, sp.shapes, sp.dim, sp.first, sp.carried)
}

func (sp specimen) periodic() bool { return sp.form.Suffix == constraint.Shifted }

func (sp specimen) hasBodies() bool { return sp.carried || slices.Contains(sp.shapes, shape.Body) }

// holdsCarriedSize reports whether it holds a size that no motion of the bodies can change.
func (sp specimen) holdsCarriedSize() bool {
	switch sp.form.Keyword {
	case "length", "radius", "diameter", "equal":
		return sp.carried
	case "fix":
		return sp.carried && shape.Of(sp.shapes[0]).Offers(sp.dim)&(shape.AsSegment|shape.AsCircle) != 0
	}
	return sp.carried && strings.HasPrefix(sp.first, "concentric")
}

func (sp specimen) settings() string {
	text := fmt.Sprintf("dim %d\n", sp.dim)
	if sp.periodic() {
		text += map[int]string{2: "cone 5\n", 3: "lattice (9, 0, 0), (0, 8, 0), (1, 0, 7)\n"}[sp.dim]
	}
	return text
}

func (sp specimen) names(prefix string) []string {
	names := make([]string, len(sp.shapes))
	for i := range names {
		names[i] = fmt.Sprint(prefix, i)
	}
	return names
}

// geometry declares the operands, and what the statement needs of them.
func (sp specimen) geometry(prefix string, mirror float64) string {
	aligned := strings.HasPrefix(sp.first, "parallel") || sp.form.Kind().Identifies
	d := &drafter{rng: rand.New(rand.NewPCG(1, 2)), dim: sp.dim, mirror: mirror, aligned: aligned}
	d.sweep = 110
	if sp.first == chordFirst {
		d.sweep = 180
	}
	for i, name := range sp.names(prefix) {
		start := len(d.lines)
		declarations[sp.shapes[i]](d, name)
		if sp.carried {
			// Two more points give the body a size.
			d.write("point %sp = %s", name, d.place())
			d.write("point %sq = %s", name, d.place())
			block := strings.Join(d.lines[start:], "\n  ")
			d.lines = d.lines[:start]
			d.write("body %sBody {\n  %s\n}", name, block)
		}
	}
	if sp.first != "" {
		d.write("%s", strings.ReplaceAll(sp.first, "%", prefix))
	}
	return strings.Join(d.lines, "\n") + "\n"
}

func (sp specimen) statement(names []string) string {
	text := sp.form.Keyword
	if sp.form.ByLabel {
		return text + " " + strings.TrimSuffix(names[0], "0") + "j\n"
	}
	for i, name := range names {
		text += " " + strings.TrimSpace(sp.form.Operands[i].After+" "+name)
	}
	switch sp.form.Suffix {
	case constraint.InAxes:
		text += " in x"
	case constraint.Shifted:
		text += map[int]string{2: "@2", 3: "@(1, 0, -1)"}[sp.dim]
	}
	return text + sp.clauses() + "\n"
}

// clauses is what a joint needs after its statement.
func (sp specimen) clauses() string {
	pairing := sp.form.Kind().Pairing
	if pairing == nil || pairing.In(sp.dim) == nil {
		return ""
	}
	clauses := pairing.In(sp.dim).Clauses
	joint := constraint.Joint{Keyword: sp.form.Keyword}
	if clauses.At {
		joint.At = []float64{2.5, 0.5, -1}[:sp.dim]
	}
	if clauses.Axes > 0 {
		joint.Axis = map[int][]float64{2: {0.6, 0.8}, 3: {0.36, 0.48, 0.8}}[sp.dim]
	}
	if clauses.Axes > 1 {
		joint.SecondAxis = []float64{0.8, -0.6, 0}
		joint.Axis = []float64{0.6, 0, 0.8}
	}
	if clauses.Pitch {
		joint.Pitch = -3
	}
	return joint.Clauses(6)
}

// source ends with the specimen's statement.
func (sp specimen) source() string {
	return sp.settings() + sp.geometry("G", 1) + sp.statement(sp.names("G"))
}

func permutations(n int) [][]int {
	if n == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for _, shorter := range permutations(n - 1) {
		for at := n - 1; at >= 0; at-- {
			all = append(all, slices.Insert(slices.Clone(shorter), at, n-1))
		}
	}
	return all
}

func reordered[T any](items []T, order []int) []T {
	result := slices.Clone(items)
	for i, place := range order {
		result[i] = items[place]
	}
	return result
}

// parsed is the latest file. Most of a parse goes to the patterns of its lines, which the next file shares.
var parsed = parser.Parse(nil)

func build(source string) *analysis.Program {
	parsed = parsed.Reparse([]byte(source))
	return analysis.Build(context.Background(), parsed)
}

func mustBuild(t *testing.T, source string) *analysis.Model {
	t.Helper()
	program := build(source)
	if len(program.Problems) > 0 {
		t.Fatalf("%s\n%s", program.Problems[0].Message, source)
	}
	return program.Model
}

func last(m *analysis.Model) *analysis.Constraint { return &m.Constraints[len(m.Constraints)-1] }

// shapeChoices lists every way to give each role a shape.
func shapeChoices(roles []constraint.Role, dim int) [][]shape.ID {
	choices := [][]shape.ID{nil}
	for _, role := range roles {
		var longer [][]shape.ID
		for _, choice := range choices {
			for _, id := range shape.Offering(role.Takes, dim) {
				longer = append(longer, append(slices.Clone(choice), id))
			}
		}
		choices = longer
	}
	return choices
}

const (
	chordFirst = "distance %0a %0b"
	sizesFirst = "radius %0 = 0.9\ndistance %1a %1b = 1.8"
)

// firsts are what a late form may ask about: parallels, a common centre, and a shared point.
var firsts = []string{"parallel %0 %1", "concentric %0 %1", "coincident %0b %1a"}

// travelled are the joints that a travel can name.
var travelled = map[int][]string{
	2: {"hinge %0 %1 at (2, 1)", "slider %0 %1 along (2, 1)"},
	3: {"hinge %0 %1 at (2, 1, 0) along (1, 2, 3)", "slider %0 %1 along (1, 2, 3)", "screw %0 %1 at (2, 1, 0) along (1, 2, 3) pitch 2"},
}

// specimens are those that the builder accepts: some forms need a dimension, or a constraint first.
var specimens = sync.OnceValue(func() (all []specimen) {
	for _, keyword := range constraint.Keywords() {
		for _, form := range constraint.FormsOf(keyword) {
			for _, dim := range []int{2, 3} {
				for _, shapes := range shapeChoices(form.Operands, dim) {
					if form.ByLabel {
						for _, joint := range travelled[dim] {
							all = append(all, specimen{form: form, dim: dim, shapes: shapes, first: "%j: " + joint})
						}
						continue
					}
					all = append(all, specimen{form: form, dim: dim, shapes: shapes})
					for _, first := range firsts {
						// Two lines that meet are held at no distance but zero.
						if form.Late && (dim == 2 || first == firsts[0]) {
							all = append(all, specimen{form: form, dim: dim, shapes: shapes, first: first})
						}
					}
				}
			}
		}
	}
	for _, sp := range all {
		sp.carried = true
		all = append(all, sp)
	}
	// The semicircles are the kinds that need special sizes.
	ofCircles := slices.IndexFunc(constraint.FormsOf("equal"), func(form *constraint.Form) bool { return form.Operands[0].Takes == shape.AsCircle })
	all = append(all, specimen{form: constraint.FormsOf("equal")[ofCircles], dim: 2, shapes: []shape.ID{shape.Circle, shape.Arc}, first: sizesFirst})
	all = append(all, specimen{form: constraint.FormsOf("radius")[0], dim: 2, shapes: []shape.ID{shape.Arc}, first: chordFirst})
	return slices.DeleteFunc(all, func(sp specimen) bool { return len(build(sp.source()).Problems) > 0 })
})

func eachSpecimen(t *testing.T, test func(*testing.T, specimen)) {
	for _, sp := range specimens() {
		t.Run(sp.String(), func(t *testing.T) { test(t, sp) })
	}
}

func TestEveryKindAndFormHasASpecimen(t *testing.T) {
	kinds, forms := map[constraint.ID]bool{}, map[*constraint.Form]bool{}
	for _, sp := range specimens() {
		forms[sp.form] = true
		kinds[last(mustBuild(t, sp.source())).Kind] = true
	}
	eachFormulaSpecimen(t, func(t *testing.T, source string) { kinds[last(mustBuild(t, source)).Kind] = true })
	for _, kind := range constraint.Kinds() {
		if !kinds[kind.ID] {
			t.Errorf("no specimen is a %s", kind.Name)
		}
		for i := range kind.Forms {
			if form := &kind.Forms[i]; !forms[form] {
				t.Errorf("no specimen has the form %q of %s", form.Keyword, kind.Name)
			}
		}
	}
}
