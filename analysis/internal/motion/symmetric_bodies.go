package motion

import (
	"slices"

	"riglint/analysis/internal/equations"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/analysis/internal/symmetry/pointgroup"
	"riglint/internal/constraint"
	"riglint/internal/model"
	"riglint/internal/shape"
)

// symmetricBodies finds the subgroups that no stress of a part with bodies is symmetric under.
//
// Away from the solutions a joint's rows depend on which body is written first, and on where
// along its axis it is written. So the ranks that symmetricPositions compares are too large there.
// The positions that meet a joint do have the symmetry, and among the symmetric positions only its
// symmetric rows are needed to hold it. If all those are independent, the symmetric solutions are a
// manifold, by the implicit function theorem. They are so just when there are no more symmetric
// motions than the count of symmetric freedoms less symmetric rows.
func (j *judge) symmetricBodies() error {
	p := j.part
	if !p.System.HasBodies() || !j.mayBeSymmetric() || !pointgroup.Applies(p.System) {
		return nil
	}
	chain := releaseFrame(p.System, p.Position)
	// The argument reads no rank elsewhere, which would show a symmetry that is only nearly there.
	symmetry, err := pointgroup.DetectExact(j.ctx, chain.system, p.Position)
	if err != nil || symmetry.Group.Order == 1 {
		return err
	}
	balance := symmetry.Count(chain.system.Jacobian(p.Position), 0).Balance
	kernel := chain.motions(p.KernelBasis())
	for _, subgroup := range symmetry.Group.Subgroups() {
		counted := symmetry.Kept(subgroup, balance)
		if counted <= 0 {
			continue
		}
		here := j.within(kernel, j.projectionOn(symmetry, subgroup).outside)
		if len(here) == counted {
			j.movesUnder(chain.againstFrame(here), model.RegularSymmetric)
		}
		err := j.work.Err()
		if err != nil || len(j.openGroups()) == 0 {
			return err
		}
	}
	return nil
}

// A freeChain is a part without the support of its frame. To fix one body only chooses where
// the motion is seen from, and would hide each symmetry that exchanges that body with another.
type freeChain struct {
	// system has the part's geometries and columns.
	system *equations.System
	// frame is the body that was fixed, and rigid the rigid motions that it stopped. That is nil if none was released.
	frame int
	rigid [][]float64
}

// releaseFrame takes away the fix of a body, if that is all that ties a system to space.
func releaseFrame(s *equations.System, x equations.Position) freeChain {
	var ties, others []int32
	for e := range int32(len(s.Equations)) {
		if constraint.TiesToSpace(s.Constraint(int(e))) {
			ties = append(ties, e)
		} else {
			others = append(others, e)
		}
	}
	if len(ties) != 1 {
		return freeChain{system: s}
	}
	frame := int(s.Equations[ties[0]].Named()[0])
	if !s.Constraint(int(ties[0])).Fixes() || !s.Offers(frame, shape.AsBody) {
		return freeChain{system: s}
	}
	geometries := make([]int32, len(s.Geometries))
	for g := range geometries {
		geometries[g] = int32(g)
	}
	free, _ := s.Restrict(x, geometries, others)
	return freeChain{system: free, frame: frame, rigid: rigidity.AllowedMotions(free, x)}
}

// motions is an orthonormal basis of the chain's kernel, from one of the part's.
func (c freeChain) motions(kernel [][]float64) [][]float64 {
	return sparse.Span(cloneAll(slices.Concat(kernel, c.rigid)), 0)
}

// againstFrame is an orthonormal basis of some orthonormal motions of the chain as its frame sees them.
// Those are the combinations of them and of rigid motions that leave the frame still.
func (c freeChain) againstFrame(motions [][]float64) [][]float64 {
	if c.rigid == nil {
		return motions
	}
	vectors := sparse.Span(cloneAll(c.rigid), 0)
	for _, v := range motions {
		vectors = sparse.Extend(vectors, slices.Clone(v), leastShare)
	}
	defects := make([][]float64, len(vectors))
	for k, v := range vectors {
		defects[k] = slices.Clone(c.system.Of(v, c.frame))
	}
	// A rigid motion always moves a body, so the defects span just as many dimensions as it has freedoms.
	return sparse.Span(vanishing(vectors, defects, roundedZero), 0)
}
