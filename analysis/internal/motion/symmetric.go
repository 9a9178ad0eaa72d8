package motion

import (
	"math/rand/v2"
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/symmetry/pointgroup"
	"riglint/internal/model"
)

// carryFlops is about the time, in operations of a factorisation, that it takes to
// carry one freedom of a vector by one symmetry operation.
const carryFlops = 400

// projection maps a vector of freedoms on to those that keep some symmetry. It may overwrite it.
type projection func([]float64) []float64

// outside returns what the projection takes away from v, in v.
func (project projection) outside(v []float64) []float64 {
	sparse.AddScaled(v, -1, project(slices.Clone(v)))
	return v
}

func (j *judge) mayBeSymmetric() bool {
	return len(j.openGroups()) > 0 && j.part.Nullity <= budget.MotionKernel && j.exactEnough()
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
	project := projection(func(v []float64) []float64 { return extruded.Project(0, v) })
	here := j.within(j.part.KernelBasis(), project.outside)
	if j.spansAll(here) != everyFlex {
		return nil
	}
	return j.regularWithin(here, project, model.RegularExtrusion)
}

// symmetricPositions does the same for each subgroup of the point group, largest first.
func (j *judge) symmetricPositions() error { return j.subgroupPositions(false) }

// subgroupPositions tries the subgroups, or only those that every flex keeps.
func (j *judge) subgroupPositions(everyFlex bool) error {
	p := j.part
	if !j.mayBeSymmetric() || !pointgroup.Applies(p.System) {
		return nil
	}
	kernel := p.KernelBasis()
	symmetry, err := pointgroup.Detect(j.ctx, p.System, p.Position)
	if err != nil {
		return err
	}
	for _, subgroup := range symmetry.Group.Subgroups() {
		project := j.projectionOn(symmetry, subgroup)
		here := j.within(kernel, project.outside)
		var err error
		if !everyFlex || j.spansAll(here) {
			err = j.regularWithin(here, project, model.RegularSymmetric)
		}
		if err == nil {
			err = j.work.Err()
		}
		if err != nil || len(j.openGroups()) == 0 {
			return err
		}
	}
	return nil
}

// projectionOn is that on to what a subgroup keeps. It charges the budget.
func (j *judge) projectionOn(symmetry *pointgroup.Symmetry, subgroup []int) projection {
	return func(v []float64) []float64 {
		j.work.SpendFlops(carryFlops * float64(len(subgroup)*len(v)))
		return symmetry.Project(subgroup, v)
	}
}

// regularWithin applies Theorem 5.7 of Owen and Schulze to the subspace that
// project maps on to: if as many motions lie in it at a random point of it as
// lie in it here, they are all finite.
func (j *judge) regularWithin(here [][]float64, project projection, proof model.Proof) error {
	if len(j.movedBy(here)) == 0 {
		return nil
	}
	regular, err := confirmed(seedSymmetric, func(rng *rand.Rand) (bool, float64, error) {
		there, err := j.kernelAt(j.sizeStep(project(j.part.System.Jitter(rng))))
		// The positions are only as symmetric as the solved one, and so is a zero there.
		return len(j.within(there, project.outside)) == len(here), j.part.Dropped, err
	})
	if regular {
		j.movesUnder(here, proof)
	}
	return err
}
