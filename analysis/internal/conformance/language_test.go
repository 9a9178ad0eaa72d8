package conformance

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/solver"
	"riglint/internal/constraint"
	"riglint/internal/shape"
	"riglint/parser"
)

func analyze(t *testing.T, source string) *analysis.Facts {
	t.Helper()
	facts, err := analysis.Analyze(context.Background(), mustBuild(t, source))
	if err != nil || !facts.Solved {
		t.Fatalf("not solved: %v\n%s", err, source)
	}
	return facts
}

func isMet(t *testing.T, source string) bool {
	t.Helper()
	facts, err := analysis.Analyze(context.Background(), mustBuild(t, source))
	return err == nil && facts.Solved
}

func solved(t *testing.T, s *equations.System, drawn equations.Position) equations.Position {
	t.Helper()
	solution, err := solver.Solve(context.Background(), s, drawn)
	if err != nil || solution.Conflicts != nil {
		t.Fatalf("not solved: %v", err)
	}
	return solution.Position
}

func TestAStatementIsItsOwnSourceAndIsFormatted(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		m := mustBuild(t, sp.source())
		if got, want := m.Source(last(m))+sp.clauses()+"\n", sp.statement(sp.names("G")); got != want {
			t.Errorf("the source is %q, want %q", got, want)
		}
		if got, err := parser.Format([]byte(sp.source())); string(got) != sp.source() || err != nil {
			t.Errorf("formatted as\n%s", got)
		}
	})
}

func TestNamingAnOperandTwiceIsAnError(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		names := sp.names("G")
		if len(names) < 2 || sp.periodic() || sp.form.ByLabel {
			return
		}
		names[1] = names[0]
		problems := build(sp.settings() + sp.geometry("G", 1) + sp.statement(names)).Problems
		if len(problems) != 1 || !strings.Contains(problems[0].Message, "names `G0` twice") {
			t.Errorf("got %v", problems)
		}
	})
}

// exchanged lists the statements on the same names that say the same, and those that do not.
func (sp specimen) exchanged(t *testing.T, prefix string) (same, different []string) {
	start := sp.settings() + sp.geometry(prefix, 1)
	given := last(mustBuild(t, start+sp.statement(sp.names(prefix))))
	for _, order := range permutations(len(sp.shapes)) {
		statement := sp.statement(reordered(sp.names(prefix), order))
		switch program := build(start + statement); {
		case len(program.Problems) > 0:
		case constraint.Alike(given, last(program.Model)):
			same = append(same, statement)
		default:
			different = append(different, statement)
		}
	}
	return same, different
}

func TestDropTakesJustTheConstraintThatItNames(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		statement := sp.statement(sp.names("G"))
		same, different := sp.exchanged(t, "G")
		start, decoys := sp.settings()+sp.geometry("G", 1), strings.Join(different, "")
		want := mustBuild(t, start+decoys)
		for _, wording := range same {
			// The decoys come later, so a drop that could not tell them apart would take one.
			got := mustBuild(t, start+"for i in 1..1 {\n"+statement+decoys+"}\ndrop "+wording)
			if !slices.EqualFunc(got.Constraints, want.Constraints, func(a, b analysis.Constraint) bool { return constraint.Alike(&a, &b) }) {
				t.Errorf("drop %s leaves the wrong constraints", wording)
			}
		}
		program := build(start + "for i in 1..1 {\n" + statement + "}\n")
		removal, ok := program.Removal(len(program.Model.Constraints) - 1)
		if !ok || removal.Drop+"\n" != "drop "+statement {
			t.Errorf("the removal is %q", removal.Drop)
		}
	})
}

