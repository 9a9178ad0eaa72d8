package equations

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"riglint/analysis/internal/numeric/sparse"
)

// Unfolded returns a random position of a connected system of points, about
// as large as x, that is laid out like its graph: near points are those that few
// constraints separate. It takes the principal components of the steps to some
// far-flung landmarks (the method of Harel and Koren), and shakes them.
func (s *System) Unfolded(x Position, rng *rand.Rand) Position {
	landmarks, incidence := 2*s.Dim+4, s.Incidence()
	steps := mat.NewDense(len(s.Geometries), landmarks, nil)
	nearest := s.stepsFrom(0, incidence)
	for k := range landmarks {
		farthest, _ := sparse.Largest(nearest)
		away := s.stepsFrom(int32(farthest), incidence)
		steps.SetCol(k, away)
		for b := range nearest {
			if k == 0 || away[b] < nearest[b] {
				nearest[b] = away[b]
			}
		}
	}
	var components stat.PC
	var axes, layout mat.Dense
	if len(s.Geometries) < landmarks || !components.PrincipalComponents(steps, nil) {
		return x
	}
	components.VectorsTo(&axes)
	layout.Mul(steps, axes.Slice(0, landmarks, 0, s.Dim))
	y := Position(layout.RawMatrix().Data)
	sparse.AddScaled(y, 0.25, sparse.Random(rng, 1, len(y))[0])
	origin := slices.Clone(s.At(y, 0))
	for b := range s.Geometries {
		sparse.AddScaled(s.At(y, b), -1, origin)
	}
	floats.Scale(s.Size(x)/2/sparse.MaxAbs(y), y)
	for b := range s.Geometries {
		sparse.AddScaled(s.At(y, b), 1, s.At(x, 0))
	}
	return y
}

func (s *System) stepsFrom(start int32, incidence [][]int32) []float64 {
	steps, queue := slices.Repeat([]float64{-1}, len(s.Geometries)), []int32{start}
	steps[start] = 0
	for k := 0; k < len(queue); k++ {
		for _, e := range incidence[queue[k]] {
			for _, b := range s.Equations[e].Operands() {
				if steps[b] < 0 {
					steps[b], queue = steps[queue[k]]+1, append(queue, b)
				}
			}
		}
	}
	return steps
}
