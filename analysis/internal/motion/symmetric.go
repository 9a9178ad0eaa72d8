package motion

import (
	"slices"

	"riglint/analysis/internal/model"
	"riglint/analysis/internal/sparse"
)

func (j *judge) symmetricPositions() error {
	return nil
}

// regularWithin applies Theorem 5.7 of Owen and Schulze to the subspace that
// project maps on to: if as many motions lie in it at a random point of it as
// here, they are all finite.
func (j *judge) regularWithin(kernel [][]float64, project func([]float64) []float64, proof model.Proof) error {
	outside := func(v []float64) []float64 {
		sparse.AddScaled(v, -1, project(slices.Clone(v)))
		return v
	}
	here := j.within(kernel, outside)
	if len(here) == 0 {
		return nil
	}
	there, err := j.kernelAt(j.sizeStep(project(j.part.System.Jitter(sparse.Seeded(5)))))
	if err == nil && len(j.within(there, outside)) == len(here) {
		j.movesUnder(here, proof)
	}
	return err
}
