package bounded

import (
	"riglint/analysis/internal/generic/pebble"
	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/graph"
)

// Generic labels each point with its bounded component in general position. It
// takes no account of rollers, and quadratic time at most.
//
// In the matroid of Theorem 6.2 a direction is d - 1 edges. An independent set is
// (d, d + 1)-sparse among the points and (d, d)-sparse among the balls, and by
// Theorem 7.1 its maximal tight sets of balls are the components.
func (f *Framework) Generic(work *budget.Budget) (labels []int, count int, err error) {
	ball, balls := f.balls()
	d := f.Dim
	pure, mixed := pebble.New(f.Points, d, d+1, work), pebble.New(balls, d, d, work)
	for _, e := range f.Directions {
		u, v := ball[e.U], ball[e.V]
		for range d - 1 {
			if u == v || !mixed.Admits(u, v) {
				break
			}
			added := pure.Add(e.U, e.V)
			if !added {
				break
			}
			mixed.Insert(u, v, 0)
		}
		if err := work.Err(); err != nil {
			return nil, 0, err
		}
	}
	sets := graph.NewSets(balls)
	for _, component := range mixed.Components() {
		for _, b := range component {
			sets.Join(component[0], b)
		}
	}
	component, count := sets.Labels()
	for v, b := range ball {
		ball[v] = component[b]
	}
	return ball, count, work.Err()
}
