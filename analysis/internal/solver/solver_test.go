package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/build"
	"riglint/analysis/internal/equations"
	"riglint/parser"
)

// systemOf builds a model whose statements may be parted by semicolons.
func systemOf(t *testing.T, source string) (*equations.System, equations.Position) {
	t.Helper()
	program := build.Build(t.Context(), parser.Parse([]byte(strings.ReplaceAll(source, ";", "\n"))))
	if len(program.Problems) > 0 {
		t.Fatalf("%+v in\n%s", program.Problems, source)
	}
	return equations.New(program.Model)
}

func solved(t *testing.T, source string) (*equations.System, Solution) {
	t.Helper()
	s, drawn := systemOf(t, source)
	solution, err := Solve(t.Context(), s, drawn)
	if err != nil {
		t.Fatal(err)
	}
	return s, solution
}

func TestAnApexLiesWhereItsCirclesCrossOnTheDrawnSide(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		apex := []float64{8*rng.Float64() - 2, math.Copysign(1+3*rng.Float64(), rng.NormFloat64())}
		source := fmt.Sprintf("point A = (0, 0); point B = (4, 0); point C = (%f, %f); fix A, B; distance A C = %v; distance B C = %v",
			apex[0]+rng.Float64()-0.5, apex[1]+rng.Float64()-0.5, math.Hypot(apex[0], apex[1]), math.Hypot(apex[0]-4, apex[1]))
		s, solution := solved(t, source)
		if got := s.Pose(solution.Position, 2).At; !solution.Moved || floats.Distance(got, apex, 2) > 1e-9 {
			t.Errorf("the apex is at %v, want %v, in %s", got, apex, source)
		}
	}
}

func TestATautTriangleIsSolvedFlat(t *testing.T) {
	s, solution := solved(t, "point A = (0, 0); point B = (5, 0); point C = (2, 1); fix A, B; distance A C = 2; distance B C = 3")
	if got := s.Pose(solution.Position, 2).At; solution.Conflicts != nil || floats.Distance(got, []float64{2, 0}, 2) > 1e-6 {
		t.Errorf("the apex is at %v, with the conflicts %+v", got, solution.Conflicts)
	}
}

func TestAnArmMovesNoMoreThanBruteForceFinds(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		elbow := []float64{3 + rng.Float64(), 2*rng.Float64() - 1}
		hand := []float64{3 + 2*rng.Float64(), 2 + rng.Float64()}
		source := fmt.Sprintf("point O = (0, 0); point E = (%v, %v); point H = (%v, %v); fix O; distance O E = 3; distance E H = 2",
			elbow[0], elbow[1], hand[0], hand[1])
		// Wherever the elbow is, the hand goes straight to its circle.
		least := math.Inf(1)
		for angle := -math.Pi; angle < math.Pi; angle += 1e-4 {
			at := []float64{3 * math.Cos(angle), 3 * math.Sin(angle)}
			least = min(least, math.Hypot(floats.Distance(at, elbow, 2), floats.Distance(at, hand, 2)-2))
		}
		s, solution := solved(t, source)
		moved := math.Hypot(floats.Distance(s.Pose(solution.Position, 1).At, elbow, 2), floats.Distance(s.Pose(solution.Position, 2).At, hand, 2))
		if math.Abs(moved-least) > 1e-6 {
			t.Errorf("moved by %v, want %v, in %s", moved, least, source)
		}
	}
}

func TestADescentKeepsHeldFreedomsAndIgnoresRowsWithoutWeight(t *testing.T) {
	s, drawn := systemOf(t, "point A = (0, 0); point B = (3, 1); distance A B = 5; distance A B = 9")
	d := NewDescent(s, drawn)
	d.Held = []int{0, 1, 2}
	d.Weights = []float64{1, 0}
	out, err := d.Run(t.Context(), drawn)
	if got := s.Pose(out.Position, 1).At; err != nil || !out.Met || floats.Distance(got, []float64{3, 4}, 2) > 1e-9 {
		t.Errorf("B is at %v, met %v, error %v", got, out.Met, err)
	}
}

const shortTriangle = "point A = (0, 0); point B = (5, 0); point C = (2, 1); distance A B = 7; distance B C = 2; distance A C = 2"

func TestSidesThatAreTooShortShareTheGap(t *testing.T) {
	_, solution := solved(t, shortTriangle)
	if c := solution.Conflicts; len(c) != 1 || !c[0].Settled || math.Abs(c[0].Misfit-(7-2-2)/3.0) > 1e-3 {
		t.Errorf("got %+v", c)
	}
}

func TestAnEndedContextEndsTheInquiry(t *testing.T) {
	s, drawn := systemOf(t, shortTriangle)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err := inquire(ctx, s, drawn, NewDescent(s, drawn).outcome(drawn))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// rod is a length between two points of a line.
type rod struct {
	from, to int
	length   float64
}

// fitOnALine tries both senses of every rod.
func fitOnALine(points int, rods []rod) bool {
	for senses := range 1 << len(rods) {
		if closeUp(points, rods, senses) {
			return true
		}
	}
	return false
}

// closeUp lays the rods end to end, backwards where their bit of senses is set.
func closeUp(points int, rods []rod, senses int) bool {
	at := make([]float64, points)
	piece := make([]int, points)
	for p := range piece {
		piece[p] = p
	}
	for k, r := range rods {
		gap := at[r.from] + r.length*float64(1-2*(senses>>k&1)) - at[r.to]
		moving := piece[r.to]
		if moving == piece[r.from] && math.Abs(gap) > 1e-9 {
			return false
		}
		for p := range piece {
			if piece[p] == moving {
				at[p] += gap
				piece[p] = piece[r.from]
			}
		}
	}
	return true
}

func TestConflictsOnALineAreIrreducibleByBruteForce(t *testing.T) {
	const points = 6
	rng := rand.New(rand.NewPCG(3, 3))
	for range 60 {
		var source strings.Builder
		at := make([]float64, points)
		for p := range at {
			at[p] = float64(p) + rng.Float64()/2
			fmt.Fprintf(&source, "point P%d = (%v);", p, at[p])
		}
		// A ring with chords, so that every rod lies on a cycle.
		var rods []rod
		for k := range points + 3 {
			from := k % points
			to := (from + 1 + k/points*rng.IntN(points-1)) % points
			rods = append(rods, rod{from, to, math.Abs(at[to] - at[from])})
		}
		rods[rng.IntN(len(rods))].length += 0.1 + rng.Float64()/10
		for _, r := range rods {
			fmt.Fprintf(&source, "distance P%d P%d = %v;", r.from, r.to, r.length)
		}
		_, solution := solved(t, source.String())
		if len(solution.Conflicts) == 0 {
			t.Errorf("no conflict in %s", &source)
		}
		for _, conflict := range solution.Conflicts {
			all := 1<<len(conflict.Constraints) - 1
			for subset := range all + 1 {
				var chosen []rod
				for k, c := range conflict.Constraints {
					if subset>>k&1 == 1 {
						chosen = append(chosen, rods[c])
					}
				}
				if !conflict.Irreducible || fitOnALine(points, chosen) == (subset == all) {
					t.Fatalf("subset %b of %+v is misjudged in %s", subset, conflict, &source)
				}
			}
		}
	}
}
