package checktest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// classic is a mechanism in the plane that moves only in its special position.
type classic struct {
	points      [][2]int
	constraints []string
}

var classics = []classic{
	{ // three parallel cranks
		[][2]int{{0, 0}, {2, 0}, {4, 1}, {1, 2}, {3, 2}, {5, 3}},
		[]string{"fix P0", "fix P1", "fix P2", "distance P3 P4", "distance P4 P5", "distance P3 P5", "distance P0 P3", "distance P1 P4", "distance P2 P5"},
	},
	{ // a Scott Russell lift
		[][2]int{{0, 0}, {4, 0}, {2, 1}, {0, 2}},
		[]string{"fix P0", "fix P1 in y", "fix P3 in x", "distance P0 P2", "distance P1 P2", "distance P2 P3", "distance P1 P3"},
	},
	{ // Dixon's first mechanism
		[][2]int{{-1, 0}, {2, 0}, {3, 0}, {0, 1}, {0, -2}, {0, 3}},
		[]string{"distance P0 P3", "distance P0 P4", "distance P0 P5", "distance P1 P3", "distance P1 P4", "distance P1 P5",
			"distance P2 P3", "distance P2 P4", "distance P2 P5"},
	},
	{ // a flattened parallelogram, where two motions cross
		[][2]int{{0, 0}, {2, 0}, {1, 0}, {3, 0}},
		[]string{"fix P0", "fix P1", "distance P0 P2", "distance P2 P3", "distance P1 P3"},
	},
}

// SpecialModel is a random model of points on a small grid, where bars are often in
// line or parallel. Half are built around a classic mechanism. It has one constraint
// on each line, with the supports anywhere among them, and meets its drawing.
func SpecialModel(random *rand.Rand) string {
	var points, constraints []string
	taken := map[string]bool{}
	place := func(at string) {
		if !taken[at] {
			taken[at] = true
			points = append(points, fmt.Sprintf("point P%d = (%s)", len(points), at))
		}
	}
	dim := 2 + random.IntN(2)
	count := 4 + random.IntN(3)
	extra := dim*count - random.IntN(4)
	if random.IntN(2) == 0 {
		chosen := classics[random.IntN(len(classics))]
		for _, at := range chosen.points {
			place(fmt.Sprintf("%d, %d", at[0], at[1]))
		}
		constraints = append(constraints, chosen.constraints...)
		dim = 2
		count = len(points) + random.IntN(3)
		extra = 2*(count-len(points)) + random.IntN(2)
	}
	for len(points) < count {
		at := fmt.Sprintf("%d, %d", random.IntN(3), random.IntN(3))
		if dim == 3 {
			at += fmt.Sprint(", ", random.IntN(2))
		}
		place(at)
	}
	for range extra {
		ends := random.Perm(count)
		const sorts = 12 // so that three in four are bars
		switch random.IntN(sorts) {
		case 0:
			constraints = append(constraints, fmt.Sprintf("fix P%d", ends[0]))
		case 1:
			constraints = append(constraints, fmt.Sprintf("fix P%d in %c", ends[0], "xyz"[random.IntN(dim)]))
		case 2:
			constraints = append(constraints, fmt.Sprintf("direction P%d P%d", ends[0], ends[1]))
		default:
			constraints = append(constraints, fmt.Sprintf("distance P%d P%d", ends[0], ends[1]))
		}
	}
	random.Shuffle(len(constraints), func(i, j int) { constraints[i], constraints[j] = constraints[j], constraints[i] })
	return strings.Join(append(points, constraints...), "\n") + "\n"
}
