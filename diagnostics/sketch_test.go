package diagnostics_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"riglint/diagnostics"
	"riglint/internal/checktest"
	"riglint/internal/words/describe"
)

// A sketcher draws a sketch piece by piece, and holds each piece by just as many
// equations as it has freedoms. It works out the true places with complex numbers.
type sketcher struct {
	*rand.Rand
	geometry []string
	holds    []hold
	places   map[string]complex128
	// end, heading and last are where the outline has got to, which way it runs there, and its last curve.
	end, last string
	heading   complex128
	lengths   map[string]float64
	radii     map[string]float64
	names     int
}

type hold struct {
	text      string
	equations int
	// shared marks the coincidence at which two curves are tangent.
	shared bool
}

func (s *sketcher) name(prefix string) string {
	s.names++
	return fmt.Sprint(prefix, s.names)
}

// point declares a point, drawn up to a fifteenth of the smallest size off its place.
func (s *sketcher) point(at complex128) string {
	name := s.name("P")
	s.places[name] = at
	drawn := at + cmplx.Rect(0.2*s.Float64(), 2*math.Pi*s.Float64())
	s.geometry = append(s.geometry, fmt.Sprintf("point %s = (%.4f, %.4f)", name, real(drawn), imag(drawn)))
	return name
}

func (s *sketcher) hold(equations int, format string, args ...any) {
	s.holds = append(s.holds, hold{text: fmt.Sprintf(format, args...), equations: equations})
}

// start is the first point of the next curve: the last one's end, or a point held on it.
func (s *sketcher) start(tangent bool) string {
	if s.IntN(2) == 0 {
		return s.end
	}
	start := s.point(s.places[s.end])
	s.holds = append(s.holds, hold{fmt.Sprintf("coincident %s %s", s.end, start), 2, tangent})
	return start
}

// size gives a new size, or that of an earlier curve with its name.
func (s *sketcher) size(earlier map[string]float64) (size float64, like string) {
	for name, other := range earlier {
		if like == "" || name < like {
			size, like = other, name
		}
	}
	if like != "" && s.IntN(3) == 0 {
		return size, like
	}
	return float64(3 + s.IntN(6)), ""
}

func (s *sketcher) segment() {
	name := s.name("S")
	afterArc := s.radii[s.last] > 0
	from := s.start(afterArc)
	switch turn := float64(30+s.IntN(45)) * float64(1-2*s.IntN(2)); {
	case afterArc:
		s.hold(1, "tangent %s %s", s.last, name)
	case s.last == "" || math.Abs(imag(s.heading)) > 0.5 && s.IntN(2) == 0:
		s.heading = 1
		s.hold(1, "horizontal %s", name)
	case s.IntN(2) == 0:
		s.heading *= 1i
		s.hold(1, "perpendicular %s %s", s.last, name)
	default:
		s.heading *= cmplx.Rect(1, turn*math.Pi/180)
		s.hold(1, "angle %s %s = %g", s.last, name, math.Abs(turn))
	}
	length, like := s.size(s.lengths)
	to := s.point(s.places[from] + complex(length, 0)*s.heading)
	s.geometry = append(s.geometry, fmt.Sprintf("segment %s from %s to %s", name, from, to))
	switch {
	case like != "":
		s.hold(1, "equal %s %s", like, name)
	case math.Abs(real(s.heading)) > 0.5 && s.IntN(2) == 0:
		s.hold(1, "distance %s %s in x = %.12f", from, to, length*math.Abs(real(s.heading)))
	default:
		s.hold(1, "length %s = %g", name, length)
	}
	s.lengths[name] = length
	s.end, s.last = to, name
	s.decorate(name, from, to)
}

func (s *sketcher) arc() {
	name := s.name("A")
	from := s.start(true)
	radius, like := s.size(s.radii)
	side := float64(1 - 2*s.IntN(2))
	// An arc that bends the way of the last must differ from it, or their centres would meet.
	if radius == s.radii[s.last] {
		radius, like = radius+2, ""
	}
	sweep := float64(40+s.IntN(220)) * math.Pi / 180
	semicircle := like == "" && s.IntN(4) == 0
	if semicircle {
		sweep = math.Pi
	}
	middle := s.places[from] + complex(0, side*radius)*s.heading
	turn := cmplx.Rect(1, side*sweep)
	centre, to := s.point(middle), s.point(middle+(s.places[from]-middle)*turn)
	ends := map[float64]string{1: from + " to " + to, -1: to + " to " + from}[side]
	s.geometry = append(s.geometry, fmt.Sprintf("arc %s around %s from %s", name, centre, ends))
	s.hold(1, "tangent %s %s", s.last, name)
	switch {
	case like != "":
		s.hold(1, "equal %s %s", like, name)
	case s.IntN(2) == 0:
		s.hold(1, "radius %s = %g", name, radius)
	default:
		s.hold(1, "diameter %s = %g", name, 2*radius)
	}
	if semicircle {
		// Without this the size would mean something else, so it counts as shared.
		s.holds = append(s.holds, hold{fmt.Sprintf("distance %s %s = %g", from, to, 2*radius), 1, true})
	} else {
		s.hold(1, "length %s = %.12f", name, radius*sweep)
	}
	s.radii[name] = radius
	s.heading *= turn
	s.end, s.last = to, name
	if s.IntN(2) == 0 {
		bore := s.circle(middle, radius/2)
		s.hold(2, "concentric %s %s", name, bore)
		s.hold(1, "distance %s %s = %g", name, bore, radius/2)
		// The gap owes its kind to the common centre.
		s.holds[len(s.holds)-2].shared = true
	}
}

