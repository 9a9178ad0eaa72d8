package scene

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"riglint/analysis"
	"riglint/parser"
)

func sceneOf(t *testing.T, source []byte) (*Scene, *analysis.Facts) {
	t.Helper()
	program := analysis.Build(t.Context(), parser.Parse(source))
	facts, err := analysis.Analyze(t.Context(), program.Model)
	if err != nil || len(program.Problems) > 0 {
		t.Fatal(err, program.Problems)
	}
	s, err := Build(t.Context(), program.Model, facts, Options{Animated: true})
	if err != nil {
		t.Fatal(err)
	}
	return s, facts
}

// eachScene builds the examples, the reference models and a model of every kind of constraint.
func eachScene(t *testing.T, test func(*testing.T, *Scene, *analysis.Facts)) {
	for _, folder := range []string{"testdata", "../../../examples", "../../../analysis/testdata/models"} {
		paths, _ := filepath.Glob(folder + "/*.rig")
		if len(paths) == 0 {
			t.Fatalf("%s has no models", folder)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				source, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				s, facts := sceneOf(t, source)
				test(t, s, facts)
			})
		}
	}
}

// The roof's first flex leaves all but E still, yet only the braced half keeps its shape.
func TestOnlyWhatKeepsItsShapeIsTinted(t *testing.T) {
	source, err := os.ReadFile("../../../analysis/testdata/trust/roof-unbraced.rig")
	if err != nil {
		t.Fatal(err)
	}
	s, _ := sceneOf(t, source)
	var tinted []int
	for _, layer := range s.Layers {
		for _, mark := range layer.Marks {
			if layer.Legend == tintStyles[0].Legend {
				tinted = append(tinted, mark.Nodes...)
			}
		}
	}
	const a, b, c, r = 0, 1, 2, 4
	if !slices.Contains(tinted, a) || !slices.Contains(tinted, b) || !slices.Contains(tinted, r) || slices.Contains(tinted, c) {
		t.Errorf("tinted the nodes %v", tinted)
	}
}

func TestScenes(t *testing.T) {
	kinds := map[int]bool{}
	eachScene(t, func(t *testing.T, s *Scene, facts *analysis.Facts) {
		for _, c := range facts.Model.Constraints {
			kinds[int(c.Kind)] = true
		}
		checkEveryElementHasAMark(t, s)
		// A projection from above three dimensions keeps no lengths.
		if facts.Solved && facts.Model.Dim <= 3 {
			checkLengths(t, s, facts)
			checkEquilibrium(t, s, facts)
		}
		if traced := slices.ContainsFunc(s.Flexes, func(f Flex) bool { return f.Frames != nil }); traced != slices.ContainsFunc(
			facts.Mechanisms, func(m analysis.Mechanism) bool { return m.Verdict == analysis.Finite }) {
			t.Errorf("having a traced motion is %t, and the verdict is %s", traced, facts.Motion)
		}
	})
	for kind := range int(analysis.FixAxes) + 1 {
		if !kinds[kind] {
			t.Errorf("the models lack the kind %d", kind)
		}
	}
}

func checkEveryElementHasAMark(t *testing.T, s *Scene) {
	marked := make([]bool, len(s.Elements))
	for _, layer := range s.Layers {
		for _, mark := range layer.Marks {
			if mark.Element >= 0 {
				marked[mark.Element] = true
			}
		}
	}
	if i := slices.Index(marked, false); i >= 0 {
		t.Errorf("%s is not drawn", s.Elements[i].Text)
	}
}

// checkLengths measures the line of each distance: at rest, along each wobble, and in each traced frame.
func checkLengths(t *testing.T, s *Scene, facts *analysis.Facts) {
	slack := 1e-5*s.Spacing + 10*facts.Model.Tolerance
	for _, layer := range s.Layers {
		for _, mark := range layer.Marks {
			if !layer.Replaced {
				break
			}
			text, want := s.Elements[mark.Element].Text, facts.Value(mark.Element - len(facts.Model.Geometries)).Solved[0]
			line := s.Nodes[mark.Nodes[1]].plus(-1, s.Nodes[mark.Nodes[0]])
			if math.Abs(line.length()-want) > slack {
				t.Errorf("%s is drawn %g long, want %g", text, line.length(), want)
			}
			for _, flex := range s.Flexes {
				across := func(values []Vec, otherwise func(int) Vec) (difference Vec) {
					for end, sign := range []float64{-1, 1} {
						value := otherwise(mark.Nodes[end])
						if i, ok := slices.BinarySearch(flex.Moving, mark.Nodes[end]); ok && values != nil {
							value = values[i]
						}
						difference = difference.plus(sign, value)
					}
					return difference
				}
				slip := across(flex.Velocities, func(int) Vec { return Vec{} })
				if stretch := vector(slip[:]).dot(line[:]) / want; math.Abs(stretch) > slack {
					t.Errorf("%s stretches %s by %g to first order", flex.Name, text, stretch)
				}
				for k, frame := range flex.Frames {
					if got := across(frame, func(node int) Vec { return s.Nodes[node] }).length(); math.Abs(got-want) > slack {
						t.Fatalf("in frame %d of %s, %s is %g long, want %g", k, flex.Name, text, got, want)
					}
				}
			}
		}
	}
}

