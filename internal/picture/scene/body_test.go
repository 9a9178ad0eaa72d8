package scene

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"riglint/analysis"
)

func eachLinkage(t *testing.T, test func(*testing.T, *Scene, *analysis.Facts)) {
	shared, _ := filepath.Glob("../../../analysis/testdata/joints/*.rig")
	for _, path := range append(shared, "testdata/joints-in-plane.rig", "testdata/joints-in-space.rig") {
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

// nodesOfBodies lists the nodes of each body's link.
func nodesOfBodies(s *Scene) map[int][]int {
	nodes := map[int][]int{}
	for _, layer := range s.Layers {
		for _, mark := range layer.Marks {
			if layer.Legend == bodyLegend {
				nodes[mark.Element] = append(nodes[mark.Element], mark.Nodes...)
			}
		}
	}
	return nodes
}

// positionsAlong gives all the nodes in each traced frame, or a little way into a wobble.
func positionsAlong(s *Scene, flex Flex) (positions [][]Vec) {
	const littleWay = 1e-3
	for k := range max(len(flex.Frames), 1) {
		at := slices.Clone(s.Nodes)
		for i, node := range flex.Moving {
			if flex.Frames == nil {
				at[node] = at[node].plus(littleWay, flex.Velocities[i])
			} else {
				at[node] = flex.Frames[k][i]
			}
		}
		positions = append(positions, at)
	}
	return positions
}

func TestLinksKeepTheirShapeAsTheyMove(t *testing.T) {
	eachLinkage(t, func(t *testing.T, s *Scene, facts *analysis.Facts) {
		checkEveryElementHasAMark(t, s)
		if len(facts.Mechanisms) > 0 && len(s.Flexes) == 0 {
			t.Error("the picture shows no motion")
		}
		for _, flex := range s.Flexes {
			for _, at := range positionsAlong(s, flex) {
				for body, nodes := range nodesOfBodies(s) {
					for i, p := range nodes {
						for _, q := range nodes[:i] {
							stretch := at[p].plus(-1, at[q]).length() - s.Nodes[p].plus(-1, s.Nodes[q]).length()
							if math.Abs(stretch) > 1e-5*s.Spacing {
								t.Fatalf("%s stretches %s by %g", flex.Name, s.Elements[body].Text, stretch)
							}
						}
					}
				}
			}
		}
	})
}

func TestEachJointHasASymbolOfItsOwn(t *testing.T) {
	source, err := os.ReadFile("testdata/joints-in-space.rig")
	if err != nil {
		t.Fatal(err)
	}
	s, _ := sceneOf(t, source)
	legends := map[string]string{}
	for _, layer := range s.Layers {
		if layer.Reach == symbolReach {
			legends[layer.Glyph] = layer.Legend
		}
	}
	if len(legends) != 8 {
		t.Errorf("the symbols are %q", legends)
	}
}
