package motion

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

const (
	// A unit vector's distance from a subspace is noise up to marginNoises times
	// the noise in its entries, since both vector and subspace have some. That is
	// kept above what a chart's finite differences lose, and below a few degrees.
	marginNoises            = 3
	leastMargin, mostMargin = 1e-7, 0.05
	// leastShare is the least of a unit motion that counts as a motion of its own.
	// It is empirical, and errs towards proving less.
	leastShare = 1e-4
)

// margin is the size up to which a unit vector's distance from a subspace is noise.
func (j *judge) margin() float64 {
	return min(mostMargin, max(leastMargin, marginNoises*j.part.Noise))
}

// within returns a basis of the combinations of some orthonormal vectors that a
// linear map, applied by defect, takes to zero.
func (j *judge) within(basis [][]float64, defect func([]float64) []float64) [][]float64 {
	vectors := make([][]float64, len(basis))
	defects := make([][]float64, len(basis))
	for k, v := range basis {
		vectors[k] = slices.Clone(v)
		defects[k] = defect(slices.Clone(v))
	}
	return sparse.Span(vanishing(vectors, defects, j.margin()), 0)
}

// vanishing runs the Gram-Schmidt process on the defects, longest first, and does
// the same to the vectors, so that each keeps its defect. It returns those whose
// defects end no longer than least, and overwrites both lists.
func vanishing(vectors, defects [][]float64, least float64) [][]float64 {
	for {
		longest, size := -1, least
		for k, defect := range defects {
			norm := sparse.Norm(defect)
			if norm > size {
				longest, size = k, norm
			}
		}
		if longest < 0 {
			return vectors
		}
		vector, defect := vectors[longest], defects[longest]
		vectors = slices.Delete(vectors, longest, longest+1)
		defects = slices.Delete(defects, longest, longest+1)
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
	least := max(leastShare, j.margin()*j.layout.Lever())
	return slices.DeleteFunc(j.openGroups(), func(g int) bool {
		return !slices.ContainsFunc(relative, func(v []float64) bool {
			return sparse.Norm(lists.Pick(v, j.layout.Groups[g].Columns)) > least
		})
	})
}

// spansAll reports whether some orthonormal motions make up the whole kernel,
// with the part's rigid motions where no support limits those.
func (j *judge) spansAll(motions [][]float64) bool {
	var all [][]float64
	for _, v := range motions {
		all = append(all, slices.Clone(v))
	}
	if !j.part.Supported() {
		for _, field := range j.part.Rigid {
			unit := slices.Clone(field)
			floats.Scale(1/sparse.Norm(field), unit)
			all = append(all, unit)
		}
	}
	return len(sparse.Span(all, max(leastShare, j.margin()))) == j.part.Nullity
}

// movesUnder records a manifold of solutions with these tangents. If they are all
// the motions, the dependencies are locally redundant (Corollary 5.8 of Owen and Schulze).
func (j *judge) movesUnder(finite [][]float64, proof model.Proof) {
	if len(finite) > 0 && j.spansAll(finite) {
		j.smooth(proof)
	}
	for _, g := range j.movedBy(finite) {
		j.Groups[g].moves(proof)
	}
}
