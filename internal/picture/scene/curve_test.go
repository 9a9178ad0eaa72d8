package scene

import (
	"math"
	"os"
	"slices"
	"testing"
)

// markOf gives the nodes of the first mark of an element.
func markOf(t *testing.T, s *Scene, text string) []int {
	t.Helper()
	for _, layer := range s.Layers {
		for _, mark := range layer.Marks {
			if mark.Element >= 0 && s.Elements[mark.Element].Text == text {
				return mark.Nodes
			}
		}
	}
	t.Fatalf("%s is not drawn", text)
	return nil
}

func TestACircleAndItsMarksFollowItsRadius(t *testing.T) {
	s, _ := sceneOf(t, []byte(`line Floor at (0, 0) along (1, 0)
point O = (0, 2)
circle C around O radius 2
fix Floor
fix O in x
tangent Floor C
`))
	centre, rim, badge := markOf(t, s, "point O")[0], markOf(t, s, "circle C"), markOf(t, s, "tangent Floor C")[0]
	if slices.Max(rim) >= s.Framed {
		t.Error("the frame leaves out some of the circle")
	}
	flex := s.Flexes[0]
	var radii []float64
	for _, frame := range flex.Frames {
		at := func(node int) Vec {
			if i, moves := slices.BinarySearch(flex.Moving, node); moves {
				return frame[i]
			}
			return s.Nodes[node]
		}
		radius := at(centre)[1]
		radii = append(radii, radius)
		for _, node := range rim {
			if got := at(node).plus(-1, at(centre)).length(); math.Abs(got-radius) > 1e-4 {
				t.Fatalf("the rim is %g from a centre that is %g above the floor", got, radius)
			}
		}
		if strayed := at(badge).plus(-1, s.Nodes[badge]).length(); strayed > 1e-4 {
			t.Fatalf("the badge strays %g from the place of touch", strayed)
		}
	}
	if radii == nil || slices.Max(radii) < 1.1*slices.Min(radii) {
		t.Errorf("the motion has the radii %v", radii)
	}
}

func TestAnArcRunsAnticlockwiseBetweenItsEnds(t *testing.T) {
	s, _ := sceneOf(t, []byte("point O = (0, 0)\npoint A = (0, 1)\npoint B = (1, 0)\narc C around O from A to B\n"))
	nodes := markOf(t, s, "arc C")
	for i, want := range []Vec{{0, 1}, {-math.Sqrt2 / 2, -math.Sqrt2 / 2}, {1, 0}} {
		if got := s.Nodes[nodes[i*(len(nodes)-1)/2]]; got.plus(-1, want).length() > 1e-5 {
			t.Errorf("the arc passes %v, want %v", got, want)
		}
	}
}

func TestTheBadgesOfASketchHideNothing(t *testing.T) {
	source, err := os.ReadFile("../../../examples/rocker.rig")
	if err != nil {
		t.Fatal(err)
	}
	s, _ := sceneOf(t, source)
	var badges, points []int
	for _, layer := range s.Layers {
		for _, mark := range layer.Marks {
			switch {
			case layer.Z == zBadge:
				badges = append(badges, mark.Nodes[0])
			case layer.Z == zPoint:
				points = append(points, mark.Nodes[0])
			case layer.Legend == barStyle.Legend:
				t.Errorf("%s is drawn as a bar", s.Elements[mark.Element].Text)
			}
		}
	}
	// The rocker is about 150 units and 580 pixels wide, and a tile is 15 pixels.
	const tile = 15.0 * 150 / 580
	for i, badge := range badges {
		for _, other := range slices.Concat(badges[:i], points) {
			if gap := s.Nodes[badge].plus(-1, s.Nodes[other]); max(math.Abs(gap[0]), math.Abs(gap[1])) < tile {
				t.Errorf("the badge at %v touches what is at %v", s.Nodes[badge], s.Nodes[other])
			}
		}
	}
	if len(badges) == 0 {
		t.Error("there are no badges")
	}
}
