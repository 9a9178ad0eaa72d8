package motion

import (
	"context"
	"errors"
	"strings"
	"testing"

	"riglint/analysis/internal/build"
	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/solver"
	"riglint/internal/model"
	"riglint/parser"
)

// specimen is a connected model, solved and analysed to first order.
type specimen struct {
	*rigidity.Part
	layout     *rigidity.Layout
	dependence *rigidity.Dependence
}

// specimenOf takes statements with semicolons between them.
func specimenOf(t *testing.T, source string) specimen {
	t.Helper()
	ctx := t.Context()
	program := build.Build(ctx, parser.Parse([]byte(strings.ReplaceAll(source, ";", "\n"))))
	if len(program.Problems) > 0 {
		t.Fatalf("%+v in %s", program.Problems, source)
	}
	s, drawn := equations.New(program.Model)
	solution, err := solver.Solve(ctx, s, drawn)
	if err != nil || len(solution.Conflicts) > 0 {
		t.Fatalf("not solved: %v %+v", err, solution.Conflicts)
	}
	p, err := rigidity.Analyze(ctx, s, solution.Position, rigidity.Options{Tolerance: s.Tolerance})
	if err != nil {
		t.Fatal(err)
	}
	layout, err := p.Layout(ctx)
	if err != nil {
		t.Fatal(err)
	}
	dependence, err := p.Dependence(ctx)
	if err != nil {
		t.Fatal(err)
	}
	return specimen{p, layout, dependence}
}

func (s specimen) judged(t *testing.T) *Judgement {
	t.Helper()
	judgement, err := Judge(t.Context(), s.Part, s.layout, s.dependence)
	if err != nil {
		t.Fatal(err)
	}
	return judgement
}

const (
	ground = "point A = (0, 0); point B = (4, 0); fix A, B;"
	// flatFourBar lies where its two motions cross.
	flatFourBar = ground + "point C = (1, 0); point D = (6, 0); distance A C; distance C D; distance B D"
	threeCranks = ground + `point C = (1, 1); fix C; point P = A + (1, 2); point Q = B + (1, 2); point R = C + (1, 2)
		distance A P; distance B Q; distance C R; distance P Q; distance Q R; distance R P`
	// dixon has its points on two axes. It moves as x² + t and y² - t.
	dixon = `for i in 1..3 {; point X[i] = (i^2 + 1, 0); point Y[i] = (0, 2 * i + 1);}
		for i in 1..3 {; for j in 1..3 {; distance X[i] Y[j];};}`
	bricard = `point A = (2, 0.3, 1); point B = (0.4, 1.7, -0.6); point C = (-1, 1.1, 2.2)
		point D = (-2, -0.3, 1); point E = (-0.4, -1.7, -0.6); point F = (1, -1.1, 2.2)
		distance A B; distance A C; distance A E; distance A F; distance D B; distance D C
		distance D E; distance D F; distance B C; distance C E; distance E F; distance F B`
)

func TestEachArgumentDecidesItsMechanism(t *testing.T) {
	for name, c := range map[string]struct {
		source  string
		verdict model.Verdict
		proof   model.Proof
	}{
		"a pendulum":             {ground + "distance A B; point P = (1, 2); distance A P", model.Finite, model.NoStress},
		"a bar given twice":      {ground + "distance A B; point P = (1, 2); distance A P; distance P A", model.Finite, model.RegularPoint},
		"Bricard's octahedron":   {bricard, model.Finite, model.RegularSymmetric},
		"Dixon's linkage":        {dixon, model.Finite, model.LinearPush},
		"a flat four-bar":        {flatFourBar, model.Finite, model.Followed},
		"a taut joint":           {ground + "point P = (1, 0); distance A P; distance B P", model.Shaky, model.SecondOrder},
		"a cable of sixty links": {"for i in 0..60 {; point P[i] = (i, 0);}; fix P[0], P[60]; for i in 1..60 {; distance P[i - 1] P[i];}", model.Shaky, model.SecondOrder},
	} {
		t.Run(name, func(t *testing.T) {
			groups := specimenOf(t, c.source).judged(t).Groups
			if len(groups) != 1 || groups[0].Verdict != c.verdict || groups[0].Proof != c.proof {
				t.Errorf("got %+v, want %s by %s", groups, c.verdict, c.proof)
			}
		})
	}
}

func TestOnlyARowThatHoldsAlongTheMotionIsLocallyRedundant(t *testing.T) {
	for source, want := range map[string]bool{threeCranks: true, dixon: true, flatFourBar: false} {
		local := specimenOf(t, source).judged(t).Local
		if len(local) != 1 || local[0] != want {
			t.Errorf("got %v, want %v for %s", local, want, source)
		}
	}
}

func TestJudgeStopsWithItsContext(t *testing.T) {
	s := specimenOf(t, flatFourBar)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Judge(ctx, s.Part, s.layout, s.dependence)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
