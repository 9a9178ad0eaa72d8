package conformance

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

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
	lines   []string
}

func (d *drafter) vector(offset float64) string {
	coordinates := make([]string, d.dim)
	for k := range coordinates {
		x := 4*d.rng.Float64() - 2
		if k == 0 {
			x = d.mirror * (x + offset)
		}
		coordinates[k] = fmt.Sprintf("%.6f", x)
	}
	return "(" + strings.Join(coordinates, ", ") + ")"
}

// place is clear of the mirror.
func (d *drafter) place() string { return d.vector(3) }
func (d *drafter) direction() string {
	if d.aligned {
		return d.vector(9)
	}
	return d.vector(0)
}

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
		d.write("point %sa = %s", name, d.place())
		d.write("point %sb = %[1]sa + %s", name, d.direction())
		d.write("segment %s from %[1]sa to %[1]sb", name)
	},
	shape.SpaceLine: func(d *drafter, name string) { d.write("line %s at %s along %s", name, d.place(), d.direction()) },
}

// A specimen is one form on some shapes.
type specimen struct {
	form   *constraint.Form
	dim    int
	shapes []shape.ID
	// parallel holds the two operands parallel first.
	parallel bool
}

func (sp specimen) String() string {
	return fmt.Sprintf("%s of %s on %v in %dD, parallel %v", sp.form.Keyword, sp.form.Kind().Name, sp.shapes, sp.dim, sp.parallel)
}

func (sp specimen) periodic() bool { return sp.form.Suffix == constraint.Shifted }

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
	d := &drafter{rng: rand.New(rand.NewPCG(1, 2)), dim: sp.dim, mirror: mirror, aligned: sp.parallel}
	for i, name := range sp.names(prefix) {
		declarations[sp.shapes[i]](d, name)
	}
	if sp.parallel {
		d.write("parallel %s0 %[1]s1", prefix)
	}
	return strings.Join(d.lines, "\n") + "\n"
}

func (sp specimen) statement(names []string) string {
	text := sp.form.Keyword + " " + strings.Join(names, " ")
	switch sp.form.Suffix {
	case constraint.InAxes:
		text += " in x"
	case constraint.Shifted:
		text += map[int]string{2: "@2", 3: "@(1, 0, -1)"}[sp.dim]
	}
	return text + "\n"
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

func build(source string) *analysis.Program {
	return analysis.Build(context.Background(), parser.Parse([]byte(source)))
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

// specimens are those that the builder accepts: some forms need a dimension, or parallel operands.
var specimens = sync.OnceValue(func() (all []specimen) {
	for _, keyword := range constraint.Keywords() {
		for _, form := range constraint.FormsOf(keyword) {
			for _, dim := range []int{2, 3} {
				for _, shapes := range shapeChoices(form.Operands, dim) {
					all = append(all, specimen{form, dim, shapes, false})
					if form.Late && len(shapes) == 2 {
						all = append(all, specimen{form, dim, shapes, true})
					}
				}
			}
		}
	}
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