func TestAnExtrusionCopiesTheConstraint(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if sp.hasBodies() {
			return // An extrusion copies no body.
		}
		vector := map[int]string{2: "(0.3, 7)", 3: "(0.3, 0.2, 7)"}[sp.dim]
		m := mustBuild(t, sp.settings()+"extrude up by "+vector+" {\n"+sp.geometry("G", 1)+sp.statement(sp.names("G"))+"}\n")
		original := last(mustBuild(t, sp.source()))
		var names []string
		for _, name := range sp.names("G") {
			names = append(names, name+".up")
		}
		if !slices.ContainsFunc(m.Constraints, func(c analysis.Constraint) bool {
			return c.Origin == constraint.Copied && c.Kind == original.Kind && m.Source(&c)+"\n" == sp.statement(names)
		}) {
			t.Errorf("there is no copy %s", sp.statement(names))
		}
	})
}

// mirrored analyses a model that is drawn as another was solved, but with each geometry M at the image
// of its G. From a rough drawing, the solver need not leave two halves that are free to move alike.
func mirrored(t *testing.T, source string, solved *analysis.Facts) *analysis.Facts {
	t.Helper()
	m := mustBuild(t, source)
	for g := range m.Geometries {
		rest, isImage := strings.CutPrefix(m.Geometries[g].Name, "M")
		pose := solved.Pose(g)
		if isImage {
			pose = solved.Pose(slices.IndexFunc(m.Geometries, func(other shape.Geometry) bool { return other.Name == "G"+rest }))
			pose.At, pose.Axis = reflected(pose.At), reflected(pose.Axis)
		}
		shape.Redraw(&m.Geometries[g], pose)
	}
	for i := range m.Constraints {
		constraint.ReplaceJoints(&m.Constraints[i], func(j *constraint.Joint, bodies []int) *constraint.Joint {
			if !strings.HasPrefix(m.Geometries[bodies[0]].Name, "M") {
				return j
			}
			return &constraint.Joint{
				Keyword: j.Keyword, Label: j.Label, Pitch: -j.Pitch,
				At: reflected(j.At), Axis: reflected(j.Axis), SecondAxis: reflected(j.SecondAxis),
			}
		})
	}
	facts, err := analysis.Analyze(t.Context(), m)
	if err != nil || !facts.Solved {
		t.Fatalf("not solved: %v\n%s", err, source)
	}
	return facts
}

func reflected(v []float64) []float64 {
	if v == nil {
		return nil
	}
	return append([]float64{-v[0]}, v[1:]...)
}

// scaffold has one mirror and no other symmetry.
func scaffold(dim int) (text string) {
	for i, place := range []string{"1, 7, 1", "2, -6, 3", "7, 3, -5"} {
		place = strings.Join(strings.Split(place, ", ")[:dim], ", ")
		text += fmt.Sprintf("point R%d = (%s)\npoint L%[1]d = (-%s)\n", i, place)
	}
	return text
}

func TestAMirrorImageKeepsItsMirror(t *testing.T) {
	eachSpecimen(t, func(t *testing.T, sp specimen) {
		if sp.periodic() || sp.holdsCarriedSize() && !isMet(t, sp.source()) {
			return // The one has no point group, and the other no solution.
		}
		half := sp.settings() + scaffold(sp.dim) + sp.geometry("G", 1) + sp.geometry("M", -1) + sp.statement(sp.names("G"))
		oneSided := analyze(t, half)
		same, _ := sp.exchanged(t, "M")
		for _, image := range same {
			facts := mirrored(t, half+image, oneSided)
			group, err := facts.PointGroup(context.Background())
			if err != nil || group == nil || group.Name != "Cs" {
				t.Fatalf("the group is %+v, %v, of\n%s", group, err, half+image)
			}
			// The kernels are sorted by their own characters, and must bear out the count.
			if flexes, _, err := group.Kernels(context.Background()); flexes == nil || err != nil {
				t.Errorf("the count %v does not fit the kernels: %v", group.Count().Net, err)
			}
		}
		if group, _ := oneSided.PointGroup(context.Background()); group.Order != 1 {
			t.Errorf("without its image the group is %s", group.Name)
		}
	})
}
