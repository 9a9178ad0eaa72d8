package motion

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"riglint/analysis/internal/numeric/quadratic"
	"riglint/analysis/internal/numeric/sparse"
	"riglint/internal/model"
)

// In cubes of a matrix's side, eigenFlops is the cost of its eigenvectors, and
// restrictFlops that of squaring one form and restricting it to some of them.
const eigenFlops, restrictFlops = 12, 6

// secondOrder looks for a stress that blocks all the open mechanisms at once
// (prestress stability, after Connelly and Whiteley), and then each by itself.
func (j *judge) secondOrder() error {
	if !j.anyOpen() {
		return nil
	}
	var err error
	j.forms, err = j.findForms()
	if err != nil || len(j.forms.basis) == 0 {
		return err
	}
	spaces := j.forms.spaces
	blocked, err := j.block(spaces)
	if blocked || err != nil || len(spaces) == 1 {
		return err
	}
	for _, sp := range spaces {
		_, err := j.block([]*space{sp})
		if err != nil {
			return err
		}
	}
	return nil
}

// secondOrderOnTheRest tries again once some mechanisms are known to move. They
// spoiled the test of all at once, and the others may only be blocked together.
func (j *judge) secondOrderOnTheRest() error {
	if !j.anyOpen() || j.forms == nil || len(j.forms.basis) == 0 {
		return nil
	}
	rest := slices.DeleteFunc(slices.Clone(j.forms.spaces), func(sp *space) bool {
		return sp.group != wholePart && j.Groups[sp.group].Verdict == model.Finite
	})
	if len(rest) == len(j.forms.spaces) || len(rest) < 2 {
		return nil
	}
	_, err := j.block(rest)
	return err
}

// block seeks a stress whose form is zero outside the targets, and definite on
// all their motions that any such form can see.
func (j *judge) block(targets []*space) (bool, error) {
	candidates, err := j.confinedTo(targets)
	if err != nil || len(candidates) == 0 {
		return false, err
	}
	noise := noiseMargin * j.forms.noise
	seen := make([]*mat.Dense, len(targets))
	var pencil quadratic.Pencil
	for t, sp := range targets {
		side := len(sp.basis)
		err := j.spend(float64((eigenFlops + restrictFlops*len(candidates)) * side * side * side))
		if err != nil {
			return false, err
		}
		blocks := make([][]float64, len(candidates))
		for k, form := range candidates {
			blocks[k] = sp.of(form)
		}
		seen[t] = visibleDirections(blocks, side, noise)
		if seen[t] != nil {
			pencil.AddBlock(blocks, seen[t])
		}
	}
	definite, err := pencil.HasDefinite(noise, j.work)
	if !definite {
		return false, err
	}
	charges := j.chargeCircuits(targets)
	for t, sp := range targets {
		if seen[t] != nil {
			j.record(sp, seen[t], charges[t])
		}
	}
	return true, nil
}

// confinedTo returns an orthonormal basis of the forms that are zero outside the targets.
func (j *judge) confinedTo(targets []*space) ([][]float64, error) {
	basis := j.forms.basis
	if len(targets) == len(j.forms.spaces) {
		return basis, nil
	}
	err := j.spend(2 * deflateFlops * float64(len(basis)*len(basis)*len(basis[0])))
	if err != nil {
		return nil, err
	}
	forms := make([][]float64, len(basis))
	outside := make([][]float64, len(basis))
	for k, form := range basis {
		forms[k] = slices.Clone(form)
		outside[k] = slices.Clone(form)
		for _, sp := range targets {
			clear(sp.of(outside[k]))
		}
	}
	return sparse.Span(vanishing(forms, outside, noiseMargin*j.forms.noise), 0), nil
}

// visibleDirections returns, as columns, a basis of the complement of the motions
// that some symmetric matrices are all blind to. Those are the kernel of the sum
// of their squares. It is nil if they see nothing.
func visibleDirections(matrices [][]float64, side int, noise float64) *mat.Dense {
	if side == 0 {
		return nil
	}
	squares := mat.NewSymDense(side, nil)
	for _, matrix := range matrices {
		if sparse.MaxAbs(matrix) > 0 {
			squares.SymRankK(squares, 1, mat.NewDense(side, side, matrix))
		}
	}
	values, vectors := quadratic.Eigen(squares)
	blind, _ := slices.BinarySearch(values, noise*noise)
	if blind == len(values) {
		return nil
	}
	return mat.DenseCopyOf(vectors.Slice(0, side, blind, side))
}
