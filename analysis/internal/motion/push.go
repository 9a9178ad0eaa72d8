package motion

import (
	"slices"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// pinnings is how many are tried: the outcome depends on which points are pinned.
const pinnings = 10

// linearPush is the algorithm of section 6 of Owen and Schulze, for any number of
// flexes. It looks for an affine space of positions that holds the flexes at each
// of its points. The solved position is then regular within that space.
func (j *judge) linearPush() error {
	p := j.part
	tooLarge := p.System.Columns > budget.MotionPushFreedoms || p.Nullity > budget.MotionKernel
	if len(j.openGroups()) == 0 || tooLarge || !j.exactEnough() {
		return nil
	}
	j.allow(budget.MotionPushFactorisations * j.factorFlops)
	rng := sparse.Seeded(seedPinnings)
	pinning := j.layout.Pinning
	for range pinnings {
		flexes, err := j.pushPinned(pinning.Pins)
		j.movesUnder(flexes, model.LinearPush)
		// With no rigid motion to stop, every pinning is the same.
		if err != nil || flexes != nil || len(p.Rigid) == 0 {
			return err
		}
		var order [][]int32
		for _, geometry := range rng.Perm(len(p.System.Geometries)) {
			order = append(order, []int32{int32(geometry)})
		}
		pinning = p.Pin(order...)
	}
	return nil
}

// pushPinned pushes the whole part, with the given freedoms held.
func (j *judge) pushPinned(pins []int) ([][]float64, error) {
	atPins := func(v []float64) []float64 { return lists.Pick(v, pins) }
	return j.push(j.within(j.part.KernelBasis(), atPins), func(direction []float64) ([][]float64, error) {
		kernel, err := j.kernelAt(j.sizeStep(direction))
		return j.within(kernel, atPins), err
	})
}

// push widens the span of some flexes until it holds the kernel at its own random
// points, and then returns the flexes. It gives up once the rank rises. kernelAlong
// returns a basis of the kernel a fair step away in a direction, which it may overwrite.
func (j *judge) push(flexes [][]float64, kernelAlong func(direction []float64) ([][]float64, error)) ([][]float64, error) {
	span := slices.Clone(flexes)
	rng := sparse.Seeded(seedPush)
	for len(span) > 0 {
		kernel, err := kernelAlong(sparse.Combine(span, sparse.Random(rng, 1, len(span))[0]))
		if err != nil || len(kernel) != len(flexes) {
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
