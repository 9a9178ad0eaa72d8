package equations

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"riglint/analysis/internal/numeric/sparse"
)

const (
	// spareLandmarks is how many landmarks there are beyond two for each axis. More
	// than the axes need lets the principal components choose.
	spareLandmarks = 4
	// unfoldShake is the size of the random shake, in steps of the graph. It makes the
	// position general, and is too small to fold the layout over.
	unfoldShake = 0.25
)

// Unfolded returns a random position of a connected system of points, about
// as large as x, that is laid out like its graph: near points are those that few
// constraints separate. It takes the principal components of the steps to some
// far-flung landmarks (the method of Harel and Koren), and shakes them.
func (s *System) Unfolded(x Position, rng *rand.Rand) Position {
	landmarks := 2*s.Dim + spareLandmarks
	steps := s.stepsToLandmarks(landmarks)
	var components stat.PC
	if len(s.Geometries) < landmarks || !components.PrincipalComponents(steps, nil) {
		return x
	}
	var axes, layout mat.Dense
	components.VectorsTo(&axes)
	layout.Mul(steps, axes.Slice(0, landmarks, 0, s.Dim))
	y := Position(layout.RawMatrix().Data)
	sparse.AddScaled(y, unfoldShake, sparse.Random(rng, 1, len(y))[0])

	// Scale the layout about its first point, and put that where it is in x.
	origin := slices.Clone(s.At(y, 0))
	for g := range s.Geometries {
		floats.Sub(s.At(y, g), origin)
	}
	floats.Scale(s.Size(x)/2/sparse.MaxAbs(y), y)
	for g := range s.Geometries {
		floats.Add(s.At(y, g), s.At(x, 0))
	}
	return y
}

// stepsToLandmarks has a column for each landmark, which is the point farthest from those before it.
func (s *System) stepsToLandmarks(landmarks int) *mat.Dense {
	incidence := s.Incidence()
	steps := mat.NewDense(len(s.Geometries), landmarks, nil)
	nearest := s.stepsFrom(0, incidence)
	for k := range landmarks {
		farthest, _ := sparse.Largest(nearest)
		away := s.stepsFrom(int32(farthest), incidence)
		steps.SetCol(k, away)
		for g := range nearest {
			if k == 0 || away[g] < nearest[g] {
				nearest[g] = away[g]
			}
		}
	}
	return steps
}

// stepsFrom counts the constraints on the shortest way to each geometry, by breadth-first search.
func (s *System) stepsFrom(start int32, incidence [][]int32) []float64 {
	steps := slices.Repeat([]float64{-1}, len(s.Geometries))
	steps[start] = 0
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		for _, e := range incidence[queue[0]] {
			for _, g := range s.Equations[e].Operands() {
				if steps[g] < 0 {
					steps[g] = steps[queue[0]] + 1
					queue = append(queue, g)
				}
			}
		}
	}
	return steps
}
