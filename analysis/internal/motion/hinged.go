package motion

import (
	"riglint/analysis/internal/numeric/budget"
	"riglint/internal/model"
)

// hingedPieces finds the groups with a piece that moves as a rigid whole, on a
// hinge, a pivot or too few equations. It needs no rank of the rest, and so
// serves where that is too large, too rough or too singular for any other argument.
func (j *judge) hingedPieces() error {
	if len(j.openGroups()) == 0 {
		return nil
	}
	columns := j.part.System.Columns
	j.allow(budget.MotionHinges + budget.MotionFactorisations*j.factorFlops)
	for hinge := range j.part.Hinges(j.layout, j.work) {
		motions := make([][]float64, len(hinge.Motions))
		for k, v := range hinge.Motions {
			motions[k] = scatter(v, hinge.Columns, columns)
		}
		for _, g := range j.movedBy(motions) {
			j.Groups[g].moves(model.Hinged)
		}
		if len(j.openGroups()) == 0 {
			return nil
		}
		j.work.SpendFlops(float64(columns * len(motions) * (deflateFlops + 2*len(j.layout.Pins))))
	}
	return j.work.Err()
}
