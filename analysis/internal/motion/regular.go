package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

// mostKernel is the largest kernel that an argument takes a basis of.
const mostKernel = 64

// zeroGauge takes for zero no more than the solved position's own inexactness explains.
func (j *judge) zeroGauge() rigidity.Gauge { return rigidity.Threshold(max(1e-11, 5*j.part.Dropped)) }

// spectrumAt decomposes the rigidity matrix a step away from the solved position.
func (j *judge) spectrumAt(step []float64) (*rigidity.Spectrum, error) {
	if err := j.spend(4 * j.factorWork); err != nil {
		return nil, err
	}
	s := j.part.System
	return rigidity.Decompose(j.ctx, s.Jacobian(s.Move(j.part.Position, 1, step)), s.Structure, j.zeroGauge())
}

// sizeStep scales a step so that it is far from the noise, and turns no constraint round.
func (j *judge) sizeStep(step []float64) []float64 {
	if pace := paceOf(j.part.System, j.part.Position, step); pace > 0 {
		floats.Scale(0.4/pace, step)
	}
	return step
}

// exactEnough reports whether a rank elsewhere can be compared with the rank
// here. A special position's singular values must be seen to grow on leaving it.
func (j *judge) exactEnough() bool { return j.part.Dropped < 1e-4 }

// regularPoint compares the rank with that at a random position (Asimow and Roth).
func (j *judge) regularPoint() error {
	if !j.exactEnough() {
		return nil
	}
	step := j.part.System.Jitter(sparse.Seeded(1))
	floats.Scale(0.15, step)
	elsewhere, err := j.spectrumAt(step)
	if err == nil && elsewhere.Rank == j.part.Rank {
		j.smooth(model.RegularPoint)
	}
	return err
}

// regularGroups does the same for each group by itself, with all else held.
func (j *judge) regularGroups() error {
	open, s := j.openGroups(), j.part.System
	if len(open) == 0 || !j.exactEnough() {
		return nil
	}
	jitter, step := s.Jitter(sparse.Seeded(2)), make([]float64, s.Columns)
	for _, g := range open {
		for _, column := range j.layout.Groups[g].Columns {
			step[column] = 0.15 * jitter[column]
		}
	}
	jacobian := s.Jacobian(s.Move(j.part.Position, 1, step))
	for _, g := range open {
		group := j.layout.Groups[g]
		own, err := rigidity.Decompose(j.ctx, jacobian.Select(j.part.Rows(group.Equations), group.Columns), nil, j.zeroGauge())
		if err != nil {
			return err
		}
		if own.Nullity == group.Freedoms {
			j.Groups[g].moves(model.RegularPoint)
		}
	}
	return nil
}

// kernelAt returns a basis of the kernel a step away, in the chart of the solved
// position. It is nil if that is larger than the kernel here.
func (j *judge) kernelAt(step []float64) ([][]float64, error) {
	elsewhere, err := j.spectrumAt(step)
	if err != nil || elsewhere.Nullity > j.part.Nullity {
		return nil, err
	}
	basis := elsewhere.KernelBasis()
	j.part.System.PullBack(j.part.Position, step, basis)
	return sparse.Span(basis, 0), nil
}

// within returns a basis of the combinations of some orthonormal vectors that a
// linear map, applied by defect, takes to zero.
func (j *judge) within(basis [][]float64, defect func([]float64) []float64) [][]float64 {
	vectors, defects := make([][]float64, len(basis)), make([][]float64, len(basis))
	for k, v := range basis {
		vectors[k], defects[k] = slices.Clone(v), defect(slices.Clone(v))
	}
	return sparse.Span(vanishing(vectors, defects, j.margin()), 0)
}

// margin is the size up to which a unit vector's distance from a subspace is noise.
func (j *judge) margin() float64 { return min(0.05, max(1e-7, 3*j.part.Noise)) }

// vanishing eliminates among the defects, longest first, and does the same to the
// vectors. It returns those whose defects end no longer than least.
func vanishing(vectors, defects [][]float64, least float64) [][]float64 {
	for {
		longest, size := -1, least
		for k, defect := range defects {
			if norm := sparse.Norm(defect); norm > size {
				longest, size = k, norm
			}
		}
		if longest < 0 {
			return vectors
		}
		vector, defect := vectors[longest], defects[longest]
		vectors, defects = slices.Delete(vectors, longest, longest+1), slices.Delete(defects, longest, longest+1)
		for k := range defects {
			share := sparse.Dot(defects[k], defect) / (size * size)
			sparse.AddScaled(defects[k], -share, defect)
			sparse.AddScaled(vectors[k], -share, vector)
		}
	}
}

// movedBy returns the open groups that one of some orthonormal motions moves.
func (j *judge) movedBy(motions [][]float64) []int {
	relative := make([][]float64, len(motions))
	for k, v := range motions {
		relative[k] = j.layout.Relative(slices.Clone(v))
	}
	least := max(1e-4, j.margin()*j.layout.Lever())
	return slices.DeleteFunc(j.openGroups(), func(g int) bool {
		own := rigidity.Gather(relative, j.layout.Groups[g].Columns)
		return !slices.ContainsFunc(own, func(v []float64) bool { return sparse.Norm(v) > least })
	})
}

// spansAll reports whether some orthonormal motions make up the whole kernel,
// with the part's rigid motions where no support limits those.
func (j *judge) spansAll(motions [][]float64) bool {
	var all [][]float64
	for _, v := range motions {
		all = append(all, slices.Clone(v))
	}
	for _, field := range j.part.Rigid {
		if !j.part.Supported() {
			all = append(all, slices.Clone(field))
			floats.Scale(1/sparse.Norm(field), all[len(all)-1])
		}
	}
	return len(sparse.Span(all, max(1e-4, j.margin()))) == j.part.Nullity
}

// movesUnder records a manifold of solutions with these tangents. If they are all
// the motions, the dependencies are locally redundant (Corollary 5.8).
func (j *judge) movesUnder(finite [][]float64, proof model.Proof) {
	if len(finite) > 0 && j.spansAll(finite) {
		j.smooth(proof)
	}
	for _, g := range j.movedBy(finite) {
		j.Groups[g].moves(proof)
	}
}
