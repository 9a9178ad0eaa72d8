package motion

import (
	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
)

const (
	// longestCycle is the way after which a motion is taken not to come round: about three turns.
	longestCycle = 300 * stride
	// mostCycled is the number of freedoms up to which a cycle is looked for.
	mostCycled = 200
)

// cycle follows a motion of one freedom from start, along v, until it comes round. The
// positions begin and end with start. It returns nil for a motion that does not close.
func (f *follower) cycle(start equations.Position, v []float64) []equations.Position {
	s := f.descent.System
	path := []equations.Position{start}
	var first []float64
	closed := false
	f.until = func(x equations.Position, step []float64) bool {
		if path = append(path, x); first == nil {
			first = step
		}
		home := s.Towards(x, start)
		// A path may cross itself, so it must also arrive the way that it left.
		closed = sparse.MaxAbs(home) < 1.5*sparse.MaxAbs(step) && floats.Dot(home, step) > 0 &&
			floats.Dot(step, first) > 0.9*floats.Norm(step, 2)*floats.Norm(first, 2)
		return closed
	}
	defer func() { f.until = nil }()
	if _, _, err := f.follow(start, v, longestCycle); err != nil || !closed {
		return nil
	}
	return append(path, start)
}
