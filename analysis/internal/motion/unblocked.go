package motion

import (
	"gonum.org/v1/gonum/floats"

	"riglint/analysis/internal/numeric/lists"
	"riglint/analysis/internal/numeric/sparse"
)

// Avoid combines some random flexes of the block's group into ones that it does not
// block, each with a largest entry of 1. It returns one fewer for each of the block's
// freedoms, and overwrites them all.
//
// The method is Gaussian elimination with partial pivoting: each probe in turn
// spends the flex that it sees best on clearing itself from the others.
func (b *Block) Avoid(flexes [][]float64) [][]float64 {
	shares := make([][]float64, len(flexes))
	for k, v := range flexes {
		own := lists.Pick(v, b.columns)
		for _, probe := range b.probes {
			shares[k] = append(shares[k], sparse.Dot(probe, own))
		}
	}
	for n := range b.probes {
		seen := make([]float64, len(flexes))
		for k := range flexes {
			seen[k] = shares[k][n]
		}
		pivot, size := sparse.Largest(seen)
		if size == 0 {
			continue
		}
		for k := range flexes {
			if k != pivot {
				factor := -seen[k] / seen[pivot]
				sparse.AddScaled(flexes[k], factor, flexes[pivot])
				sparse.AddScaled(shares[k], factor, shares[pivot])
			}
		}
		flexes = append(flexes[:pivot], flexes[pivot+1:]...)
		shares = append(shares[:pivot], shares[pivot+1:]...)
	}
	for _, v := range flexes {
		if size := sparse.MaxAbs(v); size > 0 {
			floats.Scale(1/size, v)
		}
	}
	return flexes
}
