package motion

import (
	"slices"

	"riglint/analysis/internal/extrusion"
	"riglint/analysis/internal/model"
	"riglint/analysis/internal/pointgroup"
	"riglint/analysis/internal/sparse"
)

// symmetricPositions tests for a regular point among the positions that keep the
// extrusion symmetry, and then each subgroup of the point group, largest first.
func (j *judge) symmetricPositions() error {
	p := j.part
	if len(j.openGroups()) == 0 || p.Nullity > mostKernel || !j.exactEnough() {
		return nil
	}
	kernel := p.KernelBasis()
	extruded, err := extrusion.Find(j.ctx, p.System, p.Position)
	if err == nil && len(extruded.Directions) > 0 {
		err = j.regularWithin(kernel, func(v []float64) []float64 { return extruded.Project(0, v) }, model.RegularExtrusion)
	}
	if err != nil || len(j.openGroups()) == 0 || !pointgroup.Applies(p.System.Model) {
		return err
	}
	symmetry, err := pointgroup.Detect(j.ctx, p.System, p.Position)
	if err != nil {
		return err
	}
	for _, subgroup := range symmetry.Group.Subgroups() {
		if err := j.spend(100 * float64(len(subgroup)*len(kernel)*p.System.Columns)); err != nil {
			return err
		}
		project := func(v []float64) []float64 { return symmetry.Project(subgroup, v) }
		if err := j.regularWithin(kernel, project, model.RegularSymmetric); err != nil || len(j.openGroups()) == 0 {
			return err
		}
	}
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
	if len(j.movedBy(here)) == 0 {
		return nil
	}
	there, err := j.kernelAt(j.sizeStep(project(j.part.System.Jitter(sparse.Seeded(5)))))
	if err == nil && len(j.within(there, outside)) == len(here) {
		j.movesUnder(here, proof)
	}
	return err
}
