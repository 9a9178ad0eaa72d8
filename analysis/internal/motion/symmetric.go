package motion

import (
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/pointgroup"
	"riglint/internal/model"
)

func (j *judge) mayBeSymmetric() bool {
	return len(j.openGroups()) > 0 && j.part.Nullity <= mostKernel && j.exactEnough()
}

// wholeExtrusion is tried early, since it spares all the rest for a plain extrusion.
func (j *judge) wholeExtrusion() error { return j.extrudedPositions(true) }
func (j *judge) partExtrusion() error  { return j.extrudedPositions(false) }

// extrudedPositions tests for a regular point among the positions that keep the
// extrusion symmetry, either where every flex keeps it or where only some do.
func (j *judge) extrudedPositions(everyFlex bool) error {
	if !j.mayBeSymmetric() {
		return nil
	}
	extruded, err := j.extruded()
	if err != nil || len(extruded.Directions) == 0 {
		return err
	}
	project := func(v []float64) []float64 { return extruded.Project(0, v) }
	if here := j.within(j.part.KernelBasis(), outsideOf(project)); j.spansAll(here) == everyFlex {
		return j.regularWithin(here, project, model.RegularExtrusion)
	}
	return nil
}

// symmetricPositions does the same for each subgroup of the point group, largest first.
func (j *judge) symmetricPositions() error {
	p := j.part
	if !j.mayBeSymmetric() || !pointgroup.Applies(p.System.Model) {
		return nil
	}
	kernel := p.KernelBasis()
	symmetry, err := pointgroup.Detect(j.ctx, p.System, p.Position)
	if err != nil {
		return err
	}
	for _, subgroup := range symmetry.Group.Subgroups() {
		if err := j.spend(100 * float64(len(subgroup)*len(kernel)*p.System.Columns)); err != nil {
			return err
		}
		project := func(v []float64) []float64 { return symmetry.Project(subgroup, v) }
		here := j.within(kernel, outsideOf(project))
		if err := j.regularWithin(here, project, model.RegularSymmetric); err != nil || len(j.openGroups()) == 0 {
			return err
		}
	}
	return nil
}

func outsideOf(project func([]float64) []float64) func([]float64) []float64 {
	return func(v []float64) []float64 {
		sparse.AddScaled(v, -1, project(slices.Clone(v)))
		return v
	}
}

// regularWithin applies Theorem 5.7 of Owen and Schulze to the subspace that
// project maps on to: if as many motions lie in it at a random point of it as
// lie in it here, they are all finite.
func (j *judge) regularWithin(here [][]float64, project func([]float64) []float64, proof model.Proof) error {
	if len(j.movedBy(here)) == 0 {
		return nil
	}
	there, err := j.kernelAt(j.sizeStep(project(j.part.System.Jitter(sparse.Seeded(5)))))
	if err == nil && len(j.within(there, outsideOf(project))) == len(here) {
		j.movesUnder(here, proof)
	}
	return err
}
