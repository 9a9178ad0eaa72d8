package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"riglint/analysis"
	"riglint/internal/model"
	"riglint/parser"
)

const degree = math.Pi / 180

func linkageFacts(t *testing.T, source string) *analysis.Facts {
	t.Helper()
	program := analysis.Build(t.Context(), parser.Parse([]byte(source)))
	facts, err := analysis.Analyze(t.Context(), program.Model)
	if err != nil || len(program.Problems) > 0 {
		t.Fatal(err, program.Problems)
	}
	return facts
}

func rangesOf(t *testing.T, facts *analysis.Facts, label string) []model.Range {
	t.Helper()
	for c := range facts.Model.Constraints {
		if facts.Model.Constraints[c].Label == label {
			ranges, err := facts.Ranges(t.Context(), c)
			if err != nil {
				t.Fatal(err)
			}
			return ranges
		}
	}
	t.Fatalf("no joint is labelled %s", label)
	return nil
}

func between(low, high float64) model.Range { return model.Range{Low: low, High: high, Complete: true} }

var fullTurn = between(math.Inf(-1), math.Inf(1))

func wantRanges(t *testing.T, facts *analysis.Facts, label string, want ...model.Range) {
	t.Helper()
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-5 }
	got := rangesOf(t, facts, label)
	same := len(got) == len(want)
	for i := 0; same && i < len(got); i++ {
		same = near(got[i].Low, want[i].Low) && near(got[i].High, want[i].High) && got[i].Complete == want[i].Complete
	}
	if !same {
		t.Errorf("%s has the ranges %+v, want %+v", label, got, want)
	}
}

// fourBar draws the crank at an angle from the frame. It returns "" if the loop does not close there.
func fourBar(frame, crank, coupler, rocker, degrees float64) string {
	ax, ay := crank*math.Cos(degrees*degree), crank*math.Sin(degrees*degree)
	diagonal := math.Hypot(frame-ax, ay)
	bearing := math.Atan2(-ay, frame-ax) + math.Acos((coupler*coupler+diagonal*diagonal-rocker*rocker)/(2*coupler*diagonal))
	if math.IsNaN(bearing) {
		return ""
	}
	return fmt.Sprintf(`dim 2
body Frame, Crank, Coupler, Rocker
shaft: hinge Frame Crank at (0, 0)
hinge Crank Coupler at (%v, %v)
hinge Coupler Rocker at (%v, %v)
pivot: hinge Frame Rocker at (%v, 0)
`, ax, ay, ax+coupler*math.Cos(bearing), ay+coupler*math.Sin(bearing), frame)
}

// crankRange is by the law of cosines: the diagonal must lie between the difference and the sum of coupler and rocker.
func crankRange(frame, crank, coupler, rocker, drawn float64) model.Range {
	angleAt := func(diagonal float64) float64 {
		return math.Acos((frame*frame+crank*crank-diagonal*diagonal)/(2*frame*crank)) / degree
	}
	least, most := angleAt(coupler-rocker), angleAt(coupler+rocker)
	switch {
	case math.IsNaN(least) && math.IsNaN(most):
		return fullTurn
	case math.IsNaN(least):
		least = -most
	case math.IsNaN(most):
		most = 360 - least
	}
	return between(least-drawn, most-drawn)
}

func TestTheRangeOfAFourBarIsThatOfTheLawOfCosines(t *testing.T) {
	cases := [][5]float64{
		{4, 1, 4, 3, 60}, {1, 3, 3.5, 4, 60}, {4, 3, 1, 3.5, 60}, {4, 2, 2.5, 2, 30},
		// These are on both sides of Grashof's condition, where two assemblies all but meet.
		{4, 2, 3, 3.001, 70}, {4, 2, 3, 2.999, 70}, {4, 2, 3.5, 2.5001, 178}, {4, 2, 3.5, 2.4999, 178},
	}
	random := rand.New(rand.NewPCG(1, 2))
	length := func() float64 { return 1 + 4*random.Float64() }
	for range 16 {
		cases = append(cases, [5]float64{length(), length(), length(), length(), 180 * random.Float64()})
	}
	for i, c := range cases {
		source := fourBar(c[0], c[1], c[2], c[3], c[4])
		if source == "" {
			continue
		}
		// A joint's range does not depend on which body is held, if any.
		source += []string{"fix Frame", "fix Coupler", ""}[i%3]
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			wantRanges(t, linkageFacts(t, source), "shaft", crankRange(c[0], c[1], c[2], c[3], c[4]))
		})
	}
}

