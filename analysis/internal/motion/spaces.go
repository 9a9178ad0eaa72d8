package motion

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/budget"
	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/analysis/internal/rigidity"
	"riglint/internal/model"
)

const (
	// batch is how many random motions are drawn at once, as many as one solve takes.
	batch = 8
	// reserve is how many of a batch are not taken, so that none taken is short by chance.
	reserve = 2
	// sampleNoises is how many times the noise in its entries a random motion must
	// reach to count, since those entries run to several units.
	sampleNoises = 4
	// drawFlops is about what it costs to draw one freedom of a batch.
	drawFlops = 100
)

// space is the motions of one mechanism, seen only where there is stress.
type space struct {
	// group is its index in the layout, or wholePart for all the part's motions at once.
	group   int
	columns []int
	// basis is orthonormal, over columns.
	basis [][]float64
	// samples are the motions of the whole part that the basis was made from.
	samples [][]float64
	// offset is where its square matrix starts within a form.
	offset int
}

// of returns the space's square matrix within a form.
func (sp *space) of(form []float64) []float64 { return form[sp.offset:][:len(sp.basis)*len(sp.basis)] }

// stressedSpaces returns a space, as yet without a basis, for each mechanism that
// has stress and is not known to move. Where the rigid motions may not be pinned,
// the mechanisms cannot be told apart, and the whole part is one space.
func (j *judge) stressedSpaces(stressed []bool) (spaces []*space) {
	add := func(group int, columns []int) {
		columns = slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !stressed[column] })
		if len(columns) > 0 {
			spaces = append(spaces, &space{group: group, columns: columns})
		}
	}
	if !j.twistsAreExact() {
		add(wholePart, lists.UpTo[int](len(stressed)))
		return spaces
	}
	for g, group := range j.layout.Groups {
		if j.Groups[g].Verdict != model.Finite {
			add(g, group.Columns)
		}
	}
	return spaces
}

// span gives each space its basis, from as many random motions as it takes. A
// space is complete once a batch adds fewer directions than it has motions.
func (j *judge) span(spaces []*space) error {
	p := j.part
	// Where values are met only within tolerance, a rigid motion is as far from the kernel.
	unmet := p.System.Worst(p.System.Residual(p.Position)).Size / p.System.Shortest()
	least := min(mostMargin, sampleNoises*max(p.Noise, unmet)*j.layout.Lever())
	open := slices.Clone(spaces)
	for seed := uint64(seedSpaces); len(open) > 0; seed++ {
		samples := p.Motions(batch, seed)
		if spaces[0].group != wholePart {
			for _, v := range samples {
				j.layout.Relative(v)
			}
		}
		flops := drawFlops*float64(p.System.Columns) + j.factorFlops/2
		var incomplete []*space
		for _, sp := range open {
			complete := sp.widen(samples, least)
			if !complete {
				incomplete = append(incomplete, sp)
			}
			flops += float64(2 * deflateFlops * batch * len(sp.basis) * len(sp.columns))
		}
		open = incomplete
		if slices.ContainsFunc(open, func(sp *space) bool { return len(sp.basis) > budget.MotionStressedFlexes }) {
			return budget.ErrSpent
		}
		err := j.spend(flops)
		if err != nil {
			return err
		}
	}
	return nil
}

// widen adds to the basis what a batch of motions has beyond it, and reports whether it is complete.
func (sp *space) widen(samples [][]float64, least float64) bool {
	sp.samples = append(sp.samples, samples...)
	fresh := rigidity.Gather(samples, sp.columns)
	for _, v := range fresh {
		// The second pass removes the rounding error of the first.
		sparse.Deflate(v, sp.basis)
		sparse.Deflate(v, sp.basis)
	}
	found := sparse.Span(fresh, least)
	sp.basis = append(sp.basis, found[:min(len(found), batch-reserve)]...)
	return len(found) <= batch-reserve
}

// flexesOf returns a flex of the part for each column of coordinates in a space's
// basis. Each is the least combination of the samples that has those coordinates.
func (j *judge) flexesOf(sp *space, coordinates *mat.Dense) ([][]float64, error) {
	shares := mat.NewDense(len(sp.basis), len(sp.samples), nil)
	err := j.spend(float64(2 * len(sp.basis) * len(sp.samples) * (len(sp.columns) + 2*len(sp.basis))))
	if err != nil {
		return nil, err
	}
	for k, sample := range rigidity.Gather(sp.samples, sp.columns) {
		for a, v := range sp.basis {
			shares.Set(a, k, sparse.Dot(v, sample))
		}
	}
	var weights mat.Dense
	// The samples span the basis, so at worst this warns of a poor condition.
	_ = weights.Solve(shares, coordinates)
	_, count := coordinates.Dims()
	flexes := make([][]float64, count)
	for k := range flexes {
		flexes[k] = sparse.Combine(sp.samples, mat.Col(nil, k, &weights))
		if sp.group != wholePart {
			own := j.layout.Groups[sp.group].Columns
			flexes[k] = scatter(lists.Pick(flexes[k], own), own, len(flexes[k]))
		}
	}
	return flexes, nil
}
