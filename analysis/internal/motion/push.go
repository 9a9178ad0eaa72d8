package motion

import (
	"slices"

	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// pinnings is how many are tried: the outcome depends on which points are pinned.
	pinnings = 10
	// pushColumns bounds the part, since the subspace may grow to all its freedoms.
	pushColumns = 300
)

// linearPush is the algorithm of section 6 of Owen and Schulze, for any number of flexes.
func (j *judge) linearPush() error {
	p := j.part
	if len(j.openGroups()) == 0 || p.System.Columns > pushColumns || p.Nullity > mostKernel || !j.exactEnough() {
		return nil
	}
	// This runs at every edit of a small model, and following is the cheaper way to fail.
	j.budget = 400 * j.factorWork
	rng := sparse.Seeded(3)
	pinning := j.layout.Pinning
	for range pinnings {
		flexes, err := j.push(pinning.Pins)
		if j.movesUnder(flexes, model.LinearPush); err != nil || flexes != nil || len(p.Rigid) == 0 {
			return err
		}
		var order [][]int32
		for _, b := range rng.Perm(len(p.System.Geometries)) {
			order = append(order, []int32{int32(b)})
		}
		pinning = p.Pin(order...)
	}
	return nil
}

// push widens the span of the pinned flexes until it holds the kernel at its own
// random points, and then returns the flexes. It gives up once the rank rises.
func (j *judge) push(pins []int) ([][]float64, error) {
	atPins := func(v []float64) []float64 { return rigidity.Gather([][]float64{v}, pins)[0] }
	flexes := j.within(j.part.KernelBasis(), atPins)
	span, rng := slices.Clone(flexes), sparse.Seeded(4)
	for len(span) > 0 {
		kernel, err := j.kernelAt(j.sizeStep(sparse.Combine(span, sparse.Random(rng, 1, len(span))[0])))
		if kernel = j.within(kernel, atPins); err != nil || len(kernel) != len(flexes) {
			return nil, err
		}
		size := len(span)
		for _, v := range kernel {
			span = sparse.Extend(span, v, j.margin())
		}
		if len(span) == size {
			return flexes, nil
		}
	}
	return nil, nil
}
