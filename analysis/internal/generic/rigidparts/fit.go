package rigidparts

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/budget"
)

// fitter fits a motion that is affine in the position to a few corners of a set
// of points, by Gram-Schmidt on the positions with the velocities carried along.
//
// A motion is rigid on a set just when it is affine there and keeps the distances
// between corners that span the set. That is not the test of rigidity.Fit, which
// takes the position to be exact. Here each position may be off by the tolerance,
// so the span is judged first, and each point gets a slack of its own for what a
// misplaced corner does to it. The corners also name the sets within a flat one.
type fitter struct {
	*Sample
	work *budget.Budget
	// rest has a row for each point: what the corners leave unexplained of its
	// position and then of its velocities. slack is how much of that may be error.
	rest, slack []float64
}

// fit picks corners from the first few of the points, each as far as can be from
// the span of the earlier ones, until they span those few.
func (f *fitter) fit(points []int, few int) (corners []int) {
	f.rest, f.slack = f.rest[:0], f.slack[:0]
	for i, p := range points {
		f.rest = append(f.rest, f.at(p)...)
		f.rest = append(f.rest, f.moving(p)...)
		f.slack = append(f.slack, f.Noise)
		floats.Sub(f.row(i)[:f.Dim], f.at(points[0]))
		floats.Sub(f.row(i)[f.Dim:], f.moving(points[0]))
	}
	for corners = []int{points[0]}; len(corners) <= f.Dim; {
		f.work.Spend(len(f.rest))
		farthest, distance := 0, 0.0
		for i := range few {
			if at := f.row(i)[:f.Dim]; floats.Dot(at, at) > distance {
				farthest = i
				distance = floats.Dot(at, at)
			}
		}
		if distance <= f.Tolerance*f.Tolerance {
			break
		}
		corners = append(corners, points[farthest])
		f.explainBy(farthest, distance)
	}
	return corners
}

func (f *fitter) row(i int) []float64 {
	width := f.Dim * (1 + f.Motions)
	return f.rest[i*width:][:width]
}

// explainBy takes from each row its share of a corner's. With the share goes as
// much of the corner's slack, and what the velocity's gradient makes of a misplacement.
func (f *fitter) explainBy(corner int, squaredDistance float64) {
	pivot := slices.Clone(f.row(corner))
	slack := f.slack[corner]
	misplacement := f.Tolerance * floats.Norm(pivot[f.Dim:], math.Inf(1)) / math.Sqrt(squaredDistance)
	for i := range f.slack {
		share := floats.Dot(f.row(i)[:f.Dim], pivot[:f.Dim]) / squaredDistance
		floats.AddScaled(f.row(i), -share, pivot)
		f.slack[i] += math.Abs(share)*slack + misplacement
	}
}

// follows reports whether the last fit explains the velocities of its point i.
func (f *fitter) follows(i int) bool { return floats.Norm(f.row(i)[f.Dim:], math.Inf(1)) <= f.slack[i] }

// isRigid reports whether each motion moves the points as some rigid motion would.
func (f *fitter) isRigid(points []int) bool {
	if len(points) == 2 {
		return f.keepsDistance(points[0], points[1])
	}
	corners := f.fit(points, len(points))
	for i := range points {
		if !f.follows(i) {
			return false
		}
	}
	for i, p := range corners {
		if slices.ContainsFunc(corners[:i], func(q int) bool { return !f.keepsDistance(p, q) }) {
			return false
		}
	}
	return true
}

// rigidSetsIn calls found for the maximal rigid sets among ascending points that all
// keep their distances, for some more than once. A flat set can do that and still
// bend out of its span. Each rigid set in it then spans it, and so holds some corners for it.
func (f *fitter) rigidSetsIn(points []int, found func([]int)) {
	if f.isRigid(points) {
		found(slices.Clone(points))
		return
	}
	size := len(f.fit(points, len(points)))
	var choose func(corners, others []int)
	choose = func(corners, others []int) {
		if len(corners) < size {
			for i := 0; i < len(others) && f.work.Err() == nil; i++ {
				choose(append(corners, others[i]), others[i+1:])
			}
		} else if len(f.fit(slices.Concat(corners, points), size)) == size {
			var set []int
			for i, p := range points {
				if f.follows(size + i) {
					set = append(set, p)
				}
			}
			found(set)
		}
	}
	choose(nil, points)
}