func TestARockerThatIsDrawnAtItsLimit(t *testing.T) {
	// Crank and coupler are in line, 5 long. Folded they are 3 long.
	facts := linkageFacts(t, fourBar(4, 1, 4, 3, math.Atan2(3, 4)/degree)+"fix Frame")
	wantRanges(t, facts, "pivot", between(0, 90-math.Acos(2.0/3)/degree))
}

func TestTheStrokeOfAnOffsetSliderCrank(t *testing.T) {
	facts := linkageFacts(t, `dim 2
body Block, Crank, Rod, Piston, Flap
fix Block
shaft: hinge Block Crank at (0, 0)
hinge Crank Rod at (0, 1)
hinge Rod Piston at (4, -2)
stroke: slider Block Piston along (1, 0)
flap: hinge Block Flap at (9, 9)`)
	wantRanges(t, facts, "shaft", fullTurn)
	wantRanges(t, facts, "flap", fullTurn)
	wantRanges(t, facts, "stroke", between(math.Sqrt(16-4)-4, math.Sqrt(36-4)-4))
}

func TestTheCrossOfACardanJointRocksByTheAngleOfItsShafts(t *testing.T) {
	const shafts = `dim 3
body Frame, In, Out
fix Frame
in: hinge Frame In at (-2, 0, 0) along (1, 0, 0)
hinge Frame Out at (2 * cos(30), 2 * sin(30), 0) along (cos(30), sin(30), 0)
`
	facts := linkageFacts(t, shafts+"cross: universal In Out at (0, 0, 0) along (0, 0, 1), (-sin(30), cos(30), 0)")
	wantRanges(t, facts, "in", fullTurn)
	wantRanges(t, facts, "cross", between(-60, 0), between(-30, 30))
	facts = linkageFacts(t, shafts+"body Cross\npin: hinge In Cross at (0, 0, 0) along (0, 0, 1)\nhinge Cross Out at (0, 0, 0) along (-sin(30), cos(30), 0)")
	wantRanges(t, facts, "pin", between(-60, 0))
}

func TestARangeThatIsNotProvedWhole(t *testing.T) {
	// After each turn of so fine a screw, all is nearly as it was.
	facts := linkageFacts(t, `dim 3
body Bed, Spindle, Carriage
fix Bed
hinge Bed Spindle at (0, 0, 0) along (1, 0, 0)
screw Spindle Carriage at (30, 0, 0) along (1, 0, 0) pitch 0.1
feed: slider Bed Carriage along (1, 0, 0)`)
	if r := rangesOf(t, facts, "feed")[0]; r.Complete || r.Low > -0.3 || r.High < 0.3 {
		t.Errorf("the carriage has the range %+v", r)
	}
	// A kite can also fold flat, and then its long links turn freely together.
	facts = linkageFacts(t, fourBar(3, 1, 1, 3, 60)+"fix Frame")
	if r := rangesOf(t, facts, "pivot")[0]; r.Complete || !r.Branches {
		t.Errorf("the kite's rocker has the range %+v", r)
	}
}

func TestACableCutsARangeShort(t *testing.T) {
	facts := linkageFacts(t, `dim 2
body Wall {
  point Hook = (1, 0)
}
body Door {
  point Eye = (cos(20), sin(20))
}
fix Wall
swing: hinge Wall Door at (0, 0)
cable Hook Eye = 1`)
	// The chord is 1 at 60 degrees to each side of the hook.
	if r := rangesOf(t, facts, "swing")[0]; r.Low < -80.001 || r.Low > -79.9 || r.High < 39.9 || r.High > 40.001 {
		t.Errorf("the door has the range %+v", r)
	}
}

func TestOnlyAMechanismOfOneFreedomHasRanges(t *testing.T) {
	for _, more := range []string{"travel shaft", "body Bob\nhinge Crank Bob at (0, 1)"} {
		wantRanges(t, linkageFacts(t, fourBar(4, 1, 4, 3, 60)+"fix Frame\n"+more), "shaft")
	}
}

func TestRangesStopWithTheirContext(t *testing.T) {
	facts := linkageFacts(t, fourBar(4, 1, 4, 3, 60))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := facts.Ranges(ctx, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
	wantRanges(t, facts, "shaft", fullTurn)
}
