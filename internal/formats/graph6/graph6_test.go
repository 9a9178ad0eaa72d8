package graph6

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"
)

func TestGraph6AgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, order := range []int{0, 1, 2, 7, 62, 63, 70} {
		g := simple.NewUndirectedGraph()
		var want [][2]int
		for v := range order {
			g.AddNode(simple.Node(v))
			for u := range v {
				if random.IntN(4) == 0 {
					g.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
					want = append(want, [2]int{u, v})
				}
			}
		}
		got, err := parseGraph(string(graph6.Encode(g)), nil)
		if err != nil || got.order != order || !slices.Equal(got.edges, want) {
			t.Errorf("order %d: got %v, %v; want the edges %v", order, got, err, want)
		}
	}
}