// checkEquilibrium holds the colours of a stress of bars alone against statics: at no
// point may every bar push or pull to the same side as one of them.
func checkEquilibrium(t *testing.T, s *Scene, facts *analysis.Facts) {
	if slices.ContainsFunc(facts.Model.Constraints, func(c analysis.Constraint) bool { return c.Kind != analysis.PointDistance }) {
		return
	}
	for _, stress := range s.Stresses {
		forces := map[int][]vector{}
		for _, layer := range stress.Layers {
			sign := map[string]float64{"tension": 1, "compression": -1}[layer.Legend]
			for _, mark := range layer.Marks {
				p, q := mark.Nodes[0], mark.Nodes[1]
				pull := vector(s.Nodes[q][:]).minus(s.Nodes[p][:]).unit().times(sign)
				forces[p], forces[q] = append(forces[p], pull), append(forces[q], pull.times(-1))
			}
		}
		for node, pulls := range forces {
			for _, first := range pulls {
				if !slices.ContainsFunc(pulls, func(pull vector) bool { return pull.dot(first) < 0 }) {
					t.Errorf("in %s nothing resists a force on %s", stress.Name, s.Elements[node].Text)
				}
			}
		}
	}
}

func TestCrankTurnsAllTheWayRound(t *testing.T) {
	source, err := os.ReadFile("../../../examples/four-bar.rig")
	if err != nil {
		t.Fatal(err)
	}
	s, _ := sceneOf(t, source)
	flex, turned := s.Flexes[0], 0.0
	crank := slices.Index(flex.Moving, 2)
	for k, frame := range flex.Frames {
		a, b := frame[crank], flex.Frames[(k+1)%len(flex.Frames)][crank]
		turned += math.Atan2(a[0]*b[1]-a[1]*b[0], a[0]*b[0]+a[1]*b[1])
	}
	if !flex.Closed || math.Abs(math.Abs(turned)-2*math.Pi) > 1e-6 {
		t.Errorf("closed is %t, and the crank turns by %g", flex.Closed, turned)
	}
}

func TestEachFlexOfAMechanismIsTracedItsOwnWay(t *testing.T) {
	s, _ := sceneOf(t, []byte("point A = (0, 0)\npoint B = (2, 1)\npoint C = (3, 3)\nfix A\ndistance A B\ndistance B C\npoint D = (0, 3)\nfix D\npoint E = (1, 4)\ndistance C E\ndistance D E"))
	if len(s.Flexes) != 2 || s.Flexes[0].Frames == nil || s.Flexes[1].Frames == nil {
		t.Fatalf("got %d flexes, want 2, both traced", len(s.Flexes))
	}
	var steps [2]vector
	for i, flex := range s.Flexes {
		for k := range flex.Moving {
			step := flex.Frames[flex.Rest+1][k].plus(-1, flex.Frames[flex.Rest][k])
			steps[i] = append(steps[i], step[:]...)
		}
	}
	if cos := steps[0].unit().dot(steps[1].unit()); math.Abs(cos) > 0.3 {
		t.Errorf("the cosine between the two motions is %g", cos)
	}
}

// luminance is the relative luminance of the Web Content Accessibility Guidelines.
func luminance(hex string) (sum float64) {
	for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
		value, _ := strconv.ParseUint(hex[1+2*i:3+2*i], 16, 8)
		if c := float64(value) / 255; c <= 0.04045 {
			sum += weight * c / 12.92
		} else {
			sum += weight * math.Pow((c+0.055)/1.055, 2.4)
		}
	}
	return sum
}

func TestColoursStandOutInBothSchemes(t *testing.T) {
	for background := range Palette {
		least := 3.0
		if background == Paper {
			least = 4.5
		} else if !strings.HasPrefix(string(background), "tint") {
			continue
		}
		for _, colour := range []Colour{Ink, Muted, sheet, pulled, pushed, moving, mirrored, spare, fault} {
			for scheme := range 2 {
				a, b := luminance(Palette[colour][scheme])+0.05, luminance(Palette[background][scheme])+0.05
				if contrast := max(a/b, b/a); contrast < least {
					t.Errorf("%s on %s has a contrast of %.2f in scheme %d, want %g", colour, background, contrast, scheme, least)
				}
			}
		}
	}
}