func (s *sketcher) circle(centre complex128, radius float64) string {
	name := s.name("C")
	s.geometry = append(s.geometry, fmt.Sprintf("circle %s around %s radius %.4f", name, s.point(centre), radius+0.2*s.Float64()))
	return name
}

// decorate adds a midpoint, a circle that touches the segment, or a point and its mirror image.
func (s *sketcher) decorate(segment, from, to string) {
	middle := (s.places[from] + s.places[to]) / 2
	switch beside := complex(0, 2) * s.heading; s.IntN(5) {
	case 0:
		s.hold(2, "midpoint %s %s", s.point(middle), segment)
	case 1:
		circle := s.circle(middle+beside, 2)
		s.hold(1, "radius %s = 2", circle)
		s.hold(1, "tangent %s %s", circle, segment)
		s.hold(1, "distance %s %s = %.12f", from, circle, cmplx.Abs(middle+beside-s.places[from])-2)
	case 2:
		left, right := s.point(middle+beside), s.point(middle-beside)
		s.hold(2, "symmetric %s %s about %s", left, right, segment)
		s.hold(1, "distance %s %s = 4", left, right)
		s.hold(1, "distance %s %s = %.12f", to, left, cmplx.Abs(middle+beside-s.places[to]))
	}
}

func randomSketch(seed uint64) *sketcher {
	s := &sketcher{
		Rand: rand.New(rand.NewPCG(seed, 12)), places: map[string]complex128{"O": 0},
		lengths: map[string]float64{}, radii: map[string]float64{}, end: "O", geometry: []string{"point O = (0, 0)"},
	}
	s.hold(2, "fix O")
	s.segment()
	for range 1 + s.IntN(5) {
		[]func(){s.segment, s.arc}[s.IntN(2)]()
	}
	return s
}

func (s *sketcher) source(holds []hold) string {
	lines := slices.Clone(s.geometry)
	for _, h := range holds {
		lines = append(lines, h.text)
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestSketchesThatAreHeldByConstruction(t *testing.T) {
	for seed := range uint64(150) {
		s := randomSketch(seed)
		source := s.source(s.holds)
		result := checktest.Check(t, source)
		if len(result.Findings) > 0 || describe.DOF(result.Facts) != 0 {
			t.Fatalf("seed %d has %d degrees of freedom and the findings %v:\n%s", seed, describe.DOF(result.Facts), result.Findings, source)
		}
		for g, geometry := range result.Program.Model.Geometries {
			at := result.Facts.Pose(g).At
			if want, isPoint := s.places[geometry.Name]; isPoint && cmplx.Abs(complex(at[0], at[1])-want) > 1e-6 {
				t.Fatalf("seed %d solves %s to %v, want %v:\n%s", seed, geometry.Name, at, want, source)
			}
		}
		k := s.IntN(len(s.holds))
		chosen := s.holds[k]
		more := checktest.Check(t, s.source(append(slices.Clone(s.holds), chosen)))
		if more.Facts.Redundant != chosen.equations || describe.DOF(more.Facts) != 0 || checktest.CountOf(more, "redundant") != 1 {
			t.Fatalf("seed %d with %q twice has %d redundant: %v\n%s", seed, chosen.text, more.Facts.Redundant, more.Findings, source)
		}
		if chosen.shared {
			continue
		}
		less := checktest.Check(t, s.source(slices.Delete(slices.Clone(s.holds), k, k+1)))
		if !less.Facts.Solved || describe.DOF(less.Facts) != chosen.equations || less.Facts.Redundant != 0 {
			t.Fatalf("seed %d without %q has %d degrees of freedom: %v\n%s", seed, chosen.text, describe.DOF(less.Facts), less.Findings, source)
		}
		checkBrace(t, less)
	}
}

// checkBrace applies the first suggestion, which must take freedoms and add no fault.
func checkBrace(t *testing.T, result *diagnostics.Result) {
	t.Helper()
	for _, fix := range checktest.AllFixes(t, result) {
		if strings.HasPrefix(fix.Title, "Add ") {
			source := result.File.Apply(fix.Edits)
			after := checktest.Check(t, string(source))
			if after.Broken() || !after.Facts.Solved || after.Facts.Redundant > 0 || describe.DOF(after.Facts) >= describe.DOF(result.Facts) {
				t.Fatalf("%q leaves %v:\n%s", fix.Title, after.Findings, source)
			}
			return
		}
	}
}

func TestTheSuggestionIsADraughtsmans(t *testing.T) {
	const corner = "point A = (0, 0); point B = (8, 0.2); point C = (8.1, 5); segment Base from A to B; segment Side from B to C; fix A; "
	for source, want := range map[string]string{
		"point O = (0, 0); fix O; circle Bore around O radius 3":                                                   "radius Bore",
		corner + "horizontal Base; vertical Side; length Base = 8":                                                 "length Side = 5",
		corner + "horizontal Base; length Base = 8; length Side = 5":                                               "vertical Side",
		corner + "perpendicular Base Side; length Base = 8; length Side = 5":                                       "horizontal Base",
		corner + "fix B, C; point D = (8.2, 5.1); segment Back from D to A; direction Base; ":                      "coincident C D",
		"point O = (0, 0); fix O; point P = (0.04, 0.03); circle Bore around P radius 7; radius Bore":              "coincident O P",
		corner + "fix B, C; point D = (4, 0.2); circle Bore around D radius 1; radius Bore; distance A D in x = 4": "on D Base",
	} {
		result := checktest.Check(t, checktest.OneALine(source))
		if !slices.ContainsFunc(checktest.AllFixes(t, result), func(fix diagnostics.Fix) bool { return strings.HasPrefix(fix.Title, "Add "+want) }) {
			t.Errorf("%s: no fix adds %q in %v", source, want, result.Findings)
		}
	}
}

func TestSolvingKeepsCurvesWhole(t *testing.T) {
	const pins = "point O = (0, 0); point A = (5, 0); fix O, A; "
	for name, source := range map[string]string{
		"a radius through zero":  pins + "circle C around O radius 4; distance A C = 6",
		"a segment of no length": pins + "point B = (6, 1); segment S from A to B; segment T from O to A; parallel S T; distance B A in x = 0",
		"an arc inside out":      pins + "point B = (4.9, 0.9); arc R around O from A to B; point Q = (3, -4); fix Q; coincident B Q; length R = 4.636476",
	} {
		if codes := checktest.Codes(checktest.Check(t, checktest.OneALine(source))); !slices.Contains(codes, "conflict") {
			t.Errorf("%s gives %v, and no conflict", name, codes)
		}
	}
}

func TestConcentricCirclesCannotTouch(t *testing.T) {
	result := checktest.Check(t, checktest.OneALine("point O = (0, 0); circle C around O radius 4; circle D around O radius 2; tangent C D"))
	if problems := result.Program.Problems; len(problems) != 1 || !strings.Contains(problems[0].Message, "`equal C D`") {
		t.Errorf("got %v", problems)
	}
}

func TestSolveWritesARadiusBack(t *testing.T) {
	result := checktest.Check(t, checktest.OneALine("point O = (0, 0); circle C around O radius 4; diameter C = 5"))
	rewrite, err := result.Solve(context.Background())
	if err != nil || !strings.Contains(string(rewrite.Source), "circle C around O radius 2.5\n") {
		t.Errorf("got %q, %v", rewrite.Source, err)
	}
}

func TestFixDeletesOneNameOfAnEqual(t *testing.T) {
	const circles = "point O = (0, 0); circle C around O radius 1; circle D around O radius 1; circle E around O radius 1; "
	rewrite, err := checktest.Check(t, checktest.OneALine(circles+"equal D E; equal C D E")).Repair(context.Background())
	if err != nil || !strings.HasSuffix(strings.TrimSpace(string(rewrite.Source)), "equal D E\nequal C D") {
		t.Errorf("got %q, %v", rewrite.Source, err)
	}
}

func TestExpectDOFAndAnchored(t *testing.T) {
	const bar = "point A = (0, 0); point B = (1, 0); distance A B; "
	for source, want := range map[string][]string{
		bar + "expect dof 3":                       nil,
		bar + "expect dof 0":                       {"expectation"},
		bar + "fix A; expect dof 1":                nil,
		bar + "expect anchored":                    {"expectation"},
		bar + "fix A; expect anchored":             {"expectation", "unanchored"},
		bar + "fix A; fix B in y; expect anchored": nil,
	} {
		if got := checktest.Codes(checktest.Check(t, checktest.OneALine(source))); !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", source, got, want)
		}
	}
}
